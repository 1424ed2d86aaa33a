//! A player's openings as a tree, by the order in which the moves were made.

use std::cmp::Reverse;

use shakmaty::Position;
use shakmaty::san::SanPlus;

use super::{Games, Played};
use crate::analysis::openings::{self, Opening};
use crate::collection::PackedMove;
use crate::game::Pos;

pub const DEEPEST_PLY: usize = 24;
/// Past the first two half-moves, a line must have one in so many of the games.
const RAREST_SHARE: usize = 100;

/// The games that began with some moves.
#[derive(Clone, Debug)]
pub struct Line {
    pub moves: Vec<SanPlus>,
    /// How many of them are those of the line above it in the tree.
    pub known_plies: usize,
    /// How many lines are above it.
    pub depth: usize,
    pub opening: Option<Opening>,
    pub games: Games,
}

/// Each line with its games.
pub(super) type Tree<'a> = Vec<(Line, Vec<&'a Played>)>;

/// The way to a position.
#[derive(Clone, Default)]
pub(super) struct Walk {
    pos: Pos,
    moves: Vec<SanPlus>,
    opening: Option<Opening>,
}

impl Walk {
    pub fn step(&mut self, packed: PackedMove) {
        self.moves.push(packed.play_on(self.pos.board()).apply_and_name(&mut self.pos));
        self.opening = openings::name_of(&self.pos).or(self.opening);
    }

    pub fn line(&self, games: &[&Played]) -> Line {
        let (moves, games) = (self.moves.clone(), Games::of(games.iter().copied()));
        Line { moves, known_plies: 0, depth: 0, opening: self.opening, games }
    }
}

/// Parts games by their move at `ply`, the most played first.
pub(super) fn split<'a>(games: &[&'a Played], ply: usize) -> Vec<(PackedMove, Vec<&'a Played>)> {
    let mut parts: Vec<(PackedMove, Vec<&Played>)> = Vec::new();
    for game in games {
        let Some(next) = game.moves.get(ply) else { continue };
        match parts.iter_mut().find(|(known, _)| known == next) {
            Some((_, part)) => part.push(game),
            None => parts.push((*next, vec![game])),
        }
    }
    parts.sort_by_key(|(_, part)| Reverse(part.len()));
    parts
}

pub(super) fn tree<'a>(games: &[&'a Played]) -> Tree<'a> {
    openings::load();
    let mut tree = Vec::new();
    grow(&mut tree, games, &Walk::default(), 0, (games.len() / RAREST_SHARE).max(2));
    tree
}

/// The lines below the one that `from` has walked.
pub(super) fn sequel(games: &[&Played], from: &Walk) -> Vec<Line> {
    let mut tree = Vec::new();
    grow(&mut tree, games, from, 1, (games.len() / RAREST_SHARE).max(2));
    tree.into_iter().map(|(line, _)| line).collect()
}

fn grow<'a>(tree: &mut Tree<'a>, games: &[&'a Played], from: &Walk, depth: usize, fewest: usize) {
    let known_plies = from.moves.len();
    for (next, mut part) in split(games, known_plies) {
        if known_plies >= 2 && part.len() < fewest {
            break;
        }
        let mut walk = from.clone();
        walk.step(next);
        // Moves that nine games in ten go on with stand in the same row.
        let nearly_all = (part.len() * 9).div_ceil(10).max(fewest);
        while known_plies >= 2
            && let Some((next, most)) = split(&part, walk.moves.len()).into_iter().next()
            && most.len() >= nearly_all
        {
            walk.step(next);
            part = most;
        }
        tree.push((Line { known_plies, depth, ..walk.line(&part) }, part.clone()));
        grow(tree, &part, &walk, depth + 1, fewest);
    }
}
