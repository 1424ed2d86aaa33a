//! Training: the user plays one side of a tree from memory, line by line.

use std::collections::{HashMap, VecDeque};

use shakmaty::san::Suffix;
use shakmaty::{Color, Position};

use super::verdict::is_error;
use crate::game::{Game, NodeId, Play};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The user's move. The reply has been played too, so [`Drill::node`] may be further on.
    Right(NodeId),
    /// A mate that the tree lacks. It ends the line, and the board stays where it was.
    OtherMate,
    /// The board stays. If the tree has this move as an error, its notes may say why.
    Wrong(Option<NodeId>),
}

/// Moves that were asked for; only a first try counts as right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub right: u32,
    pub missed: u32,
}

/// A line is known by its last move. The game must not change while it is drilled.
#[derive(Clone, Debug)]
pub struct Drill {
    from: NodeId,
    side: Color,
    total_lines: usize,
    /// The lines not yet played without a miss, the next one first.
    pending: VecDeque<NodeId>,
    /// What the user last played where they have a choice.
    choices: HashMap<NodeId, NodeId>,
    line: NodeId,
    node: NodeId,
    /// The rest of the line, the next move last. That one is always a question.
    ahead: Vec<NodeId>,
    has_missed_move: bool,
    has_missed_in_line: bool,
    score: Score,
}

impl Drill {
    /// `None` when `side` has no move to find after `from`.
    pub fn new(game: &Game, from: NodeId, side: Color) -> Option<Drill> {
        let mut drill = Drill {
            from,
            side,
            total_lines: 0,
            pending: VecDeque::new(),
            choices: HashMap::new(),
            line: from,
            node: from,
            ahead: Vec::new(),
            has_missed_move: false,
            has_missed_in_line: false,
            score: Score::default(),
        };
        drill.pending = drill.lines_under(game, from).collect();
        drill.total_lines = drill.pending.len();
        drill.next_line(game).then_some(drill)
    }

    /// Where the board stands.
    pub fn node(&self) -> NodeId {
        self.node
    }

    pub fn line_has_ended(&self) -> bool {
        self.ahead.is_empty()
    }

    pub fn score(&self) -> Score {
        self.score
    }

    /// The number of lines that are done, and of all lines.
    pub fn progress(&self) -> (usize, usize) {
        (self.total_lines - self.pending.len(), self.total_lines)
    }

    /// Judges a legal move. Once the line has ended, every move is wrong and nothing is counted.
    pub fn answer(&mut self, game: &Game, play: Play) -> Verdict {
        if self.line_has_ended() {
            return Verdict::Wrong(None);
        }
        let known = game.child_playing(self.node, play);
        let right = self.right_moves(game, self.node).find(|node| game.play(*node) == play);
        if right.is_none() && !self.is_mate(game, play) {
            self.miss();
            return Verdict::Wrong(known);
        }
        self.score.right += u32::from(!self.has_missed_move);
        let Some(right) = right else {
            // The lines that go on from here would only ask for the same mate again.
            let here = self.node;
            self.pending.retain(|line| !leads_to(game, here, *line));
            self.end_line();
            return Verdict::OtherMate;
        };
        if self.ahead.last() != Some(&right) {
            let pending = self.pending.iter().copied().find(|line| leads_to(game, right, *line));
            self.line = pending.or_else(|| self.lines_under(game, right).next()).unwrap_or(right);
            self.ahead = moves_between(game, self.node, self.line);
        }
        self.play_answer(game);
        Verdict::Right(right)
    }

    /// Gives up on the move: plays it and the reply, and returns it.
    pub fn reveal(&mut self, game: &Game) -> Option<NodeId> {
        let answer = *self.ahead.last()?;
        self.miss();
        self.play_answer(game);
        Some(answer)
    }

    /// Starts the next line; `false` when all are done. A line left unfinished comes back.
    pub fn next_line(&mut self, game: &Game) -> bool {
        if !self.line_has_ended() {
            self.has_missed_in_line = true;
            self.end_line();
        }
        (self.has_missed_move, self.has_missed_in_line) = (false, false);
        while let Some(&line) = self.pending.front() {
            let moves = moves_between(game, self.from, line);
            // Nobody can be asked for a move that they would not choose, so the line starts
            // after the last such move.
            let asked = moves.iter().take_while(|node| !self.is_against_choice(game, **node));
            self.ahead = asked.copied().collect();
            self.ahead.truncate(self.moves_from_first_question(game));
            if let Some(question) = self.ahead.last() {
                (self.line, self.node) = (line, game.parent(*question).unwrap_or(self.from));
                return true;
            }
            self.pending.pop_front();
        }
        false
    }

    fn miss(&mut self) {
        self.score.missed += u32::from(!self.has_missed_move);
        (self.has_missed_move, self.has_missed_in_line) = (true, true);
    }

    /// Plays the move that was asked for, and all that follow it up to the next question.
    fn play_answer(&mut self, game: &Game) {
        self.choices.extend(self.ahead.pop().map(|answer| (self.node, answer)));
        self.has_missed_move = false;
        self.ahead.truncate(self.moves_from_first_question(game));
        self.node = self.ahead.last().and_then(|next| game.parent(*next)).unwrap_or(self.line);
        if self.line_has_ended() {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        self.ahead.clear();
        self.pending.retain(|line| *line != self.line);
        if self.has_missed_in_line {
            self.pending.push_back(self.line);
        }
    }

    fn moves_from_first_question(&self, game: &Game) -> usize {
        self.ahead.iter().rposition(|node| self.is_right(game, *node)).map_or(0, |place| place + 1)
    }

    /// Whether `node` is a move of the user's that they should know.
    fn is_right(&self, game: &Game, node: NodeId) -> bool {
        let is_marked_bad = game.notes(node).nags.iter().copied().any(is_error);
        game.number(node).side == self.side
            && game.play(node) != Play::Null
            && (!is_marked_bad || game.san(node).suffix == Some(Suffix::Checkmate))
    }

    fn right_moves(&self, game: &Game, parent: NodeId) -> impl Iterator<Item = NodeId> {
        game.children(parent).filter(|child| self.is_right(game, *child))
    }

    fn is_against_choice(&self, game: &Game, node: NodeId) -> bool {
        let choice = game.parent(node).and_then(|parent| {
            self.choices.get(&parent).copied().or_else(|| self.right_moves(game, parent).next())
        });
        choice.is_some_and(|choice| choice != node)
    }

    fn is_mate(&self, game: &Game, play: Play) -> bool {
        game.position(self.node).filter(|before| play.is_legal(before)).is_some_and(|mut pos| {
            play.apply(&mut pos);
            pos.outcome().winner() == Some(self.side)
        })
    }

    /// The ends of all lines from `top`, but for side lines that begin with the user's error.
    /// An error in the main line is played for the user, since the game goes on from it.
    fn lines_under(&self, game: &Game, top: NodeId) -> impl Iterator<Item = NodeId> {
        let mut stack = vec![top];
        std::iter::from_fn(move || {
            while let Some(node) = stack.pop() {
                let Some(main) = game.next(node) else { return Some(node) };
                let height = stack.len();
                if game.number(main).side == self.side {
                    stack.extend(self.right_moves(game, node));
                    stack.extend(Some(main).filter(|main| !self.is_right(game, *main)));
                } else {
                    stack.extend(game.children(node));
                }
                stack[height..].reverse();
            }
            None
        })
    }
}

/// The moves after `top` down to `end`, the last one first.
fn moves_between(game: &Game, top: NodeId, end: NodeId) -> Vec<NodeId> {
    game.ancestors(end).take_while(|node| *node != top).collect()
}

fn leads_to(game: &Game, top: NodeId, end: NodeId) -> bool {
    game.ancestors(end).find(|node| game.depth(*node) <= game.depth(top)) == Some(top)
}
