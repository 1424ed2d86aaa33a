//! The moves that a file's games played from one position, and how they scored.

use std::io;

use shakmaty::san::SanPlus;
use shakmaty::{Color, Position};

use crate::collection::{Column, GameId, PackedMove, Progress, Snapshot, Target};
use crate::game::{Date, Play, Pos};

#[derive(Clone, Debug)]
pub struct Branch {
    pub play: Play,
    pub san: SanPlus,
    pub games: Vec<GameId>,
    /// White's wins, draws, Black's wins.
    pub results: [u32; 3],
    pub latest_year: Option<u16>,
    rating_sum: u64,
    rated_games: u32,
}

impl Branch {
    /// Of the players who made the move.
    pub fn average_rating(&self) -> Option<u64> {
        self.rating_sum.checked_div(self.rated_games.into())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// All that reach the position, also those that end there.
    pub games: usize,
    /// The most played first.
    pub branches: Vec<Branch>,
}

/// What is counted of a game: its result's place in [`Branch::results`], the year, a rating.
type Facts = (Option<usize>, Option<u16>, Option<u16>);

fn result_of(value: &str) -> Option<usize> {
    ["1-0", "1/2-1/2", "0-1"].iter().position(|result| *result == value)
}

fn year_of(value: &str) -> Option<u16> {
    let year = if Date::is_standard(value) {
        value[..4].parse().ok()
    } else {
        Date::parse_loosely(value).map(|d| d.year)
    };
    year.filter(|year| *year > 0)
}

fn rating_of(value: &str) -> Option<u16> {
    value.parse().ok().filter(|rating| *rating > 0)
}

pub fn explore(games: &Snapshot, pos: &Pos, progress: &Progress) -> io::Result<Exploration> {
    let visits = games.visits(&Target::of(pos), progress)?;
    let plays = pos
        .legal_moves()
        .into_iter()
        .map(Play::Move)
        .chain(Some(Play::Null).filter(|null| null.is_legal(pos)));
    let mut branches: Vec<(PackedMove, Branch)> = plays
        .map(|play| {
            let (games, results, latest_year, rating_sum, rated_games) = Default::default();
            (
                PackedMove::of(play),
                Branch {
                    play,
                    san: play.san(pos),
                    games,
                    results,
                    latest_year,
                    rating_sum,
                    rated_games,
                },
            )
        })
        .collect();

    let index = games.store.index();
    let elo = if pos.turn() == Color::White { Column::WhiteElo } else { Column::BlackElo };
    let [results, dates, ratings] =
        [Column::Result, Column::Date, elo].map(|column| index.columns.get(column));
    let result_by_symbol: Vec<_> = results.distinct().map(result_of).collect();
    let year_by_symbol: Vec<_> = dates.distinct().map(year_of).collect();
    let rating_by_symbol: Vec<_> = ratings.distinct().map(rating_of).collect();
    let facts = |id: GameId| -> Facts {
        if let Some(game) = games.held.get(&id) {
            let tag = |column: Column| game.tags.get(column.tag()).unwrap_or("");
            return (
                result_of(tag(Column::Result)),
                year_of(tag(Column::Date)),
                rating_of(tag(elo)),
            );
        }
        let row = id.row().unwrap_or(0);
        (
            result_by_symbol[results.symbol(row)],
            year_by_symbol[dates.symbol(row)],
            rating_by_symbol[ratings.symbol(row)],
        )
    };

    let mut places = vec![u16::MAX; PackedMove::COUNT];
    for ((packed, _), place) in branches.iter().zip(0..) {
        places[packed.index()] = place;
    }
    for visit in &visits {
        let place = visit.next.map_or(u16::MAX, |next| places[next.index()]);
        let Some((_, branch)) = branches.get_mut(usize::from(place)) else { continue };
        let (result, year, rating) = facts(visit.game);
        branch.games.push(visit.game);
        result.inspect(|result| branch.results[*result] += 1);
        branch.latest_year = branch.latest_year.max(year);
        branch.rating_sum += u64::from(rating.unwrap_or(0));
        branch.rated_games += u32::from(rating.is_some());
    }
    let mut branches: Vec<Branch> =
        branches.into_iter().map(|(_, branch)| branch).filter(|b| !b.games.is_empty()).collect();
    branches.sort_by_key(|branch| (std::cmp::Reverse(branch.games.len()), branch.games[0]));
    Ok(Exploration { games: visits.len(), branches })
}
