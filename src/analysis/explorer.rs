//! The moves that a file's games played from one position, and how they scored.

use std::cmp::Reverse;
use std::io;

use shakmaty::san::SanPlus;
use shakmaty::{ByColor, Color, Position};

use super::score::{Score, Tally};
use crate::collection::{GameId, GameSet, PackedMove, Progress, Snapshot, Visit, Visits};
use crate::game::{Play, Pos};

const MOST_BEST_GAMES: usize = 8;

#[derive(Clone, Debug)]
pub struct Branch {
    pub play: Play,
    pub san: SanPlus,
    /// Of equally played moves, the one that the file has first stands first.
    first_game: GameId,
    pub scores: ByColor<Score>,
}

impl Branch {
    pub fn games(&self) -> usize {
        self.scores.white.games
    }

    /// White's wins, draws, Black's wins.
    pub fn results(&self) -> [usize; 3] {
        let Score { wins, draws, losses, .. } = self.scores.white;
        [wins, draws, losses]
    }

    /// Of the players who made the move in `pos`.
    pub fn average_rating(&self, mover: Color) -> Option<u64> {
        self.scores.get(!mover).average_opponent()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum BranchOrder {
    /// The most played first
    #[default]
    Games,
    /// The best scoring first
    Score,
    /// The most recently played first
    Recency,
}

impl BranchOrder {
    pub const NAMED: [(&str, BranchOrder); 3] = [
        ("games", BranchOrder::Games),
        ("score", BranchOrder::Score),
        ("recency", BranchOrder::Recency),
    ];
}

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// All that reach the position, also those that end there.
    pub games: usize,
    /// The most played first, until they are sorted otherwise.
    pub branches: Vec<Branch>,
    /// The best of the games that go on, with their merit.
    pub best: Vec<(u32, GameId)>,
    /// Some of the games are analysis, whose variations were counted.
    pub has_trees: bool,
}

impl Exploration {
    /// A score is that of `side`.
    pub fn sort(&mut self, order: BranchOrder, side: Color) {
        self.branches.sort_by_key(|branch| Reverse(branch.games()));
        // Four draws are added, so that one lucky game does not lead.
        let damped = |branch: &Branch| {
            let score = branch.scores.get(side);
            (2 * score.wins + score.draws + 4) * 100_000 / (score.finished() + 4)
        };
        match order {
            BranchOrder::Games => {}
            BranchOrder::Score => self.branches.sort_by_key(|branch| Reverse(damped(branch))),
            BranchOrder::Recency => self.branches.sort_by_key(|it| Reverse(it.scores.white.latest)),
        }
    }

    /// Adds the counts of another file. Its games have ids of their own, and are left out.
    pub fn absorb(&mut self, other: &Exploration) {
        self.games += other.games;
        for theirs in &other.branches {
            match self.branches.iter_mut().find(|ours| ours.play == theirs.play) {
                Some(ours) => {
                    ours.scores.white.absorb(&theirs.scores.white);
                    ours.scores.black.absorb(&theirs.scores.black);
                }
                None => self.branches.push(theirs.clone()),
            }
        }
    }
}

/// Keeps the best few, the best first, and each game once. Of equals, the first in the file wins.
#[inline(always)]
fn rank(best: &mut Vec<(u32, GameId)>, merit: u32, game: GameId) {
    if best.get(MOST_BEST_GAMES - 1).is_none_or(|last| last.0 <= merit) {
        insert_by_rank(best, merit, game);
    }
}

#[cold]
fn insert_by_rank(best: &mut Vec<(u32, GameId)>, merit: u32, game: GameId) {
    let place = best.binary_search_by_key(&(Reverse(merit), game), |it| (Reverse(it.0), it.1));
    if let Err(place) = place {
        best.insert(place, (merit, game));
        best.truncate(MOST_BEST_GAMES);
    }
}

/// A move as it is being counted.
struct Count {
    play: Play,
    first_game: GameId,
    tally: Tally,
}

/// What one core finds.
fn count_share(games: &Snapshot, pos: &Pos, visits: Visits) -> Exploration {
    const UNSEEN: u16 = 0;
    const ILLEGAL: u16 = u16::MAX;
    let mut found = Exploration::default();
    let mut counts: Vec<Count> = Vec::new();
    // For each move, its place in `counts` from 1.
    let mut places = vec![UNSEEN; PackedMove::COUNT];
    games.with_catalogue(|catalogue| {
        visits.for_each_batch(|visits| {
            found.games += visits.chunk_by(|one, next| one.game == next.game).count();
            found.has_trees |= visits.iter().any(|visit| visit.is_in_tree);
            for &Visit { game, next, .. } in visits {
                let Some(next) = next else { continue };
                let place = &mut places[next.index()];
                if *place == UNSEEN {
                    // Castling rights are no part of a position, so its moves need not be legal here.
                    let play = Some(next.play_on(pos.board())).filter(|play| play.is_legal(pos));
                    let count = |play| Count { play, first_game: game, tally: Tally::default() };
                    counts.extend(play.map(count));
                    *place = if play.is_some() { counts.len() as u16 } else { ILLEGAL };
                }
                let Some(count) = counts.get_mut(usize::from(*place) - 1) else { continue };
                let facts = catalogue.facts(game);
                count.tally.add(&facts);
                rank(&mut found.best, facts.merit(), game);
            }
        });
    });
    found.branches.extend(counts.into_iter().map(|Count { play, first_game, tally }| Branch {
        play,
        san: play.san(pos),
        first_game,
        scores: ByColor::new_with(|side| tally.score(side)),
    }));
    found
}

/// Counts the games of `scope`, or all, that are under the rules of `pos`.
pub fn explore_among(
    games: &Snapshot,
    pos: &Pos,
    scope: Option<&GameSet>,
    progress: &Progress,
) -> io::Result<Exploration> {
    let count = |visits: Visits| count_share(games, pos, visits);
    let mut shares = games.count_continuations(pos, scope, progress, count)?.into_iter();
    let mut found = shares.next().unwrap_or_default();
    for share in shares {
        found.absorb(&share);
        found.has_trees |= share.has_trees;
        share.best.iter().for_each(|(merit, game)| rank(&mut found.best, *merit, *game));
        for theirs in &share.branches {
            let ours = found.branches.iter_mut().filter(|ours| ours.play == theirs.play);
            ours.for_each(|ours| ours.first_game = ours.first_game.min(theirs.first_game));
        }
    }
    found.branches.sort_by_key(|branch| branch.first_game);
    found.sort(BranchOrder::Games, pos.turn());
    Ok(found)
}

/// The games that [`explore_among`] counts for one move, the best first.
pub fn games_of_move(
    games: &Snapshot,
    (pos, play): (&Pos, Play),
    scope: Option<&GameSet>,
    progress: &Progress,
) -> io::Result<Vec<GameId>> {
    let visits = games.continuations(pos, scope, progress)?.into_iter();
    let with_move = visits.filter(|visit| visit.next == Some(PackedMove::of(play)));
    let mut ids = Vec::from_iter(with_move.map(|visit| visit.game));
    games.with_catalogue(|it| ids.sort_by_cached_key(|id| Reverse(it.facts(*id).merit())));
    Ok(ids)
}
