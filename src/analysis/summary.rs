//! What the games of a filtered list come to.

use shakmaty::{ByColor, Color};

use super::players::{self, Person};
use super::score::Score;
use crate::collection::{Catalogue, GameId, Names, Query, Snapshot};

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// Of all the games, from White's side.
    pub white: Score,
    /// If they are mostly one player's: the name, and that player's score with each colour.
    pub player: Option<(String, ByColor<Score>)>,
}

/// The player whom the query names, if most of the games are theirs, or else one who has them all.
pub fn main_player(
    catalogue: &Catalogue,
    ids: &[GameId],
    query: &Query,
    me: &Names,
) -> Option<Person> {
    if let Some(mention) = query.player() {
        let found =
            players::find(players::spellings(catalogue, ids.iter().copied()), &mention.name, me);
        return found.into_iter().next().filter(|person| 2 * person.games > ids.len());
    }
    let first = players::people(players::spellings(catalogue, std::iter::once(*ids.first()?)));
    let has_all = |person: &Person| {
        let side_of = person.side_reader(catalogue);
        ids.iter().all(|id| side_of(*id).is_some())
    };
    let mut constant = first.into_iter().filter(has_all);
    constant.next().filter(|_| ids.len() > 1 && constant.next().is_none())
}

impl Summary {
    /// `ids` are the games that `query` has found.
    pub fn of(games: &Snapshot, ids: &[GameId], query: &Query, me: &Names) -> Summary {
        games.with_catalogue(|catalogue| {
            let player = main_player(catalogue, ids, query, me);
            let side_of = player.as_ref().map(|person| person.side_reader(catalogue));
            let (mut white, mut own) = (Score::default(), ByColor::<Score>::default());
            for id in ids {
                let facts = catalogue.facts(*id);
                white.add(&facts, Color::White);
                if let Some(side) = side_of.as_ref().and_then(|side_of| side_of(*id)) {
                    own.get_mut(side).add(&facts, side);
                }
            }
            Summary { white, player: player.as_ref().map(|person| (person.name.clone(), own)) }
        })
    }
}
