//! The games of a file: going between them, the list, adding and deleting.

use std::hash::{BuildHasher, RandomState};

use super::history::UNDO;
use super::lines::ENTER_MOVES;
use super::narrowing::list_position;
use super::problems::PROBLEMS;
use crate::collection::{Column, Snapshot, is_analysis};
use crate::editor::command::{Call, Command, Group, Reach, anywhere, in_game, in_list, strings};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt, Purpose, SetupForm};
use crate::editor::seek::{once_indexed, seek};
use crate::editor::selection::{ensure_rows, in_two_phases, marked_or_current};
use crate::editor::view::{Filter, Order};
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, read_position};
use crate::game::{Game, Rules, Start};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Games", commands: &[
    anywhere("next-game", "next game", |e, _| step(e, 1))
        .game_keys(&["]"]).list_keys(&["Down", "j", "]"]).reaches(Reach::Cursor),
    anywhere("previous-game", "previous game", |e, _| step(e, -1))
        .game_keys(&["["]).list_keys(&["Up", "k", "["]).reaches(Reach::Cursor),
    in_list("next-page", "a page down", |e, _| step(e, page(e))).keys(&["PgDn"])
        .reaches(Reach::Cursor),
    in_list("previous-page", "a page up", |e, _| step(e, -page(e))).keys(&["PgUp"])
        .reaches(Reach::Cursor),
    in_list("first-game", "first game", |e, _| step(e, isize::MIN)).keys(&["g", "Home"])
        .reaches(Reach::Cursor),
    in_list("last-game", "last game", last_game).keys(&["G", "End"]).reaches(Reach::Cursor),
    OPEN_GAME,
    LIST,
    anywhere("game", "go to a game", go_to_game).takes("N"),
    FILTER,
    FIND,
    in_game("position", "list the games that reach this position", position),
    SORT,
    SELECT,
    in_list("select-down", "mark a run of games, downwards", |e, _| mark_run(e, 1))
        .keys(&["Shift+Down"]),
    in_list("select-up", "mark a run of games, upwards", |e, _| mark_run(e, -1))
        .keys(&["Shift+Up"]),
    in_list("select-all", "mark all shown, or none", mark_all).keys(&["a"]),
    DELETE_GAME,
    NEW,
    anywhere("setup", "set up a position", set_up),
    PROBLEMS,
]};

pub const OPEN_GAME: Command = in_game("open-game", "open the game", |_, _| Ok(()))
    .list_keys(&["Enter", "Tab", "Right", "l"])
    .reaches(Reach::Cursor);
pub const LIST: Command =
    in_list("list", "the game list", list).game_keys(&["Tab"]).reaches(Reach::Cursor);
pub const FILTER: Command = in_list("filter", "filter the list", filter).takes("[QUERY]");
pub const FIND: Command = in_list("find", "filter as you type", find).keys(&["/"]);
pub const SORT: Command = in_list("sort", "sort by a column; again reverses", sort)
    .takes("[COLUMN]")
    .suggests(|_, _| strings(column_names()))
    .keys(&["s"]);
pub const NEW: Command = anywhere("new", "add a game", new)
    .takes("[FEN|VARIANT]")
    .suggests(|_, _| strings(VARIANTS))
    .list_keys(&["n"]);
pub const DELETE_GAME: Command = anywhere("delete-game", "delete this game, or the marked", delete)
    .list_keys(&["d"])
    .reaches(Reach::MarkedGames);
pub const SELECT: Command = in_list("select", "mark this game", mark).keys(&["Space"]);

#[rustfmt::skip]
const VARIANTS: [&str; 8] = [
    "chess960", "crazyhouse", "atomic", "antichess", "kingofthehill", "threecheck", "horde",
    "racingkings",
];

fn page(editor: &Editor) -> isize {
    editor.view().list.height.checked_sub(1).map_or(10, |rows| rows.max(1) as isize)
}

fn step(editor: &mut Editor, by: isize) -> Outcome {
    let (view, file) = editor.tabs.current_mut();
    let before = view.cursor.game;
    view.step_rows(file, by);
    if view.screen == Screen::Game && view.cursor.game == before {
        editor.notice.say(if by > 0 { "This is the last game" } else { "This is the first game" });
    }
    Ok(())
}

fn last_game(editor: &mut Editor, _: Call) -> Outcome {
    once_indexed(editor, |view, file| {
        view.select_row(file, usize::MAX);
        Ok(())
    })
}

fn list(editor: &mut Editor, _: Call) -> Outcome {
    step(editor, 0)
}

fn go_to_game(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let number = argument.replace(',', "").parse().map_err(|_| "Games are numbered from 1")?;
    seek(editor, editor.document().id, Task::Seek, number, |view, file| {
        view.screen = Screen::Game;
        if view.current_row(file).is_none() {
            view.list.show_all();
        }
    })
}

fn filter(editor: &mut Editor, call: Call) -> Outcome {
    let filter = Filter::parse(call.argument, &editor.config.me)?;
    editor.view_mut().list.set_filter(filter);
    Ok(())
}

fn find(editor: &mut Editor, _: Call) -> Outcome {
    let old = editor.view().list.filter().clone();
    let is_within = old.is_from_report();
    editor.mode = Mode::Prompt(Prompt { is_within, ..Prompt::new(Purpose::Filter(old), "") });
    Ok(())
}

fn position(editor: &mut Editor, _: Call) -> Outcome {
    editor.position()?;
    let game = editor.file().game(editor.spot()?.game).cloned().unwrap_or_default();
    list_position(editor, (&game, editor.node()), None, is_analysis(&game))
}

fn column_names() -> impl Iterator<Item = &'static str> {
    ["Number"].into_iter().chain(Column::ALL.map(Column::tag))
}

fn sort(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let old = editor.view().list.order();
    if argument.is_empty() {
        let current = old.map_or("Number", |order| order.column.tag());
        let item = |name: &str| Item {
            is_on: name == current,
            names: vec![name.to_lowercase()],
            ..Item::new(name, Action::Run(SORT.with(name)))
        };
        let selected = column_names().position(|name| name == current).unwrap_or(0);
        let mut items = Vec::from_iter(column_names().map(item));
        items.push(Item::new("Newest first", Action::Run(SORT.with("-Date"))));
        editor.mode = Mode::Picker(Picker::new("Sort by", items, selected));
        return Ok(());
    }
    let name = argument.trim_start_matches('-');
    let order = match Column::of_tag(name.as_bytes()) {
        Some(column) => {
            let ascending = Order { column, is_descending: false };
            Some(Order { is_descending: name != argument || old == Some(ascending), ..ascending })
        }
        None if name.eq_ignore_ascii_case("number") => None,
        None => {
            return Err(format!("The columns are {}", strings(column_names()).join(", ")).into());
        }
    };
    editor.view_mut().list.set_order(order);
    Ok(())
}

fn mark(editor: &mut Editor, _: Call) -> Outcome {
    let id = editor.view().cursor.game.ok_or("There is no game to mark")?;
    let marked = &mut editor.view_mut().list.marked;
    if !marked.remove(&id) {
        marked.insert(id);
    }
    Ok(())
}

/// Going back over the end of a run shortens it.
fn mark_run(editor: &mut Editor, by: isize) -> Outcome {
    let (view, file) = editor.tabs.current_mut();
    let (here, row) = (view.cursor.game.ok_or("There is no game to mark")?, view.nearest_row(file));
    let [next, behind] = [by, -by].map(|by| view.list.game_at(file, row.checked_add_signed(by)?));
    let marked = &mut view.list.marked;
    let is_marked = |id: Option<_>| id.is_some_and(|id| marked.contains(&id));
    if is_marked(Some(here)) && is_marked(next) && !is_marked(behind) {
        marked.remove(&here);
    } else {
        marked.extend([here].into_iter().chain(next));
    }
    view.step_rows(file, by);
    Ok(())
}

fn mark_all(editor: &mut Editor, _: Call) -> Outcome {
    ensure_rows(editor)?;
    once_indexed(editor, |view, file| {
        let list = &mut view.list;
        let shown: Vec<_> = (0..list.len(file)).filter_map(|row| list.game_at(file, row)).collect();
        if shown.iter().all(|id| list.marked.contains(id)) {
            list.marked.clear();
        } else {
            list.marked.extend(shown);
        }
        Ok(())
    })
}

fn delete(editor: &mut Editor, _: Call) -> Outcome {
    let games = marked_or_current(editor)?;
    let (count, has_marks) = (games.len(), !editor.view().list.marked.is_empty());
    let prepare = |all: &Snapshot, progress: &_| all.prepare_deletion(games, progress);
    in_two_phases(editor, count, prepare, move |editor, document, deletion| {
        let (view, file) = editor.tabs.pair_mut(document)?;
        view.list.row = view.nearest_row(file);
        let games = counted(file.apply_deletion(deletion), "game");
        if has_marks && view.list.is_grouped() {
            view.list.show_all();
        }
        view.list.drop_deleted(file);
        editor.notice.say(format!("Deleted {games}; {} undoes it", editor.key_for(&UNDO)));
        Ok(())
    })
}

fn new(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (name, number) = argument.split_once(' ').unwrap_or((argument, ""));
    let start = match (Rules::from_typed_name(argument), Rules::from_typed_name(name)) {
        _ if argument.is_empty() => Start::default(),
        _ if argument.contains(['/', '\\']) => {
            read_position(argument).map_err(|why| why.to_string())?
        }
        (Some(rules), _) if !rules.chess960 => Start::initial(rules),
        (Some(_), _) => Start::chess960(RandomState::new().hash_one(()) as usize % 960),
        (_, Some(rules)) if rules.chess960 => {
            let number = number.parse().ok().filter(|number| *number < 960);
            Start::chess960(number.ok_or("Chess960 positions are numbered from 0 to 959")?)
        }
        _ => return Err(format!(":new takes a FEN, or one of {}", VARIANTS.join(", ")).into()),
    };
    let fault = start.fault();
    let (view, file) = editor.tabs.current_mut();
    view.add_games(file, vec![Game::starting_from(start)]);
    match fault {
        Some(fault) => editor.notice.warn(format!("This position is not legal: {fault}")),
        None => editor.notice.say(format!(
            "A new game: {} enters moves, {} its tags",
            editor.key_for(&ENTER_MOVES),
            editor.key_for(&super::tags::TAGS)
        )),
    }
    Ok(())
}

fn set_up(editor: &mut Editor, _: Call) -> Outcome {
    let (view, file) = editor.tabs.current_mut();
    if view.cursor.game.is_none() {
        view.add_games(file, vec![Game::default()]);
    }
    view.screen = Screen::Game;
    editor.mode = Mode::Setup(SetupForm::new(editor.game(), editor.node()));
    Ok(())
}
