//! Unsaved edits, kept in the state folder so that they outlive a crash.
//!
//! Each editor writes a file of its own, and holds a lock beside it. A file whose lock can be
//! taken was left by an editor that died.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::{Placement, Progress, Replacement, Snapshot, Stamp, Unsaved};
use crate::formats::{describe, pgn};
use crate::game::{Game, NodeId, Properties};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    version: u32,
    /// For a person who looks; empty for games that had no file.
    file: String,
    stamp: Option<Stamp>,
    changes: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    origin: Option<Origin>,
    /// `None` for a deleted game.
    pgn: Option<String>,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
    /// By each move's place in the order of [`Game::nodes`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    move_properties: Vec<(usize, Properties)>,
}

impl From<&Unsaved> for Entry {
    fn from(Unsaved { origin, game }: &Unsaved) -> Entry {
        let game = game.as_deref();
        let of_moves = game
            .into_iter()
            .flat_map(|game| game.nodes().map(|node| &game.notes(node).properties).enumerate());
        Entry {
            origin: *origin,
            pgn: game.map(pgn::export),
            properties: game.map(|game| game.properties.clone()).unwrap_or_default(),
            move_properties: of_moves
                .filter(|(_, p)| !p.is_empty())
                .map(|(place, p)| (place, p.clone()))
                .collect(),
        }
    }
}

impl From<Entry> for Unsaved {
    fn from(entry: Entry) -> Unsaved {
        let game = entry.pgn.map(|text| {
            let mut game: Game = pgn::read(&text).game.unwrap_or_default();
            let nodes: Vec<NodeId> = game.nodes().collect();
            for (place, properties) in entry.move_properties {
                game.notes_mut(nodes.get(place).copied().unwrap_or_default()).properties =
                    properties;
            }
            game.properties = entry.properties;
            Arc::new(game)
        });
        Unsaved { origin: entry.origin, game }
    }
}

/// The name that a file's recovery data goes by, and the start of the names of its journals.
fn identify(file: Option<&Path>) -> (String, String) {
    let name = file
        .map(|path| Replacement::resolve(path).to_string_lossy().into_owned())
        .unwrap_or_default();
    let mut crc = flate2::Crc::new();
    crc.update(name.as_bytes());
    (name, format!("{:08x}-", crc.sum()))
}

struct Lock(File);

impl Drop for Lock {
    /// Closing is not enough while a child that is being started still shares the handle.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

fn take_lock(journal: &Path) -> io::Result<Lock> {
    let lock = File::create(journal.with_extension("lock"))?;
    match lock.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
        // A file system without locks is no reason to go without recovery.
        _ => Ok(Lock(lock)),
    }
}

fn remove(journal: &Path) {
    let _ = fs::remove_file(journal);
    let _ = fs::remove_file(journal.with_extension("lock"));
}

enum Order {
    Write(Vec<Unsaved>, Option<Stamp>),
    Confirm(mpsc::Sender<bool>),
}

/// Writes on a thread of its own. Dropping it finishes the writing, and leaves the data.
pub struct Journal {
    orders: Option<mpsc::Sender<Order>>,
    writer: Option<JoinHandle<()>>,
}

impl Journal {
    /// `complain` hears why recovery data cannot be written, once.
    pub fn start(
        folder: &Path,
        file: Option<&Path>,
        complain: impl Fn(String) + Send + 'static,
    ) -> Journal {
        let (name, prefix) = identify(file);
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let (folder, path) =
            (folder.to_owned(), folder.join(format!("{prefix}{now}-{}.json", std::process::id())));
        let (orders, queue) = mpsc::channel();
        let writer = std::thread::spawn(move || {
            let (mut lock, mut is_written) = (None, true);
            let mut write = |changes: Vec<Unsaved>, stamp| -> io::Result<()> {
                if changes.is_empty() {
                    lock.take().inspect(|_| remove(&path));
                    return Ok(());
                }
                if lock.is_none() {
                    make_private_folder(&folder)?;
                    lock = Some(take_lock(&path)?);
                }
                let changes = changes.iter().map(Entry::from).collect();
                let document = Document { version: VERSION, file: name.clone(), stamp, changes };
                Replacement::write(&path, &serde_json::to_vec(&document)?)
            };
            while let Ok(first) = queue.recv() {
                let (mut newest, mut waiting) = (None, Vec::new());
                for order in [first].into_iter().chain(queue.try_iter()) {
                    match order {
                        Order::Write(changes, stamp) => newest = Some((changes, stamp)),
                        Order::Confirm(reply) => waiting.push(reply),
                    }
                }
                if let Some(outcome) = newest.map(|(changes, stamp)| write(changes, stamp)) {
                    if let (Err(error), true) = (&outcome, is_written) {
                        complain(format!(
                            "Recovery data cannot be kept in {}: {}",
                            folder.display(),
                            describe(error)
                        ));
                    }
                    is_written = outcome.is_ok();
                }
                waiting.into_iter().for_each(|reply| reply.send(is_written).unwrap_or(()));
            }
        });
        Journal { orders: Some(orders), writer: Some(writer) }
    }

    fn order(&self, order: Order) {
        self.orders
            .iter()
            .zip([order])
            .for_each(|(orders, order)| orders.send(order).unwrap_or(()));
    }

    /// Replaces the data; no changes remove it. `stamp` is that of the file that they apply to.
    pub fn write(&self, changes: Vec<Unsaved>, stamp: Option<Stamp>) {
        self.order(Order::Write(changes, stamp));
    }

    /// A function that waits until all written so far is on disk, and says whether it is.
    pub fn confirmation(&self) -> impl FnOnce() -> bool + Send + use<> {
        let (reply, answer) = mpsc::channel();
        self.order(Order::Confirm(reply));
        move || answer.recv().unwrap_or(false)
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.orders = None;
        self.writer.take().map(JoinHandle::join);
    }
}

fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// What an editor that died left behind. While this lives, no other editor is offered it.
pub struct Orphan {
    pub changes: Vec<Unsaved>,
    pub stamp: Option<Stamp>,
    path: PathBuf,
    _lock: Lock,
}

impl Orphan {
    /// All that were left for `file`, oldest first. One that cannot be read gives a message.
    pub fn all(folder: &Path, file: Option<&Path>) -> Vec<Result<Orphan, String>> {
        let prefix = identify(file).1;
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let is_ours = |name: &str| name.starts_with(&prefix) && name.ends_with(".json");
        let mut paths: Vec<PathBuf> = entries
            .filter(|e| is_ours(&e.file_name().to_string_lossy()))
            .map(|e| e.path())
            .collect();
        paths.sort();
        let adopt = |path: PathBuf| {
            let lock = take_lock(&path).ok()?;
            Some(match read(&path) {
                Ok(Document { changes, stamp, .. }) => Ok(Orphan {
                    changes: changes.into_iter().map(Unsaved::from).collect(),
                    stamp,
                    path,
                    _lock: lock,
                }),
                Err(why) => Err(format!(
                    "Recovery data cannot be read ({why}), and stays in {}",
                    path.display()
                )),
            })
        };
        paths.into_iter().filter_map(adopt).collect()
    }

    /// Finds its changes' places in `games`, whose file has `stamp`. In a file that has changed,
    /// a game is deleted only at its old place: the deletion may have been saved already, and
    /// another game like it is not the one.
    pub fn place(
        &self,
        games: &Snapshot,
        stamp: Option<Stamp>,
        progress: &Progress,
    ) -> io::Result<Vec<Placement>> {
        let has_changed = self.stamp != stamp;
        let deletions = self.changes.iter().filter(|change| change.game.is_none());
        let numbers: HashSet<usize> =
            deletions.filter_map(|change| Some(change.origin?.number)).collect();
        let mut placed = games.place(self.changes.clone(), has_changed, progress)?;
        placed.retain(|Placement { row, game }| {
            !has_changed || game.is_some() || row.is_some_and(|row| numbers.contains(&(row + 1)))
        });
        Ok(placed)
    }

    pub fn discard(self) {
        remove(&self.path);
    }
}

fn read(path: &Path) -> Result<Document, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = fs::read(path).map_err(|error| describe(&error))?;
    match serde_json::from_slice(&bytes) {
        Ok(Versioned { version }) if version > VERSION => {
            Err("it is from a newer Sideline".to_owned())
        }
        _ => serde_json::from_slice(&bytes).map_err(|_| "it is damaged".to_owned()),
    }
}
