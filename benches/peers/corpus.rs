//! The file under test, in a folder of its own, and the position that is sought in it.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

/// The Najdorf, which any large collection has.
pub const SOUGHT_MOVES: &str = "e4 c5 Nf3 d6 d4 cxd4 Nxd4 Nf6 Nc3 a6";

/// A copy, so that a job may write to it.
pub struct Corpus {
    pub folder: TempDir,
    pub path: PathBuf,
}

impl Corpus {
    /// `source` may be compressed with zstd.
    pub fn new(source: &Path, copies: usize) -> io::Result<Corpus> {
        // The system's temporary folder may be in memory, where a flush to disk costs nothing.
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR"))?;
        let path = folder.path().join("games.pgn");
        let mut copy = File::create(&path)?;
        for _ in 0..copies {
            let mut file = File::open(source)
                .map_err(|error| io::Error::other(format!("{}: {error}", source.display())))?;
            match source.extension().is_some_and(|extension| extension == "zst") {
                true => zstd::stream::copy_decode(file, &mut copy)?,
                false => drop(io::copy(&mut file, &mut copy)?),
            }
            copy.write_all(b"\n")?;
        }
        copy.sync_all()?;
        Ok(Corpus { folder, path })
    }
}
