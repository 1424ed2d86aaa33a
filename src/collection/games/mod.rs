//! An open file as the user sees it: the stored games, with edits laid over them.

mod editing;
mod on_disk;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::History;
use super::origin::Origin;
use super::{Column, Progress, Snapshot, Source, Stamp, Store, Wake};
use crate::formats::{Charset, Format, Level, Located, Packing, Place, Problem, Reading};
use crate::game::{Game, Tags};

/// A game of an open file. It keeps its id when others are deleted, and through saves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GameId(u32);

/// Added games are numbered apart, as the stored ones may not all be counted yet.
const FIRST_ADDED: u32 = 1 << 31;

impl GameId {
    pub fn stored(row: usize) -> GameId {
        GameId(row as u32)
    }

    /// Its row in the index; `None` for an added game.
    #[inline]
    pub fn row(self) -> Option<usize> {
        (self.0 < FIRST_ADDED).then_some(self.0 as usize)
    }
}

#[derive(Clone)]
pub struct OpenOptions {
    pub charset: Option<Charset>,
    pub read_only: bool,
    pub wake: Wake,
}

/// How the file on disk compares with what we last read or wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disk {
    Same,
    Changed,
    Missing,
}

/// A game that has been opened, edited, added or deleted.
#[derive(Default)]
struct Slot {
    /// `None` for one that was deleted unseen.
    game: Option<Arc<Game>>,
    problems: Vec<Problem>,
    revision: u64,
    is_present: bool,
    /// The revision that the store has.
    stored: Option<u64>,
    /// The revision that the file on disk has, and how to find it there.
    saved: Option<(u64, Origin)>,
    /// The history refers to it, so it stays in memory.
    is_touched: bool,
}

impl Slot {
    fn of_stored(origin: Origin) -> Slot {
        Slot { is_present: true, stored: Some(0), saved: Some((0, origin)), ..Slot::default() }
    }

    fn state(&self) -> Option<u64> {
        self.is_present.then_some(self.revision)
    }
}

/// A stored game that was read on a worker.
pub struct Preloaded {
    id: GameId,
    reading: Reading,
    origin: Origin,
}

impl Snapshot {
    /// Reads those of `ids` that are not in memory, for [`Collection::preload`].
    pub fn preload(&self, ids: &[GameId], progress: &Progress) -> io::Result<Vec<Preloaded>> {
        self.gather(ids, progress, |id, source| {
            let Source::Stored(stored) = source else { return None };
            let origin = Origin::of(&self.store.reader, stored.bytes, id.row()? + 1);
            Some(Preloaded { id, reading: self.store.parse(&stored), origin })
        })
    }
}

pub struct Collection {
    /// `None` for the samples and for standard input.
    pub path: Option<PathBuf>,
    pub name: String,
    pub options: OpenOptions,
    /// Set by `:format`, until the next save.
    pub wants_format: bool,
    /// Our edits lie over another program's version of the file, and the user has yet to agree.
    pub has_conflict: bool,
    store: Arc<Store>,
    stamp: Option<Stamp>,
    slots: BTreeMap<GameId, Slot>,
    untouched: Option<GameId>,
    /// Sorted.
    absent: Arc<Vec<GameId>>,
    added: u32,
    history: History,
    saved_state: u64,
}

impl Drop for Collection {
    fn drop(&mut self) {
        self.store.indexing.cancel();
    }
}

impl Collection {
    /// Opens a file, or standard input for `-`. One that does not exist is empty.
    pub fn open(path: &Path, options: &OpenOptions) -> io::Result<Collection> {
        let (store, stamp) = match Store::open(path, options.charset, options.wake.clone()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && !Format::is_archive(path) => {
                (Store::fixed("", Format::for_writing(path).unwrap_or_default()), None)
            }
            opened => opened?,
        };
        let is_pipe = path == Path::new("-") || (stamp.is_none() && path.exists());
        let name = path
            .file_name()
            .filter(|_| !is_pipe)
            .map_or("standard input".into(), |name| name.to_string_lossy());
        let mut collection = Collection::new(store, &name, options);
        (collection.path, collection.stamp) = ((!is_pipe).then(|| path.to_owned()), stamp);
        if collection.format().is_document() && collection.len() > 0 {
            collection.load(GameId::stored(0))?;
        }
        Ok(collection)
    }

    pub fn built_in(name: &str, pgn: &'static str, options: &OpenOptions) -> Collection {
        Collection::new(Store::fixed(pgn, Format::Pgn), name, options)
    }

    fn new(store: Arc<Store>, name: &str, options: &OpenOptions) -> Collection {
        Collection {
            path: None,
            name: name.to_owned(),
            options: options.clone(),
            wants_format: false,
            has_conflict: false,
            store,
            stamp: None,
            slots: BTreeMap::new(),
            untouched: None,
            absent: Arc::default(),
            added: 0,
            history: History::default(),
            saved_state: 0,
        }
    }

    pub fn store(&self) -> &Arc<Store> {
        &self.store
    }

    pub fn format(&self) -> Format {
        self.store.reader.format
    }

    pub fn stamp(&self) -> Option<Stamp> {
        self.stamp
    }

    pub fn is_read_only(&self) -> bool {
        self.options.read_only || self.store.packing == Packing::Compressed
    }

    pub fn is_modified(&self) -> bool {
        self.history.state() != self.saved_state
    }

    /// Changes with every edit, undo and redo.
    pub fn state(&self) -> u64 {
        self.history.state()
    }

    pub fn disk(&self) -> Disk {
        match self.path.as_deref().map(Stamp::at) {
            Some(None) if self.stamp.is_some() => Disk::Missing,
            Some(now) if now != self.stamp || !self.store.is_intact() => Disk::Changed,
            _ => Disk::Same,
        }
    }

    pub fn deleted(&self) -> usize {
        self.absent.len()
    }

    /// The number of games known so far.
    pub fn len(&self) -> usize {
        self.store.counted() + self.added as usize - self.absent.len()
    }

    /// A game's place in the file, from 1.
    pub fn number(&self, id: GameId) -> usize {
        self.place(id) + 1 - self.absent.partition_point(|gone| *gone < id)
    }

    /// From 0, with the deleted games counted.
    fn place(&self, id: GameId) -> usize {
        id.row().unwrap_or_else(|| self.store.counted() + (id.0 - FIRST_ADDED) as usize)
    }

    /// The game at a place in the file, from 1.
    pub fn numbered(&self, number: usize) -> Option<GameId> {
        let stored = self.store.counted();
        let id_at = |place: usize| {
            GameId(
                place.checked_sub(stored).map_or(place as u32, |added| FIRST_ADDED + added as u32),
            )
        };
        let first = number.checked_sub(1).filter(|first| *first < self.len())?;
        // Each absent game at or before the place that is sought moves it on by one.
        let (mut low, mut high) = (0, self.absent.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.absent[middle] <= id_at(first + middle) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        Some(id_at(first + low))
    }

    pub fn contains(&self, id: GameId) -> bool {
        self.slots.get(&id).map_or_else(
            || id.row().is_some_and(|row| row < self.store.counted()),
            |slot| slot.is_present,
        )
    }

    /// A game that [`Collection::load`] has brought into memory.
    pub fn game(&self, id: GameId) -> Option<&Arc<Game>> {
        self.slots.get(&id)?.game.as_ref()
    }

    pub fn revision(&self, id: GameId) -> u64 {
        self.slots.get(&id).map_or(0, |slot| slot.revision)
    }

    pub fn is_unsaved(&self, id: GameId) -> bool {
        self.slots
            .get(&id)
            .is_some_and(|slot| slot.state() != slot.saved.map(|(revision, _)| revision))
    }

    /// What the reader met in a loaded game.
    pub fn problems(&self, id: GameId) -> &[Problem] {
        self.slots.get(&id).map_or(&[], |slot| &slot.problems)
    }

    /// The tags that the list shows, without reading the game.
    pub fn summary(&self, id: GameId) -> Tags {
        if let Some(game) = self.game(id) {
            return game.tags.clone();
        }
        let (index, mut tags) = (self.store.index(), Tags::default());
        for column in Column::ALL {
            let value = id.row().map_or("", |row| index.columns.get(column).of_game(row));
            if !value.is_empty() {
                tags.set(column.tag(), value);
            }
        }
        tags
    }

    /// Brings a game into memory, and lets go of the last one if it was only looked at.
    pub fn load(&mut self, id: GameId) -> io::Result<()> {
        let Some(row) = id.row().filter(|_| self.game(id).is_none()) else { return Ok(()) };
        let store = Arc::clone(&self.store);
        let (mut reading, origin, refusal) = store.with_game(row, |stored| {
            let reading = store.parse(&stored);
            let refusal = reading.game.is_none().then(|| {
                let text = store.reader.decoder.decode(stored.bytes).text;
                Located::all(reading.problems.clone(), &text, Place::START)
                    .into_iter()
                    .find(|p| p.level == Level::Error)
            });
            (reading, Origin::of(&store.reader, stored.bytes, self.number(id)), refusal.flatten())
        })?;
        let Some(game) = reading.game.take() else {
            let why = refusal.map(|p| {
                format!("line {}, column {}: {}", p.place.line, p.place.column, p.message)
            });
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                why.unwrap_or("there is no game here".to_owned()),
            ));
        };
        if let Some(last) = self.untouched.replace(id)
            && self.slots.get(&last).is_some_and(|slot| !slot.is_touched)
        {
            self.slots.remove(&last);
        }
        let slot = self.slots.entry(id).or_insert_with(|| Slot::of_stored(origin));
        (slot.game, slot.problems) = (Some(Arc::new(game)), reading.problems);
        Ok(())
    }

    /// Brings games into memory that a worker has read, so that editing them all is quick.
    pub fn preload(&mut self, games: Vec<Preloaded>) {
        for Preloaded { id, reading, origin } in games {
            let slot = self.slots.entry(id).or_insert_with(|| Slot::of_stored(origin));
            if slot.game.is_none() {
                (slot.game, slot.problems) = (reading.game.map(Arc::new), reading.problems);
            }
        }
    }

    /// The games as they are now, for a worker.
    pub fn snapshot(&self) -> Snapshot {
        let differing =
            self.slots.iter().filter(|(_, slot)| slot.is_present && slot.state() != slot.stored);
        let held = differing.filter_map(|(id, slot)| Some((*id, slot.game.clone()?))).collect();
        Snapshot { store: Arc::clone(&self.store), held, absent: Arc::clone(&self.absent) }
    }
}
