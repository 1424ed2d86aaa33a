//! Beginning a sitting of spaced practice, in one file or in one after another.

use std::path::PathBuf;
use std::sync::Arc;

use shakmaty::Color;

use super::commands::narrowing::{go_to_tab, view_of};
use super::document::DocumentId;
use super::files::opening::with_document;
use super::files::practised::{assign, other_files, read_book, terms_of};
use super::files::repertoire::{Wanted, chosen_games};
use super::jobs::Task;
use super::training::{self, AtEnd};
use super::view::{Exercise, Round, Training};
use super::{Editor, Outcome};
use crate::analysis::practice::{Day, Deck, Limits, Memory, Sitting};
use crate::analysis::repertoire::{Games, Kind, Popularity, Repertoire, Terms, is_set_up};
use crate::collection::Progress;
use crate::formats::counted;
use crate::notation::words::side_name;
use crate::settings::NamedFiles;

/// Reading a larger file of games would keep the first question waiting for seconds.
const LARGEST_UNASKED: u64 = 512 << 20;

pub struct Wish {
    pub side: Option<Color>,
    pub goes_on_in_others: bool,
    /// New cards beyond the day's limit.
    pub wants_more: bool,
}

/// The explorer's reference, or else that of the last gaps, unless it is the practised file itself.
fn reference_for(editor: &Editor, practised: DocumentId) -> Option<Wanted> {
    if let Some(open) = editor.study.reference.and_then(|id| editor.tabs.get(id).ok()) {
        return (open.id != practised).then(|| Wanted::whole(open));
    }
    let is_quick = |path: &&PathBuf| path.metadata().is_ok_and(|it| it.len() <= LARGEST_UNASKED);
    let last = editor.study.repertoires.named.reference.as_ref().filter(is_quick);
    let path = editor.config.reference.as_ref().or(last)?;
    (editor.tabs.find(path) != Some(practised)).then(|| Wanted::at(editor, path))
}

fn has_lines(book: &Repertoire) -> bool {
    book.chapters.iter().any(|chapter| chapter.kind == Kind::Lines)
}

/// Today's cards of a book, and the memory as it will be once they are done.
fn plan(
    book: &Repertoire,
    memory: Memory,
    (limits, wants_more): (Limits, bool),
    reference: Option<Wanted>,
    progress: &Progress,
) -> Outcome<(Sitting, Memory)> {
    let mut deck = Deck::new(book, &memory, limits, None);
    let most_new =
        if wants_more { limits.new_per_day.max(1) } else { deck.allowance(&memory, limits) };
    // The reference only decides which new cards come first, so practice can do without it.
    if has_lines(book)
        && most_new > 0
        && deck.tally(&memory).new > 0
        && let Some(reference) = reference.and_then(|wanted| wanted.open().ok())
    {
        let popularity = Popularity::count(book, &reference, progress)?;
        deck = Deck::new(book, &memory, limits, Some(&popularity));
    }
    let mut afterwards = memory.clone();
    afterwards.rehearse(book, &deck, most_new);
    Ok((Sitting::new(book, deck, memory, limits, most_new), afterwards))
}

pub fn start_here(editor: &mut Editor, Wish { side, goes_on_in_others, wants_more }: Wish) {
    let (id, path, game) = (editor.document().id, editor.file().path.clone(), editor.game());
    let known = terms_of(editor, path.as_deref());
    let is_turned = editor.view().bottom(game).is_black() && !is_set_up(game);
    let Terms { side: old_side, is_repertoire } = known.unwrap_or_default();
    let terms =
        Terms { side: side.or(old_side).or(is_turned.then_some(Color::Black)), is_repertoire };
    let (games, reference) = (chosen_games(editor), reference_for(editor, id));
    let others = if goes_on_in_others { other_files(editor) } else { Vec::new() };
    let (log, limits) = (editor.folders.practice_log(), editor.config.practice);
    let work = move |progress: &Progress| {
        let memory = Memory::replay(&log.read()?, Day::today());
        let book = read_book(games(progress)?, terms, &memory, progress)?;
        if book.card_count() == 0 {
            let side = side_name(book.side);
            return Err(format!("There is no move of {side}'s to practise").into());
        }
        let (sitting, afterwards) = plan(&book, memory, (limits, wants_more), reference, progress)?;
        Ok((book, sitting, Round::new(assign(others, afterwards, limits, progress))))
    };
    editor.spawn(id, Task::Read, work, move |editor, (book, sitting, round)| {
        if let Some(path) = path.filter(|_| known.is_none() || terms.side != old_side) {
            let noted =
                NamedFiles::change(&editor.folders, |it| it.note_practice(&path, terms.side));
            noted.unwrap_or_else(|why| editor.notice.warn(why));
        }
        if terms.side.is_none() && known.is_none() && has_lines(&book) {
            let (taken, other) = (side_name(book.side), !book.side);
            editor.notice.say(format!("Not {taken}? Esc, :practice {other}"));
        }
        begin(editor, id, book, sitting, round)
    });
}

/// From a file that is not practised itself.
pub fn start_elsewhere(editor: &mut Editor) -> Outcome {
    let others = other_files(editor);
    if others.is_empty() {
        return Err("No file has been practised yet; open one, and :practice begins".into());
    }
    let (log, limits) = (editor.folders.practice_log(), editor.config.practice);
    let work = move |progress: &Progress| {
        let memory = Memory::replay(&log.read()?, Day::today());
        Ok(Round::new(assign(others, memory, limits, progress)))
    };
    editor.spawn(editor.document().id, Task::Read, work, next_file);
    Ok(())
}

/// The file before it stays in view until the next one's first question is ready.
pub fn next_file(editor: &mut Editor, mut round: Round) -> Outcome {
    let Some(path) = round.take_next() else {
        match editor.view().training {
            Some(_) => training::finish(editor, AtEnd::Stay),
            None => editor.notice.say("Nothing is due today, in any file that you practise"),
        }
        return Ok(());
    };
    let terms = terms_of(editor, Some(&path)).unwrap_or_default();
    with_document(editor, path, Task::Read, move |editor, id| {
        let id = match id {
            Ok(id) => id,
            Err(why) => {
                editor.notice.warn(why.0);
                return next_file(editor, round);
            }
        };
        view_of(editor, id)?;
        let (games, reference) = (Games::of(&editor.tabs.get(id)?.file), reference_for(editor, id));
        let (log, limits) = (editor.folders.practice_log(), editor.config.practice);
        let work = move |progress: &Progress| {
            let memory = Memory::replay(&log.read()?, Day::today());
            let book = read_book(games, terms, &memory, progress)?;
            let (sitting, _) = plan(&book, memory, (limits, false), reference, progress)?;
            Ok((book, sitting))
        };
        editor.spawn(editor.document().id, Task::Read, work, move |editor, (book, sitting)| {
            begin(editor, id, book, sitting, round)
        });
        Ok(())
    })
}

fn begin(
    editor: &mut Editor,
    id: DocumentId,
    book: Repertoire,
    mut sitting: Sitting,
    mut round: Round,
) -> Outcome {
    if sitting.cards_left() == 0 {
        editor.folders.practice_log().append(&sitting.take_unwritten())?;
        if id == editor.document().id && round.cards_left() == 0 {
            editor.notice.say(nothing_due(editor, &sitting));
            return Ok(());
        }
        round.other_cards.push(sitting.deck.cards().into());
        return next_file(editor, round);
    }
    let before = training::take(editor);
    if let Some(sitting) = before.as_ref().and_then(Training::sitting) {
        round.other_cards.push(sitting.deck.cards().into());
    }
    let is_elsewhere = id != editor.document().id;
    go_to_tab(editor, id)?;
    if is_elsewhere {
        let (name, side) = (&editor.file().name, side_name(book.side));
        editor.notice.say(format!("Now {name}, with {side}"));
    }
    let earlier = before.map(|it| it.score()).unwrap_or_default();
    let training = Training::new(Arc::new(book), Exercise::Practice(Box::new(sitting)));
    training::begin(editor, Training { earlier, round, ..training });
    Ok(())
}

fn nothing_due(editor: &Editor, Sitting { deck, memory, .. }: &Sitting) -> String {
    let due = editor.study.repertoires.due_in(editor.document().id);
    if let Some(rest) = due.and_then(|it| it.rest()) {
        return format!("Nothing is due here, but {rest}; :practice all goes there");
    }
    let next = match deck.days_to_next(memory) {
        Some(1) => " until tomorrow".to_owned(),
        Some(days) => format!(" for {days} days"),
        None => String::new(),
    };
    match deck.tally(memory).new {
        0 => format!("Nothing is due{next}"),
        new => format!(
            "Nothing is due{next}; :practice! goes on with the {}",
            counted(new, "new position")
        ),
    }
}
