//! The games of a collection at one moment, for work on other threads.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use super::games::Numbering;
use super::held::Held;
use super::store::{Store, Stored};
use super::{GameId, GameSet, Progress, map_in_order};
use crate::game::{Game, Tags};

const GAMES_AT_ONCE: usize = 512;

#[derive(Clone)]
pub struct Snapshot {
    pub(super) store: Arc<Store>,
    /// The games that differ from the store's, or that it lacks.
    pub(super) held: BTreeMap<GameId, Held>,
    pub(super) numbering: Numbering,
    /// Sorted.
    pub(super) absent: Arc<Vec<GameId>>,
}

/// A game, in memory or still as bytes.
pub enum Source<'a> {
    Held(&'a Arc<Game>),
    Stored(Stored<'a>),
}

impl Snapshot {
    /// Every game in the order of the file. Waits for the index.
    pub fn ids(&self, progress: &Progress) -> io::Result<Vec<GameId>> {
        self.store.wait_for_index(progress)?;
        Ok(self.numbering.ids(self.store.counted()))
    }

    /// Every game, at a bit each. Waits for the index.
    pub fn all(&self, progress: &Progress) -> io::Result<GameSet> {
        self.store.wait_for_index(progress)?;
        Ok(self.numbering.all(self.store.counted()))
    }

    /// Some of its games in the order of the file.
    pub fn in_order(&self, games: &GameSet) -> Vec<GameId> {
        self.numbering.in_order(games)
    }

    pub fn game(&self, id: GameId) -> io::Result<Arc<Game>> {
        let stored =
            |row| self.store.with_game(row, |stored| self.store.parse(&stored).game.map(Arc::new));
        let game = match self.held.get(&id) {
            Some(held) => Some(held.game()?),
            None => id.row().map(stored).transpose()?.flatten(),
        };
        game.ok_or_else(|| io::Error::other("the game is gone"))
    }

    /// The game of a source; `None` for a document that cannot be read.
    pub fn realise(&self, source: &Source) -> Option<Arc<Game>> {
        match source {
            Source::Held(game) => Some(Arc::clone(game)),
            Source::Stored(stored) => self.store.parse(stored).game.map(Arc::new),
        }
    }

    /// A game's text as its file has it. `None` if it has been edited.
    pub fn stored_text(&self, id: GameId) -> io::Result<Option<String>> {
        let row = id.row().filter(|_| !self.held.contains_key(&id));
        let decode =
            |stored: Stored| self.store.reader.decoder.decode(stored.bytes).text.into_owned();
        row.map(|row| self.store.with_game(row, decode)).transpose()
    }

    /// Just the tags of a source, which is much quicker than its game.
    pub fn tags(&self, source: &Source) -> Tags {
        match source {
            Source::Held(game) => game.tags.clone(),
            Source::Stored(stored) => self.store.reader.read_tags(stored.bytes),
        }
    }

    /// Folds batches of games on every core, and gives each batch's result to `consume` in order.
    pub fn fold<B: Default + Send>(
        &self,
        ids: &[GameId],
        progress: &Progress,
        add: impl Fn(&mut B, GameId, Source) + Sync,
        mut consume: impl FnMut(B) -> io::Result<()>,
    ) -> io::Result<()> {
        let fold_batch = |ids: &[GameId]| -> io::Result<B> {
            let mut batch = B::default();
            for run in ids.chunk_by(|a, b| !self.held.contains_key(a) && !self.held.contains_key(b))
            {
                match self.held.get(&run[0]) {
                    Some(held) => add(&mut batch, run[0], Source::Held(&held.game()?)),
                    None => {
                        let rows: Vec<usize> = run.iter().filter_map(|id| id.row()).collect();
                        self.store.for_each(&rows, |row, stored| {
                            add(&mut batch, GameId::stored(row), Source::Stored(stored))
                        })?;
                    }
                }
            }
            Ok(batch)
        };
        if ids.is_empty() {
            return Ok(());
        }
        // One batch is not worth a thread.
        if ids.len() <= GAMES_AT_ONCE {
            let batch = fold_batch(ids)?;
            return progress.reach(1, 1).and_then(|()| consume(batch));
        }
        let mut done = 0;
        map_in_order(ids.chunks(GAMES_AT_ONCE), fold_batch, |batch| {
            done += GAMES_AT_ONCE;
            progress.reach(done, ids.len())?;
            consume(batch?)
        })
    }

    /// What `pick` finds in the games, in their order.
    pub fn gather<T: Send>(
        &self,
        ids: &[GameId],
        progress: &Progress,
        pick: impl Fn(GameId, Source) -> Option<T> + Sync,
    ) -> io::Result<Vec<T>> {
        let mut all = Vec::new();
        let add = |batch: &mut Vec<T>, id, source: Source| batch.extend(pick(id, source));
        self.fold(ids, progress, add, |mut batch| {
            all.append(&mut batch);
            Ok(())
        })?;
        Ok(all)
    }

    /// The file as it was opened, without the edits.
    pub(super) fn unedited(&self) -> Snapshot {
        Snapshot::of_store(&self.store)
    }

    pub(super) fn of_store(store: &Arc<Store>) -> Snapshot {
        Snapshot {
            store: Arc::clone(store),
            held: BTreeMap::new(),
            numbering: Numbering::default(),
            absent: Arc::default(),
        }
    }

    pub(super) fn gather_stored<T: Send>(
        &self,
        ids: &[GameId],
        progress: &Progress,
        pick: impl Fn(usize, &[u8]) -> Option<T> + Sync,
    ) -> io::Result<Vec<T>> {
        self.unedited().gather(ids, progress, |id, source| match source {
            Source::Stored(stored) => pick(id.row()?, stored.bytes),
            Source::Held(_) => None,
        })
    }

    /// The first of `ids` whose tags and then whose game are wanted. Only those games are read.
    pub fn find_first(
        &self,
        ids: &[GameId],
        progress: &Progress,
        has_tags: impl Fn(&Tags) -> bool + Sync,
        is_wanted: impl Fn(&Game) -> bool + Sync,
    ) -> io::Result<Option<GameId>> {
        let add = |found: &mut Option<GameId>, id, source: Source| {
            if found.is_none()
                && has_tags(&self.tags(&source))
                && self.realise(&source).is_some_and(|game| is_wanted(&game))
            {
                *found = Some(id);
            }
        };
        let mut first = None;
        let outcome = self.fold(ids, progress, add, |found| {
            first = found;
            if first.is_some() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
        });
        if first.is_some() { Ok(first) } else { outcome.map(|()| None) }
    }

    /// Waits until the index has as many stored games, or all that there are.
    pub fn wait_for_games(&self, games: usize, progress: &Progress) -> io::Result<()> {
        self.store.wait_for_games(games, progress)
    }
}
