//! The spellings of the players in a file, and which of them are likely twins.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io;

use super::spelling::Spelling;
use super::{Column, GameId, Progress, Snapshot, fold};
use crate::game::Tags;

const SIDES: [Column; 2] = [Column::White, Column::Black];

pub struct Player {
    pub name: String,
    pub games: usize,
    /// The places of the spellings that may be the same player, in ascending order.
    pub twins: Vec<usize>,
}

/// The best spellings stand first.
pub struct Players(pub Vec<Player>);

impl Snapshot {
    pub fn players(&self, progress: &Progress) -> io::Result<Players> {
        let ids = self.all(progress)?;
        let mut counts: HashMap<String, usize> = HashMap::new();
        self.with_catalogue(|catalogue| {
            for (name, games) in
                SIDES.iter().flat_map(|side| catalogue.frequencies(*side, ids.iter()))
            {
                *counts.entry(name.to_owned()).or_default() += games;
            }
        });
        counts.retain(|name, _| !Tags::is_unknown(name));
        Players::of(counts, progress)
    }

    /// The games in which either player has a name that `is_meant`.
    pub fn games_of(
        &self,
        is_meant: impl Fn(&str) -> bool,
        progress: &Progress,
    ) -> io::Result<Vec<GameId>> {
        let mut ids = self.ids(progress)?;
        self.with_catalogue(|catalogue| {
            let [white, black] = SIDES.map(|column| catalogue.column(column, &is_meant));
            ids.retain(|id| white(*id) || black(*id));
        });
        Ok(ids)
    }
}

impl Players {
    fn of(counts: HashMap<String, usize>, progress: &Progress) -> io::Result<Players> {
        let player = |(name, games)| Player { name, games, twins: Vec::new() };
        let mut players = Vec::from_iter(counts.into_iter().map(player));
        players.sort_by_cached_key(|it| {
            (Reverse(Spelling::merit(&it.name, it.games)), it.name.clone())
        });
        let spellings = Vec::from_iter(players.iter().map(|player| Spelling::of(&player.name)));
        let mut namesakes: HashMap<&str, Vec<usize>> = HashMap::new();
        for (place, spelling) in spellings.iter().enumerate() {
            progress.reach(place, spellings.len())?;
            let earlier = spelling.surnames().filter_map(|surname| namesakes.get(surname));
            let earlier = earlier.flatten().copied();
            let mut twins = Vec::from_iter(earlier.filter(|it| spellings[*it].may_be(spelling)));
            twins.sort_unstable();
            twins.dedup();
            twins.iter().for_each(|twin| players[*twin].twins.push(place));
            players[place].twins = twins;
            spelling
                .surnames()
                .for_each(|surname| namesakes.entry(surname).or_default().push(place));
        }
        Ok(Players(players))
    }

    /// Whether `twin` may also be somebody whom `player` cannot be, as `Polgar,S` may.
    pub fn is_doubtful(&self, twin: usize, player: usize) -> bool {
        let is_stranger =
            |other: &usize| *other != player && self.0[player].twins.binary_search(other).is_err();
        self.0[twin].twins.iter().any(is_stranger)
    }

    /// Every spelling once. First come the likely twins, each set under its best spelling and those
    /// with the most games ahead, and then the rest by the alphabet.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut group_of: HashMap<usize, usize> = HashMap::new();
        for (place, player) in self.0.iter().enumerate() {
            let heads = Vec::from_iter(player.twins.iter().filter(|it| group_of.contains_key(it)));
            let is_vague = heads.len() > 1 && Spelling::of(&player.name).is_lone_surname();
            match heads.into_iter().max_by_key(|head| self.0[**head].games).filter(|_| !is_vague) {
                Some(head) => groups[group_of[head]].push(place),
                None => {
                    group_of.insert(place, groups.len());
                    groups.push(vec![place]);
                }
            }
        }
        groups.sort_by_cached_key(|group| {
            let games: usize = group.iter().map(|place| self.0[*place].games).sum();
            (Reverse(if group.len() > 1 { games } else { 0 }), fold(&self.0[group[0]].name))
        });
        groups
    }
}
