//! The engine, review, merging and training.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::practice::{only_side, sides};
use super::view;
use crate::analysis::engine::{Line, Request};
use crate::analysis::engine_line::{sensible_length, write_verdict};
use crate::analysis::is_error;
use crate::analysis::merge::Merger;
use crate::collection::{Progress, Source};
use crate::editor::command::{Call, Command, Group, in_game, in_list};
use crate::editor::jobs::Task;
use crate::editor::selection::Selection;
use crate::editor::study::LiveEngine;
use crate::editor::{Editor, Outcome, training};
use crate::formats::counted;
use crate::game::{Game, NodeId, Play};
use crate::notation::score;

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Study", commands: &[
    ENGINE,
    super::engines::ENGINES,
    ENGINE_MOVE,
    ENGINE_LINE,
    THREAT,
    NEXT_CHOICE,
    PREVIOUS_CHOICE,
    super::review::REVIEW,
    NEXT_ERROR,
    in_game("previous-error", "previous error", |e, _| go_to_error(e, false)).keys(&["{"]),
    view::GRAPH,
    view::TIME_GRAPH,
    TRANSPOSITION,
    in_list("merge", "merge the marked games into one tree", merge).takes("[PLIES]"),
    TRAIN,
]};

pub const ENGINE: Command = in_game("engine", "engine on or off", engine).keys(&["e"]);
pub const ENGINE_MOVE: Command =
    in_game("engine-move", "play the engine's move, or else read on", engine_move).keys(&["Space"]);
pub const ENGINE_LINE: Command =
    in_game("engine-line", "insert the engine's line", engine_line).takes("[PLIES]").keys(&["E"]);
pub const THREAT: Command = in_game("threat", "show the threat", threat).keys(&["x"]);
pub const PREVIOUS_CHOICE: Command =
    in_game("previous-choice", "the one before it", |e, _| choose(e, -1)).keys(&[","]);
pub const NEXT_CHOICE: Command =
    in_game("next-choice", "next explorer move or engine line", |e, _| choose(e, 1)).keys(&["."]);
pub const NEXT_ERROR: Command =
    in_game("next-error", "next error", |e, _| go_to_error(e, true)).keys(&["}"]);
pub const TRANSPOSITION: Command =
    in_game("transposition", "same position, elsewhere", transposition).keys(&["T"]);
pub const TRAIN: Command = in_game("train", "drill the lines after this move", train)
    .takes("[white|black]")
    .suggests(sides);

fn engine(editor: &mut Editor, _: Call) -> Outcome {
    if editor.study.engine.take().is_none() {
        editor.study.engine = Some(LiveEngine::start(&editor.config, editor.inbox.wake.clone()));
    }
    Ok(())
}

fn threat(editor: &mut Editor, _: Call) -> Outcome {
    Request::threat(editor.game(), editor.spot()?.node)?;
    let here = editor.view().moment(editor.file());
    let start = || LiveEngine::start(&editor.config, editor.inbox.wake.clone());
    editor.study.engine.get_or_insert_with(start).toggle_threat(here);
    Ok(())
}

/// The chosen line, and the null move that comes before it if it is a threat.
fn chosen_line(editor: &Editor) -> Outcome<(Option<Play>, Line)> {
    let off = || format!("The engine is off; {} starts it", editor.key_for(&ENGINE));
    let engine = editor.study.engine.as_ref().ok_or_else(off)?;
    let line = engine.report.lines.get(editor.study.chosen_line());
    let line = line.ok_or("The engine has no move yet")?.clone();
    Ok((engine.shows_threat().then_some(Play::Null), line))
}

fn engine_move(editor: &mut Editor, _: Call) -> Outcome {
    if editor.study.engine.is_none() {
        return super::invoke(editor, &super::moving::READ_ON);
    }
    let (pass, line) = chosen_line(editor)?;
    let mut pos = editor.position()?;
    editor.edit(|game, cursor| {
        let from = game.analysis_point(cursor);
        game.add_line(from, pass.into_iter().chain([line.first_play()]), &mut pos)
    })
}

/// The cursor goes to the line's first move, from where it can be played through.
fn engine_line(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let asked = (!argument.is_empty()).then(|| argument.parse::<NonZeroUsize>()).transpose();
    let asked = asked.map_err(|_| ":engine-line takes the number of half-moves to insert")?;
    let ((pass, line), mut pos) = (chosen_line(editor)?, editor.position()?);
    let plies = asked.map_or(sensible_length(&line), |asked| asked.get().min(line.moves.len()));
    editor.edit(|game, cursor| {
        let from = game.analysis_point(cursor);
        let after_pass = game.add_line(from, pass, &mut pos);
        let start = pos.clone();
        let plays = line.moves[..plies].iter().map(|(play, _)| *play);
        let last = game.add_line(after_pass, plays, &mut pos);
        game.edit_notes(last, |notes| write_verdict(notes, &line, &start, plies));
        game.ancestors(last).take_while(|node| *node != from).last().unwrap_or(from)
    })?;
    let (moves, eval) = (counted(plies, "move"), score(line.eval));
    editor.notice.say(format!("The engine's line: {moves}, {eval} at depth {}", line.depth));
    Ok(())
}

fn choose(editor: &mut Editor, by: isize) -> Outcome {
    let rows = match (&editor.study.explorer, &editor.study.engine) {
        (Some(_), _) => editor.study.explorer_rows(),
        (None, engine) => engine.as_ref().map_or(0, |engine| engine.report.lines.len()),
    };
    editor.study.choice = editor.study.choice.saturating_add_signed(by).min(rows.max(1) - 1);
    Ok(())
}

/// Without evaluations, the errors are the moves that a person marked.
fn go_to_error(editor: &mut Editor, is_forward: bool) -> Outcome {
    let game = editor.game();
    let is_marked = |node: &NodeId| game.notes(*node).nags.iter().copied().any(is_error);
    let errors: Vec<NodeId> = match editor.view().insights.evaluations() {
        Some(found) => found.plies.iter().filter(|p| p.error.is_some()).map(|p| p.node).collect(),
        None => game.mainline().filter(is_marked).collect(),
    };
    let here = editor.view().cursor.mainline_depth(game);
    let mut errors = errors.into_iter().filter(|node| node.index() < game.node_capacity());
    let found = if is_forward {
        errors.find(|node| game.depth(*node) > here)
    } else {
        errors.rfind(|node| game.depth(*node) < here)
    };
    let none = if is_forward { "No error follows" } else { "No error comes before" };
    editor.view_mut().cursor.node = found.filter(|node| game.contains(*node)).ok_or(none)?;
    Ok(())
}

fn transposition(editor: &mut Editor, _: Call) -> Outcome {
    let (insights, node) = (&editor.view().insights, editor.node());
    let next_place =
        |node| insights.sequel(editor.game(), node).or(insights.findings.transpositions.next(node));
    let other = next_place(node).filter(|node| editor.game().contains(*node));
    let other = other.ok_or("This position occurs only here")?;
    let (key, returns) = (editor.key_for(&TRANSPOSITION), next_place(other) == Some(node));
    let place = super::moving::place_in_words(editor, other);
    let then = if returns { "returns" } else { "goes to its next place" };
    editor.notice.say(format!("The same position, after {place}; {key} {then}"));
    editor.view_mut().cursor.node = other;
    Ok(())
}

fn merge(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let plies = (!argument.is_empty()).then(|| argument.parse()).transpose();
    let plies = plies.map_err(|_| ":merge takes the number of half-moves to keep")?;
    let selection = Selection::of(editor)?;
    let work = move |progress: &Progress| {
        let (games, ids, mut merger) =
            (&selection.games, selection.ids(progress)?, Merger::new(plies));
        let read = |batch: &mut Vec<Arc<Game>>, _, source: Source| {
            batch.extend(games.realise(&source).filter(|game| game.is_playable()));
        };
        let mut merged = 0;
        games.fold(&ids, progress, read, |batch| {
            merged += batch.len();
            batch.iter().for_each(|game| merger.add(game));
            Ok(())
        })?;
        Ok((merged, merger.finish()))
    };
    let document = editor.document().id;
    editor.spawn(document, Task::Merge, work, move |editor, (merged, trees)| {
        if trees.is_empty() {
            return Err("None of these games can be played here".into());
        }
        editor.notice.say(format!(
            "Merged {} into {}",
            counted(merged, "game"),
            counted(trees.len(), "new game")
        ));
        let (view, file) = editor.tabs.pair_mut(document)?;
        view.list.marked.clear();
        view.add_games(file, trees);
        Ok(())
    });
    Ok(())
}

fn train(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    training::start(editor, only_side("train", argument)?)
}
