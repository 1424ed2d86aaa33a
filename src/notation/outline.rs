//! A game's tree cut into blocks, in the order in which a book prints them.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::iter::once;

use super::Row;
use crate::game::{Game, NodeId};

/// A longer stretch of a variation is cut, so that no block is slow to lay out.
const MOST_MOVES: u8 = 200;
const HIDDEN: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Start,
    /// One row of the main line, with its comments.
    Main,
    /// A variation up to its first fork.
    Head,
    /// More of a variation, after those that branch from it.
    Sequel,
    /// A variation's first move, which stands for all of it.
    Folded,
    Result,
}

pub struct Block {
    pub kind: Kind,
    pub first: NodeId,
    /// The first move of its variation, or the root.
    pub head: NodeId,
    pub len: u8,
    /// How many variations deep.
    pub level: u32,
    /// For this level (bit 0) and those around it: whether another variation follows there.
    pub guides: u32,
    pub rows: OnceCell<Box<[Row]>>,
}

impl Block {
    fn opening(kind: Kind, head: NodeId, level: u32, guides: u32) -> Block {
        Block { kind, first: head, head, len: 1, level, guides, rows: OnceCell::new() }
    }

    /// The next block of the same line.
    fn sequel(&self, first: NodeId) -> Block {
        let kind = if self.level == 0 { Kind::Main } else { Kind::Sequel };
        Block { first, ..Block::opening(kind, self.head, self.level, self.guides) }
    }

    pub fn nodes(&self, game: &Game) -> impl Iterator<Item = NodeId> {
        once(self.first).chain(game.line(self.first)).take(self.len.into())
    }
}

#[derive(Default)]
pub struct Outline {
    pub blocks: Vec<Block>,
    block_by_node: Vec<u32>,
}

impl Outline {
    /// Uses its memory again: in a large game, getting more would take longer than the work.
    pub fn remake(&mut self, game: &Game, folded: &HashSet<NodeId>) {
        self.blocks.clear();
        self.block_by_node.clear();
        self.block_by_node.resize(game.node_capacity(), HIDDEN);
        let (mut block, mut waiting) =
            (Block::opening(Kind::Start, NodeId::ROOT, 0, 0), Vec::new());
        loop {
            let Block { first, level, guides, .. } = block;
            if block.kind == Kind::Head {
                if let Some(sibling) = game.next_sibling(first) {
                    waiting.push(Block::opening(Kind::Head, sibling, level, guides));
                    block.guides |= 1;
                }
                if folded.contains(&first) && game.next(first).is_some() {
                    block.kind = Kind::Folded;
                }
            }
            let (next, alternative) = self.gather(game, &mut block);
            let mut following =
                next.filter(|_| block.kind != Kind::Folded).map(|it| block.sequel(it));
            if let Some(head) = alternative {
                let variation = Block::opening(Kind::Head, head, level + 1, block.guides << 1);
                waiting.extend(following.replace(variation));
            }
            self.blocks.push(block);
            let Some(following) = following.or_else(|| waiting.pop()) else { break };
            block = following;
        }
        self.blocks.push(Block { len: 0, ..Block::opening(Kind::Result, NodeId::ROOT, 0, 0) });
    }

    /// Takes moves into `block`. Returns the move after the last, and the last one's first
    /// alternative.
    #[inline(always)]
    fn gather(&mut self, game: &Game, block: &mut Block) -> (Option<NodeId>, Option<NodeId>) {
        let mut last = block.first;
        loop {
            self.block_by_node[last.index()] = self.blocks.len() as u32;
            let (next, alternative) = (game.next(last), game.next_sibling(last));
            let alternative = alternative.filter(|_| last != block.head);
            let goes_on = |next: &NodeId| match block.kind {
                Kind::Main => {
                    block.len == 1
                        && game.number(last).side.is_white()
                        && game.notes_if_any(last).is_none_or(|n| n.prose_after().next().is_none())
                        && game
                            .notes_if_any(*next)
                            .is_none_or(|n| n.prose_before().next().is_none())
                }
                Kind::Head | Kind::Sequel => block.len < MOST_MOVES,
                _ => false,
            };
            match next.filter(|_| alternative.is_none()).filter(goes_on) {
                Some(next) => (last, block.len) = (next, block.len + 1),
                None => return (next, alternative),
            }
        }
    }

    /// `None` for a move in a folded variation.
    pub fn block_of(&self, node: NodeId) -> Option<usize> {
        self.block_by_node.get(node.index()).filter(|block| **block != HIDDEN).map(|b| *b as usize)
    }
}

/// The root and every move, from the top of the pane to its bottom.
pub fn reading_order(game: &Game) -> Vec<NodeId> {
    let mut outline = Outline::default();
    outline.remake(game, &HashSet::new());
    outline.blocks.iter().flat_map(|block| block.nodes(game)).collect()
}
