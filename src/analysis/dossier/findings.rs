//! What stands out in a player's openings: the recent, the new and the weak.

use std::cmp::Reverse;

use shakmaty::{ByColor, Color};

use super::Played;
use super::lines::{Line, Tree, Walk, sequel, split};
use crate::collection::PackedMove;
use crate::game::Date;

const MOST_FINDINGS: usize = 5;
/// Later than this, nearly every game has a move that is new.
const LATEST_NEW_PLY: usize = 12;
/// In rating points.
const WHITE_ADVANTAGE: f64 = 35.0;
const FEWEST_TESTED_GAMES: usize = 4;
/// In standard deviations: a shortfall below this is not worth a word.
const LEAST_SHORTFALL: f64 = 1.65;

pub struct Lately {
    pub since: Date,
    /// The most played first moves with White, and answers with Black.
    pub usual: Vec<(Color, Line)>,
    /// For each of those, the tree of how its games went on.
    pub sequels: Vec<Vec<Line>>,
    /// Lines that end in a move which the player had never chosen before.
    pub new: Vec<(Color, Line)>,
}

/// The last two calendar years, or the latest quarter of the games if that is shorter.
fn start_of_lately(games: &ByColor<Vec<&Played>>) -> Option<Date> {
    let mut dates = Vec::from_iter(games.iter().flatten().filter_map(|game| game.facts.date()));
    let (first, last) = (*dates.iter().min()?, *dates.iter().max()?);
    let place = dates.len() * 3 / 4;
    let since =
        Date { year: last.year - 1, month: 0, day: 0 }.max(*dates.select_nth_unstable(place).1);
    (first < since).then_some(since)
}

pub(super) fn lately(games: &ByColor<Vec<&Played>>) -> Option<Lately> {
    let since = start_of_lately(games)?;
    let walk = |games: &[&Played], plies: usize| {
        let mut walk = Walk::default();
        games[0].moves[..plies].iter().for_each(|next| walk.step(*next));
        walk
    };
    let line = |games: &[&Played], plies| (games[0].side, walk(games, plies).line(games));
    let (mut usual, mut sequels, mut new) = (Vec::new(), Vec::new(), Vec::new());
    for side in [Color::White, Color::Black] {
        let dated = games.get(side).iter().copied().filter(|game| game.facts.date().is_some());
        let (recent, earlier): (Vec<_>, Vec<_>) =
            dated.partition(|it| it.facts.date() >= Some(since));
        let mut parts = split(&recent, 0);
        if side.is_black() {
            parts = parts.iter().flat_map(|(_, part)| split(part, 1)).collect();
            parts.sort_by_key(|(_, part)| Reverse(part.len()));
        }
        parts.truncate(side.fold_wb(2, 4));
        usual.extend(parts.iter().map(|(_, part)| line(part, side.fold_wb(1, 2))));
        sequels.extend(parts.iter().map(|(_, part)| sequel(part, &walk(part, side.fold_wb(1, 2)))));
        new.extend(new_choices(&recent, &earlier, side));
    }
    new.sort_by_key(|(plies, games)| (Reverse(games.len()), *plies));
    let new = new.iter().take(MOST_FINDINGS).map(|(plies, games)| line(games, *plies)).collect();
    Some(Lately { since, usual, sequels, new })
}

/// A hash of the moves so far that is the same in any order, which lets transpositions count.
fn move_set_keys(moves: &[PackedMove]) -> impl Iterator<Item = u64> {
    moves.iter().take(LATEST_NEW_PLY).scan(0_u64, |key, next| {
        let mixed = (next.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        *key = key.wrapping_add((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93));
        Some(*key)
    })
}

/// Where the player, in a position that they had had before, chose what they never had.
fn new_choices<'a>(
    recent: &[&'a Played],
    earlier: &[&Played],
    side: Color,
) -> Vec<(usize, Vec<&'a Played>)> {
    let known: hashbrown::HashSet<u64> =
        earlier.iter().flat_map(|it| move_set_keys(&it.moves)).collect();
    let mut choices: Vec<(usize, Vec<&Played>)> = Vec::new();
    for game in recent.iter().filter(|_| !known.is_empty()) {
        let is_known = Vec::from_iter(move_set_keys(&game.moves).map(|key| known.contains(&key)));
        let ply = is_known.iter().rposition(|it| *it).map_or(0, |last| last + 1);
        if ply == is_known.len() || Color::from_white(ply % 2 == 0) != side {
            continue;
        }
        let choice = |game: &Played| (move_set_keys(&game.moves).nth(ply), game.moves[ply]);
        let own = choice(game);
        match choices.iter_mut().find(|(plies, games)| *plies == ply + 1 && choice(games[0]) == own)
        {
            Some((_, games)) => games.push(game),
            None => choices.push((ply + 1, vec![game])),
        }
    }
    choices
}

pub struct WeakSpot {
    pub side: Color,
    pub line: Line,
    /// The share of the points that the ratings predict.
    pub expected: f64,
    /// By how many standard deviations the score is below that.
    pub shortfall: f64,
    /// More than the worst of so many lines would show by chance.
    pub is_beyond_chance: bool,
}

/// The points of a finished game, and what the ratings predict, or else the `usual` score.
fn points_and_expected(game: &Played, usual: f64) -> Option<(f64, f64)> {
    let (side, facts) = (game.side, game.facts);
    let by_ratings = facts.rating(side).zip(facts.rating(!side)).map(|(own, other)| {
        let lead =
            f64::from(own) - f64::from(other) + side.fold_wb(WHITE_ADVANTAGE, -WHITE_ADVANTAGE);
        1.0 / (1.0 + (-lead * std::f64::consts::LN_10 / 400.0).exp())
    });
    Some((f64::from(facts.halves(side)?) / 2.0, by_ratings.unwrap_or(usual)))
}

/// The worst first. None goes on from another.
pub(super) fn weak_spots(played: &ByColor<Vec<&Played>>, trees: &ByColor<Tree>) -> Vec<WeakSpot> {
    let mut tested = Vec::new();
    for side in [Color::White, Color::Black] {
        let own = || played.get(side).iter().copied();
        let usual = super::Games::of(own()).score.share().unwrap_or(0.5);
        let results = own().filter_map(|game| points_and_expected(game, usual));
        // Two games of the largest variance keep it from vanishing in a small sample.
        let (count, squares) = results.fold((2.0, 0.5), |(count, squares), (points, expected)| {
            (count + 1.0, squares + (points - expected).powi(2))
        });
        for (line, games) in trees.get(side) {
            let results = games.iter().filter_map(|game| points_and_expected(game, usual));
            let (points, expected) =
                results.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
            let games = line.games.score.finished();
            if games >= FEWEST_TESTED_GAMES {
                let shortfall = (expected - points) / (games as f64 * squares / count).sqrt();
                tested.push((shortfall, expected / games as f64, side, line));
            }
        }
    }
    // The largest of n normal deviates seldom passes the root of 2 ln n.
    let threshold = (2.0 * (tested.len() as f64).ln()).sqrt().max(2.0);
    tested.retain(|(shortfall, ..)| *shortfall >= LEAST_SHORTFALL);
    tested.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut spots: Vec<WeakSpot> = Vec::new();
    for (shortfall, expected, side, line) in tested {
        let overlaps = |spot: &WeakSpot| {
            spot.side == side && spot.line.moves.iter().zip(&line.moves).all(|(a, b)| a == b)
        };
        if spots.len() < MOST_FINDINGS && !spots.iter().any(overlaps) {
            let (line, is_beyond_chance) = (line.clone(), shortfall >= threshold);
            spots.push(WeakSpot { side, line, expected, shortfall, is_beyond_chance });
        }
    }
    spots
}
