//! Replacing a file so that it is always wholly the old one or wholly the new one.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use atomic_write_file::AtomicWriteFile;

use super::Stamp;

const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// New content, written beside its target. Dropped without a commit, it leaves nothing behind.
pub struct Replacement(AtomicWriteFile);

impl Replacement {
    /// Keeps the target's permissions and owner, and writes through a symbolic link.
    pub fn begin(path: &Path) -> io::Result<Replacement> {
        let target = Replacement::resolve(path);
        // A rename asks only the folder, and the superuser asks nobody; we heed the marks.
        let refuse = |why| Err(io::Error::new(ErrorKind::PermissionDenied, why));
        match target.metadata() {
            Ok(metadata) if metadata.is_dir() => return refuse("it is a folder"),
            Ok(metadata) if !metadata.is_file() => return refuse("it is not an ordinary file"),
            Ok(metadata) if metadata.permissions().readonly() => {
                return refuse("the file is read-only");
            }
            Ok(_) => drop(File::options().append(true).open(&target)?),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        match target.parent().map(Path::metadata) {
            Some(Err(_)) => Err(io::Error::new(ErrorKind::NotFound, "its folder does not exist")),
            Some(Ok(folder)) if cfg!(unix) && folder.permissions().readonly() => {
                refuse("its folder is read-only")
            }
            _ => AtomicWriteFile::open(target).map(Replacement),
        }
    }

    /// The absolute path of the file that `path` leads to, which need not exist yet.
    pub fn resolve(path: &Path) -> PathBuf {
        let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        for _ in 0..40 {
            let Ok(link) = fs::read_link(&path) else { break };
            path.pop();
            path.push(link);
        }
        match (path.parent().map(Path::canonicalize), path.file_name()) {
            (Some(Ok(folder)), Some(name)) => folder.join(name),
            _ => path,
        }
    }

    pub fn file(&mut self) -> &mut File {
        self.0.as_file_mut()
    }

    /// Has the disk take a large file while `write` is still making it.
    pub fn write_flushing(
        &mut self,
        write: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> io::Result<()> {
        let (handle, (writing, end)) = (self.file().try_clone()?, mpsc::channel::<()>());
        thread::scope(|scope| {
            let flusher = scope.spawn(move || {
                while end.recv_timeout(FLUSH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    handle.sync_data()?;
                }
                Ok(())
            });
            let written = write(self.file());
            drop(writing);
            // The system reports a failed flush only once, so this one's must count.
            written.and(flusher.join().unwrap_or_else(|_| Err(ErrorKind::Other.into())))
        })
    }

    /// Flushes to disk, asks `may_replace` one last time, and renames.
    pub fn commit(mut self, may_replace: impl FnOnce() -> io::Result<()>) -> io::Result<Stamp> {
        self.file().sync_all()?;
        let stamp = Stamp::of(&self.file().metadata()?);
        may_replace()?;
        self.0.commit()?;
        Ok(stamp)
    }

    /// Replaces a small file of our own, making its folder if need be.
    pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut replacement = Replacement::begin(path)?;
        io::Write::write_all(replacement.file(), bytes)?;
        replacement.commit(|| Ok(())).map(drop)
    }
}
