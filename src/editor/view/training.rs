//! A drill, a practice sitting or a guessing game that is under way. The file is never changed.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use shakmaty::Color;

use crate::analysis::drill::Drill;
use crate::analysis::guess::Guess;
use crate::analysis::practice::{Card, Forecast, Sitting};
use crate::analysis::repertoire::Repertoire;
use crate::analysis::walk::{Remark, Score, Walk};
use crate::collection::Spot;
use crate::game::Play;

/// How long practice shows the end of a line. One that the user did not find waits for a key.
const GLANCE: Duration = Duration::from_millis(800);

pub enum Exercise {
    Drill(Drill),
    Practice(Box<Sitting>),
    Guess(Guess),
}

/// What a file has for today, and all its cards.
#[derive(Clone)]
pub struct Assignment {
    pub path: PathBuf,
    pub today: usize,
    pub cards: Arc<[Card]>,
}

/// The other files of a practice that goes through several.
#[derive(Clone, Default)]
pub struct Round {
    later: VecDeque<Assignment>,
    /// Of each file that is done, or had nothing for today.
    pub other_cards: Vec<Arc<[Card]>>,
}

impl Round {
    pub fn new(files: Vec<Assignment>) -> Round {
        let (later, idle): (VecDeque<_>, _) = files.into_iter().partition(|it| it.today > 0);
        Round { later, other_cards: idle.into_iter().map(|it| it.cards).collect() }
    }

    pub fn take_next(&mut self) -> Option<PathBuf> {
        Some(self.later.pop_front()?.path)
    }

    pub fn cards_left(&self) -> usize {
        self.later.iter().map(|it| it.today).sum()
    }

    pub fn file_count(&self) -> usize {
        1 + self.later.len() + self.other_cards.len()
    }

    pub fn forecast(&self, current: &Sitting, days: usize) -> Forecast {
        let own = current.deck.cards();
        let others = self.other_cards.iter().chain(self.later.iter().map(|it| &it.cards));
        let files = others.map(|cards| &cards[..]).chain([&own[..]]);
        Forecast::of(files, &current.memory, current.limits.new_per_day, days)
    }
}

pub struct Training {
    pub book: Arc<Repertoire>,
    pub exercise: Exercise,
    /// Nothing is left to ask, and the user has yet to leave.
    pub is_finished: bool,
    /// When practice goes on to its next line by itself.
    pub goes_on_at: Option<Instant>,
    /// Of the puzzles or the files before this one.
    pub earlier: Score,
    pub round: Round,
}

impl Training {
    pub fn new(book: Arc<Repertoire>, exercise: Exercise) -> Training {
        let (earlier, round) = (Score::default(), Round::default());
        Training { book, exercise, is_finished: false, goes_on_at: None, earlier, round }
    }

    pub fn walk(&self) -> &Walk {
        match &self.exercise {
            Exercise::Drill(drill) => &drill.walk,
            Exercise::Practice(sitting) => &sitting.walk,
            Exercise::Guess(guess) => &guess.walk,
        }
    }

    pub fn sitting(&self) -> Option<&Sitting> {
        match &self.exercise {
            Exercise::Practice(sitting) => Some(sitting),
            _ => None,
        }
    }

    /// The user's side, which may change from one puzzle to the next.
    pub fn side(&self) -> Color {
        let walk = self.walk();
        match walk.asked() {
            Some(asked) => self.book.game(asked).number(asked.node).side,
            None => self.book.chapters[walk.at.chapter].side,
        }
    }

    /// Where the board stands.
    pub fn spot(&self) -> Spot {
        let at = self.walk().at;
        Spot { game: self.book.chapters[at.chapter].source.id, node: at.node }
    }

    pub fn line_has_ended(&self) -> bool {
        self.is_finished || self.walk().has_ended()
    }

    /// Takes a legal move.
    pub fn answer(&mut self, play: Play) {
        if self.line_has_ended() {
            return;
        }
        match &mut self.exercise {
            Exercise::Drill(drill) => drop(drill.answer(&self.book, play)),
            Exercise::Practice(sitting) => sitting.answer(&self.book, play),
            Exercise::Guess(guess) => guess.answer(&self.book, play),
        }
        self.after_move();
    }

    pub fn help(&mut self) {
        match &mut self.exercise {
            Exercise::Drill(drill) => drill.help(&self.book),
            Exercise::Practice(sitting) => sitting.help(&self.book),
            Exercise::Guess(guess) => guess.walk.help(&self.book),
        }
        self.after_move();
    }

    fn after_move(&mut self) {
        match &self.exercise {
            _ if !self.line_has_ended() => {}
            Exercise::Practice(sitting) => {
                let is_found = matches!(sitting.walk.remarks.last(), Some(Remark::Found(_)));
                self.goes_on_at = is_found.then(|| Instant::now() + GLANCE);
            }
            Exercise::Guess(_) => self.is_finished = true,
            Exercise::Drill(_) => {}
        }
    }

    /// `false` when all lines are done.
    pub fn next_line(&mut self) -> bool {
        self.goes_on_at = None;
        match &mut self.exercise {
            Exercise::Drill(drill) => drill.next_line(&self.book),
            Exercise::Practice(sitting) => sitting.next_line(&self.book),
            Exercise::Guess(_) => false,
        }
    }

    pub fn finish(&mut self) {
        (self.is_finished, self.goes_on_at) = (true, None);
    }

    pub fn score(&self) -> Score {
        let own = self.sitting().map_or(self.walk().score, |sitting| sitting.score);
        Score {
            right: own.right + self.earlier.right,
            missed: own.missed + self.earlier.missed,
            learnt: own.learnt + self.earlier.learnt,
        }
    }

    /// In practice, with those of the files to come.
    pub fn cards_left(&self) -> usize {
        self.sitting().map_or(0, Sitting::cards_left) + self.round.cards_left()
    }
}
