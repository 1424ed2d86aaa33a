//! The files that are practised together: the repertoires, and those that were practised before.

use std::path::{Path, PathBuf};

use shakmaty::Color;

use super::repertoire::{Wanted, named_paths};
use crate::analysis::practice::{Deck, Limits, Memory};
use crate::analysis::repertoire::{Drafts, Games, Repertoire, Terms};
use crate::collection::Progress;
use crate::editor::view::Assignment;
use crate::editor::{Editor, Outcome};

/// A larger file, such as all of Lichess's puzzles, is practised only when it is opened.
const LARGEST_UNNAMED: u64 = 16 << 20;

pub struct Practised {
    path: PathBuf,
    games: Wanted,
    terms: Terms,
}

pub fn terms_of(editor: &Editor, path: Option<&Path>) -> Option<Terms> {
    editor.study.repertoires.named.terms(path?)
}

/// Whether practice that begins here goes on in the other files unasked.
pub fn leads_to_others(editor: &Editor) -> bool {
    let list = &editor.view().list;
    let is_home =
        editor.study.repertoires.side_of(editor.file()).is_some() || editor.document().has_samples;
    is_home && list.marked.is_empty() && list.filter().is_empty()
}

/// All but the current one.
pub fn other_files(editor: &Editor) -> Vec<Practised> {
    let named = [Color::White, Color::Black].into_iter().flat_map(|it| named_paths(editor, it));
    let is_small = |path: &&Path| path.metadata().is_ok_and(|it| it.len() <= LARGEST_UNNAMED);
    let unnamed = editor.study.repertoires.named.only_practised().filter(is_small);
    let paths = named.chain(unnamed.map(Path::to_owned));
    let practised = |path: PathBuf| {
        let terms = terms_of(editor, Some(&path)).unwrap_or_default();
        Practised { games: Wanted::at(editor, &path), path, terms }
    };
    paths.filter(|it| editor.tabs.find(it) != Some(editor.document().id)).map(practised).collect()
}

pub fn read_book(
    games: Games,
    terms: Terms,
    memory: &Memory,
    progress: &Progress,
) -> Outcome<Repertoire> {
    let drafts = Drafts::read(&[games], |key| memory.has_seen(key), progress)?;
    Ok(Repertoire::new(drafts.chapters, terms))
}

/// What each file has for today, after those before it. One that cannot be read is left out, as
/// opening it tells why.
pub fn assign(
    files: Vec<Practised>,
    mut memory: Memory,
    limits: Limits,
    progress: &Progress,
) -> Vec<Assignment> {
    let assignment = |Practised { path, games, terms }| {
        let book = read_book(games.open().ok()?, terms, &memory, progress).ok()?;
        let deck = Deck::new(&book, &memory, limits, None);
        let today = memory.rehearse(&book, &deck, deck.allowance(&memory, limits));
        Some(Assignment { path, today, cards: deck.cards().into() })
    };
    files.into_iter().filter_map(assignment).collect()
}
