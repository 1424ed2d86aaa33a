//! The games of a collection at one moment, for work on other threads.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use super::store::Stored;
use super::{GameId, Progress, Store, map_in_order};
use crate::formats::{Blocks, Located};
use crate::game::{Game, NodeId};

const GAMES_AT_ONCE: usize = 512;

#[derive(Clone)]
pub struct Snapshot {
    pub store: Arc<Store>,
    /// The games that differ from the store's, or that it lacks.
    pub held: BTreeMap<GameId, Arc<Game>>,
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
        let mut absent = self.absent.iter().peekable();
        let stored = (0..self.store.counted())
            .map(GameId::stored)
            .filter(|id| absent.next_if_eq(&id).is_none());
        Ok(stored.chain(self.held.keys().copied().filter(|id| id.row().is_none())).collect())
    }

    pub fn game(&self, id: GameId) -> io::Result<Arc<Game>> {
        let stored =
            |row| self.store.with_game(row, |stored| self.store.parse(&stored).game.map(Arc::new));
        let game = match self.held.get(&id) {
            Some(game) => Some(Arc::clone(game)),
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
                    Some(game) => add(&mut batch, run[0], Source::Held(game)),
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
    pub fn unedited(&self) -> Snapshot {
        Snapshot { store: Arc::clone(&self.store), held: BTreeMap::new(), absent: Arc::default() }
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

    /// What the reader repaired or could not read, in the games that are still there.
    pub fn problems(&self, progress: &Progress) -> io::Result<Vec<(Option<GameId>, Located)>> {
        self.store.wait_for_index(progress)?;
        let (reader, size) = (self.store.reader, self.store.index().total_bytes);
        let mut all = Vec::new();
        let examine = |block: crate::formats::Block| {
            let mut found = Vec::new();
            block.read_each(&reader, |piece, _, problems| {
                let id = piece.number.map(|number| GameId::stored(number - 1));
                found.extend(problems.into_iter().map(|problem| (id, problem)));
            });
            (found, block.offset)
        };
        map_in_order(
            Blocks::new(self.store.stream(), reader.format),
            examine,
            |(found, offset)| {
                all.extend(
                    found.into_iter().filter(|(id, _)| {
                        id.is_none_or(|id| self.absent.binary_search(&id).is_err())
                    }),
                );
                progress.reach(offset as usize, size as usize)
            },
        )?;
        self.store.ensure_intact().map(|()| all)
    }

    /// The last move that was read before `offset` in a stored game's text.
    pub fn node_before(&self, id: GameId, offset: usize) -> Option<NodeId> {
        // Moves get their ids in the order of the text, so a part of it gives the same ids.
        let read_start = |stored: Stored| {
            let text = self.store.reader.decoder.decode(stored.bytes).text;
            self.store.reader.format.read(text.get(..offset)?).game?.nodes().max()
        };
        self.store.with_game(id.row()?, read_start).ok()?
    }
}
