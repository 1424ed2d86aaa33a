//! Undo, redo, and the way through every state in the order of time.

use std::time::Duration;

use super::handout;
use crate::collection::{Distance, Subject, Travel};
use crate::editor::command::{Call, Command, Group, anywhere};
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};
use crate::game::NodeId;

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Undoing", commands: &[
    UNDO,
    REDO,
    anywhere("earlier", "go back in time, also to undone edits", |e, call| in_time(e, call, false))
        .takes("[N|5m]"),
    anywhere("later", "go forward in time", |e, call| in_time(e, call, true)).takes("[N|5m]"),
]};

pub const UNDO: Command = anywhere("undo", "undo", |e, _| step(e, true)).keys(&["u"]);
pub const REDO: Command = anywhere("redo", "redo", |e, _| step(e, false)).keys(&["U", "Ctrl+R"]);

fn step(editor: &mut Editor, is_undo: bool) -> Outcome {
    if handout::step(editor, is_undo) {
        return Ok(());
    }
    let file = editor.tabs.current_mut().1;
    let (travel, verb) = if is_undo { (file.undo(), "undo") } else { (file.redo(), "redo") };
    let travel = travel.ok_or(format!("There is nothing to {verb}"))?;
    let news = arrive(editor, &travel);
    editor.notice.say(news);
    Ok(())
}

/// A number of states, or a time such as `30s`, `5m` or `2h`.
fn distance(text: &str) -> Option<Distance> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let count: u32 = if text.is_empty() { 1 } else { digits.trim().parse().ok()? };
    let seconds = match &text[digits.len()..] {
        "" => return Some(Distance::Steps(count as usize)),
        "s" => 1,
        "m" | "min" => 60,
        "h" => 3600,
        "d" => 86_400,
        _ => return None,
    };
    Some(Distance::Time(Duration::from_secs(seconds) * count))
}

fn in_time(editor: &mut Editor, call: Call, is_later: bool) -> Outcome {
    let distance =
        distance(call.argument).ok_or("This takes a number of states, or a time such as 5m")?;
    let file = editor.tabs.current_mut().1;
    let before = file.moment().0;
    let travel = file.travel_in_time(distance, is_later);
    let (now, last) = file.moment();
    if now == before {
        return Err(
            format!("There is no {} state", if is_later { "later" } else { "earlier" }).into()
        );
    }
    let what = travel.map(|travel| arrive(editor, &travel)).filter(|_| now.abs_diff(before) == 1);
    let what = what.map(|what| format!(". {what}")).unwrap_or_default();
    editor.notice.say(format!("State {} of {}{what}", grouped(now + 1), grouped(last + 1)));
    Ok(())
}

/// Takes the cursor to the change, and words what it was: it may well be out of sight.
fn arrive(editor: &mut Editor, Travel { spot, subject, is_undone }: &Travel) -> String {
    let (view, file) = editor.tabs.current_mut();
    let is_in_sight = view.screen == Screen::Game && view.cursor.game == Some(spot.game);
    if file.contains(spot.game) {
        view.go_to(file, *spot);
    }
    view.recover_from_edits(file);
    let game = view.cursor.game_in(file);
    let place = if is_in_sight {
        String::new()
    } else {
        format!(" in game {}", grouped(file.number(spot.game)))
    };
    let what = match subject {
        Subject::Tag(name) if view.cursor.game == Some(spot.game) => {
            format!("the change to {name}{place}")
        }
        Subject::Tag(name) => format!("the change to {name}"),
        Subject::Tags(names, games) => {
            format!("the change to {names} in {}", counted(*games, "game"))
        }
        Subject::Cropped => format!("cutting the first moves{place}"),
        Subject::Notes(node) if *node != NodeId::ROOT && *node == view.cursor.node => {
            format!(
                "the change to the notes on {}{place}",
                editor.config.notation.label(game, *node)
            )
        }
        Subject::Notes(_) => format!("the change to the notes{place}"),
        Subject::Moves => format!("the change to the moves{place}"),
        Subject::Edited(games) => format!("the changes to {}", counted(*games, "game")),
        Subject::Added(games) => format!("adding {}", counted(*games, "game")),
        Subject::Deleted(games) => format!("deleting {}", counted(*games, "game")),
        Subject::Moved(games) => format!("moving {}", counted(*games, "game")),
        Subject::Split => "splitting the game".to_owned(),
        Subject::Reload => "reading the file again".to_owned(),
    };
    format!("{} {what}", if *is_undone { "Undid" } else { "Redid" })
}
