//! `:practice`, `:pause` and `:guess`.

use std::sync::Arc;

use shakmaty::Color;

use crate::analysis::practice::{Card, Day, Event, Memory, Record};
use crate::analysis::repertoire::Draft;
use crate::editor::command::{Call, Command, anywhere, in_game, strings};
use crate::editor::files::practised::{leads_to_others, other_files, terms_of};
use crate::editor::sittings::{self, Wish};
use crate::editor::{Editor, Outcome, training};

pub const PRACTICE: Command = anywhere("practice", "practise what is due today", practice)
    .takes("[white|black|here|all]")
    .suggests(|_, _| strings(["white", "black", "here", "all"]))
    .game_keys(&["Y"])
    .list_keys(&["Y", "p"]);
pub const PAUSE: Command = in_game("pause", "pause or resume this branch in practice", pause);
pub const GUESS: Command = in_game("guess", "guess one side's moves, for a score", guess)
    .takes("[white|black]")
    .suggests(sides);

pub fn sides(_: &Editor, _: &str) -> Vec<String> {
    strings(["white", "black"])
}

/// A side that opens an argument, and the rest.
pub fn split_side(argument: &str) -> (Option<Color>, &str) {
    let (first, rest) = argument.split_once(' ').unwrap_or((argument, ""));
    first.to_lowercase().parse().map_or((None, argument), |side| (Some(side), rest.trim()))
}

pub fn only_side(command: &str, argument: &str) -> Outcome<Option<Color>> {
    match split_side(argument) {
        (side, "") => Ok(side),
        _ => Err(format!(":{command} takes white or black").into()),
    }
}

fn guess(editor: &mut Editor, call: Call) -> Outcome {
    training::start_guessing(editor, only_side("guess", call.argument)?)
}

fn practice(editor: &mut Editor, Call { argument, is_forced }: Call) -> Outcome {
    training::ensure_no_review(editor)?;
    let (side, goes_on_in_others) = match split_side(argument) {
        (None, "") => (None, leads_to_others(editor) && !other_files(editor).is_empty()),
        (None, "all") => (None, true),
        (side, "" | "here") => (side, false),
        _ => return Err(format!("This is written {}", PRACTICE.synopsis()).into()),
    };
    if goes_on_in_others && terms_of(editor, editor.file().path.as_deref()).is_none() {
        return sittings::start_elsewhere(editor);
    }
    sittings::start_here(editor, Wish { side, goes_on_in_others, wants_more: is_forced });
    Ok(())
}

pub fn log_event(editor: &Editor, event: Event, card: Card) -> Outcome {
    Ok(editor.folders.practice_log().append(&[Record { day: Day::today(), event, card }])?)
}

fn pause(editor: &mut Editor, _: Call) -> Outcome {
    let (node, id) = (editor.view().cursor.current_move()?, editor.spot()?.game);
    let draft = editor.file().game(id).and_then(|game| Draft::new(Arc::clone(game), id));
    let (draft, game) = (draft.ok_or("This game cannot be practised")?, editor.game());
    let card = Card::new(draft.key(game.parent(node).unwrap_or_default()), game.play(node));
    let label = editor.config.notation.label(game, node);
    let memory = Memory::replay(&editor.folders.practice_log().read()?, Day::today());
    let (event, news) = match memory.is_paused(card) {
        true => (Event::Resume, format!("{label} is practised again")),
        false => {
            (Event::Pause, format!("{label} and what follows are paused; :pause resumes them"))
        }
    };
    log_event(editor, event, card)?;
    editor.notice.say(news);
    Ok(())
}
