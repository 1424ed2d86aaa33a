//! What the index tells of the games without reading them.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, RwLockReadGuard};

use super::held::Held;
use super::store::{Index, Store};
use super::{Collection, Column, Facts, GameId, GameSet, Progress, Snapshot};
use crate::formats::Level;
use crate::game::{Game, Tags};

/// A larger game is not read just for its row in the list.
const MOST_PEEKED_BYTES: u64 = 256 << 10;
const MOST_KNOWN_VALUES: usize = 100_000;
/// A tag that the index lacks is looked for in this many games.
const MOST_GAMES_READ: usize = 5000;

impl Collection {
    /// The tags that the list shows.
    pub fn summary(&self, id: GameId) -> Tags {
        if let Some(game) = self.game(id) {
            return game.tags.clone();
        }
        self.text_of(id)
            .map(|(store, row)| store.listed_tags(row, &Column::ALL))
            .unwrap_or_default()
    }

    /// The first `most` different values of a column in the stored games.
    pub fn first_values(&self, column: Column, most: usize) -> Vec<String> {
        self.values_where(column, |value| !value.is_empty(), most)
    }

    /// The first `most` different values of a column in the stored games that are `is_wanted`.
    pub fn values_where(
        &self,
        column: Column,
        is_wanted: impl Fn(&str) -> bool,
        most: usize,
    ) -> Vec<String> {
        let index = self.store.index();
        let values = index.columns.get(column).distinct().filter(|value| is_wanted(value));
        values.take(most).map(str::to_owned).collect()
    }

    /// A game and whether it has errors, without keeping it. `None` if it is large or unreadable.
    pub fn peek(&self, id: GameId) -> Option<(Arc<Game>, bool)> {
        if let Some(game) = self.game(id) {
            return Some((Arc::clone(game), self.first_error(id).is_some()));
        }
        let (store, row) = self.text_of(id)?;
        let bytes = store.index().range(row);
        if bytes.end - bytes.start > MOST_PEEKED_BYTES {
            return None;
        }
        let reading = store.with_game(row, |stored| store.parse(&stored)).ok()?;
        let has_errors = reading.worst() == Some(Level::Error);
        Some((Arc::new(reading.game?), has_errors))
    }
}

/// The columns of every game of a snapshot, edited or not.
pub struct Catalogue<'a> {
    games: &'a Snapshot,
    index: &'a Index,
    /// The keys of the snapshot's held games, which are quicker to ask here.
    held: GameSet,
    /// The index of each store that has shelved games.
    shelves: BTreeMap<*const Store, RwLockReadGuard<'a, Index>>,
}

impl Catalogue<'_> {
    fn held_value<'a>(&'a self, held: &'a Held, column: Column) -> &'a str {
        match held {
            Held::InMemory(game) => game.tags.get(column.tag()).unwrap_or(""),
            Held::Shelved(text) => {
                let (store, row) = text.place();
                self.shelves[&Arc::as_ptr(store)].columns.get(column).of_game(row)
            }
        }
    }

    #[inline(always)]
    pub fn facts(&self, id: GameId) -> Facts {
        match id.row().filter(|_| !self.held.contains(id)) {
            Some(row) => self.index.columns.facts(row),
            None => self.held_facts(id),
        }
    }

    #[inline(never)]
    fn held_facts(&self, id: GameId) -> Facts {
        let Some(held) = self.games.held.get(&id) else { return Facts::default() };
        Facts::of_numbers(Facts::COLUMNS.map(|it| Facts::number_of(it, self.held_value(held, it))))
    }

    /// Looks a game's value up as `parse` reads it. Each distinct value is parsed at most once.
    pub fn column<T: Copy>(
        &self,
        column: Column,
        parse: impl Fn(&str) -> T,
    ) -> impl Fn(GameId) -> T {
        let values = self.index.columns.get(column);
        let by_symbol = vec![OnceCell::new(); values.distinct().len()];
        let held = &self.held;
        let slowly = move |id: GameId| match self.games.held.get(&id) {
            Some(held) => parse(self.held_value(held, column)),
            None => parse(values.value(id.row().map_or(0, |row| values.symbol(row)))),
        };
        #[inline(always)]
        move |id| match id.row().filter(|_| !held.contains(id)) {
            Some(row) => *by_symbol[values.symbol(row)].get_or_init(|| slowly(id)),
            None => slowly(id),
        }
    }

    /// The values that games have in a column, and how many have each. One may come twice.
    pub fn frequencies(
        &self,
        column: Column,
        ids: impl Iterator<Item = GameId>,
    ) -> Vec<(&str, usize)> {
        let values = self.index.columns.get(column);
        let (mut counts, mut found) = (vec![0; values.distinct().len()], Vec::new());
        for id in ids {
            match id.row().filter(|_| !self.held.contains(id)) {
                Some(row) => counts[values.symbol(row)] += 1,
                None => found
                    .extend(self.games.held.get(&id).map(|it| (self.held_value(it, column), 1))),
            }
        }
        let stored = counts.into_iter().enumerate().filter(|(_, count)| *count > 0);
        found.extend(stored.map(|(symbol, count)| (values.value(symbol), count)));
        found
    }
}

impl Snapshot {
    /// Indexing waits while `read` runs.
    pub fn with_catalogue<T>(&self, read: impl FnOnce(&Catalogue) -> T) -> T {
        let mut shelves = BTreeMap::new();
        for held in self.held.values() {
            if let Held::Shelved(text) = held {
                let store = text.place().0;
                shelves.entry(Arc::as_ptr(store)).or_insert_with(|| store.index());
            }
        }
        let held = self.held.keys().copied().collect();
        read(&Catalogue { games: self, index: &self.store.index(), held, shelves })
    }

    /// Values that `tag` has in this file, to complete what is typed.
    pub fn known_values(&self, tag: &str, progress: &Progress) -> BTreeSet<String> {
        let own = |tags: &Tags| tags.known(tag).map(str::to_owned);
        let mut values = BTreeSet::new();
        if let Some(column) = Column::of_tag(tag.as_bytes()) {
            let held = self.held.values().map(|held| held.value(column));
            values.extend(held.filter(|it| !Tags::is_unknown(it)).map(String::from));
            let index = self.store.index();
            let known = index.columns.get(column).distinct().filter(|it| !Tags::is_unknown(it));
            values.extend(known.take(MOST_KNOWN_VALUES).map(str::to_owned));
        } else {
            let rows = 0..self.store.counted().min(MOST_GAMES_READ);
            let held = self.held.keys().rev().take(MOST_GAMES_READ).copied();
            let ids: Vec<GameId> = rows.map(GameId::stored).chain(held).collect();
            let read = self.gather(&ids, progress, |_, source| own(&self.tags(&source)));
            values.extend(read.unwrap_or_default());
        }
        values
    }
}
