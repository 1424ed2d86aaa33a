//! `:handout`: gathering exercises and games from any file in a tab of their own, to be printed.

use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::narrowing::{go_to_tab, view_of};
use super::publishing::PUBLISH;
use super::tags::TAG;
use crate::analysis::repertoire::is_set_up;
use crate::collection::{Collection, Progress, Spot};
use crate::editor::command::{Call, Command, Invocation, Reach, anywhere, strings};
use crate::editor::document::{Document, DocumentId};
use crate::editor::files::exporting;
use crate::editor::files::opening::with_document;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt};
use crate::editor::selection::{Selection, marked_or_current};
use crate::editor::study::Handout;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{Format, counted};
use crate::game::{Game, NodeId, TASK_TAG};
use crate::notation::words::side_name;
use crate::publish::Edition;

const STEM: &str = "handout";
/// The solver's moves in the longest solution that is offered, besides the whole rest.
const MOST_OFFERED: usize = 6;
const USUAL_LENGTH: usize = 3;
/// The games of a larger handout are not told from its exercises, which would take reading them.
const MOST_TOLD: usize = 200;

pub const HANDOUT: Command = anywhere(STEM, "put this position or game into a handout", run)
    .takes("[N [TASK]|game|print [TITLE]]")
    .about("exercise pupil worksheet collect")
    .suggests(|_, _| strings(["game", "print"]))
    .keys(&["F"])
    .reaches(Reach::AllDocuments);

fn run(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (first, words) = argument.split_once(' ').unwrap_or((argument, ""));
    let ask = |editor: &mut Editor, does, begun: Invocation, usual: &str| {
        editor.mode =
            Mode::Prompt(Prompt::asking("Task for the pupil, if any:", does, begun, usual));
        Ok(())
    };
    match (first, first.parse()) {
        ("", _) if is_at_exercise(editor) => {
            let task = editor.game().tags.get(TASK_TAG).unwrap_or_default().to_owned();
            ask(editor, "keep", TAG.with(TASK_TAG), &task)
        }
        ("", _) if offers_exercise(editor) => offer(editor),
        ("" | "game", _) => add_games(editor),
        ("print", _) => print(editor, words.trim()),
        (_, Ok(1_usize..)) if words == "?" => {
            ask(editor, "add the exercise", HANDOUT.with(first), "")
        }
        (_, Ok(moves @ 1..)) => add_exercise(editor, moves, words.trim()),
        _ => Err(format!("This is written {}", HANDOUT.synopsis()).into()),
    }
}

pub fn is_current(editor: &Editor) -> bool {
    document(editor).is_some_and(|it| it.id == editor.document().id)
}

/// One of the handout's own.
pub fn is_at_exercise(editor: &Editor) -> bool {
    is_current(editor) && editor.view().list.marked.is_empty() && is_set_up(editor.game())
}

/// The last one that was added to, or else an open file that is named like one.
pub fn document(editor: &Editor) -> Option<&Document> {
    let open = || editor.tabs.shown().map(|(_, document)| document);
    let last = open().find(|it| Some(it.id) == editor.study.handout.document);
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
        let [first, last] =
            [line[0], line[line.len().min(2 * moves - 1) - 1]].map(|it| notation.label(game, it));
        let text = if moves == 1 { first } else { format!("{first} to {last}") };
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

/// Last week's files are left alone.
fn free_path(usual: &Path) -> PathBuf {
    let stem = usual.file_stem().unwrap_or_default().to_string_lossy();
    let extension = usual.extension().unwrap_or_default().to_string_lossy();
    let others = (2..).map(|copy| usual.with_file_name(format!("{stem}-{copy}.{extension}")));
    once(usual.to_owned()).chain(others).find(|path| !path.exists()).unwrap_or_default()
}

fn add(editor: &mut Editor, games: Vec<Game>) -> Outcome {
    let known = document(editor).and_then(|it| it.file.path.clone());
    let path = known.unwrap_or_else(|| free_path(&Path::new(STEM).with_extension("pgn")));
    with_document(editor, path, Task::Read, move |editor, id| {
        let (id, here) = (id?, editor.document().id);
        if id == here && editor.screen() == Screen::List {
            return Err("This is the handout; its games come from other files".into());
        }
        view_of(editor, id)?;
        adopt(editor, id);
        let (view, file) = editor.tabs.pair_mut(id)?;
        let first = file.add(games, view.cursor.spot().ok());
        if id != here {
            view.go_to(file, Spot::start_of(first));
        }
        let news = format!("{} has {} now", file.name, contents(file));
        let print = editor.key_for(&PUBLISH);
        editor.notice.say(format!("{news}; {print} prints it"));
        Ok(())
    })
}

/// Another handout has no title yet, and must not replace this one's PDF.
fn adopt(editor: &mut Editor, id: DocumentId) {
    if editor.study.handout.document != Some(id) {
        editor.study.handout = Handout { document: Some(id), ..Handout::default() };
    }
}

/// Beside its file. With `?` as the title, it asks for one.
fn print(editor: &mut Editor, title: &str) -> Outcome {
    let key = editor.key_for(&HANDOUT);
    let found = document(editor).ok_or(format!("There is no handout yet; {key} begins one"))?;
    let (id, path) = (found.id, found.file.path.clone().unwrap_or(STEM.into()));
    adopt(editor, id);
    if title == "?" {
        let (begun, last) = (HANDOUT.with("print"), &editor.study.handout.title);
        editor.mode = Mode::Prompt(Prompt::asking("Title of the handout:", "print", begun, last));
        return Ok(());
    }
    go_to_tab(editor, id)?;
    let Handout { title: last, printed, .. } = &mut editor.study.handout;
    title.clone_into(last);
    let path = printed.get_or_insert_with(|| free_path(&path.with_extension("pdf"))).clone();
    let title = Some(if title.is_empty() { "Exercises" } else { title }.to_owned());
    let edition = Edition { worksheet: true, title, ..Edition::default() };
    editor.view_mut().screen = Screen::List;
    let all = Selection::whole(editor.file());
    exporting::publish(editor, all, (path, Format::Pdf), edition, |_| NodeId::ROOT)
}
