//! The positions that occur more than once in a game's tree.

use std::collections::HashMap;

use shakmaty::zobrist::Zobrist128;
use shakmaty::{EnPassantMode, Position};

use crate::game::{Game, NodeId};

/// Positions are the same as the repetition rule has it: the pieces, the side to move, and the
/// rights to castle and to capture en passant. It has to be made again after the moves change.
#[derive(Clone, Debug, Default)]
pub struct Transpositions {
    /// The places of each repeated position form a ring, in the order of [`Game::nodes`].
    next: HashMap<NodeId, NodeId>,
}

impl Transpositions {
    pub fn of(game: &Game) -> Transpositions {
        let mut latest_places = HashMap::with_capacity(game.node_capacity());
        let mut next = HashMap::new();
        game.for_each_position(|node, position| {
            let key: Zobrist128 = position.zobrist_hash(EnPassantMode::Legal);
            if let Some(previous) = latest_places.insert(key.0, node) {
                let first = next.insert(previous, node).unwrap_or(previous);
                next.insert(node, first);
            }
        });
        Transpositions { next }
    }

    pub fn is_repeated(&self, node: NodeId) -> bool {
        self.next.contains_key(&node)
    }

    /// The next place with the same position; after the last comes the first.
    pub fn next(&self, node: NodeId) -> Option<NodeId> {
        self.next.get(&node).copied()
    }
}
