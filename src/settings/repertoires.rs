//! The files that the user has named as repertoires, and those that they have practised.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use shakmaty::Color;

use super::Folders;
use crate::analysis::repertoire::Terms;
use crate::collection::{Replacement, is_same_file};
use crate::formats::describe;

const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct NamedFiles {
    version: u32,
    white: Vec<PathBuf>,
    black: Vec<PathBuf>,
    practised: Vec<Practised>,
    /// The games in which gaps were last sought.
    pub reference: Option<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Practised {
    path: PathBuf,
    /// `white` or `black`, if the user chose.
    side: Option<String>,
}

impl NamedFiles {
    pub fn load(folders: &Folders) -> Result<NamedFiles, String> {
        let Some(path) = folders.repertoires() else { return Ok(NamedFiles::default()) };
        let named = |why: String| format!("{}: {why}", path.display());
        match std::fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(|why| named(why.to_string())),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(NamedFiles::default()),
            Err(error) => Err(named(describe(&error))),
        }
    }

    /// Reads the list again first, as another editor may have changed it.
    pub fn change(folders: &Folders, change: impl FnOnce(&mut NamedFiles)) -> Result<(), String> {
        let path = folders.repertoires().ok_or("There is no home folder to remember it in")?;
        let mut files = NamedFiles::load(folders)?;
        if files.version > FORMAT_VERSION {
            return Err(format!("{} is from a later Sideline", path.display()));
        }
        files.version = FORMAT_VERSION;
        change(&mut files);
        let bytes = serde_json::to_vec_pretty(&files).map_err(io::Error::from);
        let written = bytes.and_then(|bytes| Replacement::write(&path, &bytes));
        written.map_err(|error| format!("{}: {}", path.display(), describe(&error)))
    }

    pub fn of(&self, side: Color) -> &[PathBuf] {
        side.fold_wb(&self.white, &self.black)
    }

    pub fn side_of(&self, path: &Path) -> Option<Color> {
        Color::ALL.into_iter().find(|side| self.of(*side).iter().any(|it| is_same_file(it, path)))
    }

    /// A file is for one side, so it leaves the other's repertoire.
    pub fn add(&mut self, side: Color, path: &Path) {
        self.remove(path);
        side.fold_wb(&mut self.white, &mut self.black).push(absolute(path));
    }

    pub fn remove(&mut self, path: &Path) {
        for files in [&mut self.white, &mut self.black] {
            files.retain(|old| !is_same_file(old, path));
        }
    }

    pub fn has_reference(&self, path: &Path) -> bool {
        self.reference.as_ref().is_some_and(|it| is_same_file(it, path))
    }

    pub fn note_reference(&mut self, path: &Path) {
        self.reference = Some(absolute(path));
    }

    pub fn clear(&mut self, side: Color) {
        side.fold_wb(&mut self.white, &mut self.black).clear();
    }

    pub fn note_practice(&mut self, path: &Path, side: Option<Color>) {
        self.forget_practice(path);
        self.practised
            .push(Practised { path: absolute(path), side: side.map(|it| it.to_string()) });
    }

    pub fn forget_practice(&mut self, path: &Path) {
        self.practised.retain(|old| !is_same_file(&old.path, path));
    }

    pub fn has_practice(&self) -> bool {
        !(self.white.is_empty() && self.black.is_empty() && self.practised.is_empty())
    }

    /// The files that have been practised and are still there, but are in no repertoire.
    pub fn only_practised(&self) -> impl Iterator<Item = &Path> {
        let paths = self.practised.iter().rev().map(|it| it.path.as_path());
        paths.filter(|path| path.is_file() && self.side_of(path).is_none())
    }

    /// How a file is practised, if it is named or has been practised.
    pub fn terms(&self, path: &Path) -> Option<Terms> {
        self.side_of(path).map(Terms::repertoire).or_else(|| {
            let practised = self.practised.iter().find(|it| is_same_file(&it.path, path))?;
            let side = practised.side.as_ref().and_then(|side| side.parse().ok());
            Some(Terms { side, is_repertoire: false })
        })
    }
}

fn absolute(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.to_owned())
}
