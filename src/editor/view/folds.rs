//! A game's folded variations, in terms that hold when it has been edited or read again.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use crate::collection::is_analysis;
use crate::game::{Game, NodeId};

/// Of more than these, the ones nearest to the start are kept.
const MOST_FOLDS: usize = 5000;
/// In a tree of more moves, the first variations would push the main line many pages down.
const MOST_MOVES_UNFOLDED: usize = 500;
/// The sign of a fold would be longer than so few.
const MOST_MOVES_LEFT_OPEN: usize = 3;

/// For each, a hash of the moves that lead to it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Folds(Vec<u32>);

impl Folds {
    pub fn of(game: &Game, heads: &HashSet<NodeId>) -> Folds {
        if heads.is_empty() {
            return Folds::default();
        }
        let mut folded = Vec::from_iter(variations(game).filter(|(head, _)| heads.contains(head)));
        folded.sort_by_key(|(head, _)| game.depth(*head));
        Folds(folded.into_iter().take(MOST_FOLDS).map(|(_, hash)| hash).collect())
    }

    /// The first moves of those that the game still has.
    pub fn heads_in(&self, game: &Game) -> Vec<NodeId> {
        let hashes: HashSet<u32> = self.0.iter().copied().collect();
        variations(game).filter(|(_, hash)| hashes.contains(hash)).map(|(head, _)| head).collect()
    }
}

/// A large repertoire or study opens as an outline.
pub fn folded_at_first(game: &Game) -> HashSet<NodeId> {
    if game.node_capacity() <= MOST_MOVES_UNFOLDED || !is_analysis(game) {
        return HashSet::new();
    }
    let is_long = |head: &NodeId| game.subtree(*head).nth(MOST_MOVES_LEFT_OPEN).is_some();
    game.nodes().filter(|node| game.starts_variation(*node)).filter(is_long).collect()
}

/// Each variation's first move, and the FNV-1a hash of the way to it. These are stored, so the
/// hash must never change.
fn variations(game: &Game) -> impl Iterator<Item = (NodeId, u32)> {
    let mut hashes_by_depth = vec![0x811c_9dc5_u32];
    game.nodes().skip(1).filter_map(move |node| {
        let depth = game.depth(node) as usize;
        let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let hash = game.san(node).to_string().bytes().fold(hashes_by_depth[depth - 1], mix);
        hashes_by_depth.truncate(depth);
        hashes_by_depth.push(hash);
        game.starts_variation(node).then_some((node, hash))
    })
}
