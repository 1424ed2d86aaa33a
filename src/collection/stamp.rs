//! Noticing that a file has changed.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    pub len: u64,
    modified_nanos: u64,
    inode: u64,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Stamp {
        let age = metadata
            .modified()
            .ok()
            .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(metadata);
        #[cfg(not(unix))]
        let inode = 0;
        Stamp {
            len: metadata.len(),
            modified_nanos: age.map_or(0, |age| age.as_nanos() as u64),
            inode,
        }
    }

    /// `None` if there is no such file.
    pub fn at(path: &Path) -> Option<Stamp> {
        path.metadata().ok().map(|metadata| Stamp::of(&metadata))
    }

    /// Fails if another program wrote the file while we were writing its replacement.
    pub fn ensure_unchanged(path: &Path, expected: Option<Stamp>) -> io::Result<()> {
        match Stamp::at(path) {
            Some(now) if Some(now) != expected => {
                Err(io::Error::other("another program has changed the file"))
            }
            _ => Ok(()),
        }
    }
}
