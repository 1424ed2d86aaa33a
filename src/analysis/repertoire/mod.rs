//! A repertoire: all chapters and variations of some files as one set of positions.
//!
//! Drills and practice work on it too, so a chapter may also be a puzzle or a game with questions.

mod chapter;
pub mod compare;
pub mod gaps;
mod reading;
mod reference;
mod routes;

use hashbrown::{HashMap, HashSet};
use shakmaty::san::SanPlus;
use shakmaty::variant::Variant;
use shakmaty::zobrist::Zobrist64;
use shakmaty::{Color, EnPassantMode, Position};

use chapter::likely_side;
pub use chapter::{Chapter, Draft, Kind, Role, Terms, is_set_up, position_at};
pub use reading::{Drafts, Games};
pub use reference::Popularity;
pub use routes::{Edge, Routes};

use crate::game::{Game, NodeId, Play, Pos};

/// A position as the repetition rule has it. In standard chess it is the Polyglot hash, which
/// never changes and so can be stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PositionKey(pub u64);

impl PositionKey {
    pub fn of(pos: &Pos) -> PositionKey {
        let rules: u64 = match pos.variant() {
            Variant::Chess => 0,
            other => other.uci().bytes().fold(0, |sum, b| sum.wrapping_mul(257) ^ u64::from(b)),
        };
        PositionKey(pos.zobrist_hash::<Zobrist64>(EnPassantMode::Legal).0 ^ rules)
    }

    pub fn after(pos: &Pos, play: Play) -> PositionKey {
        let mut pos = pos.clone();
        play.apply(&mut pos);
        PositionKey::of(&pos)
    }
}

/// A move of a chapter, and the position after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub chapter: usize,
    pub node: NodeId,
}

#[derive(Clone, Debug)]
pub struct BookMove {
    pub play: Play,
    pub san: SanPlus,
    pub role: Role,
    pub to: PositionKey,
    /// Where it first occurs in this role.
    pub place: Place,
    /// Somewhere it is the first move in its role.
    pub is_main: bool,
    /// It and the moves that follow it, in all its places.
    pub size: usize,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// Where the position first occurs with a move, or else at all.
    pub place: Place,
    pub turn: Color,
    moves: Vec<BookMove>,
    /// It can be reached without an error of the player's.
    is_in_book: bool,
}

impl Entry {
    /// The player's right moves, or the opponent's replies.
    pub fn moves(&self) -> impl Iterator<Item = &BookMove> {
        self.moves.iter().filter(|it| it.role != Role::Wrong)
    }

    pub fn right_moves(&self) -> impl Iterator<Item = &BookMove> {
        self.moves.iter().filter(|it| it.role == Role::Right)
    }

    /// The player's moves that come first in some place.
    pub fn main_moves(&self) -> impl Iterator<Item = &BookMove> {
        self.right_moves().filter(|it| it.is_main)
    }

    /// Also an error.
    pub fn find(&self, play: Play) -> Option<&BookMove> {
        self.moves.iter().find(|it| it.play == play)
    }

    pub fn covers(&self, play: Play) -> bool {
        self.moves().any(|it| it.play == play)
    }

    /// Whether its places differ in the move that they put first for the player.
    pub fn is_disputed(&self) -> bool {
        self.main_moves().count() > 1
    }

    fn add(&mut self, new: BookMove) {
        let Some(old) = self.moves.iter_mut().find(|old| old.play == new.play) else {
            return self.moves.push(new);
        };
        if old.role == new.role {
            old.is_main |= new.is_main;
            old.size += new.size;
        } else if old.role == Role::Wrong || new.role == Role::Right {
            *old = new;
        }
    }
}

pub struct Repertoire {
    pub side: Color,
    pub chapters: Vec<Chapter>,
    positions: HashMap<PositionKey, Entry>,
}

impl Repertoire {
    pub fn new(drafts: Vec<Draft>, terms: Terms) -> Repertoire {
        let side = terms.side.unwrap_or_else(|| likely_side(&drafts));
        let from_first_move = drafts.iter().filter(|draft| !is_set_up(&draft.game));
        let openings: HashSet<PositionKey> = from_first_move.flat_map(Draft::keys).collect();
        let chapters = drafts.into_iter().map(|draft| Chapter::new(draft, side, terms, &openings));
        let mut book = Repertoire { side, chapters: chapters.collect(), positions: HashMap::new() };
        (0..book.chapters.len()).for_each(|chapter| book.index(chapter));
        book.mark_reachable();
        book
    }

    fn index(&mut self, number: usize) {
        let chapter = &self.chapters[number];
        let (game, nodes) = (chapter.game(), Vec::from_iter(chapter.game().nodes()));
        let mut sizes = vec![1; game.node_capacity()];
        for node in nodes.iter().rev() {
            if let Some(parent) = game.parent(*node) {
                sizes[parent.index()] += sizes[node.index()];
            }
        }
        for node in nodes {
            let (place, turn) = (Place { chapter: number, node }, chapter.turn(node));
            let fresh = Entry { place, turn, moves: Vec::new(), is_in_book: false };
            let entry = self.positions.entry(chapter.key(node)).or_insert(fresh);
            if entry.moves.is_empty() && game.next(node).is_some() {
                entry.place = place;
            }
            let main = game.children(node).find(|child| chapter.role(*child) != Role::Wrong);
            for child in game.children(node) {
                entry.add(BookMove {
                    play: game.play(child),
                    san: game.san(child),
                    role: chapter.role(child),
                    to: chapter.key(child),
                    place: Place { chapter: number, node: child },
                    is_main: main == Some(child),
                    size: sizes[child.index()],
                });
            }
        }
    }

    fn mark_reachable(&mut self) {
        let mut stack = self.starts();
        while let Some(key) = stack.pop() {
            if let Some(entry) = self.positions.get_mut(&key).filter(|it| !it.is_in_book) {
                entry.is_in_book = true;
                stack.extend(entry.moves().map(|it| it.to));
            }
        }
    }

    /// The chapters' start positions, each once.
    pub fn starts(&self) -> Vec<PositionKey> {
        let mut seen = HashSet::new();
        let keys = self.chapters.iter().map(|chapter| chapter.key(NodeId::ROOT));
        keys.filter(|key| seen.insert(*key)).collect()
    }

    /// `None` also for a position that only the player's errors lead to.
    pub fn get(&self, key: PositionKey) -> Option<&Entry> {
        self.positions.get(&key).filter(|entry| entry.is_in_book)
    }

    /// Whether it branches mostly at the player's own moves, as the other side's repertoire would.
    pub fn seems_other_sides(&self) -> bool {
        let forks = |side| {
            self.positions.values().filter(|it| it.turn == side && it.moves.len() > 1).count()
        };
        forks(self.side) > 2 * forks(!self.side) + 4
    }

    /// Whether the player has a move in this position.
    pub fn has_answer(&self, key: PositionKey) -> bool {
        self.get(key).is_some_and(|entry| entry.right_moves().next().is_some())
    }

    /// The player's own moves in `pos`, or the opponent's that have an answer.
    pub fn covered_moves(&self, pos: &Pos) -> Vec<Play> {
        if pos.turn() == self.side {
            let own = self.get(PositionKey::of(pos)).into_iter().flat_map(Entry::right_moves);
            return own.map(|it| it.play).collect();
        }
        let plays = pos.legal_moves().into_iter().map(Play::Move);
        plays.filter(|play| self.has_answer(PositionKey::after(pos, *play))).collect()
    }

    pub fn entries(&self) -> impl Iterator<Item = (PositionKey, &Entry)> {
        self.positions.iter().filter(|(_, it)| it.is_in_book).map(|(key, entry)| (*key, entry))
    }

    /// What all chapters have in the position at `place`.
    pub fn at(&self, place: Place) -> &Entry {
        &self.positions[&self.key(place)]
    }

    pub fn key(&self, place: Place) -> PositionKey {
        self.chapters[place.chapter].key(place.node)
    }

    pub fn game(&self, place: Place) -> &Game {
        self.chapters[place.chapter].game()
    }

    pub fn play(&self, place: Place) -> Play {
        self.game(place).play(place.node)
    }

    pub fn role(&self, place: Place) -> Role {
        self.chapters[place.chapter].role(place.node)
    }

    pub fn position(&self, place: Place) -> Pos {
        self.chapters[place.chapter].position(place.node)
    }

    /// The place in which the move at `place` is made.
    pub fn before(&self, place: Place) -> Place {
        Place { node: self.game(place).parent(place.node).unwrap_or_default(), ..place }
    }

    /// The main moves from the position at `place` on, through any chapter, until one repeats.
    pub fn continuation(&self, place: Place) -> Vec<Place> {
        let path = self.game(place).ancestors(place.node);
        let mut seen: HashSet<_> = path.map(|node| self.key(Place { node, ..place })).collect();
        let mut line = Vec::new();
        while let Some(next) = self.at(line.last().copied().unwrap_or(place)).moves().next()
            && seen.insert(next.to)
        {
            line.push(next.place);
        }
        line
    }

    /// The positions in which the chapters disagree about the player's move, the earliest first.
    pub fn disputes(&self) -> Vec<&Entry> {
        let entries = self.entries().map(|(_, entry)| entry);
        let mut found = Vec::from_iter(entries.filter(|entry| entry.is_disputed()));
        found.sort_by_key(|Entry { place, .. }| {
            (self.game(*place).depth(place.node), place.chapter, place.node)
        });
        found
    }

    /// The number of positions in which the player has a move to know.
    pub fn card_count(&self) -> usize {
        self.entries().filter(|(_, entry)| entry.right_moves().next().is_some()).count()
    }
}
