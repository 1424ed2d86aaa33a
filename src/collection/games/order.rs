//! The order of a file's games, which need not be that of their ids.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{FIRST_ADDED, GameId};
use crate::collection::GameSet;

/// Every game in its place, deleted ones too. The stored rows that it does not list stand in one
/// run, so it costs nothing for a file in its own order, and holds while the index grows.
#[derive(Clone, Default)]
pub struct Order {
    /// All added games, and the first stored rows.
    listed: Vec<GameId>,
    /// So many of the listed stand before the other rows.
    ahead: usize,
    /// Where each stands in `listed`.
    of_stored: Vec<u32>,
    of_added: Vec<u32>,
}

impl Order {
    fn new(listed: Vec<GameId>, ahead: usize) -> Order {
        let stored = listed.iter().filter(|id| id.row().is_some()).count();
        let (mut of_stored, mut of_added) = (vec![0; stored], vec![0; listed.len() - stored]);
        for (id, place) in listed.iter().zip(0..) {
            match id.row() {
                Some(row) => of_stored[row] = place,
                None => of_added[(id.0 - FIRST_ADDED) as usize] = place,
            }
        }
        Order { listed, ahead, of_stored, of_added }
    }

    /// From all the games of a file whose index is whole.
    pub(super) fn of(ids: Vec<GameId>) -> Order {
        let len = ids.len();
        Order::new(ids, len)
    }

    /// Puts a new game at the end, and returns its id.
    pub(super) fn add(&mut self) -> GameId {
        let id = self.next_id();
        self.of_added.push(self.listed.len() as u32);
        self.listed.push(id);
        id
    }

    pub(super) fn next_id(&self) -> GameId {
        GameId(FIRST_ADDED + self.of_added.len() as u32)
    }

    /// Takes the second of each pair, which has just been added, to right after the first.
    pub(super) fn tuck_in(&mut self, pairs: &[(GameId, GameId)]) {
        let mut followers: HashMap<GameId, Vec<GameId>> = HashMap::new();
        for (leader, follower) in pairs {
            followers.entry(*leader).or_default().push(*follower);
        }
        let new: HashSet<GameId> = pairs.iter().map(|(_, follower)| *follower).collect();
        let needed = followers.keys().filter_map(|id| id.row()).max().map_or(0, |row| row + 1);
        let rows = Vec::from_iter((self.of_stored.len()..needed).map(GameId::stored));
        let mut listed = Vec::new();
        let mut list = |ids: &[GameId]| {
            for id in ids.iter().filter(|id| !new.contains(id)) {
                listed.push(*id);
                listed.extend(followers.get(id).into_iter().flatten());
            }
            listed.len()
        };
        list(&self.listed[..self.ahead]);
        let ahead = list(&rows);
        list(&self.listed[self.ahead..]);
        *self = Order::new(listed, ahead);
    }

    fn listing(&self, id: GameId) -> Option<usize> {
        let place = match id.row() {
            Some(row) => self.of_stored.get(row),
            None => self.of_added.get((id.0 - FIRST_ADDED) as usize),
        };
        place.map(|place| *place as usize)
    }

    /// Whether the game stands after the rows that the index has yet to count.
    pub(super) fn is_appended(&self, id: GameId) -> bool {
        self.listing(id).is_some_and(|place| place >= self.ahead)
    }

    /// Here and below, `counted` is the number of stored games.
    pub fn len(&self, counted: usize) -> usize {
        counted + self.of_added.len()
    }

    /// From 0.
    pub fn place(&self, id: GameId, counted: usize) -> usize {
        match (self.listing(id), id.row()) {
            (Some(place), _) if place < self.ahead => place,
            (Some(place), _) => place + counted - self.of_stored.len(),
            (None, Some(row)) => self.ahead + row - self.of_stored.len(),
            (None, None) => self.len(counted),
        }
    }

    pub fn at(&self, place: usize, counted: usize) -> GameId {
        let unlisted = counted - self.of_stored.len();
        match place.checked_sub(self.ahead) {
            None => self.listed[place],
            Some(further) if further < unlisted => GameId::stored(self.of_stored.len() + further),
            Some(_) => self.listed[place - unlisted],
        }
    }

    pub fn ids(&self, counted: usize) -> impl Iterator<Item = GameId> {
        let (before, after) = self.listed.split_at(self.ahead);
        let rows = (self.of_stored.len()..counted).map(GameId::stored);
        before.iter().copied().chain(rows).chain(after.iter().copied())
    }
}

/// An order, and the games in it that do not count.
#[derive(Clone, Default)]
pub struct Numbering {
    pub order: Arc<Order>,
    /// In that order.
    pub absent: Arc<Vec<GameId>>,
}

impl Numbering {
    pub fn len(&self, counted: usize) -> usize {
        self.order.len(counted) - self.absent.len()
    }

    /// From 1. An absent game has the number of the next one.
    pub fn number(&self, id: GameId, counted: usize) -> usize {
        let place = |id| self.order.place(id, counted);
        place(id) + 1 - self.absent.partition_point(|gone| place(*gone) < place(id))
    }

    pub fn numbered(&self, number: usize, counted: usize) -> Option<GameId> {
        let first = number.checked_sub(1).filter(|first| *first < self.len(counted))?;
        // Each absent game at or before the place that is sought moves it on by one.
        let (mut low, mut high) = (0, self.absent.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.order.place(self.absent[middle], counted) <= first + middle {
                low = middle + 1
            } else {
                high = middle
            }
        }
        Some(self.order.at(first + low, counted))
    }

    pub fn ids(&self, counted: usize) -> Vec<GameId> {
        let mut absent = self.absent.iter().peekable();
        self.order.ids(counted).filter(|id| absent.next_if_eq(&id).is_none()).collect()
    }

    /// The games of [`Numbering::ids`], at a bit each.
    pub fn all(&self, counted: usize) -> GameSet {
        let mut all = GameSet::of_first_rows(counted);
        all.extend(self.order.listed.iter().copied());
        all.retain_by(&self.absent.iter().copied().collect(), true);
        all
    }

    pub fn in_order(&self, games: &GameSet) -> Vec<GameId> {
        let Order { listed, ahead, of_stored, .. } = &*self.order;
        let (before, after) = listed.split_at(*ahead);
        let mut ids = Vec::with_capacity(games.len());
        ids.extend(before.iter().filter(|id| games.contains(**id)));
        ids.extend(games.stored().skip_while(|id| id.row() < Some(of_stored.len())));
        ids.extend(after.iter().filter(|id| games.contains(**id)));
        ids
    }
}

/// The order of a wholly indexed file as a doubly linked ring, for many moves in a row.
pub(super) struct Chain {
    counted: usize,
    /// By link: 0 is the top of the file, then come the stored games, and then the added.
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Chain {
    pub fn new(order: &Order, counted: usize) -> Chain {
        let links = order.len(counted) + 1;
        let mut chain = Chain { counted, next: vec![0; links], previous: vec![0; links] };
        let mut last = 0;
        for id in order.ids(counted) {
            let link = chain.link(id).unwrap_or_default();
            chain.join(std::mem::replace(&mut last, link), link);
        }
        chain.join(last, 0);
        chain
    }

    fn link(&self, id: GameId) -> Option<usize> {
        match id.row() {
            Some(row) => (row < self.counted).then_some(row + 1),
            None => Some(self.counted + (id.0 - FIRST_ADDED) as usize + 1)
                .filter(|link| *link < self.next.len()),
        }
    }

    fn id(&self, link: u32) -> Option<GameId> {
        let place = link.checked_sub(1)?;
        let added = place.checked_sub(self.counted as u32);
        Some(GameId(added.map_or(place, |added| FIRST_ADDED + added)))
    }

    fn join(&mut self, first: usize, second: usize) {
        (self.next[first], self.previous[second]) = (second as u32, first as u32);
    }

    /// Puts `id` right after `leader`, or on top. Returns the game that it stood after.
    pub fn put_after(&mut self, id: GameId, leader: Option<GameId>) -> Option<GameId> {
        let link = self.link(id)?;
        let old = self.previous[link];
        let leader = leader.map_or(Some(0), |leader| self.link(leader));
        if let Some(leader) = leader.filter(|leader| *leader != link) {
            self.join(old as usize, self.next[link] as usize);
            self.join(link, self.next[leader] as usize);
            self.join(leader, link);
        }
        self.id(old)
    }

    pub fn finish(self) -> Order {
        let links = std::iter::successors(Some(self.next[0]), |at| Some(self.next[*at as usize]));
        Order::of(links.map_while(|link| self.id(link)).collect())
    }
}
