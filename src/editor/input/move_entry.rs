//! The keys of move entry, in a game and in training.

use crossterm::event::KeyCode;
use shakmaty::Position;

use super::bound;
use super::next::Next;
use crate::editor::commands::correcting::{MOST_CANDIDATES, best_fitting, candidates};
use crate::editor::commands::lines::{INSERT, MAKE_MAIN, REPLACE, RESULTS, enter_word};
use crate::editor::commands::{invoke, moving};
use crate::editor::mode::{Field, MoveEntry, without_number};
use crate::editor::training::{self, AtEnd};
use crate::editor::typing::Refused;
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::formats::{counted, pgn};
use crate::game::{Alphabet, MoveError, MoveNumber, NodeId, Play, Tail, read_move};

/// Helps one who copies a score sheet, after a new move.
fn advise(editor: &mut Editor) {
    let (game, node) = (editor.game(), editor.node());
    let main = game.parent(node).and_then(|parent| game.next(parent));
    let last = game.position(node).filter(|_| game.line_end(NodeId::ROOT) == node);
    let outcome = last.and_then(|pos| pos.outcome().known()).map(|it| it.to_string());
    if game.next(node).is_none()
        && main.is_some_and(|main| main != node && game.next(main).is_none())
    {
        let (promote, replace) = (editor.key_for(&MAKE_MAIN), editor.key_for(&REPLACE));
        editor
            .notice
            .say(format!("A variation. After Esc, {promote} promotes it; {replace} mends a move"));
    } else if let Some(result) = outcome {
        match game.tags.result() {
            "*" => editor.notice.say(format!("The game is over; typing {result} sets the result")),
            tag if tag == result => editor.notice.say(format!("The game is over: {result}")),
            tag => editor.notice.warn(format!("The tags say {tag}; typing {result} corrects that")),
        }
    } else if game.play(node) == Play::Null && game.is_on_main_line(node) {
        let replace = editor.key_for(&REPLACE);
        editor.notice.say(format!("A pass for now; later, {replace} puts the real move here"));
    }
}

/// A move of a score sheet that cannot be played is often the fault of an earlier one.
fn advice_on_refusal(editor: &Editor, word: &str) -> Option<String> {
    if word.chars().count() == 1 {
        return Some("For other keys, Esc first ends the moves".to_owned());
    }
    let (game, node) = (editor.game(), editor.node());
    let is_copying = node != NodeId::ROOT && game.line_end(NodeId::ROOT) == node;
    let pos = game.position(node).filter(|pos| is_copying && !pos.is_game_over())?;
    let spelling = without_number(word).trim_end_matches(['!', '?']);
    if !matches!(read_move(spelling, &pos, &Alphabet::ENGLISH), Err(MoveError::Illegal)) {
        return None;
    }
    if game.start().lacks_castling() && spelling.starts_with(['O', 'o', '0']) {
        return Some("The FEN tag forbids castling; :castling mends it".to_owned());
    }
    let (replace, insert) = (editor.key_for(&REPLACE), editor.key_for(&INSERT));
    if let Some(pass) = game.ancestors(node).find(|step| game.play(*step) == Play::Null)
        && pass != NodeId::ROOT
    {
        let later = [pgn::later_moves(game, pass), vec![spelling.to_owned()]].concat();
        let (fitting, plies) = candidates(game, pass, &later);
        if plies == later.len() && fitting.len() <= MOST_CANDIDATES {
            let (pass, fitting) = (editor.config.notation.label(game, pass), fitting.join(" or "));
            return Some(format!(
                "It would be if {pass} was {fitting}: Esc, go there, and press {replace}"
            ));
        }
    }
    Some(format!(
        "If the slip is earlier, Esc and go there: {replace} replaces a move, {insert} inserts \
         missing ones"
    ))
}

/// An `x` or a `+` that the move just played lacks is the first sign of an earlier slip.
fn false_claim(editor: &Editor, word: &str) -> Option<String> {
    let san = editor.game().san(editor.node()).to_string();
    let lacks = |signs: &[char]| word.contains(signs) && !san.contains(signs);
    let claims = [(&['x'][..], "takes nothing"), (&['+', '#'], "gives no check")];
    let (_, what) = claims.into_iter().find(|(signs, _)| lacks(signs))?;
    Some(format!("{word} {what}, and is entered as {san}. Is an earlier move wrong or missing?"))
}

/// A side in check cannot pass, so an illegible move there is told by the words after it. These are
/// the moves that it may still have been; none if `words` do not begin with such a move.
fn guesses(editor: &Editor, words: &[&str]) -> Vec<String> {
    if words.first().is_none_or(|word| without_number(word) != "--") {
        return Vec::new();
    }
    let Some(pos) = editor.position().ok().filter(|pos| pos.is_check()) else { return Vec::new() };
    let later = words[1..].iter().filter(|word| !without_number(word).is_empty());
    best_fitting(&pos, Play::Null, &Vec::from_iter(later.map(|word| (*word).to_owned()))).0
}

/// A score sheet's own numbers show where it skips moves.
fn miscount(entry: &MoveEntry, editor: &Editor) -> Option<String> {
    let number = editor.config.notation.number(entry.miscounted_from?);
    let insert = editor.key_for(&INSERT);
    Some(format!(
        "Your numbers differ from {number} on; {insert} on the move before puts missing ones in"
    ))
}

/// Plays the field's words. From one that is refused on they stay, as one who copies a score
/// sheet types on without looking.
fn enter_words(entry: &mut MoveEntry, editor: &mut Editor, is_last_chance: bool) {
    let (text, state) = (entry.field.text(), editor.file().state());
    let mut words = Vec::from_iter(text.split_whitespace());
    // The second word may complete the first, as in `e8 Q`.
    let joined = words.concat();
    if words.len() == 2 && editor.position().is_ok_and(|it| MoveEntry::read(&joined, &it).is_ok()) {
        words = vec![&joined];
    }
    let mut doubt = None;
    for (at, word) in words.iter().enumerate() {
        let before = editor.node();
        if let Ok(pos) = editor.position()
            && !RESULTS.contains(word)
        {
            entry.note_number(word, MoveNumber::of(&pos));
        }
        let guesses = guesses(editor, &words[at..]);
        let (fitting, replace) = (guesses.join(" or "), editor.key_for(&REPLACE));
        if guesses.len() > 1 && !is_last_chance {
            editor.notice.say(format!("In check, -- was {fitting}. Type on: the later moves tell"));
            return entry.refuse(&words[at..]);
        }
        if let Some(guess) = guesses.first() {
            doubt = Some(match guesses.len() {
                1 => format!("Only {guess} fits the illegible move, and is entered"),
                _ => format!(
                    "The illegible move was {fitting}; {guess} is entered, and {replace} replaces it"
                ),
            });
        }
        if let refusal @ Err(_) = enter_word(editor, guesses.first().map_or(word, |it| it)) {
            editor.notice.report(refusal);
            if let Some(advice) =
                miscount(entry, editor).or_else(|| advice_on_refusal(editor, word))
            {
                editor.notice.add(advice);
            }
            return entry.refuse(&words[at..]);
        }
        doubt = doubt.or_else(|| false_claim(editor, word).filter(|_| editor.node() != before));
    }
    entry.field = Field::default();
    match miscount(entry, editor).or(doubt) {
        Some(doubt) => editor.notice.warn(doubt),
        None if editor.file().state() != state => advise(editor),
        None => {}
    }
}

/// Keeps the moves from a refused one on as unplayed moves, which come back once they are legal.
/// A single word is only remembered, as evidence for what an illegible move was.
fn set_aside(entry: &MoveEntry, editor: &mut Editor, is_refused: bool) -> Outcome {
    let text = entry.field.text();
    let (results, words): (Vec<_>, Vec<_>) =
        text.split_whitespace().partition(|it| RESULTS.contains(it));
    if let Some(result) = results.last().filter(|_| !words.is_empty()) {
        enter_word(editor, result)?;
    }
    let words = words.into_iter().map(without_number).filter(|word| !word.is_empty());
    match Vec::from_iter(words)[..] {
        [word] if is_refused => {
            let (game, word) = ((editor.document().id, editor.spot()?.game), word.to_owned());
            editor.typing.refused = Some(Refused { game, word });
        }
        [] | [_] => {}
        // Elsewhere no score sheet is being copied, and they would litter the analysis.
        ref words if editor.game().line_end(NodeId::ROOT) != editor.node() => {
            editor.notice.warn(format!("Not entered: {}", words.join(" ")));
        }
        ref words => {
            let mut tail = Tail::default();
            tail.place = editor.game().children(editor.node()).count();
            tail.push_moves(&format!(
                "{} {}",
                MoveNumber::of(&editor.position()?),
                words.join(" ")
            ));
            editor.edit(|game, node| {
                game.edit_notes(node, |notes| notes.after.add_tail(&tail));
                node
            })?;
            let (replace, insert) = (editor.key_for(&REPLACE), editor.key_for(&INSERT));
            editor.notice.warn(format!(
                "{} are kept unplayed. They come back when {replace} or {insert} puts an earlier \
                 slip right, or :mend MOVE the first of them",
                counted(words.len(), "move")
            ));
        }
    }
    Ok(())
}

pub fn press(entry: &mut MoveEntry, editor: &mut Editor, key: Key) -> Outcome<Next> {
    let (is_empty, is_refused) = (entry.field.is_empty(), std::mem::take(&mut entry.is_refused));
    match key {
        Key::INTERRUPT => return Ok(Next::Close),
        Key::ESC => {
            if !guesses(editor, &Vec::from_iter(entry.field.text().split_whitespace())).is_empty() {
                enter_words(entry, editor, true);
            }
            let outcome = set_aside(entry, editor, is_refused);
            editor.notice.report(outcome);
            return Ok(Next::Close);
        }
        Key::ENTER | Key::Char(' ') => enter_words(entry, editor, false),
        Key::Char(first) if is_refused => entry.field.insert(&format!(" {first}")),
        Key::TAB => entry.complete(&editor.position()?),
        Key::BACKSPACE if is_empty => {
            entry.miscounted_from = None;
            invoke(editor, &moving::BACK)?;
        }
        Key::Char(':') | Key::Ctrl(_) | Key::Held(..) | Key::Plain(_) if is_empty => {
            entry.miscounted_from = None;
            bound::press(editor, key)?;
            if editor.screen() != Screen::Game {
                return Ok(Next::Close);
            }
        }
        _ => drop(entry.field.press(key)),
    }
    Ok(Next::Stay)
}

pub fn press_in_training(entry: &mut MoveEntry, editor: &mut Editor, key: Key) -> Outcome<Next> {
    let is_finished =
        |editor: &Editor| editor.view().training.as_ref().is_none_or(|it| it.is_finished);
    let has_ended = editor.view().training.as_ref().is_none_or(|it| it.line_has_ended());
    let has_summary = editor.view().training.as_ref().is_some_and(|it| it.sitting().is_some());
    match key {
        Key::ESC | Key::INTERRUPT => training::stop(editor),
        Key::ENTER if has_ended => training::go_on(editor, AtEnd::Leave),
        Key::Char('q') if is_finished(editor) && has_summary => training::stop(editor),
        _ if is_finished(editor) => training::tell_score(editor),
        Key::Char(' ') | Key::Plain(KeyCode::Right) if has_ended => {
            training::go_on(editor, AtEnd::Stay)
        }
        Key::Char('?') if has_ended => {}
        Key::Char(_) if has_ended => {
            training::go_on(editor, AtEnd::Stay);
            if !is_finished(editor) {
                entry.field.press(key);
            }
        }
        Key::Char('?') => {
            entry.field = Field::default();
            training::help(editor);
        }
        Key::Ctrl('p') => training::pause_branch(editor),
        Key::ENTER | Key::Char(' ') => {
            let word = entry.field.text();
            entry.field = Field::default();
            if !without_number(word.trim()).is_empty() {
                training::offer_move(editor, MoveEntry::read(word.trim(), &editor.position()?)?.0)?;
            }
        }
        Key::TAB => entry.complete(&editor.position()?),
        _ => drop(entry.field.press(key)),
    }
    Ok(if editor.view().training.is_some() { Next::Stay } else { Next::Close })
}
