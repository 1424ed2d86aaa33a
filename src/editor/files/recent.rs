//! Recent files, the game and move at which each was left, and its folds.

use std::fs;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::collection::{Collection, Progress, Replacement};
use crate::editor::document::DocumentId;
use crate::editor::jobs::Task;
use crate::editor::seek::seek;
use crate::editor::view::{Folds, Route, View};
use crate::editor::{Editor, Outcome, Screen};
use crate::settings::Folders;

const FORMAT_VERSION: u32 = 1;
const MOST_FILES: usize = 100;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Recent {
    version: u32,
    /// The latest first.
    files: Vec<Bookmark>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Bookmark {
    path: PathBuf,
    game: usize,
    route: Route,
    is_in_game: bool,
    is_flipped: bool,
    /// By the number of their game. The first release neither writes nor minds them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    folds: Vec<(usize, Folds)>,
}

impl Recent {
    /// Nothing here is worth a message, so a damaged list is an empty one.
    fn load(folders: &Folders) -> Recent {
        let bytes = folders.recent().and_then(|path| fs::read(path).ok());
        bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    fn save(&self, folders: &Folders) -> Option<()> {
        let path = folders.recent().filter(|_| self.version <= FORMAT_VERSION)?;
        Replacement::write(&path, &serde_json::to_vec(self).ok()?).ok()
    }
}

/// Those that are still there, the latest first.
pub fn recent_files(folders: &Folders) -> Vec<PathBuf> {
    let paths = Recent::load(folders).files.into_iter().map(|bookmark| bookmark.path);
    paths.filter(|path| path.is_file()).collect()
}

fn bookmarked_path(file: &Collection) -> Option<PathBuf> {
    file.path.as_ref()?.canonicalize().ok().filter(|path| path.to_str().is_some())
}

pub fn set_bookmark(view: &View, file: &Collection, folders: &Folders) {
    let Some(path) = bookmarked_path(file) else { return };
    let mut recent = Recent::load(folders);
    recent.version = recent.version.max(FORMAT_VERSION);
    recent.files.retain(|old| old.path != path);
    recent.files.truncate(MOST_FILES - 1);
    let bookmark = Bookmark {
        path,
        game: view.cursor.game.map_or(1, |id| file.number(id)),
        route: Route::to(view.cursor.game_in(file), view.cursor.node),
        is_in_game: view.screen == Screen::Game,
        is_flipped: view.is_flipped,
        folds: view.all_folds(file).into_iter().map(|(id, it)| (file.number(id), it)).collect(),
    };
    recent.files.insert(0, bookmark);
    recent.save(folders);
}

pub fn return_to_bookmark(editor: &mut Editor, document: DocumentId) {
    let Some(bookmark) = bookmark_of(editor, document) else { return };
    if bookmark.is_in_game
        && bookmark.game > 1
        && document == editor.document().id
        && editor.notice.get().is_none()
    {
        editor.notice.say("This is where you left off");
    }
    // The file may have become shorter, and then opens as a new one does.
    let _ = seek(editor, document, Task::Bookmark, bookmark.game, move |view, file| {
        view.cursor.node = bookmark.route.follow(view.cursor.game_in(file));
        view.is_flipped = bookmark.is_flipped;
        fold_as_before(view, file, bookmark.folds);
        if bookmark.is_in_game {
            view.screen = Screen::Game;
        }
    });
}

fn bookmark_of(editor: &Editor, document: DocumentId) -> Option<Bookmark> {
    let path = bookmarked_path(&editor.tabs.get(document).ok()?.file)?;
    Recent::load(&editor.folders).files.into_iter().find(|old| old.path == path)
}

fn fold_as_before(
    view: &mut View,
    file: &Collection,
    folds: impl IntoIterator<Item = (usize, Folds)>,
) {
    for (number, folds) in folds {
        if let Some(id) = file.numbered(number) {
            view.restore_folds(file, id, folds);
        }
    }
}

/// For a tab that is opened at another place than its bookmark, which would then lose them.
pub fn restore_folds(editor: &mut Editor, document: DocumentId) -> Outcome {
    let Some(Bookmark { folds, .. }) =
        bookmark_of(editor, document).filter(|it| !it.folds.is_empty())
    else {
        return Ok(());
    };
    let games = editor.tabs.get(document)?.file.snapshot();
    let wait = move |progress: &Progress| Ok(games.ids(progress)?);
    editor.spawn(document, Task::Folds, wait, move |editor, _| {
        let (view, file) = editor.tabs.pair_mut(document)?;
        fold_as_before(view, file, folds);
        Ok(())
    });
    Ok(())
}
