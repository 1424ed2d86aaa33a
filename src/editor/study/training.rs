//! `:train`: the user finds their side's moves. The file is never changed.

use shakmaty::{Color, Position};

use crate::analysis::drill::{Drill, Score, Verdict};
use crate::editor::jobs::Task;
use crate::editor::modes::Mode;
use crate::editor::{Editor, Outcome};
use crate::formats::counted;
use crate::game::{NodeId, Play};

/// A line of what the trainer has said since the current line began.
pub enum Remark {
    /// A move of the tree, to be shown with its comment.
    Found(NodeId),
    Shown(NodeId),
    Reply(NodeId),
    /// A wrong move; if the tree has it, its comment says why.
    Wrong(String, Option<NodeId>),
    Mate(String),
}

pub struct Training {
    pub side: Color,
    pub drill: Drill,
    pub remarks: Vec<Remark>,
    from: NodeId,
    /// Of the puzzles before this one.
    earlier: Score,
}

impl Training {
    pub fn score(&self) -> Score {
        let Score { right, missed } = self.drill.score();
        Score { right: right + self.earlier.right, missed: missed + self.earlier.missed }
    }
}

impl Editor {
    /// Without a side: the one that the board is turned to, or else the one to move.
    pub(in crate::editor) fn start_training(&mut self, side: Option<Color>) -> Outcome {
        if self.jobs.is_running(Task::Review) {
            return Err("Training can start once the review has ended".into());
        }
        let is_turned = self.bottom().is_black() || self.game().tags.get("Orientation").is_some();
        let side = side.unwrap_or(if is_turned { self.bottom() } else { self.position()?.turn() });
        if !self.begin_drill(side, Score::default()) {
            return Err("There are no moves to find after this one; go back to the start".into());
        }
        self.mode = Mode::Training(Default::default());
        Ok(())
    }

    fn begin_drill(&mut self, side: Color, earlier: Score) -> bool {
        let from = self.cursor.node;
        let Some(drill) = Drill::new(self.game(), from, side) else { return false };
        self.advance(Training { side, drill, remarks: Vec::new(), from, earlier }, from);
        true
    }

    /// Tells of the moves after `since` that the drill has played, and puts the board there.
    fn advance(&mut self, mut training: Training, since: NodeId) {
        self.cursor.node = training.drill.node();
        let path = self.game().path(self.cursor.node);
        let replies = path.into_iter().skip(self.game().depth(since) as usize);
        training.remarks.extend(replies.map(Remark::Reply));
        self.study.training = Some(training);
    }

    /// Plays a legal move, or in training answers with it.
    pub(in crate::editor) fn offer_move(&mut self, play: Play) -> Outcome {
        let san = self.config.notation.san(play.san(&self.position()?));
        let Some(mut training) = self.study.training.take() else { return self.play([play]) };
        let mut since = self.cursor.node;
        if !training.drill.line_has_ended() {
            training.remarks.push(match training.drill.answer(self.game(), play) {
                Verdict::Right(node) => {
                    since = node;
                    Remark::Found(node)
                }
                Verdict::OtherMate => Remark::Mate(san),
                Verdict::Wrong(known) => Remark::Wrong(san, known),
            });
        }
        self.advance(training, since);
        Ok(())
    }

    pub(in crate::editor) fn reveal_move(&mut self) {
        let Some(mut training) = self.study.training.take() else { return };
        let shown = training.drill.reveal(self.game());
        training.remarks.extend(shown.map(Remark::Shown));
        self.advance(training, shown.unwrap_or(self.cursor.node));
    }

    /// Goes on to the next line, or in a file of puzzles to the next game, or else ends.
    pub(in crate::editor) fn next_training_line(&mut self) {
        let Some(mut training) = self.study.training.take() else { return };
        training.remarks.clear();
        if training.drill.next_line(self.game()) {
            let from = training.from;
            return self.advance(training, from);
        }
        let score = training.score();
        if !self.next_puzzle(&training) {
            self.tell_score("Training done", score);
        }
    }

    fn next_puzzle(&mut self, done: &Training) -> bool {
        if self.game().start().is_initial() {
            return false;
        }
        // Where the user did not move first, each puzzle opens with the opponent's move.
        let moves_first = self.game().start().first_number().side == done.side;
        let (last, score) = (self.spot(), done.score());
        let mut row = self.current_row().unwrap_or(self.list.row) + 1;
        while self.list.game_at(&self.file, row).is_some() {
            self.select_row(row);
            self.cursor.node = NodeId::ROOT;
            let side = self.game().start().first_number().side ^ !moves_first;
            if !self.game().start().is_initial() && self.begin_drill(side, score) {
                return true;
            }
            row += 1;
        }
        last.into_iter().for_each(|spot| self.go_to(spot));
        false
    }

    pub(in crate::editor) fn stop_training(&mut self) {
        if let Some(training) = self.study.training.take() {
            self.tell_score("Training stopped", training.score());
        }
    }

    fn tell_score(&mut self, how: &str, Score { right, missed }: Score) {
        let asked = right + missed;
        let share = (100 * right).checked_div(asked).map(|share| format!(" ({share}%)"));
        let moves = counted(asked as usize, "move");
        self.say(format!("{how}. Score: {right} of {moves} right{}", share.unwrap_or_default()));
    }
}
