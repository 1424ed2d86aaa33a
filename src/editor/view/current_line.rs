//! The line that the cursor is on: the moves that lead to it, and those that `→` goes on with.
//! It is known by its turns alone, so that a long line costs no more than a short one.

use crate::game::{Game, NodeId};
use crate::notation::Outline;

#[derive(Default)]
pub struct CurrentLine {
    /// The first move of each variation that the cursor is in, the outermost first.
    pub turns: Vec<NodeId>,
    followed: Option<NodeId>,
}

impl CurrentLine {
    pub fn forget(&mut self) {
        self.followed = None;
    }

    pub fn follow(&mut self, game: &Game, outline: &Outline, node: NodeId) {
        if self.followed.replace(node) != Some(node) {
            let head_of = |node| {
                let head = outline.blocks[outline.block_of(node)?].head;
                (head != NodeId::ROOT).then_some(head)
            };
            self.turns =
                std::iter::successors(head_of(node), |head| head_of(game.parent(*head)?)).collect();
            self.turns.reverse();
        }
    }

    pub fn holds(&self, game: &Game, outline: &Outline, node: NodeId) -> bool {
        outline.block_of(node).is_some_and(|block| {
            let (level, head) = (outline.blocks[block].level as usize, outline.blocks[block].head);
            (level == 0 || self.turns.get(level - 1) == Some(&head))
                && self.turns.get(level).is_none_or(|turn| game.depth(node) < game.depth(*turn))
        })
    }
}
