//! Making a game of a part of one: cropping, splitting and setting an exercise.

use super::annotating::COMMENT;
use super::history::UNDO;
use super::lines::DELETE;
use crate::collection::{Spot, Subject};
use crate::editor::command::{Call, Command, in_game};
use crate::editor::{Editor, Outcome};
use crate::formats::{counted, grouped};
use crate::game::{Cropped, Game, NodeId};

pub const CROP: Command =
    in_game("crop", "cut the moves before this position", crop).about("start game trim remove");
pub const SPLIT: Command = in_game("split", "end the game here, and go on in a new one", split);
pub const EXERCISE: Command =
    in_game("exercise", "add this position as a game of its own", exercise);

fn label(editor: &Editor) -> String {
    editor.config.notation.label(editor.game(), editor.node())
}

fn continuation(editor: &Editor) -> Outcome<Game> {
    editor.position()?;
    Ok(editor.game().continuation(editor.node()).ok_or("No moves can be made here")?)
}

fn crop(editor: &mut Editor, _: Call) -> Outcome {
    editor.position()?;
    let (spot, label) = (editor.spot()?, label(editor));
    let had_introduction = editor.game().notes(NodeId::ROOT).has_prose();
    let (view, file) = editor.tabs.current_mut();
    let mut cropped = None;
    view.cursor.node = file.edit(spot, |game| {
        cropped = game.crop(spot.node);
        NodeId::ROOT
    })?;
    if cropped.is_some() {
        file.call_last_step(Subject::Cropped);
    }
    let Cropped { moves, variations, comments, has_left_main_line } =
        cropped.ok_or("The game starts here already; go to the position to start from")?;
    view.forget_folds();

    let lost = [(variations, "variation"), (comments, "comment")];
    let lost = lost.into_iter().filter(|(count, _)| *count > 0);
    let mut lost = Vec::from_iter(lost.map(|(count, what)| counted(count, what)));
    lost.extend(has_left_main_line.then(|| "the main line".to_owned()));
    let (moves, undo) = (counted(moves, "move"), editor.key_for(&UNDO));
    if lost.is_empty() {
        editor.notice.say(format!("Cut {moves}, up to {label}; {undo} undoes it"));
    } else {
        let lost = lost.join(" and ");
        editor.notice.warn(format!("Cut {moves}, up to {label}, with {lost}; {undo} undoes it"));
    }
    if had_introduction {
        let key = editor.key_for(&COMMENT);
        editor.notice.add(format!("The old introduction is kept; {key} edits it"));
    }
    Ok(())
}

fn split(editor: &mut Editor, _: Call) -> Outcome {
    let (spot, mut rest, label) = (editor.spot()?, continuation(editor)?, label(editor));
    // What is said after the last move of the first part stays there.
    rest.notes_mut(NodeId::ROOT).after.keep_only_what_follows();
    if spot.node == NodeId::ROOT {
        return Err("Go to the last move of the first part; this is the start position".into());
    }
    if rest.next(NodeId::ROOT).is_none() {
        return Err("No moves follow this one".into());
    }
    let what = if editor.game().is_on_main_line(spot.node) { "game" } else { "variation" };
    let moves = counted(rest.nodes().count() - 1, "move");
    let (view, file) = editor.tabs.current_mut();
    let second = file.insert_after(spot, vec![rest], |game| game.truncate(spot.node))?;
    view.list.show_all();
    view.go_to(file, Spot::start_of(second));
    let number = grouped(file.number(second));
    editor.notice.say(format!(
        "Split the {what} after {label}; this is game {number}, with the other {moves}; {} renames it",
        editor.key_for(&super::tags::TAGS)
    ));
    warn_if_one_game_only(editor);
    Ok(())
}

fn exercise(editor: &mut Editor, _: Call) -> Outcome {
    let (spot, rest) = (editor.spot()?, continuation(editor)?);
    if editor.game().next(NodeId::ROOT).is_none() {
        return Err("This game has no moves to make an exercise of".into());
    }
    let solution = match rest.line_end(NodeId::ROOT) {
        NodeId::ROOT => "no solution".to_owned(),
        last => {
            format!("the moves to {} as its solution", editor.config.notation.label(&rest, last))
        }
    };
    let file = editor.tabs.current_mut().1;
    let added = file.add([rest], Some(spot));
    let place = match file.is_indexed() {
        true => format!("game {}", grouped(file.number(added))),
        false => "the last game".to_owned(),
    };
    let (cut, ask) = (editor.key_for(&DELETE), editor.key_for(&COMMENT));
    editor.notice.say(format!("Added this position as {place}, with {solution}. There, {cut} cuts it short and {ask} adds a question or a task"));
    warn_if_one_game_only(editor);
    Ok(())
}

pub(super) fn warn_if_one_game_only(editor: &mut Editor) {
    if editor.file().format().is_document() {
        editor.notice.add("A PCN file holds one game; :w NAME.pgn saves them all".to_owned());
    }
}
