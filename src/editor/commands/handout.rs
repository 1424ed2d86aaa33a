//! `:handout`: gathering exercises and games from any file in a tab of their own, to be printed.

use std::path::PathBuf;
use std::sync::Arc;

use super::narrowing::{go_to_tab, view_of};
use super::publishing::PUBLISH;
use super::{invoke, tabs};
use crate::analysis::repertoire::is_set_up;
use crate::collection::{Collection, Progress, Spot};
use crate::editor::command::{Call, Command, Reach, anywhere, strings};
use crate::editor::document::Document;
use crate::editor::files::opening::with_document;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt, Purpose};
use crate::editor::selection::marked_or_current;
use crate::editor::view::Filter;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::counted;
use crate::game::{Game, NodeId};
use crate::notation::words::side_name;

const STEM: &str = "handout";
/// The solver's moves in the longest solution that is offered, besides the whole rest.
const MOST_OFFERED: usize = 6;
const USUAL_LENGTH: usize = 3;
/// The games of a larger handout are not told from its exercises, which would take reading them.
const MOST_TOLD: usize = 200;

pub const HANDOUT: Command = anywhere(STEM, "put this position or game into a handout", run)
    .takes("[N [TASK]|game|print]")
    .about("exercise pupil worksheet collect")
    .suggests(|_, _| strings(["game", "print"]))
    .keys(&["F"])
    .reaches(Reach::AllDocuments);

fn run(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (first, task) = argument.split_once(' ').unwrap_or((argument, ""));
    match (argument, first.parse()) {
        ("", _) if offers_exercise(editor) => offer(editor),
        ("" | "game", _) => add_games(editor),
        ("print", _) => print(editor),
        (_, Ok(moves @ 1..)) if task == "?" => {
            editor.mode = Mode::Prompt(Prompt::new(Purpose::Task(moves), ""));
            Ok(())
        }
        (_, Ok(moves @ 1..)) => add_exercise(editor, moves, task.trim()),
        _ => Err(format!("This is written {}", HANDOUT.synopsis()).into()),
    }
}

/// The last one that was added to, or else an open file that is named like one.
pub fn document(editor: &Editor) -> Option<&Document> {
    let open = || editor.tabs.shown().map(|(_, document)| document);
    let last = open().find(|it| Some(it.id) == editor.study.handout);
    last.or_else(|| {
        open().find(|it| it.file.name.starts_with(STEM) && it.file.takes_appended_games())
    })
}

/// `6 exercises and 1 game`
pub fn contents(file: &Collection) -> String {
    if file.len() > MOST_TOLD || !file.is_indexed() {
        return counted(file.len(), "game");
    }
    let games = (1..=file.len()).filter_map(|number| file.peek(file.numbered(number)?));
    let exercises = games.filter(|(game, _)| is_set_up(game)).count();
    match (exercises, file.len() - exercises) {
        (0, games) => counted(games, "game"),
        (_, 0) => counted(exercises, "exercise"),
        (_, games) => format!("{} and {}", counted(exercises, "exercise"), counted(games, "game")),
    }
}

fn offers_exercise(editor: &Editor) -> bool {
    editor.screen() == Screen::Game && editor.node() != NodeId::ROOT
}

fn offer(editor: &mut Editor) -> Outcome {
    let (game, notation) = (editor.game(), editor.config.notation);
    let line = Vec::from_iter(std::iter::successors(game.next(editor.node()), |it| game.next(*it)));
    let all = line.len().div_ceil(2);
    let item = |moves: usize| {
        let solution = &line[..line.len().min(2 * moves - 1)];
        let text = match solution {
            [first, _, _, .., last] => {
                let [first, last] = [first, last].map(|node| notation.label(game, *node));
                format!("{first} to {last}")
            }
            _ => notation.line(game.number(line[0]), solution.iter().map(|it| game.san(*it))),
        };
        let action = Action::Run(HANDOUT.with(format!("{moves} ?")));
        Item { aside: counted(moves, "move"), ..Item::new(format!("Exercise: {text}"), action) }
    };
    let lengths = (1..=all).filter(|moves| *moves <= MOST_OFFERED || *moves == all);
    let mut items = Vec::from_iter(lengths.map(item));
    items.push(Item::new("The whole game, to read", Action::Run(HANDOUT.with("game"))));
    let title = match line.first() {
        Some(first) => format!("For the handout: {} to move", side_name(game.number(*first).side)),
        None => "For the handout: no move follows to ask for".to_owned(),
    };
    let usual = if all <= MOST_OFFERED { all } else { USUAL_LENGTH };
    editor.mode = Mode::Picker(Picker::new(title, items, usual.saturating_sub(1)));
    Ok(())
}

fn add_exercise(editor: &mut Editor, moves: usize, task: &str) -> Outcome {
    editor.position()?;
    let exercise = editor.game().exercise(editor.node(), moves.saturating_mul(2) - 1, task);
    add(editor, vec![exercise.ok_or("No move follows this position, to be its solution")?])
}

fn add_games(editor: &mut Editor) -> Outcome {
    let (ids, games) = (marked_or_current(editor)?, editor.file().snapshot());
    let read = move |progress: &Progress| Ok(games.games_for_pgn(&ids, progress)?);
    editor.spawn(editor.document().id, Task::Read, read, |editor, games| {
        add(editor, games.into_iter().map(Arc::unwrap_or_clone).collect())
    });
    Ok(())
}

/// Last week's handout is not added to, unless it is open.
fn free_path() -> PathBuf {
    let path = |copy| match copy {
        1 => PathBuf::from(format!("{STEM}.pgn")),
        _ => format!("{STEM}-{copy}.pgn").into(),
    };
    (1..).map(path).find(|path| !path.exists()).unwrap_or_default()
}

fn add(editor: &mut Editor, games: Vec<Game>) -> Outcome {
    let known = document(editor).and_then(|it| it.file.path.clone());
    with_document(editor, known.unwrap_or_else(free_path), Task::Read, move |editor, id| {
        let (id, here) = (id?, editor.document().id);
        if id == here && editor.screen() == Screen::List {
            return Err("This is the handout; its games come from other files".into());
        }
        view_of(editor, id)?;
        editor.study.handout = Some(id);
        let (view, file) = editor.tabs.pair_mut(id)?;
        let first = file.add(games, view.cursor.spot().ok());
        if id != here {
            view.go_to(file, Spot::start_of(first));
        }
        let news = format!("{} has {} now", file.name, contents(file));
        let (show, print) = (editor.key_for(&tabs::NEXT_TAB), editor.key_for(&PUBLISH));
        editor.notice.say(format!("{news}; {show} shows it, {print} prints it"));
        Ok(())
    })
}

fn print(editor: &mut Editor) -> Outcome {
    let key = editor.key_for(&HANDOUT);
    let id = document(editor).ok_or(format!("There is no handout yet; {key} begins one"))?.id;
    go_to_tab(editor, id)?;
    let view = editor.view_mut();
    view.screen = Screen::List;
    view.list.marked.clear();
    view.list.set_filter(Filter::default());
    invoke(editor, PUBLISH.with("worksheet"))
}
