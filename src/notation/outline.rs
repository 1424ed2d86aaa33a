//! A game's tree cut into blocks, in the order in which a book prints them.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::iter::once;
use std::ops::Range;

use super::Row;
use crate::game::{EditMark, Game, NodeId};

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
    /// For this level (bit 0) and those around it: whether another variation follows there, or
    /// more of the one that it branches from.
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
    /// The last edit that it has.
    made_at: Option<EditMark>,
}

impl Outline {
    /// Uses its memory again: in a large game, getting more would take longer than the work.
    pub fn remake(&mut self, game: &Game, folded: &HashSet<NodeId>) {
        self.blocks.clear();
        let start = Block::opening(Kind::Start, NodeId::ROOT, 0, 0);
        cut(game, folded, start, &mut self.blocks, |_| false);
        self.blocks.push(Block { len: 0, ..Block::opening(Kind::Result, NodeId::ROOT, 0, 0) });
        self.block_by_node.clear();
        self.enter(game, 0..self.blocks.len());
    }

    /// [`Outline::remake`] with the same folds, for only the rows of the main line in whose
    /// variations the game has been edited, if it can tell which.
    pub fn follow_edits(&mut self, game: &Game, folded: &HashSet<NodeId>) {
        let Some(stale) = self.edited_blocks(game) else { return self.remake(game, folded) };
        // The cutting ends at a row that was one before, since all from there on is as it was.
        let old_row = |block: &Block| {
            let place =
                self.block_of(block.first).filter(|it| block.level == 0 && *it >= stale.end)?;
            (self.blocks[place].level == 0 && self.blocks[place].first == block.first)
                .then_some(place)
        };
        let Block { kind, first, .. } = self.blocks[stale.start];
        let (start, mut new) =
            (Block { first, ..Block::opening(kind, NodeId::ROOT, 0, 0) }, Vec::new());
        let rest = cut(game, folded, start, &mut new, |block| old_row(block).is_some());
        let end = rest.and_then(|block| old_row(&block)).unwrap_or(self.blocks.len() - 1);

        let (from, to, new_end) = (stale.start as u32, end as u32, stale.start + new.len());
        for place in &mut self.block_by_node {
            let moved = place.wrapping_sub(to).wrapping_add(new_end as u32);
            let later = if (to..HIDDEN).contains(place) { moved } else { HIDDEN };
            *place = if *place < from { *place } else { later };
        }
        self.blocks.splice(stale.start..end, new);
        self.forget_rows();
        self.enter(game, stale.start..new_end);
        debug_assert!(self.is_of(game, folded));
    }

    /// From a row of the main line on. An edit can also join or part the rows next to its own.
    fn edited_blocks(&self, game: &Game) -> Option<Range<usize>> {
        let block_above = |node| game.ancestors(node).find_map(|it| self.block_of(it));
        let edited: Vec<usize> = game.trail.since(self.made_at?)?.filter_map(block_above).collect();
        let is_row = |place: &usize| self.blocks[*place].level == 0;
        let start = (0..=*edited.iter().min()?).rev().filter(is_row).nth(1).unwrap_or(0);
        let end = (edited.iter().max()? + 1..self.blocks.len()).filter(is_row).nth(1);
        Some(start..end.unwrap_or(self.blocks.len()))
    }

    /// Notes which moves these blocks have.
    fn enter(&mut self, game: &Game, places: Range<usize>) {
        self.block_by_node.resize(game.node_capacity(), HIDDEN);
        for place in places {
            self.blocks[place]
                .nodes(game)
                .for_each(|it| self.block_by_node[it.index()] = place as u32);
        }
        self.made_at = game.trail.last();
    }

    /// Whether making it anew would give the same.
    fn is_of(&self, game: &Game, folded: &HashSet<NodeId>) -> bool {
        let mut fresh = Outline::default();
        fresh.remake(game, folded);
        let shape = |it: &Block| (it.kind, it.first, it.head, it.len, it.level, it.guides);
        self.block_by_node == fresh.block_by_node
            && self.blocks.iter().map(shape).eq(fresh.blocks.iter().map(shape))
    }

    pub fn forget_rows(&mut self) {
        self.blocks
            .iter_mut()
            .filter(|it| it.rows.get().is_some())
            .for_each(|it| drop(it.rows.take()));
    }

    /// `None` for a move in a folded variation.
    pub fn block_of(&self, node: NodeId) -> Option<usize> {
        self.block_by_node.get(node.index()).filter(|block| **block != HIDDEN).map(|b| *b as usize)
    }
}

/// Adds the blocks from a row of the main line on, up to one that `is_known`, which it returns.
fn cut(
    game: &Game,
    folded: &HashSet<NodeId>,
    mut block: Block,
    blocks: &mut Vec<Block>,
    is_known: impl Fn(&Block) -> bool,
) -> Option<Block> {
    let mut waiting = Vec::new();
    while !is_known(&block) {
        let Block { first, level, guides, .. } = block;
        if block.kind == Kind::Head {
            if let Some(sibling) = game.next_sibling(first) {
                waiting.push(Block::opening(Kind::Head, sibling, level, guides));
                block.guides |= 1;
            }
            // The rail also leads down to where the outer variation goes on.
            let replaced = game.parent(first).and_then(|fork| game.next(fork));
            block.guides |= u32::from(level > 1 && replaced.and_then(|it| game.next(it)).is_some());
            if folded.contains(&first) && game.next(first).is_some() {
                block.kind = Kind::Folded;
            }
        }
        let (next, alternative) = gather(game, &mut block);
        let mut following = next.filter(|_| block.kind != Kind::Folded).map(|it| block.sequel(it));
        if let Some(head) = alternative {
            let variation = Block::opening(Kind::Head, head, level + 1, block.guides << 1);
            waiting.extend(following.replace(variation));
        }
        blocks.push(block);
        block = following.or_else(|| waiting.pop())?;
    }
    Some(block)
}

/// Takes moves into `block`. Returns the move after the last, and the last one's first alternative.
#[inline(always)]
fn gather(game: &Game, block: &mut Block) -> (Option<NodeId>, Option<NodeId>) {
    let mut last = block.first;
    loop {
        let (next, alternative) = (game.next(last), game.next_sibling(last));
        let alternative = alternative.filter(|_| last != block.head);
        let goes_on = |next: &NodeId| match block.kind {
            Kind::Main => {
                game.number(last).side.is_white()
                    && game.notes_if_any(last).is_none_or(|n| n.prose_after().next().is_none())
                    && game.notes_if_any(*next).is_none_or(|n| n.prose_before().next().is_none())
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

/// The root and every move, from the top of the pane to its bottom.
pub fn reading_order(game: &Game) -> Vec<NodeId> {
    let mut outline = Outline::default();
    outline.remake(game, &HashSet::new());
    outline.blocks.iter().flat_map(|block| block.nodes(game)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::RngSeed;
    use shakmaty::Position;

    use super::*;
    use crate::formats::pgn;
    use crate::game::{Change, Play};

    fn edit(game: &mut Change, (kind, node, choice): (u8, Index, Index)) {
        let node = *node.get(&Vec::from_iter(game.nodes()));
        let mut pos = game.position(node).unwrap();
        match (kind, pos.legal_moves()) {
            (0, _) => game.set_place(node, None),
            (1, _) => game.set_place(node, Some(choice.index(2))),
            (2, _) => game.edit_notes(node, |it| it.after.set_prose(["", "So."][choice.index(2)])),
            (3, _) => game.edit_notes(node, |it| it.before.set_prose(["", "If"][choice.index(2)])),
            (_, moves) if moves.is_empty() => {}
            (_, moves) => _ = game.add_move(node, Play::Move(*choice.get(&moves)), &mut pos),
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..Default::default() })]

        #[test]
        fn following_edits_and_their_undoing_is_like_making_it_anew(
            steps in prop::collection::vec(
                (prop::collection::vec((0..7_u8, any::<Index>(), any::<Index>()), 1..4), any::<bool>()),
                1..30,
            ),
        ) {
            let text = "Nf3 (Nc3 Nc6 (Nf6) Nb1) Nf6 Ng1 Ng8 (Nd5 Nf3) ".repeat(10) + "*";
            let mut game = pgn::read(&text).game.unwrap();
            let folded = game.nodes().filter(|it| game.starts_variation(*it)).step_by(3).collect();
            let mut outline = Outline::default();
            outline.remake(&game, &folded);
            for (edits, is_undone) in steps {
                let mut change = Change::new(&mut game);
                edits.into_iter().for_each(|it| edit(&mut change, it));
                let inverse = change.finish().filter(|_| is_undone);
                outline.follow_edits(&game, &folded);
                prop_assert!(outline.is_of(&game, &folded));
                drop(inverse.map(|inverse| inverse.apply(&mut game)));
                outline.follow_edits(&game, &folded);
                prop_assert!(outline.is_of(&game, &folded));
            }
        }
    }
}
