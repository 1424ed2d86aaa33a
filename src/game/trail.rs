//! Where a game was last edited, so that what is made of a huge one need not be made anew.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use super::NodeId;

const MOST_KEPT: usize = 32;

/// Names one edit among those of all games.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditMark(u64);

/// The latest edits, each with the node whose notes or children it changed.
#[derive(Clone, Debug, Default)]
pub struct Trail(VecDeque<(EditMark, NodeId)>);

impl Trail {
    pub(super) fn add(&mut self, node: NodeId) {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        if self.0.len() == MOST_KEPT {
            self.0.pop_front();
        }
        self.0.push_back((EditMark(NEXT.fetch_add(1, Ordering::Relaxed)), node));
    }

    pub fn last(&self) -> Option<EditMark> {
        self.0.back().map(|(mark, _)| *mark)
    }

    /// The nodes of the edits after `mark`. `None` if that is too long ago, or of another game.
    pub fn since(&self, mark: EditMark) -> Option<impl Iterator<Item = NodeId>> {
        let place = self.0.iter().position(|(own, _)| *own == mark)?;
        Some(self.0.iter().skip(place + 1).map(|(_, node)| *node))
    }
}
