//! The cards of a repertoire: which are new, due or known, and which are today's.

use std::ops::AddAssign;

use hashbrown::{HashMap, HashSet};

use super::{Card, Memory, Standing};
use crate::analysis::repertoire::{
    BookMove, Edge, Entry, Kind, Place, Popularity, PositionKey, Repertoire, Routes,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub new_per_day: usize,
    /// The last move number that is asked for in a repertoire's lines.
    pub depth: Option<u32>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { new_per_day: 20, depth: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub new: usize,
    pub due: usize,
    pub known: usize,
}

impl AddAssign<Standing> for Tally {
    fn add_assign(&mut self, standing: Standing) {
        match standing {
            Standing::New => self.new += 1,
            Standing::Due => self.due += 1,
            Standing::Known(_) => self.known += 1,
        }
    }
}

pub struct Deck {
    pub routes: Routes,
    /// In the order of the routes, each with the place of its move.
    cards: Vec<(Card, Place)>,
    places: HashMap<PositionKey, usize>,
}

/// How often an opponent picks one of the prepared replies. Without it, the twentieth move of a
/// long line would be as likely as its fifth.
const STAYS_IN_BOOK: f64 = 0.6;

/// Without games to go by, a reply is as likely as the author's pages on it suggest.
fn replies(book: &Repertoire, entry: &Entry, popularity: Option<&Popularity>) -> Vec<Edge> {
    if book.chapters[entry.place.chapter].kind != Kind::Lines {
        let share = |it: &BookMove| if it.is_main { 1.0 } else { 0.5 };
        return entry.moves().map(|it| Edge::of(it, share(it))).collect();
    }
    let key = book.key(entry.place);
    let weight = |it: &BookMove| (it.size * if it.is_main { 2 } else { 1 }) as f64;
    let weights: f64 = entry.moves().map(weight).sum();
    let games = |it: &BookMove| popularity.map_or(0, |found| found.of(key, it.play)) as f64;
    let total = popularity.map_or(0, |found| found.total(key)) as f64;
    // The author's estimate counts as one more game.
    entry
        .moves()
        .map(|it| Edge::of(it, (games(it) + STAYS_IN_BOOK * weight(it) / weights) / (total + 1.0)))
        .collect()
}

impl Deck {
    /// Leaves out paused branches, and what lies deeper than the limit.
    pub fn new(
        book: &Repertoire,
        memory: &Memory,
        limits: Limits,
        popularity: Option<&Popularity>,
    ) -> Deck {
        let edges_of = |key| {
            let Some(entry) = book.get(key) else { return Vec::new() };
            let mut edges = match entry.right_moves().next() {
                Some(_) => Edge::of_player(entry),
                None => replies(book, entry, popularity),
            };
            edges.retain(|edge| !memory.is_paused(Card::new(key, edge.play)));
            edges
        };
        let starts = Vec::from_iter(book.starts().into_iter().map(|key| (key, 1.0)));
        let routes = Routes::spread(&starts, edges_of);
        let is_too_deep = |Place { chapter, node }: Place| {
            let chapter = &book.chapters[chapter];
            let number = chapter.game().number(node).number;
            chapter.kind == Kind::Lines && limits.depth.is_some_and(|most| number > most.into())
        };
        let card_at = |key: &PositionKey| {
            let moves =
                book.get(*key)?.right_moves().map(|it| (Card::new(*key, it.play), it.place));
            let mut moves = Vec::from_iter(moves.filter(|(card, _)| !memory.is_paused(*card)));
            // Of several right moves, the one that has been practised keeps the card.
            moves.reverse();
            let history = |card| (memory.is_owed(card), memory.schedule(card).map(|it| it.last));
            let chosen = moves.into_iter().max_by_key(|(card, _)| history(*card));
            chosen.filter(|(card, place)| memory.is_owed(*card) || !is_too_deep(*place))
        };
        let cards = Vec::from_iter(routes.order.iter().filter_map(card_at));
        let places = cards.iter().enumerate().map(|(at, (card, _))| (card.position, at)).collect();
        Deck { routes, cards, places }
    }

    /// The card of a position, and the place of its move.
    pub fn card(&self, key: PositionKey) -> Option<(Card, Place)> {
        self.places.get(&key).map(|at| self.cards[*at])
    }

    pub fn cards(&self) -> Vec<Card> {
        self.cards.iter().map(|(card, _)| *card).collect()
    }

    pub fn tally(&self, memory: &Memory) -> Tally {
        let mut tally = Tally::default();
        self.cards.iter().for_each(|(card, _)| tally += memory.standing(*card));
        tally
    }

    /// A card counts in each chapter that has it.
    pub fn tally_of_chapter(&self, book: &Repertoire, chapter: usize, memory: &Memory) -> Tally {
        let chapter = &book.chapters[chapter];
        let asked = chapter.game().nodes().filter(|node| chapter.game().next(*node).is_some());
        let keys: HashSet<PositionKey> = asked.map(|node| chapter.key(node)).collect();
        let mut tally = Tally::default();
        let cards = keys.into_iter().filter_map(|key| self.card(key));
        cards.for_each(|(card, _)| tally += memory.standing(card));
        tally
    }

    /// The days until the next card falls due, if none is due now.
    pub fn days_to_next(&self, memory: &Memory) -> Option<i64> {
        let due = self.cards.iter().filter_map(|(card, _)| Some(memory.schedule(*card)?.due));
        due.min().map(|day| day.since(memory.today))
    }

    /// How many new cards the limit leaves for today.
    pub fn allowance(&self, memory: &Memory, limits: Limits) -> usize {
        let schedules = self.cards.iter().filter_map(|(card, _)| memory.schedule(*card));
        limits.new_per_day.saturating_sub(schedules.filter(|it| it.first == memory.today).count())
    }

    /// All that are due, and then up to `most_new` new ones, the most likely first.
    pub fn todays(&self, book: &Repertoire, memory: &Memory, most_new: usize) -> Vec<PositionKey> {
        let standing = |wanted| {
            self.cards.iter().filter(move |(card, _)| memory.standing(*card) == wanted).copied()
        };
        let is_puzzle = |place: Place| book.chapters[place.chapter].kind != Kind::Lines;
        let likelihood = |(card, place): &(Card, Place)| match is_puzzle(*place) {
            true => 1.0,
            false => self.routes.likelihood(card.position),
        };
        let mut new = Vec::from_iter(standing(Standing::New));
        new.sort_by(|a, b| likelihood(b).total_cmp(&likelihood(a)));
        // A puzzle that does not fit waits for tomorrow, rather than being cut in two.
        let cut = new.get(most_new).map(|(_, place)| *place).filter(|place| is_puzzle(*place));
        new.truncate(most_new);
        let is_whole =
            |(_, place): &(Card, Place)| cut.is_none_or(|it| it.chapter != place.chapter);
        if new.iter().any(is_whole) {
            new.retain(is_whole);
        }
        standing(Standing::Due).chain(new).map(|(card, _)| card.position).collect()
    }
}
