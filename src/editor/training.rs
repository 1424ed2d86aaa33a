//! `:train` and `:guess`, and answering in them and in practice: to the next line, puzzle or the end.

use std::sync::Arc;
use std::time::Instant;

use shakmaty::{Color, Position};

use super::jobs::Task;
use super::mode::{Field, Mode, MoveEntry};
use super::view::{Exercise, Training};
use super::{Editor, Failure, Outcome, Screen, sittings};
use crate::analysis::drill::Drill;
use crate::analysis::guess::Guess;
use crate::analysis::repertoire::{
    Draft, Drafts, Games, Kind, Place, Repertoire, Terms, is_set_up,
};
use crate::analysis::walk::Score;
use crate::collection::{GameId, Progress};
use crate::formats::{Format, counted};
use crate::game::{Game, NodeId, Play};

/// So many games are looked through for the next puzzle without a worker.
const NEAR_ROWS: usize = 32;
/// A line goes on in other chapters only in a file that is small enough to be a repertoire.
const MOST_CHAPTERS: usize = 500;
const NOTHING_TO_FIND: &str = "There are no moves to find after this one; go back to the start";

/// What happens when nothing is left to ask.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtEnd {
    Leave,
    /// The key may have been meant as part of a move, and so may those after it.
    Stay,
}

pub fn ensure_no_review(editor: &Editor) -> Outcome {
    if editor.document().jobs.is_running(Task::Review) {
        return Err("Training can start once the review has ended".into());
    }
    Ok(())
}

fn draft(game: Arc<Game>, id: GameId, format: Format) -> Option<Draft> {
    let mut draft = Draft::new(game, id)?;
    draft.lists_best_moves = format == Format::Epd;
    Some(draft)
}

fn current_draft(editor: &Editor) -> Outcome<Draft> {
    ensure_no_review(editor)?;
    editor.position()?;
    let (id, file) = (editor.spot()?.game, editor.file());
    let game = file.game(id).cloned();
    Ok(game.and_then(|game| draft(game, id, file.format())).ok_or(NOTHING_TO_FIND)?)
}

/// Of the first of `drafts`.
fn drill(drafts: Vec<Draft>, terms: Terms, node: NodeId) -> Option<Training> {
    let book = Repertoire::new(drafts, terms);
    let drill = Drill::new(&book, Place { chapter: 0, node })?;
    Some(Training::new(Arc::new(book), Exercise::Drill(drill)))
}

/// The side that the board is turned to, unless that is merely White by default.
fn turned_side(editor: &Editor) -> Option<Color> {
    let (game, bottom) = (editor.game(), editor.view().bottom(editor.game()));
    (bottom.is_black() || game.tags.get("Orientation").is_some()).then_some(bottom)
}

/// Without a side: the repertoire's, or the one that the board is turned to, or the one to move.
pub fn start(editor: &mut Editor, side: Option<Color>) -> Outcome {
    let (own, node, file) = (current_draft(editor)?, editor.node(), editor.file());
    let named = editor.study.repertoires.side_of(file);
    let side = side.or(named).or(turned_side(editor));
    let is_puzzle = is_set_up(&own.game) && named.is_none();
    // A puzzle's moves may show that the side to move is not the one who solves it.
    let side =
        side.or(Some(editor.position()?.turn()).filter(|_| !is_puzzle || node != NodeId::ROOT));
    let terms = Terms { side, is_repertoire: named.is_some() };
    if is_puzzle || !file.is_indexed() || !(2..=MOST_CHAPTERS).contains(&file.len()) {
        begin(editor, drill(vec![own], terms, node).ok_or(NOTHING_TO_FIND)?);
        return Ok(());
    }
    let games = Games::of(file);
    let work = move |progress: &Progress| {
        let mut drafts = Drafts::read(&[games], |_| true, progress)?.chapters;
        // Whole games are no chapters: a line does not go on in them.
        drafts.retain(|it| it.id != own.id && (named.is_some() || it.game.tags.result() == "*"));
        drafts.insert(0, own);
        Ok(drill(drafts, terms, node).ok_or(NOTHING_TO_FIND)?)
    };
    editor.spawn(editor.document().id, Task::Read, work, |editor, training| {
        begin(editor, training);
        Ok(())
    });
    Ok(())
}

/// Without a side: the one that the board is turned to, or else the winner.
pub fn start_guessing(editor: &mut Editor, side: Option<Color>) -> Outcome {
    let own = current_draft(editor)?;
    let winner = Color::from_white(own.game.tags.result() != "0-1");
    let side = side.or(turned_side(editor)).unwrap_or(winner);
    let book = Repertoire::new(vec![own], Terms::repertoire(side));
    let guess = Guess::new(&book, Place { chapter: 0, node: editor.node() });
    let exercise = Exercise::Guess(guess.ok_or(NOTHING_TO_FIND)?);
    begin(editor, Training::new(Arc::new(book), exercise));
    Ok(())
}

pub fn begin(editor: &mut Editor, training: Training) {
    let view = editor.view_mut();
    (view.training, view.screen) = (Some(training), Screen::Game);
    if !matches!(editor.mode, Mode::Training(_)) {
        editor.mode = Mode::Training(MoveEntry::default());
    }
    drive(editor, |_| ());
}

/// Lets `act` work on the exercise, logs its answers, and puts the board where it then stands.
fn drive<T>(editor: &mut Editor, act: impl FnOnce(&mut Training) -> T) -> Option<T> {
    let (view, file) = editor.tabs.current_mut();
    let training = view.training.as_mut().filter(|it| !it.is_finished)?;
    let result = act(training);
    if let Exercise::Practice(sitting) = &mut training.exercise
        && let Err(error) = editor.folders.practice_log().append(&sitting.take_unwritten())
    {
        editor.notice.warn(format!("The answer is not remembered: {}", Failure::from(error).0));
    }
    let spot = training.spot();
    view.go_to(file, spot);
    if view.cursor.spot().ok() != Some(spot) {
        view.training.iter_mut().for_each(Training::finish);
        editor.notice.warn("It ends here, as the file has been changed");
    }
    Some(result)
}

/// Plays a legal move, or in training answers with it.
pub fn offer_move(editor: &mut Editor, play: Play) -> Outcome {
    if editor.view().training.is_some() {
        drive(editor, |training| training.answer(play));
        return Ok(());
    }
    let (view, file) = editor.tabs.current_mut();
    view.cursor.play(file, [play])
}

pub fn help(editor: &mut Editor) {
    drive(editor, Training::help);
}

pub fn pause_branch(editor: &mut Editor) {
    let notation = editor.config.notation;
    let label = drive(editor, |training| {
        let Exercise::Practice(sitting) = &mut training.exercise else { return None };
        let head = sitting.pause_branch(&training.book)?;
        Some(notation.label(training.book.game(head), head.node))
    });
    if let Some(label) = label.flatten() {
        go_on(editor, AtEnd::Stay);
        editor.notice.say(format!("{label} is paused; :repertoire lists what is"));
    }
}

/// Says whether practice has gone on to its next line.
pub fn go_on_when_due(editor: &mut Editor) -> bool {
    let time = editor.view().training.as_ref().and_then(|training| training.goes_on_at);
    let is_due = time.is_some_and(|time| time <= Instant::now());
    if is_due {
        go_on(editor, AtEnd::Stay);
    }
    is_due
}

/// Goes on to the next line, or in a file of puzzles to the next game, or else ends.
pub fn go_on(editor: &mut Editor, at_end: AtEnd) {
    if drive(editor, Training::next_line) == Some(true) {
        return;
    }
    let Some(done) = &editor.view().training else { return };
    match done.exercise {
        _ if done.is_finished => finish(editor, at_end),
        Exercise::Drill(_) if done.book.chapters[0].kind != Kind::Lines => {
            seek_puzzle(editor, at_end);
        }
        Exercise::Practice(_) => {
            let outcome = sittings::next_file(editor, done.round.clone());
            editor.notice.report(outcome);
        }
        _ => finish(editor, at_end),
    }
}

fn seek_puzzle(editor: &mut Editor, at_end: AtEnd) {
    let (view, file) = (editor.view(), editor.file());
    let Some(done) = &view.training else { return };
    let (first, score, format) = (&done.book.chapters[0], done.score(), file.format());
    // Where the user did not move first, each puzzle opens with the opponent's move.
    let is_second = first.turn(NodeId::ROOT) != first.side;
    let puzzle = move |game: Arc<Game>, id| {
        let is_turned = is_second && game.tags.get("Orientation").is_none();
        let side = is_turned.then(|| !game.start().first_number().side);
        let terms = Terms { side, is_repertoire: false };
        let training = drill(vec![draft(game, id, format)?], terms, NodeId::ROOT)?;
        (training.book.chapters[0].kind != Kind::Lines).then_some(training)
    };
    let arrive = move |editor: &mut Editor, found: Option<Training>| {
        let Some(training) = found else { return finish(editor, at_end) };
        begin(editor, Training { earlier: score, ..training });
        let (view, file) = editor.tabs.current_mut();
        view.list.row = view.nearest_row(file);
    };

    let (games, next_row, len) = (file.snapshot(), view.nearest_row(file) + 1, view.list.len(file));
    let near = (next_row..len).take(NEAR_ROWS).filter_map(|row| view.list.game_at(file, row));
    let near = near.into_iter().find_map(|id| puzzle(games.game(id).ok()?, id));
    if near.is_some() || (next_row + NEAR_ROWS >= len && file.is_indexed()) {
        return arrive(editor, near);
    }
    let rows = view.list.rows().map(<[GameId]>::to_vec);
    let search = move |progress: &Progress| {
        let rows = rows.map_or_else(|| games.ids(progress), Ok)?;
        let found = games.find_first(
            rows.get(next_row..).unwrap_or_default(),
            progress,
            |tags| format.is_positions() || tags.get("FEN").is_some(),
            |game| puzzle(Arc::new(game.clone()), GameId::stored(0)).is_some(),
        )?;
        Ok(found.and_then(|id| puzzle(games.game(id).ok()?, id)))
    };
    editor.spawn(editor.document().id, Task::Seek, search, move |editor, found| {
        arrive(editor, found);
        Ok(())
    });
}

pub fn finish(editor: &mut Editor, at_end: AtEnd) {
    let Some(training) = &mut editor.view_mut().training else { return };
    training.finish();
    let has_summary = training.sitting().is_some();
    if let Mode::Training(entry) = &mut editor.mode {
        entry.field = Field::default();
    }
    match at_end {
        AtEnd::Leave => leave(editor),
        AtEnd::Stay if has_summary => {}
        AtEnd::Stay => tell_score(editor),
    }
}

/// A sitting in which anything was answered first shows its summary.
pub fn stop(editor: &mut Editor) {
    let has_summary = editor.view().training.as_ref().is_some_and(|it| {
        it.sitting().is_some() && !it.is_finished && it.score() != Score::default()
    });
    if has_summary { finish(editor, AtEnd::Stay) } else { leave(editor) }
}

/// Ends the training in the current tab.
pub fn take(editor: &mut Editor) -> Option<Training> {
    let (view, file) = editor.tabs.current_mut();
    let training = view.training.take()?;
    // One who has practised Black's lines goes on to read them from that side.
    if training.sitting().is_some() {
        let game = view.cursor.game_in(file);
        view.is_flipped ^= !is_set_up(game) && view.bottom(game) != training.side();
    }
    Some(training)
}

fn leave(editor: &mut Editor) {
    tell_score(editor);
    take(editor);
    if matches!(editor.mode, Mode::Training(_)) {
        editor.mode = Mode::Browse;
    }
}

pub fn tell_score(editor: &mut Editor) {
    let Some(training) = &editor.view().training else { return };
    let (name, is_done) = match &training.exercise {
        Exercise::Drill(_) => ("Training", training.is_finished),
        Exercise::Practice(_) => {
            let how = if training.cards_left() == 0 { "done" } else { "stopped" };
            return editor.notice.say(format!("Practice {how}: {}", training.score().told(", ")));
        }
        Exercise::Guess(_) => ("Guessing", training.is_finished),
    };
    let Score { right, missed, .. } = training.score();
    let asked = right + missed;
    let share = (100 * right).checked_div(asked).map(|share| format!(" ({share}%)"));
    let score = match &training.exercise {
        Exercise::Guess(guess) => format!("{} of {} points; ", guess.points, guess.most_points()),
        _ => String::new(),
    };
    let (how, moves) = (if is_done { "done" } else { "stopped" }, counted(asked as usize, "move"));
    let share = share.unwrap_or_default();
    editor.notice.say(format!("{name} {how}. Score: {score}{right} of {moves} right{share}"));
}
