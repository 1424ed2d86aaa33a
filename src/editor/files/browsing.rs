//! Finding game files: for completing a name, and for the picker.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::recent::recent_files;
use crate::collection::Progress;
use crate::editor::Editor;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker};
use crate::formats::{ChessBase, Format, pgn};
use crate::settings::{shown_path, typed_path};

/// Bounds the search of a folder as large as a home or a whole disk.
const MOST_ENTRIES: usize = 50_000;

pub fn paths(_: &Editor, typed: &str) -> Vec<String> {
    let (folder, begun) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |slash| slash + 1));
    let entries = typed_path(if folder.is_empty() { "." } else { folder }).read_dir();
    let offer = |entry: std::fs::DirEntry| {
        let (name, path) = (entry.file_name().into_string().ok()?, entry.path());
        let end = if path.is_dir() { "/" } else { is_game_file(&path).then_some("")? };
        (!name.starts_with('.') || begun.starts_with('.')).then(|| format!("{folder}{name}{end}"))
    };
    let mut names: Vec<String> =
        entries.into_iter().flatten().flatten().take(2000).filter_map(offer).collect();
    names.sort();
    names
}

/// `first`, and then the names with `mark` and 2, 3… before the extension.
pub fn numbered(first: &Path, mark: &str) -> impl Iterator<Item = PathBuf> {
    let stem = first.file_stem().unwrap_or_default().to_string_lossy();
    let extension = first.extension().unwrap_or_default().to_string_lossy();
    let other = move |copy| first.with_file_name(format!("{stem}{mark}{copy}.{extension}"));
    std::iter::once(first.to_owned()).chain((2..).map(other))
}

pub fn free_path(usual: &Path, mark: &str) -> PathBuf {
    numbered(usual, mark).find(|path| !path.exists()).unwrap_or_default()
}

fn is_game_file(path: &Path) -> bool {
    Format::of_path(path).is_some()
        || Format::is_archive(path)
        || ChessBase::of_path(path).is_some()
}

/// Most TOML, JSON and archives have nothing to do with chess.
fn holds_games(path: &Path) -> bool {
    match Format::of_path(path) {
        Some(format) if format.is_document() => {
            let is_small =
                path.metadata().is_ok_and(|found| found.is_file() && found.len() < 4 << 20);
            is_small && std::fs::read_to_string(path).is_ok_and(|text| text.contains("plies"))
        }
        Some(_) => true,
        None if ChessBase::of_path(path).is_some() => true,
        None if path.extension().is_none() => begins_with_a_tag(path),
        None => Format::is_archive(path) && path.to_string_lossy().to_lowercase().contains("pgn"),
    }
}

/// As a file does that was saved under a bare name. Opening a named pipe would wait for a writer.
fn begins_with_a_tag(path: &Path) -> bool {
    let mut head = Vec::new();
    path.is_file()
        && File::open(path).and_then(|it| it.take(256).read_to_end(&mut head)).is_ok()
        && matches!(pgn::outline(&head).tags, Range { start: 0, end: 1.. })
}

/// The game files under the current folder, the nearest first.
fn files_below(progress: &Progress) -> Vec<PathBuf> {
    let (mut folders, mut files, mut seen) = (VecDeque::from([PathBuf::from(".")]), Vec::new(), 0);
    while let Some(folder) =
        folders.pop_front().filter(|_| seen < MOST_ENTRIES && !progress.is_cancelled())
    {
        let mut entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().collect();
        entries.sort_by_key(std::fs::DirEntry::file_name);
        seen += entries.len();
        for entry in entries.iter().filter(|e| !e.file_name().to_string_lossy().starts_with('.')) {
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => folders.push_back(entry.path()),
                _ => files.extend(holds_games(&entry.path()).then(|| entry.path())),
            }
        }
    }
    files
}

/// Offers the recent files at once, and those below the current folder as they are found.
pub fn pick_file(editor: &mut Editor, title: &str, action: fn(PathBuf) -> Action) {
    let item = move |path: PathBuf, aside: &str| Item {
        aside: aside.to_owned(),
        ..Item::new(shown_path(&path), action(path))
    };
    let open = editor.file().path.as_ref().and_then(|path| path.canonicalize().ok());
    let mut recent = recent_files(&editor.folders);
    recent.retain(|path| Some(path) != open.as_ref());
    let items = recent.iter().map(|path| item(path.clone(), "recent")).collect();
    editor.mode = Mode::Picker(Picker { awaits_files: true, ..Picker::new(title, items, 0) });
    let search = move |progress: &Progress| {
        let is_new = |path: &PathBuf| {
            path.canonicalize().is_ok_and(|full| !recent.contains(&full) && Some(full) != open)
        };
        Ok(files_below(progress).into_iter().filter(is_new).map(|path| item(path, "")).collect())
    };
    editor.spawn(editor.document().id, Task::Suggest, search, |editor, items| {
        if let Mode::Picker(picker) = &mut editor.mode
            && std::mem::take(&mut picker.awaits_files)
        {
            picker.extend(items);
        }
        Ok(())
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_without_an_extension_is_known_by_its_first_tag() {
        let folder = tempfile::tempdir().unwrap();
        let holds = |(name, text): (&str, String)| {
            std::fs::write(folder.path().join(name), text).unwrap();
            holds_games(&folder.path().join(name))
        };
        assert_eq!(
            [("prep", pgn::export(&Default::default())), ("LICENSE", "GPL".into())].map(holds),
            [true, false]
        );
    }
}
