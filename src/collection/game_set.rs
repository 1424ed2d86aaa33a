//! Some games of a file, at a bit a game.

use std::collections::BTreeSet;

use super::{GameId, Snapshot};

#[derive(Clone, Debug, Default)]
pub struct GameSet {
    rows: Vec<u64>,
    added: BTreeSet<GameId>,
}

/// The games of a file that a query leaves.
#[derive(Clone)]
pub struct ScopedGames {
    pub games: Snapshot,
    /// `None` for all of them.
    pub scope: Option<GameSet>,
}

impl GameSet {
    #[inline]
    pub fn contains(&self, id: GameId) -> bool {
        match id.row() {
            Some(row) => self.rows.get(row / 64).is_some_and(|word| word >> (row % 64) & 1 == 1),
            None => self.added.contains(&id),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.iter().map(|word| word.count_ones() as usize).sum::<usize>() + self.added.len()
    }

    pub fn union(mut self, mut other: GameSet) -> GameSet {
        self.rows.resize(self.rows.len().max(other.rows.len()), 0);
        self.rows.iter_mut().zip(other.rows).for_each(|(own, theirs)| *own |= theirs);
        self.added.append(&mut other.added);
        self
    }

    /// The stored games of a file that has so many.
    pub(super) fn of_first_rows(count: usize) -> GameSet {
        let mut rows = vec![u64::MAX; count / 64];
        rows.push((1 << (count % 64)) - 1);
        GameSet { rows, added: BTreeSet::new() }
    }

    /// Keeps the games that `other` has, or with `is_negated` those that it lacks.
    pub(super) fn retain_by(&mut self, other: &GameSet, is_negated: bool) {
        for (at, own) in self.rows.iter_mut().enumerate() {
            let theirs = other.rows.get(at).copied().unwrap_or(0);
            *own &= if is_negated { !theirs } else { theirs };
        }
        self.added.retain(|id| other.added.contains(id) != is_negated);
    }

    #[inline]
    pub fn retain(&mut self, is_kept: impl Fn(GameId) -> bool) {
        for (at, word) in self.rows.iter_mut().enumerate() {
            for bit in ones(std::mem::take(word)) {
                *word |= u64::from(is_kept(GameId::stored(at * 64 + bit))) << bit;
            }
        }
        self.added.retain(|id| is_kept(*id));
    }

    /// Which of the 64 stored games from the row `first` on it has, from the lowest bit.
    #[inline]
    pub(super) fn rows_from(&self, first: usize) -> u64 {
        let word = |at: usize| u128::from(self.rows.get(at).copied().unwrap_or(0));
        ((word(first / 64) | word(first / 64 + 1) << 64) >> (first % 64)) as u64
    }

    /// Those that are stored, by their rows.
    pub(super) fn stored(&self) -> impl Iterator<Item = GameId> + Clone {
        let words = self.rows.iter().enumerate();
        words.flat_map(|(at, word)| ones(*word).map(move |bit| GameId::stored(at * 64 + bit)))
    }

    /// By their ids.
    pub fn iter(&self) -> impl Iterator<Item = GameId> + Clone {
        self.stored().chain(self.added.iter().copied())
    }
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(lowest)
    })
}

impl Extend<GameId> for GameSet {
    fn extend<I: IntoIterator<Item = GameId>>(&mut self, ids: I) {
        for id in ids {
            let Some(row) = id.row() else {
                self.added.insert(id);
                continue;
            };
            if self.rows.len() <= row / 64 {
                self.rows.resize(row / 64 + 1, 0);
            }
            self.rows[row / 64] |= 1 << (row % 64);
        }
    }
}

impl FromIterator<GameId> for GameSet {
    fn from_iter<I: IntoIterator<Item = GameId>>(ids: I) -> GameSet {
        let mut set = GameSet::default();
        set.extend(ids);
        set
    }
}
