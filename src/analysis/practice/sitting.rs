//! One sitting: lines that lead through today's cards, until each has been answered right.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::{Card, Deck, Event, Limits, Memory, Record, Standing};
use crate::analysis::repertoire::{Kind, Place, PositionKey, Repertoire, Role};
use crate::analysis::walk::{Remark, Score, Step, Verdict, Walk};
use crate::game::{NodeId, Play};

/// A missed card comes back after so many others.
const CARDS_BEFORE_RETURN: usize = 8;
/// The next due card on the same line is looked for among so many.
const CARDS_LOOKED_AHEAD: usize = 400;

pub struct Sitting {
    pub walk: Walk,
    pub deck: Deck,
    pub memory: Memory,
    pub limits: Limits,
    /// Each card counts once, by its first try.
    pub score: Score,
    scored: HashSet<PositionKey>,
    /// The next one first.
    pending: VecDeque<PositionKey>,
    /// What has yet to go into the log.
    unwritten: Vec<Record>,
}

impl Sitting {
    /// With nothing to ask, it is finished at once.
    pub fn new(
        book: &Repertoire,
        deck: Deck,
        memory: Memory,
        limits: Limits,
        most_new: usize,
    ) -> Sitting {
        let pending = deck.todays(book, &memory, most_new).into();
        let walk = Walk::new(Place { chapter: 0, node: NodeId::ROOT });
        let (score, scored, unwritten) = (Score::default(), HashSet::new(), Vec::new());
        let mut sitting = Sitting { walk, deck, memory, limits, score, scored, pending, unwritten };
        if sitting.memory.needs_date {
            sitting.record(Event::Clock, Card::new(PositionKey::default(), Play::Null));
        }
        sitting.next_line(book);
        sitting
    }

    pub fn cards_left(&self) -> usize {
        self.pending.len()
    }

    pub fn take_unwritten(&mut self) -> Vec<Record> {
        std::mem::take(&mut self.unwritten)
    }

    fn record(&mut self, event: Event, card: Card) {
        let record = Record { day: self.memory.today, event, card };
        self.memory.take(record);
        self.unwritten.push(record);
    }

    pub fn asked_card(&self, book: &Repertoire) -> Option<Card> {
        Some(self.deck.card(book.key(book.before(self.walk.asked()?)))?.0)
    }

    /// A move of a repertoire that was never asked for. A new puzzle can be solved unseen.
    pub fn asks_new_move(&self, book: &Repertoire) -> bool {
        self.asked_card(book).is_some_and(|card| self.memory.standing(card) == Standing::New)
            && book.chapters[self.walk.at.chapter].kind == Kind::Lines
    }

    /// The last of the cards that follow one another on the way through `key`.
    fn last_on_line(&self, mut key: PositionKey) -> PositionKey {
        for other in self.pending.iter().take(CARDS_LOOKED_AHEAD) {
            if self.deck.routes.way_to(*other).iter().any(|(passed, _)| *passed == key) {
                key = *other;
            }
        }
        key
    }

    /// Starts the line through the next card; `false` when all are done.
    pub fn next_line(&mut self, book: &Repertoire) -> bool {
        let Some(last) = self.pending.front().map(|key| self.last_on_line(*key)) else {
            return false;
        };
        let Some((_, end)) = self.deck.card(last) else { return false };
        let (game, is_puzzle) = (book.game(end), book.chapters[end.chapter].kind == Kind::Puzzle);
        let way = self.deck.routes.way_to(last).into_iter();
        let way = way.filter_map(|(key, play)| Some(book.get(key)?.find(play)?.place));
        let step = |place: Place| {
            let key = book.key(book.before(place));
            // A puzzle is solved from its start.
            let is_wanted = is_puzzle || self.pending.contains(&key);
            Step { place, is_asked: is_wanted && self.deck.card(key).is_some() }
        };
        let mut line = Vec::from_iter(way.chain([end]).map(step));
        if book.chapters[end.chapter].kind != Kind::Lines {
            // What only illustrates the solution is shown; what is asked another day is not.
            let rest = Vec::from_iter(game.line(end.node).map(|node| Place { node, ..end }));
            if is_puzzle || rest.iter().all(|place| book.role(*place) == Role::Reply) {
                line.extend(rest.into_iter().map(step));
            }
        }
        // The end of the last line stays in view, with its comment.
        let remarks = &mut self.walk.remarks;
        let last_start = remarks.iter().rposition(|it| matches!(it, Remark::Start(_)));
        remarks.drain(..last_start.unwrap_or(0));
        self.walk.begin(book, line);
        true
    }

    /// Only the first try counts. A missed card returns.
    fn grade(&mut self, book: &Repertoire, is_right: bool) {
        let Some(card) = self.asked_card(book).filter(|_| !self.walk.has_missed_move()) else {
            return;
        };
        if self.scored.insert(card.position) {
            match (is_right, self.asks_new_move(book)) {
                (true, _) => self.score.right += 1,
                (false, true) => self.score.learnt += 1,
                (false, false) => self.score.missed += 1,
            }
        }
        self.record(if is_right { Event::Right } else { Event::Missed }, card);
        self.pending.retain(|key| *key != card.position);
        if !is_right {
            self.pending.insert(CARDS_BEFORE_RETURN.min(self.pending.len()), card.position);
        }
    }

    pub fn answer(&mut self, book: &Repertoire, play: Play) {
        let verdict = self.walk.judge(book, play);
        self.grade(book, !matches!(verdict, Verdict::Wrong(_)));
        if let Some(card) = self.asked_card(book).filter(|_| verdict == Verdict::OtherMate) {
            // The rest of a longer mate has nothing left to teach.
            let is_beyond = |key: &PositionKey| {
                self.deck.routes.way_to(*key).iter().any(|(passed, _)| *passed == card.position)
            };
            let beyond = Vec::from_iter(self.pending.iter().copied().filter(is_beyond));
            self.pending.retain(|key| !beyond.contains(key));
            for (card, _) in Vec::from_iter(beyond.iter().filter_map(|key| self.deck.card(*key))) {
                self.record(Event::Right, card);
            }
        }
        self.walk.take(book, play, verdict);
    }

    pub fn help(&mut self, book: &Repertoire) {
        self.grade(book, false);
        self.walk.help(book);
    }

    /// Pauses the branch that the last move began, or else the move that is asked for.
    pub fn pause_branch(&mut self, book: &Repertoire) -> Option<Place> {
        let asked = self.walk.asked()?;
        let head = if self.walk.at.node == NodeId::ROOT { asked } else { self.walk.at };
        self.record(Event::Pause, Card::new(book.key(book.before(head)), book.play(head)));
        self.deck = Deck::new(book, &self.memory, self.limits, None);
        self.pending.retain(|key| self.deck.card(*key).is_some());
        self.walk.end();
        Some(head)
    }
}
