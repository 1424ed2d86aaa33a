//! Undo and redo across all the games of a file, without limit.

use super::GameId;
use crate::game::{Edit, NodeId};

/// A move of a game: where the cursor goes after an undo or a redo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub game: GameId,
    pub node: NodeId,
}

/// Doing one turns it into its inverse.
pub(super) enum Act {
    /// The edit, and the revision that the game has after it.
    Edit(Edit, u64),
    Presence(bool),
}

/// What one undo takes back.
pub(super) struct Step {
    pub serial: u64,
    pub acts: Vec<(GameId, Act)>,
    pub before: Spot,
    pub after: Spot,
}

#[derive(Default)]
pub(super) struct History {
    pub done: Vec<Step>,
    pub undone: Vec<Step>,
}

impl History {
    /// Names the present state: equal after any run of edits and as many undos.
    pub fn state(&self) -> u64 {
        self.done.last().map_or(0, |step| step.serial)
    }

    pub fn record(&mut self, step: Step) {
        self.undone.clear();
        self.done.push(step);
    }

    /// Makes the last two steps one.
    pub fn join_last(&mut self) {
        if let [.., earlier, later] = &mut self.done[..] {
            earlier.acts.append(&mut later.acts);
            (earlier.serial, earlier.after) = (later.serial, later.after);
            self.done.pop();
        }
    }

    pub fn rename(&mut self, new_id: impl Fn(GameId) -> GameId) {
        for step in self.done.iter_mut().chain(&mut self.undone) {
            let spots = [&mut step.before.game, &mut step.after.game];
            for id in step.acts.iter_mut().map(|(id, _)| id).chain(spots) {
                *id = new_id(*id);
            }
        }
    }
}
