//! `:export`: some games into a new file.

use std::path::{Path, PathBuf};

use super::opening::ensure_ordinary;
use super::saving::tell_written;
use crate::collection::Progress;
use crate::editor::document::DocumentId;
use crate::editor::jobs::Task;
use crate::editor::selection::Selection;
use crate::editor::{Editor, Failure, Outcome, Screen};
use crate::formats::{Format, counted, describe};
use crate::game::{Game, NodeId};
use crate::publish::{self, Edition};

/// The tab in which `path` is open, unless that is the current one, which is an error.
pub fn other_tab(editor: &Editor, path: &Path) -> Outcome<Option<DocumentId>> {
    ensure_ordinary(path)?;
    let open = editor.tabs.find(path).filter(|id| editor.tabs.tab_of(*id).is_some());
    if open == Some(editor.document().id) {
        return Err(format!("{} is the open file; name another", path.display()).into());
    }
    Ok(open)
}

pub fn not_written(path: &Path, error: &std::io::Error) -> Failure {
    format!("{} is not written: {}", path.display(), describe(error)).into()
}

pub fn export(
    editor: &mut Editor,
    path: PathBuf,
    mut edition: Edition,
    is_forced: bool,
) -> Outcome {
    let format = Format::for_export(&path).map_err(|why| why.to_string())?;
    edition.check(format).map_err(|why| why.to_string())?;
    if other_tab(editor, &path)?.is_some() {
        return Err(format!(
            "{} is open in another tab; :append NAME adds games to it",
            path.display()
        )
        .into());
    }
    if path.exists() && !is_forced {
        let command = if edition.worksheet { "worksheet" } else { "export" };
        return Err(format!("{} exists; :{command}! NAME writes over it", path.display()).into());
    }
    let cursor = (editor.screen() == Screen::Game).then_some(editor.node());
    let lists_positions = editor.file().format().is_positions();
    let pick = move |game: &Game| match cursor {
        Some(node) => node,
        None if lists_positions => NodeId::ROOT,
        None => game.line_end(NodeId::ROOT),
    };
    if format.is_published() {
        // One game is seen as on the screen, where the user's own side may be at the bottom.
        let (view, game) = (editor.view(), editor.game());
        let is_turned = match cursor.is_some() || format.is_picture() {
            true => view.bottom(game) != game.tags.orientation(),
            false => view.is_flipped,
        };
        edition.flip ^= is_turned && !edition.worksheet;
        edition.set_source(Path::new(&editor.file().name));
        return publish(editor, Selection::of(editor)?, (path, format), edition, pick);
    }
    let (selection, name) = (Selection::of(editor)?, path.display().to_string());
    let work = move |progress: &Progress| {
        let ids = selection.ids(progress)?;
        let written = selection.games.write_new(&ids, (&path, format), Some(&pick), progress);
        written.map_err(|error| not_written(&path, &error))
    };
    editor.spawn(editor.document().id, Task::Export, work, move |editor, written| {
        let noun = if format.is_positions() { "position" } else { "game" };
        tell_written(
            editor,
            format!("Exported {} to {name}", counted(written.games, noun)),
            &written,
        );
        Ok(())
    });
    Ok(())
}

pub fn publish(
    editor: &mut Editor,
    selection: Selection,
    (path, format): (PathBuf, Format),
    edition: Edition,
    pick: impl Fn(&Game) -> NodeId + Send + Sync + 'static,
) -> Outcome {
    let name = path.display().to_string();
    // In the list too, a picture is of the game at the cursor.
    let only = editor.view().cursor.game.filter(|_| format.is_picture());
    let has_more = editor.screen() == Screen::Game
        && editor.file().len() > 1
        && only.is_none()
        && !selection.is_whole();
    let work = move |progress: &Progress| {
        let ids = only.map_or_else(|| selection.ids(progress), |id| Ok(vec![id]))?;
        let press = publish::press(format, &edition).ok_or("This format has no pages")?;
        let written = selection.games.publish(&ids, (&path, format), press, &pick, progress);
        written.map_err(|error| not_written(&path, &error))
    };
    editor.spawn(
        editor.document().id,
        Task::Export,
        work,
        move |editor, (written, [contents, remark])| {
            let advice = if has_more { "; from the list it takes several games" } else { "" };
            tell_written(editor, format!("Exported {contents} to {name}{advice}"), &written);
            if !remark.is_empty() {
                editor.notice.add(remark);
            }
            Ok(())
        },
    );
    Ok(())
}
