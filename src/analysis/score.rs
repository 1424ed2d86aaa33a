//! What games came to for one side: results, score and performance.

use shakmaty::{ByColor, Color};

use crate::collection::Facts;
use crate::game::Date;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// With those that have no result.
    pub games: usize,
    pub wins: usize,
    pub draws: usize,
    pub losses: usize,
    pub latest: Option<Date>,
    /// The finished games against rated opponents, the half points from them, and those ratings.
    rated_games: u64,
    rated_halves: u64,
    opponents: u64,
}

/// The [`Score`] of both sides as it is being counted, without a branch on what a game has.
#[derive(Clone, Default)]
pub struct Tally {
    /// By White's half points; the last is for games without a result.
    by_result: [Sums; 4],
    latest: Facts,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    games: usize,
    rated: ByColor<u64>,
    ratings: ByColor<u64>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, game: &Facts) {
        let sums = &mut self.by_result[usize::from(game.halves(Color::White).unwrap_or(3)) % 4];
        sums.games += 1;
        for side in Color::ALL {
            let rating = game.rating(side).unwrap_or(0);
            *sums.rated.get_mut(side) += u64::from(rating > 0);
            *sums.ratings.get_mut(side) += u64::from(rating);
        }
        if game.is_later_than(&self.latest) {
            self.latest = *game;
        }
    }

    pub fn score(&self, side: Color) -> Score {
        let [black_wins, draws, white_wins, _] = &self.by_result;
        let (losses, wins) = side.fold_wb((black_wins, white_wins), (white_wins, black_wins));
        let rated = |sums: &Sums| *sums.rated.get(!side);
        Score {
            games: self.by_result.iter().map(|sums| sums.games).sum(),
            wins: wins.games,
            draws: draws.games,
            losses: losses.games,
            latest: self.latest.date(),
            rated_games: rated(wins) + rated(draws) + rated(losses),
            rated_halves: 2 * rated(wins) + rated(draws),
            opponents: [wins, draws, losses].iter().map(|sums| sums.ratings.get(!side)).sum(),
        }
    }
}

impl Score {
    #[inline]
    pub fn add(&mut self, game: &Facts, side: Color) {
        self.games += 1;
        self.latest = self.latest.max(game.date());
        let Some(halves) = game.halves(side) else { return };
        self.wins += usize::from(halves == 2);
        self.draws += usize::from(halves == 1);
        self.losses += usize::from(halves == 0);
        if let Some(rating) = game.rating(!side) {
            self.rated_games += 1;
            self.rated_halves += u64::from(halves);
            self.opponents += u64::from(rating);
        }
    }

    pub fn absorb(&mut self, other: &Score) {
        self.games += other.games;
        self.wins += other.wins;
        self.draws += other.draws;
        self.losses += other.losses;
        self.latest = self.latest.max(other.latest);
        self.rated_games += other.rated_games;
        self.rated_halves += other.rated_halves;
        self.opponents += other.opponents;
    }

    pub fn finished(&self) -> usize {
        self.wins + self.draws + self.losses
    }

    /// The share of the points, from 0 to 1.
    pub fn share(&self) -> Option<f64> {
        let halves = (2 * self.wins + self.draws) as f64;
        (self.finished() > 0).then(|| halves / (2 * self.finished()) as f64)
    }

    pub fn latest_year(&self) -> Option<u16> {
        self.latest.map(|date| date.year)
    }

    pub fn average_opponent(&self) -> Option<u64> {
        self.opponents.checked_div(self.rated_games)
    }

    /// The rating that predicts this score against the average opponent, at most 800 from theirs.
    pub fn performance(&self) -> Option<u64> {
        let opponents = self.average_opponent()? as f64;
        let share = self.rated_halves as f64 / (2 * self.rated_games) as f64;
        let lead = (400.0 * (share / (1.0 - share)).log10()).clamp(-800.0, 800.0);
        Some((opponents + lead).round() as u64)
    }

    /// For a table: that of a single rated game says nothing, nor that of a few wins or losses.
    pub fn telling_performance(&self) -> Option<u64> {
        let is_mixed = (1..2 * self.rated_games).contains(&self.rated_halves);
        self.performance().filter(|_| self.rated_games > if is_mixed { 1 } else { 4 })
    }
}
