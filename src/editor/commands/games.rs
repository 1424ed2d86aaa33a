//! The games of a file: going between them, the list, adding and deleting.

use std::hash::{BuildHasher, RandomState};

use super::{Call, Group, anywhere, in_game, in_list, strings};
use crate::collection::{Column, Progress};
use crate::editor::jobs::Task;
use crate::editor::list::{Filter, Order};
use crate::editor::modes::picker::{Action, Item, Picker};
use crate::editor::modes::{Mode, Prompt, Purpose, SetupForm};
use crate::editor::paste::read_position;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};
use crate::game::{Game, Rules, Start};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Games", commands: &[
    anywhere("next-game", "next game", |e, _| step(e, 1))
        .game_keys(&["]"]).list_keys(&["Down", "j", "]"]),
    anywhere("previous-game", "previous game", |e, _| step(e, -1))
        .game_keys(&["["]).list_keys(&["Up", "k", "["]),
    in_list("next-page", "a page down", |e, _| step(e, page(e))).keys(&["PgDn"]),
    in_list("previous-page", "a page up", |e, _| step(e, -page(e))).keys(&["PgUp"]),
    in_list("first-game", "first game", |e, _| step(e, isize::MIN)).keys(&["g", "Home"]),
    in_list("last-game", "last game", |e, _| e.once_indexed(|e| step(e, isize::MAX)))
        .keys(&["G", "End"]),
    in_game("open-game", "open the game", |_, _| Ok(())).list_keys(&["Enter", "Tab", "Right", "l"]),
    in_list("list", "the game list", list).game_keys(&["Tab"]),
    anywhere("game", "go to a game", go_to_game).takes("N"),
    in_list("filter", "filter the list", filter).takes("[QUERY]"),
    in_list("find", "filter as you type", find).keys(&["/"]),
    in_game("position", "list the games that reach this position", position),
    in_list("sort", "sort by a column; again reverses", sort)
        .takes("[COLUMN]").suggests(|_, _| strings(column_names())).keys(&["s"]),
    in_list("select", "mark this game", mark).keys(&["Space"]),
    in_list("select-all", "mark all shown, or none", mark_all).keys(&["a"]),
    anywhere("delete-game", "delete this game, or the marked", delete).list_keys(&["d"]),
    anywhere("new", "add a game", new).takes("[FEN|VARIANT]").suggests(|_, _| strings(VARIANTS)),
    anywhere("setup", "set up a position", set_up),
    anywhere("problems", "list what was repaired or not read", problems),
]};

#[rustfmt::skip]
const VARIANTS: [&str; 8] = [
    "chess960", "crazyhouse", "atomic", "antichess", "kingofthehill", "threecheck", "horde",
    "racingkings",
];

const MOST_PROBLEMS: usize = 20_000;

fn page(editor: &Editor) -> isize {
    editor.list.height.checked_sub(1).map_or(10, |rows| rows.max(1) as isize)
}

fn step(editor: &mut Editor, by: isize) -> Outcome {
    let before = editor.cursor.game;
    editor.step_rows(by);
    if editor.screen == Screen::Game && editor.cursor.game == before {
        editor.say(if by > 0 { "This is the last game" } else { "This is the first game" });
    }
    Ok(())
}

fn list(editor: &mut Editor, _: Call) -> Outcome {
    editor.step_rows(0);
    Ok(())
}

fn go_to_game(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let number = argument.replace(',', "").parse().map_err(|_| "Games are numbered from 1")?;
    editor.seek(Task::Seek, number, |editor| {
        editor.screen = Screen::Game;
        if editor.current_row().is_none() {
            editor.list.show_all();
        }
    })
}

fn filter(editor: &mut Editor, call: Call) -> Outcome {
    editor.set_filter(Filter::parse(call.argument)?);
    Ok(())
}

fn find(editor: &mut Editor, _: Call) -> Outcome {
    Prompt::open(editor, Purpose::Filter(editor.list.filter.clone()), "");
    Ok(())
}

fn position(editor: &mut Editor, _: Call) -> Outcome {
    editor.list_position(&editor.position()?, None)
}

fn column_names() -> impl Iterator<Item = &'static str> {
    ["Number"].into_iter().chain(Column::ALL.map(Column::tag))
}

fn sort(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let old = editor.list.order;
    if argument.is_empty() {
        let current = old.map_or("Number", |order| order.column.tag());
        let item = |name: &str| Item {
            is_on: name == current,
            names: vec![name.to_lowercase()],
            ..Item::new(name, Action::Run(format!("sort {name}")))
        };
        let selected = column_names().position(|name| name == current).unwrap_or(0);
        Picker::open(editor, "Sort by", column_names().map(item).collect(), selected);
        return Ok(());
    }
    let name = argument.trim_start_matches('-');
    editor.list.order = match Column::of_tag(name.as_bytes()) {
        Some(column) => {
            let ascending = Order { column, is_descending: false };
            Some(Order { is_descending: name != argument || old == Some(ascending), ..ascending })
        }
        None if name.eq_ignore_ascii_case("number") => None,
        None => {
            return Err(format!("The columns are {}", strings(column_names()).join(", ")).into());
        }
    };
    editor.seek_rows(true);
    Ok(())
}

fn mark(editor: &mut Editor, _: Call) -> Outcome {
    let id = editor.cursor.game.ok_or("There is no game to mark")?;
    if !editor.list.marked.remove(&id) {
        editor.list.marked.insert(id);
    }
    Ok(())
}

fn mark_all(editor: &mut Editor, _: Call) -> Outcome {
    editor.ensure_rows()?;
    editor.once_indexed(|Editor { list, file, .. }| {
        let shown: Vec<_> = (0..list.len(file)).filter_map(|row| list.game_at(file, row)).collect();
        match shown.iter().all(|id| list.marked.contains(id)) {
            true => list.marked.clear(),
            false => list.marked.extend(shown),
        }
        Ok(())
    })
}

fn delete(editor: &mut Editor, _: Call) -> Outcome {
    let games = editor.marked_or_current()?;
    editor.list.row = editor.current_row().unwrap_or(editor.list.row);
    editor.file.delete(&games)?;
    editor.list.drop_deleted(&editor.file);
    let key = editor.key_for("undo");
    editor.say(format!("Deleted {}; {key} undoes it", counted(games.len(), "game")));
    Ok(())
}

fn new(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (name, number) = argument.split_once(' ').unwrap_or((argument, ""));
    let start = match (Rules::from_name(argument), Rules::from_name(name)) {
        _ if argument.contains('/') => read_position(argument)?,
        (Some(rules), _) if !rules.chess960 => Start::initial(rules),
        (Some(_), _) => Start::chess960(RandomState::new().hash_one(()) as usize % 960),
        (_, Some(rules)) if rules.chess960 => {
            let number = number.parse().ok().filter(|number| *number < 960);
            Start::chess960(number.ok_or("Chess960 positions are numbered from 0 to 959")?)
        }
        _ => return Err(format!(":new takes a FEN, or one of {}", VARIANTS.join(", ")).into()),
    };
    let fault = start.fault();
    editor.add_games(vec![Game::starting_from(start)])?;
    match fault {
        Some(fault) => editor.warn(format!("This position is not legal: {fault}")),
        None => editor.say(format!("A new game: {} enters moves", editor.key_for("enter-moves"))),
    }
    Ok(())
}

fn set_up(editor: &mut Editor, _: Call) -> Outcome {
    if editor.cursor.game.is_none() {
        editor.add_games(vec![Game::default()])?;
    }
    SetupForm::open(editor);
    Ok(())
}

fn problems(editor: &mut Editor, _: Call) -> Outcome {
    let games = editor.file.snapshot();
    let check = move |progress: &Progress| Ok(games.problems(progress)?);
    editor.jobs.spawn(Task::Check, check, |editor, mut found| {
        let total = found.len();
        if total > MOST_PROBLEMS {
            found.sort_by_key(|(_, problem)| std::cmp::Reverse(problem.level));
            found.truncate(MOST_PROBLEMS);
        }
        let own = found.iter().position(|(game, _)| *game == editor.cursor.game);
        let items = found.into_iter().map(|(game, problem)| {
            let number = game.map(|id| format!("game {}, ", grouped(editor.file.number(id))));
            let (number, place) = (number.unwrap_or_default(), problem.place);
            Item {
                sign: problem.level.to_string(),
                aside: format!("{number}line {}:{}", place.line, place.column),
                ..Item::new(problem.message, Action::Visit(game, problem.offset))
            }
        });
        let items: Vec<Item> = items.collect();
        let title = counted(total, "problem");
        match editor.mode {
            _ if total == 0 => editor.say("The file was read without any problem"),
            Mode::Browse => Picker::open(editor, title, items, own.unwrap_or(0)),
            _ => editor.say(format!("The file has {title}; :problems lists them")),
        }
        Ok(())
    });
    Ok(())
}
