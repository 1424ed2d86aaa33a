//! Whose games a file holds.

use std::io;

use shakmaty::Color;

use super::players::{self, Person};
use super::repertoire::Games;
use super::summary::main_player;
use crate::collection::{ME, Names, Progress, Query};
use crate::game::Tags;

/// The player who is `typed`, or else the user, or else whoever plays in most of the games.
pub fn owner(
    typed: &str,
    me: &Names,
    games: &Games,
    progress: &Progress,
) -> io::Result<Option<Person>> {
    let ids = games.ids(progress)?;
    Ok(games.snapshot.with_catalogue(|catalogue| {
        let spellings = || players::spellings(catalogue, ids.iter().copied());
        let sought = if typed.is_empty() { ME } else { typed };
        let mut fitting = players::find(spellings(), sought, me);
        if typed.is_empty() && fitting.is_empty() {
            fitting = players::people(spellings());
            let second = fitting.get(1).map_or(0, |person| person.games);
            fitting.retain(|person| person.games > second && person.games * 2 > ids.len());
        }
        fitting.into_iter().next()
    }))
}

/// Where a query names a player but no colour, keeps the games in which they meet a repertoire
/// for `side`: as its opponent, or with that side if it is the user.
pub fn keep_one_colour(games: &mut Games, query: &Query, me: &Names, side: Color) {
    let Some(ids) = &mut games.chosen else { return };
    if query.player().is_some_and(|mention| mention.side.is_none()) {
        games.snapshot.with_catalogue(|catalogue| {
            let Some(person) = main_player(catalogue, ids, query, me) else { return };
            let wanted = if me.fits(&person.name) { side } else { !side };
            let side_of = person.side_reader(catalogue);
            ids.retain(|id| side_of(*id) == Some(wanted));
        });
    }
}

impl Person {
    pub fn side_in(&self, tags: &Tags) -> Option<Color> {
        let is_own = |tag| self.spellings.iter().any(|name| tags.get(tag) == Some(name));
        [Color::White, Color::Black].into_iter().find(|side| is_own(side.fold_wb("White", "Black")))
    }
}
