//! How well a player plays in each phase and when short of time, by evaluations and clocks.

use std::time::Duration;

use shakmaty::{Board, Color, Position};

use super::slips::Slip;
use super::{Games, Played};
use crate::analysis::evaluations::Evaluations;
use crate::analysis::move_times::{MoveTime, move_times};
use crate::game::{Game, Nag, NodeId, Period};

/// A player is short of time with less than one part in so many of the first period left.
const TROUBLE_SHARE: u32 = 10;
const LAST_OPENING_MOVE: u64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Opening,
    Middlegame,
    Endgame,
}

impl Phase {
    pub const NAMED: [(&str, Phase); 3] = [
        ("opening", Phase::Opening),
        ("middlegame", Phase::Middlegame),
        ("endgame", Phase::Endgame),
    ];

    fn of(board: &Board, move_number: u64) -> Phase {
        match (board.occupied() & !board.pawns() & !board.kings()).count() {
            ..=6 => Phase::Endgame,
            11.. if move_number <= LAST_OPENING_MOVE => Phase::Opening,
            _ => Phase::Middlegame,
        }
    }
}

/// Some evaluated moves.
#[derive(Clone, Copy, Debug, Default)]
pub struct MoveQuality {
    pub moves: usize,
    accuracy_sum: f64,
    pub inaccuracies: usize,
    pub mistakes: usize,
    pub blunders: usize,
    /// The half-move of the first mistake or blunder.
    first_error: Option<usize>,
}

impl MoveQuality {
    /// The average of the moves, in percent.
    pub fn accuracy(&self) -> Option<f64> {
        (self.moves > 0).then(|| self.accuracy_sum / self.moves as f64)
    }

    pub fn serious_errors(&self) -> usize {
        self.mistakes + self.blunders
    }

    fn absorb(&mut self, other: &MoveQuality) {
        self.moves += other.moves;
        self.accuracy_sum += other.accuracy_sum;
        self.inaccuracies += other.inaccuracies;
        self.mistakes += other.mistakes;
        self.blunders += other.blunders;
        self.first_error = self.first_error.or(other.first_error);
    }
}

#[derive(Default)]
pub(super) struct GameQuality {
    accuracy: Option<f64>,
    phases: [MoveQuality; 3],
    hurried: MoveQuality,
    has_clocks: bool,
    /// The first half-move that was made when short of time, from 1.
    trouble_from: Option<usize>,
    pub slips: Vec<Slip>,
}

/// For each move of the main line, whether `side` made it when short of time. Empty without clocks.
fn hurried_moves(game: &Game, side: Color) -> Vec<bool> {
    let times = move_times(game);
    let is_own = |node: NodeId| game.number(node).side == side;
    let first_clock = times.iter().filter(|it| is_own(it.node)).find_map(|it| it.left);
    let period =
        Period::all(&game.tags).and_then(|all| Some(Duration::from_secs(all.first()?.time.into())));
    let Some(first_clock) = first_clock else { return Vec::new() };
    let little = period.unwrap_or(first_clock) / TROUBLE_SHARE;
    // In a game by correspondence, the clock does not run from move to move.
    if times.iter().all(|it| it.spent.is_none()) {
        return Vec::new();
    }
    let is_hurried = |it: &MoveTime| is_own(it.node) && it.left.is_some_and(|left| left < little);
    times.iter().map(is_hurried).collect()
}

impl GameQuality {
    pub fn of(game: &Game, side: Color) -> GameQuality {
        let hurried = hurried_moves(game, side);
        let trouble_from = hurried.iter().position(|it| *it).map(|at| at + 1);
        let mut quality =
            GameQuality { has_clocks: !hurried.is_empty(), trouble_from, ..GameQuality::default() };
        let Some((evaluations, mut pos)) = Evaluations::of(game).zip(game.position(NodeId::ROOT))
        else {
            return quality;
        };
        quality.accuracy = *evaluations.accuracy.get(side);
        let mut phase = Phase::Opening;
        for (at, ply) in evaluations.plies.iter().enumerate() {
            phase = phase.max(Phase::of(pos.board(), game.number(ply.node).number));
            if let Some(accuracy) = ply.accuracy.filter(|_| pos.turn() == side) {
                let is = |nag| usize::from(ply.error == Some(nag));
                let one = MoveQuality {
                    moves: 1,
                    accuracy_sum: accuracy,
                    inaccuracies: is(Nag::DUBIOUS),
                    mistakes: is(Nag::MISTAKE),
                    blunders: is(Nag::BLUNDER),
                    first_error: ply.error.filter(|nag| *nag != Nag::DUBIOUS).map(|_| at + 1),
                };
                let before = at.checked_sub(1).and_then(|at| evaluations.plies[at].eval);
                quality.slips.extend(ply.error.map(|glyph| {
                    Slip::new(&pos, (at + 1, game.play(ply.node), glyph), [before, ply.eval])
                }));
                quality.phases[phase as usize].absorb(&one);
                if hurried.get(at) == Some(&true) {
                    quality.hurried.absorb(&one);
                }
            }
            game.play(ply.node).apply(&mut pos);
        }
        quality
    }
}

/// Moves go with the games in which one of them is a mistake or a blunder.
#[derive(Default)]
pub struct Quality {
    /// The average of the games that have one, and those games.
    pub accuracy: Option<(f64, Games)>,
    pub phases: [(MoveQuality, Games); 3],
    /// The moves that were made when short of time.
    pub hurried: (MoveQuality, Games),
    /// All moves of the games that have clocks too.
    pub clocked: MoveQuality,
    pub with_time_trouble: Games,
    pub without_time_trouble: Games,
}

impl Quality {
    pub(super) fn of(played: &[Played]) -> Quality {
        let (mut all, mut evaluated, mut accuracy_sum) =
            (Quality::default(), Games::default(), 0.0);
        for game in played {
            let Some(quality) = &game.quality else { continue };
            let add = |(sum, games): &mut (MoveQuality, Games), moves: &MoveQuality| {
                sum.absorb(moves);
                moves.first_error.inspect(|ply| games.add_at(game, *ply));
            };
            all.phases.iter_mut().zip(&quality.phases).for_each(|(sum, moves)| add(sum, moves));
            add(&mut all.hurried, &quality.hurried);
            if let Some(accuracy) = quality.accuracy {
                accuracy_sum += accuracy;
                evaluated.add(game);
            }
            if !quality.has_clocks {
                continue;
            }
            quality.phases.iter().for_each(|moves| all.clocked.absorb(moves));
            match quality.trouble_from {
                Some(ply) => all.with_time_trouble.add_at(game, ply),
                None => all.without_time_trouble.add(game),
            }
        }
        let games = evaluated.ids.len();
        all.accuracy = (games > 0).then(|| (accuracy_sum / games as f64, evaluated));
        all
    }
}
