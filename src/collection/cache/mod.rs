//! What was worked out from large files, kept in a folder for the next time.
//!
//! Nothing here is trusted by a file's name, size or time. A file is cut into segments of whole
//! games, and what is kept of a segment is used only for bytes that have just been read and have
//! its checksums. So whatever has not changed is found again, wherever it now stands.

mod archive;
mod encoding;
mod segment_key;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

pub(super) use archive::{Archive, ArchiveWriter};
pub(super) use encoding::{Decode, Encode};
pub(super) use segment_key::{Checksum, SegmentKey};

use super::atomic::{make_private_folder, rename_over};
use crate::formats::Reader;

const FORMAT_VERSION: u32 = 1;
/// A smaller file is read anew in a few hundredths of a second.
const LEAST_BYTES: u64 = 4 << 20;
/// The index and the moves of bare games take less than a quarter of their text.
const TEXT_PER_CACHED_BYTE: u64 = 4;
/// Reading this small a share of a file anew costs less than writing its cache again.
const NEGLIGIBLE_SHARE: u64 = 200;
const DRAFT: &str = "draft";
/// A draft this old was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);
const LONGEST_WAIT: Duration = Duration::from_secs(5);

/// How many of this process's threads are writing to a cache.
static WRITERS: (Mutex<usize>, Condvar) = (Mutex::new(0), Condvar::new());

#[derive(Clone, Debug)]
pub struct Cache {
    folder: PathBuf,
    most_bytes: u64,
    /// Another build may read games differently, so each trusts only its own work.
    pub(super) program: String,
}

#[derive(Clone, Copy)]
pub(super) enum Content {
    Index,
    Moves,
}

impl Content {
    fn extension(self) -> &'static str {
        match self {
            Content::Index => "index",
            Content::Moves => "moves",
        }
    }
}

impl Cache {
    pub fn new(folder: PathBuf, most_bytes: u64) -> Cache {
        let built = std::env::current_exe().and_then(fs::metadata).ok();
        let built = built.map(|program| (program.len(), program.modified().ok()));
        let program = format!("{FORMAT_VERSION} {} {built:?}", env!("CARGO_PKG_VERSION"));
        Cache { folder, most_bytes, program }
    }

    /// Whether so many bytes of games are worth keeping, and will fit.
    pub fn suits(&self, bytes: u64) -> bool {
        bytes >= LEAST_BYTES && bytes / TEXT_PER_CACHED_BYTE <= self.most_bytes
    }

    /// Waits a few seconds for what is being written, so that an exit does not waste it.
    pub fn finish_writing() {
        let writers = WRITERS.0.lock().unwrap_or_else(PoisonError::into_inner);
        drop(WRITERS.1.wait_timeout_while(writers, LONGEST_WAIT, |writers| *writers > 0));
    }

    pub(super) fn of_file(&self, path: &Path, reader: &Reader) -> Option<FileCache> {
        let mut name = DefaultHasher::new();
        path.canonicalize().ok()?.hash(&mut name);
        Some(FileCache {
            cache: self.clone(),
            stem: self.folder.join(format!("{:016x}", name.finish())),
            maker: format!("{} {reader:?}", self.program),
        })
    }

    /// Drops the files that were used longest ago, until the rest fit. Touches only our own.
    fn trim(&self) -> io::Result<()> {
        let mut files = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            let (path, Ok(metadata)) = (entry.path(), entry.metadata()) else { continue };
            let used = metadata.modified()?;
            let is = |extension| path.extension().is_some_and(|it| it == extension);
            if is(Content::Index.extension()) || is(Content::Moves.extension()) {
                files.push((used, metadata.len(), path));
            } else if is(DRAFT) && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
                let _ = fs::remove_file(path);
            }
        }
        files.sort();
        let mut total: u64 = files.iter().map(|(_, len, _)| len).sum();
        for (_, len, path) in files {
            if total <= self.most_bytes {
                break;
            }
            let _ = fs::remove_file(path);
            total -= len;
        }
        Ok(())
    }
}

/// One file's share of a cache.
#[derive(Clone)]
pub(super) struct FileCache {
    cache: Cache,
    stem: PathBuf,
    /// All but the bytes that decides how games are read: the program, the format, the encoding.
    maker: String,
}

impl FileCache {
    /// `None` if there is nothing, or nothing that can be trusted.
    pub fn open(&self, content: Content) -> Option<Archive> {
        let path = self.stem.with_extension(content.extension());
        // Windows sets the time only through a handle that may write.
        let file = File::options().read(true).write(cfg!(windows)).open(path).ok()?;
        let _ = file.set_modified(SystemTime::now());
        // The limit may have been lowered since the last write.
        let _ = self.cache.trim();
        Archive::open(file, &self.maker)
    }

    /// Whether it has a file, which may yet turn out to be of no use.
    pub fn has(&self, content: Content) -> bool {
        self.stem.with_extension(content.extension()).exists()
    }

    /// Whether to write, when `anew` of a file's `total` bytes had to be read.
    pub fn is_worth_writing(&self, anew: u64, total: u64) -> bool {
        self.cache.suits(total) && anew > total / NEGLIGIBLE_SHARE
    }

    /// Replaces a file of the cache, on a thread of its own. A failure only costs time later.
    pub fn write(
        &self,
        content: Content,
        fill: impl FnOnce(&mut ArchiveWriter) -> io::Result<()> + Send + 'static,
    ) {
        let (own, writing) = (self.clone(), Writing::begin());
        std::thread::spawn(move || {
            let _ = own.replace(content, fill);
            drop(writing);
        });
    }

    /// Others see the old file or the new one, whole: it is written beside and then renamed.
    fn replace(
        &self,
        content: Content,
        fill: impl FnOnce(&mut ArchiveWriter) -> io::Result<()>,
    ) -> io::Result<()> {
        make_private_folder(&self.cache.folder)?;
        let suffix = format!(".{DRAFT}");
        let draft = tempfile::Builder::new().suffix(&suffix).tempfile_in(&self.cache.folder)?;
        let mut writer = ArchiveWriter::new(draft.as_file(), self.cache.most_bytes);
        fill(&mut writer)?;
        writer.finish(&self.maker)?;
        // The kernel's own times are coarser than those that `open` sets.
        let _ = draft.as_file().set_modified(SystemTime::now());
        rename_over(
            &draft.into_temp_path().keep()?,
            &self.stem.with_extension(content.extension()),
        )?;
        self.cache.trim()
    }
}

/// Counts as one of [`WRITERS`] while it lives.
struct Writing;

impl Writing {
    fn begin() -> Writing {
        *WRITERS.0.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        Writing
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        *WRITERS.0.lock().unwrap_or_else(PoisonError::into_inner) -= 1;
        WRITERS.1.notify_all();
    }
}
