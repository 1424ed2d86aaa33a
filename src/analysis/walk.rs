//! Walking along one line of a repertoire: asking, judging, replying, and keeping the score.

use std::collections::VecDeque;

use shakmaty::Position;
use shakmaty::san::SanPlus;

use super::repertoire::{Kind, Place, Repertoire, Role};
use crate::game::{NodeId, Play, Question};

/// More moves than this in a row are told as one line.
const MOST_SINGLE_REPLIES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub place: Place,
    pub is_asked: bool,
}

impl Step {
    /// Asked if it is a right move of the player's.
    pub fn of(book: &Repertoire, place: Place) -> Step {
        Step { place, is_asked: book.role(place) == Role::Right }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A move of the repertoire, which need not be the line's.
    Right(Place),
    /// A mate that the repertoire lacks.
    OtherMate,
    /// An answer that only the question itself names.
    OtherAnswer,
    /// If the repertoire has this move as an error, its notes may say why.
    Wrong(Option<Place>),
}

/// What the trainer says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// A line begins, from this position.
    Start(Place),
    /// Moves that were played for the user.
    Moves(Vec<Place>),
    Reply(Place),
    Found(Place),
    Shown(Place),
    /// With the question's response to it, if there is one.
    Wrong(SanPlus, Option<Place>, String),
    /// A right move, after which the line goes on with its own.
    AlsoRight(SanPlus, String),
    Mate(SanPlus),
    Hint(String),
    /// A guess that was not the game's move, its place in the notes, and its points.
    Guess(SanPlus, Option<Place>, u32),
}

/// Moves that were asked for; only a first try counts as right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub right: u32,
    pub missed: u32,
    /// In practice, new moves of a repertoire that had to be shown or sought. They are no misses.
    pub learnt: u32,
}

impl Score {
    /// `3 right, 1 missed, 2 to learn`
    pub fn told(self, gap: &str) -> String {
        let both = format!("{} right{gap}{} missed", self.right, self.missed);
        if self.learnt > 0 { format!("{both}{gap}{} to learn", self.learnt) } else { both }
    }
}

pub struct Walk {
    /// Where the board stands.
    pub at: Place,
    pub remarks: Vec<Remark>,
    pub score: Score,
    /// The rest of the line, which begins with a question.
    ahead: VecDeque<Step>,
    has_missed_move: bool,
    hints_given: usize,
}

impl Walk {
    pub fn new(at: Place) -> Walk {
        let (remarks, score, ahead) = (Vec::new(), Score::default(), VecDeque::new());
        Walk { at, remarks, score, ahead, has_missed_move: false, hints_given: 0 }
    }

    /// Plays a new line up to its first question.
    pub fn begin(&mut self, book: &Repertoire, line: Vec<Step>) {
        self.at = line.first().map_or(self.at, |first| book.before(first.place));
        self.remarks.push(Remark::Start(self.at));
        (self.ahead, self.has_missed_move, self.hints_given) = (line.into(), false, 0);
        self.play_replies();
    }

    /// The move that is asked for.
    pub fn asked(&self) -> Option<Place> {
        self.ahead.front().map(|step| step.place)
    }

    pub fn has_ended(&self) -> bool {
        self.ahead.is_empty()
    }

    /// The author's own words for what is asked.
    pub fn question(&self, book: &Repertoire) -> Option<Question> {
        let before = book.before(self.asked()?);
        book.game(before).question(before.node)
    }

    /// Another way on from the position that is asked about. It begins with a right move.
    pub fn reroute(&mut self, line: Vec<Step>) {
        self.ahead = line.into();
    }

    pub fn end(&mut self) {
        self.ahead.clear();
    }

    /// Judges a legal move, and changes nothing.
    pub fn judge(&self, book: &Repertoire, play: Play) -> Verdict {
        let Some(asked) = self.asked() else { return Verdict::Wrong(None) };
        if book.play(asked) == play {
            return Verdict::Right(asked);
        }
        let before = book.before(asked);
        let own = book.game(asked).child_playing(before.node, play);
        let own = own.map(|node| Place { node, ..asked });
        let is_shared = book.chapters[asked.chapter].kind == Kind::Lines;
        let elsewhere = book.at(before).find(play).filter(|_| is_shared).map(|it| it.place);
        let mut places = own.into_iter().chain(elsewhere);
        if let Some(right) = places.find(|place| book.role(*place) == Role::Right) {
            return Verdict::Right(right);
        }
        let mut pos = book.position(before);
        let is_named = self.question(book).is_some_and(|question| {
            question.best_answers().any(|it| it.uci.to_move(&pos).ok() == play.as_move())
        });
        let mover = pos.turn();
        play.apply(&mut pos);
        match pos.outcome().winner() {
            Some(winner) if winner == mover => Verdict::OtherMate,
            _ if is_named => Verdict::OtherAnswer,
            _ => Verdict::Wrong(own.or(elsewhere)),
        }
    }

    fn response(&self, book: &Repertoire, play: Play) -> String {
        let pos = book.position(self.at);
        let mut answers = self.question(book).into_iter().flat_map(|question| question.answers);
        let answer = answers.find(|it| it.uci.to_move(&pos).ok() == play.as_move());
        answer.map(|it| it.response).unwrap_or_default()
    }

    /// Acts on a verdict. A right move that is not the line's counts, and the line's is played.
    pub fn take(&mut self, book: &Repertoire, play: Play, verdict: Verdict) {
        let Some(asked) = self.asked() else { return };
        let (san, response) = (play.san(&book.position(self.at)), self.response(book, play));
        if let Verdict::Wrong(known) = verdict {
            self.miss();
            return self.remarks.push(Remark::Wrong(san, known, response));
        }
        self.score.right += u32::from(!self.has_missed_move);
        if book.play(asked) == play {
            self.play_asked(Remark::Found(asked));
        } else if verdict == Verdict::OtherMate {
            self.remarks.push(Remark::Mate(san));
            self.end();
        } else {
            self.remarks.push(Remark::AlsoRight(san, response));
            self.play_asked(Remark::Reply(asked));
        }
    }

    /// Counts as a miss. Gives the question's next hint, or else plays the move.
    pub fn help(&mut self, book: &Repertoire) {
        let Some(asked) = self.asked() else { return };
        self.miss();
        match self.question(book).and_then(|it| it.hints.into_iter().nth(self.hints_given)) {
            Some(hint) => {
                self.hints_given += 1;
                self.remarks.push(Remark::Hint(hint));
            }
            None => self.play_asked(Remark::Shown(asked)),
        }
    }

    pub fn has_missed_move(&self) -> bool {
        self.has_missed_move
    }

    pub fn miss(&mut self) {
        self.score.missed += u32::from(!self.has_missed_move);
        self.has_missed_move = true;
    }

    /// Plays the move that was asked for, and all that follow it up to the next question.
    pub fn play_asked(&mut self, remark: Remark) {
        self.at = self.ahead.pop_front().map_or(self.at, |step| step.place);
        (self.has_missed_move, self.hints_given) = (false, 0);
        self.remarks.push(remark);
        self.play_replies();
    }

    fn play_replies(&mut self) {
        let count = self.ahead.iter().take_while(|step| !step.is_asked).count();
        let mut replies = Vec::from_iter(self.ahead.drain(..count).map(|step| step.place));
        if count > MOST_SINGLE_REPLIES {
            // The board does not run off to the end of a long solution.
            let last = Vec::from_iter(replies.pop_if(|_| !self.ahead.is_empty()));
            self.remarks.push(Remark::Moves(std::mem::replace(&mut replies, last)));
        }
        self.at = replies.last().copied().unwrap_or(self.at);
        self.remarks.extend(replies.into_iter().map(Remark::Reply));
    }
}

/// The moves of a chapter after `top`, down to `end`.
pub fn moves_between(book: &Repertoire, top: NodeId, end: Place) -> Vec<Place> {
    let game = book.game(end);
    let path = game.path(end.node).into_iter().skip(game.depth(top) as usize);
    path.map(|node| Place { node, ..end }).collect()
}
