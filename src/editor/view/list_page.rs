//! The rows of the game list that are in view, read and ready to be drawn.

use std::collections::HashMap;

use shakmaty::{Bitboard, Color, Rank, Role, Setup};
use unicode_width::UnicodeWidthStr;

use crate::analysis::repertoire::is_set_up;
use crate::collection::{Collection, Column, GameId};
use crate::formats::counted;
use crate::game::{Game, NodeId, TASK_TAG, Tags};
use crate::notation::{Notation, words};

/// So many of a column's values say what kind of file it is.
const SAMPLED_VALUES: usize = 8;
/// Of more chapters than these, the later ones have no say in the shared prefix.
const MOST_CHAPTERS: usize = 1000;
/// Between named players, a longer line is a game, wherever it began.
const LONGEST_SOLUTION: usize = 40;
/// Of more pieces than these, only the number is given.
const MOST_NAMED_PIECES: usize = 10;

/// Whether the moves are a solution, which the list must not give away.
pub(super) fn is_puzzle(game: &Game) -> bool {
    let homes = Bitboard::from_rank(Rank::Second) | Bitboard::from_rank(Rank::Seventh);
    // Chess960 and games at odds have a FEN too.
    let is_array = (game.start().setup().board.pawns() & homes).count() >= 15;
    let is_game =
        game.tags.known("White").is_some() && game.mainline().nth(LONGEST_SOLUTION).is_some();
    !game.start().is_initial() && !is_array && !is_game && game.next(NodeId::ROOT).is_some()
}

/// `White to move, KQ v KP`
fn position_in_words(setup: &Setup) -> String {
    let army = |side: Color| -> String {
        let letters =
            |role: Role| setup.board.by_piece(role.of(side)).into_iter().map(move |_| role);
        Role::ALL.into_iter().rev().flat_map(letters).map(Role::upper_char).collect()
    };
    let pieces = match setup.board.occupied().count() {
        2..=MOST_NAMED_PIECES => format!("{} v {}", army(Color::White), army(Color::Black)),
        count => counted(count, "piece"),
    };
    format!("{} to move, {pieces}", words::side_name(setup.turn))
}

/// What a row shows that only reading the game can tell.
#[derive(Clone, Default)]
pub struct Glance {
    pub is_damaged: bool,
    pub is_annotated: bool,
    /// The first moves, or the position, for a game without names.
    pub gist: String,
    pub is_position: bool,
    /// What it is in a handout.
    pub part: String,
    /// Of the main line, in whole moves.
    pub length: usize,
}

impl Glance {
    fn of(game: &Game, is_damaged: bool, file: &Collection, notation: Notation) -> Glance {
        let has_notes =
            |node| game.is_fork(node) || game.notes(node).prose_after().next().is_some();
        let moves = game.mainline().take(24).map(|node| game.san(node));
        let has_moves = game.next(NodeId::ROOT).is_some() && !file.format().is_positions();
        let is_position = is_puzzle(game) || !(game.start().is_initial() || has_moves);
        let gist = match is_position {
            true if file.format().is_positions() => game.start().lone_fen(),
            true => position_in_words(game.start().setup()),
            false => notation.line(game.start().first_number(), moves),
        };
        let length = game.mainline().count().div_ceil(2);
        let part = match game.tags.known(TASK_TAG) {
            _ if !is_set_up(game) => "Game to read".to_owned(),
            Some(task) => format!("Exercise: {task}"),
            None => "Exercise".to_owned(),
        };
        let is_annotated = game.nodes().any(has_notes);
        Glance { is_damaged, is_annotated, gist, is_position, part, length }
    }
}

pub struct ListRow {
    /// Its place in the list, from 0.
    pub row: usize,
    pub id: GameId,
    pub tags: Tags,
    pub glance: Glance,
    revision: u64,
}

#[derive(Default)]
pub struct ListPage {
    pub rows: Vec<ListRow>,
    /// The name that all chapters of an older Lichess study begin with.
    study: Option<String>,
    /// What all the names of chapters begin with, after that.
    prefix: String,
    /// The width of the longest name that is left.
    pub widest_name: usize,
    /// The state and the length of the file that these were found in.
    named_in: Option<(u64, usize)>,
    /// Those in which the file has anything to show.
    pub columns: Vec<Column>,
    notation: Option<Notation>,
}

impl ListPage {
    pub(super) fn fill(
        &mut self,
        file: &Collection,
        shown: &[(usize, GameId)],
        notation: Notation,
    ) {
        if self.notation.replace(notation) != Some(notation) {
            self.rows.clear();
        }
        let known = self.rows.drain(..).map(|row| ((row.id, row.revision), row.glance));
        let mut known: HashMap<_, _> = known.collect();
        let state = Some((file.state(), file.len()));
        if std::mem::replace(&mut self.named_in, state) != state {
            self.study = study_name(file);
            let names = self.chapter_names(file);
            self.prefix = shared_prefix(&names).to_owned();
            let widths = names.iter().map(|name| name[self.prefix.len()..].width());
            self.widest_name = widths.max().unwrap_or(0);
        }
        for &(row, id) in shown {
            let revision = file.revision(id);
            let read = || {
                file.peek(id)
                    .map(|(game, is_damaged)| Glance::of(&game, is_damaged, file, notation))
            };
            let glance = known.remove(&(id, revision)).or_else(read).unwrap_or_default();
            let tags = self.with_chapter(file.summary(id));
            self.rows.push(ListRow { row, id, tags, glance, revision });
        }
        let is_known = |value: &str| !Tags::is_unknown(value) && value != "*";
        let has = |column: &Column| {
            self.rows.iter().any(|row| row.tags.get(column.tag()).is_some_and(is_known))
                || file.first_values(*column, SAMPLED_VALUES).iter().any(|value| is_known(value))
        };
        self.columns = Column::ALL.into_iter().filter(has).collect();
    }

    /// Whether most rows are puzzles or bare positions.
    pub fn is_of_positions(&self) -> bool {
        2 * self.rows.iter().filter(|row| row.glance.is_position).count() > self.rows.len()
    }

    /// What the rows leave out of every chapter's name.
    pub fn shared_name(&self) -> String {
        let prefix = self.prefix.trim_end_matches(|c| c == ' ' || SEPARATORS.contains(&c));
        let parts = self.study.as_deref().into_iter().chain([prefix]);
        Vec::from_iter(parts.filter(|part| !part.is_empty())).join(": ")
    }

    fn chapter_in<'a>(&self, event: &'a str) -> Option<&'a str> {
        event.strip_prefix(self.study.as_ref()?)?.strip_prefix(": ")
    }

    /// In a file without chapters and without players, the events serve as such.
    fn chapter_names(&self, file: &Collection) -> Vec<String> {
        let names = file.first_values(Column::Chapter, MOST_CHAPTERS);
        let has_players =
            || file.first_values(Column::White, 2).iter().any(|it| !Tags::is_unknown(it));
        if !names.is_empty() || (self.study.is_none() && has_players()) {
            return names;
        }
        let events = file.first_values(Column::Event, MOST_CHAPTERS);
        events.iter().map(|event| self.chapter_in(event).unwrap_or(event).to_owned()).collect()
    }

    fn with_chapter(&self, mut tags: Tags) -> Tags {
        let event = tags.get("Event").unwrap_or_default();
        let name = tags.known("ChapterName").or(self.chapter_in(event));
        let tag = if name.is_some() { "ChapterName" } else { "Event" };
        let name = name.unwrap_or(event);
        let name = name.strip_prefix(&self.prefix).unwrap_or(name).to_owned();
        if !name.is_empty() {
            tags.set(tag, name);
        }
        tags
    }
}

const SEPARATORS: [char; 8] = [':', ',', '-', '–', '—', '|', '·', '/'];
/// `Chapter ` alone would leave bare numbers.
const SHORTEST_PHRASE: usize = 12;

/// What all of several names begin with: up to a separator, or else a phrase of whole words.
fn shared_prefix(names: &[String]) -> &str {
    let [first, _, ..] = names else { return "" };
    let is_shared =
        |start: &&str| names.iter().all(|name| name.len() > start.len() && name.starts_with(start));
    let starts = first.match_indices(' ').map(|(at, _)| &first[..=at]).take_while(is_shared);
    let separated = starts.clone().filter(|start| start.trim_end().ends_with(SEPARATORS)).last();
    separated.or(starts.last().filter(|start| start.len() >= SHORTEST_PHRASE)).unwrap_or("")
}

/// Lichess once wrote a chapter's name only into the Event tag, after the study's and a colon.
fn study_name(file: &Collection) -> Option<String> {
    // A tournament's games may have such events too, but they have players.
    if file.first_values(Column::White, 4).len() == 4
        && file.first_values(Column::Chapter, 1).is_empty()
    {
        return None;
    }
    let events = file.first_values(Column::Event, SAMPLED_VALUES);
    let studies = Vec::from_iter(events.iter().filter_map(|it| Some(it.split_once(": ")?.0)));
    let chapters = |study: &&str| studies.iter().filter(|it| *it == study).count();
    // Some chapters may have been renamed.
    let study = studies.iter().copied().max_by_key(chapters)?;
    (chapters(&study) > (events.len() / 2).max(1)).then(|| study.to_owned())
}
