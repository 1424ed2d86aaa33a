//! `:handout`: gathering exercises and games from any file in a tab of their own, to be printed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::UNDO;
use super::narrowing::view_of;
use super::publishing::PUBLISH;
use super::tags::TAG;
use crate::analysis::repertoire::is_set_up;
use crate::collection::{Collection, GameId, Progress, Spot};
use crate::editor::command::{Call, Command, Invocation, Reach, anywhere, strings};
use crate::editor::document::{Document, DocumentId};
use crate::editor::files::browsing::{free_path, numbered};
use crate::editor::files::exporting;
use crate::editor::files::opening::with_document;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt};
use crate::editor::selection::{Selection, marked_or_current};
use crate::editor::study::{Addition, Handout};
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{Format, counted};
use crate::game::{Edit, Game, NodeId, TASK_TAG};
use crate::publish::Edition;

const STEM: &str = "handout";
/// Before the number of a later one, as in `handout-2.pgn`.
const COPY_MARK: &str = "-";
/// The solver's moves in the longest solution that is offered, besides the whole rest.
const MOST_OFFERED: usize = 6;
const USUAL_LENGTH: usize = 3;
/// So many games of a handout are read, to count its exercises and to find copies.
const MOST_READ: usize = 200;

pub const HANDOUT: Command = anywhere(STEM, "put this position or game into a handout", run)
    .takes("[N [TASK]|MOVE [TASK]|game|print [TITLE]|resume]")
    .about("exercise pupil worksheet collect")
    .suggests(|_, _| strings(["game", "print", "resume"]))
    .keys(&["F"])
    .reaches(Reach::AllDocuments);

fn run(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (first, words) = argument.split_once(' ').unwrap_or((argument, ""));
    let words = words.trim();
    let is_named = |node: &NodeId| editor.game().san(*node).to_string() == first;
    let sideline = editor.game().children(editor.node()).find(is_named);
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
        ("", _) if is_current(editor) && !editor.is_inside_game() => {
            Err("This is the handout; its games come from other files".into())
        }
        ("", _) => offer(editor),
        ("game", _) if words != "?" => add_games(editor, words.to_owned()),
        ("resume", _) => resume(editor),
        ("print", _) => print(editor, words),
        _ if words == "?" => ask(editor, "add the exercise", HANDOUT.with(first), ""),
        (_, Ok(moves @ 1..)) => {
            add_exercise(editor, editor.game().next(editor.node()), moves, words)
        }
        _ if sideline.is_some() => add_exercise(editor, sideline, usize::MAX, words),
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

fn is_named_so(file: &Collection) -> bool {
    file.name.starts_with(STEM) && file.takes_appended_games()
}

/// The last one that was added to or looked at, or else an open file that is named like one.
pub fn document(editor: &Editor) -> Option<&Document> {
    let open = || editor.tabs.shown().map(|(_, document)| document);
    let last = open().find(|it| Some(it.id) == editor.study.handout.document);
    last.or_else(|| open().find(|it| is_named_so(&it.file)))
}

pub fn follow_tab(editor: &mut Editor) {
    if is_named_so(editor.file()) {
        adopt(editor, editor.document().id);
    }
}

fn first_games(file: &Collection) -> Vec<Arc<Game>> {
    let numbers = 1..=file.len().min(MOST_READ);
    numbers.filter_map(|number| Some(file.peek(file.numbered(number)?)?.0)).collect()
}

/// `6 exercises and 1 game`
fn told(exercises: usize, all: usize) -> String {
    match (exercises, all - exercises) {
        (0, games) => counted(games, "game"),
        (_, 0) => counted(exercises, "exercise"),
        (_, games) => format!("{} and {}", counted(exercises, "exercise"), counted(games, "game")),
    }
}

pub fn contents(file: &Collection) -> String {
    let games = if file.len() <= MOST_READ { first_games(file) } else { Vec::new() };
    told(games.iter().filter(|game| is_set_up(game)).count(), file.len())
}

/// The position at the cursor with solutions of several lengths, and the place of the usual one.
fn exercise_items(editor: &Editor) -> (Vec<Item>, usize) {
    let (game, notation) = (editor.game(), editor.config.notation);
    let line = Vec::from_iter(game.line(editor.node()).filter(|_| editor.is_inside_game()));
    let all = line.len().div_ceil(2);
    let item = |moves: usize| {
        let ends = [line[0], line[line.len().min(2 * moves - 1) - 1]];
        let [first, last] = ends.map(|it| notation.label(game, it));
        let text = if moves == 1 { first } else { format!("{first} to {last}") };
        let action = Action::Run(HANDOUT.with(format!("{moves} ?")));
        Item { aside: counted(moves, "move"), ..Item::new(format!("Exercise: {text}"), action) }
    };
    let lengths = (1..=all).filter(|moves| *moves <= MOST_OFFERED || *moves == all);
    let usual = if all <= MOST_OFFERED { all } else { USUAL_LENGTH };
    let sideline = |head: NodeId| {
        let action = Action::Run(HANDOUT.with(format!("{} ?", game.san(head))));
        let item = Item::new(format!("Exercise: {}", notation.label(game, head)), action);
        Item { aside: "the sideline".to_owned(), ..item }
    };
    let sidelines = game.children(editor.node()).skip(1).filter(|_| !line.is_empty());
    (
        lengths.map(item).chain(sidelines.take(MOST_OFFERED).map(sideline)).collect(),
        usual.saturating_sub(1),
    )
}

fn offer(editor: &mut Editor) -> Outcome {
    let (count, (mut items, usual)) = (marked_or_current(editor)?.len(), exercise_items(editor));
    let has_marks = editor.screen() == Screen::List && !editor.view().list.marked.is_empty();
    let (text, argument) = match is_set_up(editor.game()) {
        _ if has_marks => (format!("The {}", counted(count, "marked game")), "game"),
        true => ("The whole puzzle, as an exercise".to_owned(), "game ?"),
        false => ("The whole game, to read".to_owned(), "game"),
    };
    items.push(Item::new(text, Action::Run(HANDOUT.with(argument))));
    let title = match document(editor) {
        Some(open) => format!("Add to {}", open.file.name),
        None => {
            let resume = |path: PathBuf| {
                let text = format!("Go on with {} instead", path.display());
                Item::new(text, Action::Run(HANDOUT.with("resume")))
            };
            items.extend(last_saved().map(resume));
            format!("Begin {} with", free_path(&usual_path(), COPY_MARK).display())
        }
    };
    editor.mode = Mode::Picker(Picker::new(title, items, usual));
    Ok(())
}

fn resume(editor: &mut Editor) -> Outcome {
    let path = last_saved().ok_or("This folder has no saved handout")?;
    with_document(editor, path, Task::Read, |editor, id| {
        let id = id?;
        view_of(editor, id)?;
        adopt(editor, id);
        offer(editor)
    })
}

fn add_exercise(editor: &mut Editor, first: Option<NodeId>, moves: usize, task: &str) -> Outcome {
    editor.position()?;
    let exercise =
        first.and_then(|it| editor.game().exercise(it, moves.saturating_mul(2) - 1, task));
    add(editor, vec![exercise.ok_or("No move follows this position, to be its solution")?])
}

fn add_games(editor: &mut Editor, task: String) -> Outcome {
    let (ids, games) = (marked_or_current(editor)?, editor.file().snapshot());
    let read = move |progress: &Progress| Ok(games.games_for_pgn(&ids, progress)?);
    editor.spawn(editor.document().id, Task::Read, read, move |editor, games| {
        let mut games = Vec::from_iter(games.into_iter().map(Arc::unwrap_or_clone));
        for game in games.iter_mut().filter(|_| !task.is_empty()) {
            game.tags.set(TASK_TAG, &task);
        }
        add(editor, games)
    });
    Ok(())
}

fn usual_path() -> PathBuf {
    Path::new(STEM).with_extension(Format::Pgn.extension())
}

fn last_saved() -> Option<PathBuf> {
    numbered(&usual_path(), COPY_MARK).take_while(|path| path.exists()).last()
}

/// An exercise is the same by its position, and a game to read by its main line.
fn is_same(one: &Game, other: &Game) -> bool {
    let plays = |game: &Game| Vec::from_iter(game.mainline().map(|node| game.play(node)));
    one.start() == other.start() && (is_set_up(one) || plays(one) == plays(other))
}

fn add(editor: &mut Editor, games: Vec<Game>) -> Outcome {
    let known = document(editor).and_then(|it| it.file.path.clone());
    let path = known.unwrap_or_else(|| free_path(&usual_path(), COPY_MARK));
    with_document(editor, path, Task::Read, move |editor, id| {
        let (id, source) = (id?, (editor.document().id, editor.file().history_state()));
        let [undo, print] = [&UNDO, &PUBLISH].map(|command| editor.key_for(command));
        view_of(editor, id)?;
        adopt(editor, id);
        let (view, file) = editor.tabs.pair_mut(id)?;
        let before = file.history_state();
        let (place, news) = take_in(file, games, view.cursor.spot().ok())?;
        if id != source.0 {
            view.go_to(file, Spot::start_of(place));
            view.screen = Screen::List;
            let after = file.history_state();
            editor.study.handout.additions.push(Addition { source, before, after });
        }
        let (name, contents) = (&file.name, contents(file));
        editor
            .notice
            .say(format!("{news}; {undo} undoes it. {name} has {contents} now; {print} prints it"));
        Ok(())
    })
}

/// A single game replaces the one that it is the same as. Gives the first one's place, and the news.
fn take_in(
    file: &mut Collection,
    mut games: Vec<Game>,
    from: Option<Spot>,
) -> Outcome<(GameId, String)> {
    let (old, wanted) = (first_games(file), games.len());
    if let [new] = &games[..]
        && let Some(place) = old.iter().position(|it| is_same(it, new) && **it != *new)
        && let Some(copy) = file.numbered(place + 1)
    {
        file.edit(Spot::start_of(copy), |game| {
            game.apply(Edit::Whole(Box::new(new.clone())));
            NodeId::ROOT
        })?;
        let what = if is_set_up(new) { "exercise on this position" } else { "copy of this game" };
        return Ok((copy, format!("Replaced the handout's {what}")));
    }
    games.retain(|game| !old.iter().any(|it| is_same(it, game)));
    if games.is_empty() {
        let what = if wanted == 1 { "this one" } else { "them all" };
        return Err(format!("{} has {what} already", file.name).into());
    }
    let left_out = match wanted - games.len() {
        0 => String::new(),
        count => format!(", but not the {count} that it had"),
    };
    let added = told(games.iter().filter(|it| is_set_up(it)).count(), games.len());
    Ok((file.add(games, from), format!("Copied {added}{left_out}")))
}

/// Undoes or redoes an addition, if that is the next step as seen from this file. Says whether it was.
pub fn step(editor: &mut Editor, is_undo: bool) -> bool {
    let (source, handout) =
        ((editor.document().id, editor.file().history_state()), &editor.study.handout);
    let Some((view, file)) = handout.document.and_then(|id| editor.tabs.pair_mut(id).ok()) else {
        return false;
    };
    let is_next = |it: &Addition| {
        it.source == source && file.history_state() == if is_undo { it.after } else { it.before }
    };
    if !handout.additions.iter().any(is_next)
        || if is_undo { file.undo() } else { file.redo() }.is_none()
    {
        return false;
    }
    view.recover_from_edits(file);
    let done = if is_undo { "Undone" } else { "Redone" };
    editor.notice.say(format!("{done} in {}, which has {} now", file.name, contents(file)));
    true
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
    let Handout { title: last, printed, .. } = &mut editor.study.handout;
    title.clone_into(last);
    printed.take_if(|(source, _)| *source != path);
    let pdf = || free_path(&path.with_extension(Format::Pdf.extension()), COPY_MARK);
    let path = std::path::absolute(&printed.get_or_insert_with(|| (path.clone(), pdf())).1)?;
    let title = Some(if title.is_empty() { "Exercises" } else { title }.to_owned());
    let edition = Edition { worksheet: true, title, ..Edition::default() };
    let all = Selection::whole(&editor.tabs.get(id)?.file);
    exporting::publish(editor, all, (path, Format::Pdf), edition, |_| NodeId::ROOT)
}
