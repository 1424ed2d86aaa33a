//! The games that a command acts on: the current one, the marked ones, or all that are shown.

use std::io;
use std::sync::Arc;

use super::document::DocumentId;
use super::jobs::Task;
use super::{Editor, Outcome, Screen};
use crate::collection::{Collection, GameId, MOST_IN_MEMORY, Progress, Snapshot};
use crate::game::Change;

/// Some games of a file. Naming all of them may have to wait for the index.
pub struct Selection {
    pub games: Snapshot,
    ids: Option<Vec<GameId>>,
}

impl Selection {
    /// The current game; in the list the marked games, else those shown.
    pub fn of(editor: &Editor) -> Outcome<Selection> {
        ensure_rows(editor)?;
        let view = editor.view();
        let ids = match view.screen {
            Screen::List if view.list.marked.is_empty() && view.cursor.game.is_some() => {
                view.list.rows().map(<[GameId]>::to_vec)
            }
            _ => Some(marked_or_current(editor)?),
        };
        Ok(Selection { games: editor.file().snapshot(), ids })
    }

    pub fn whole(file: &Collection) -> Selection {
        Selection { games: file.snapshot(), ids: None }
    }

    pub fn these(file: &Collection, ids: Vec<GameId>) -> Selection {
        Selection { games: file.snapshot(), ids: Some(ids) }
    }

    pub fn is_whole(&self) -> bool {
        self.ids.is_none()
    }

    pub fn ids(&self, progress: &Progress) -> Outcome<Vec<GameId>> {
        Ok(self.ids.clone().map_or_else(|| self.games.ids(progress), Ok)?)
    }
}

pub fn ensure_rows(editor: &Editor) -> Outcome {
    if editor.document().is_filtering() {
        return Err("The list is still being searched".into());
    }
    Ok(())
}

/// The marked games in the list, in the order of the file, else just the current one.
pub fn marked_or_current(editor: &Editor) -> Outcome<Vec<GameId>> {
    let view = editor.view();
    match view.screen {
        Screen::List if !view.list.marked.is_empty() => {
            let mut ids = Vec::from_iter(view.list.marked.iter().copied());
            editor.file().sort_by_place(&mut ids);
            Ok(ids)
        }
        _ => Ok(vec![view.cursor.game.ok_or("There is no game here")?]),
    }
}

/// Prepares a step for `count` games of the current file and has `take` take it: for a few at
/// once, for more after a job, during which the file cannot change.
pub fn in_two_phases<T: Send + 'static>(
    editor: &mut Editor,
    count: usize,
    prepare: impl FnOnce(&Snapshot, &Progress) -> io::Result<T> + Send + 'static,
    take: impl FnOnce(&mut Editor, DocumentId, T) -> Outcome + Send + 'static,
) -> Outcome {
    let (document, games) = (editor.document().id, editor.file().snapshot());
    if count <= MOST_IN_MEMORY {
        return take(editor, document, prepare(&games, &Progress::default())?);
    }
    let work = move |progress: &Progress| match prepare(&games, progress) {
        _ if progress.is_cancelled() => Ok(None),
        prepared => Ok(Some(prepared?)),
    };
    editor.spawn(document, Task::Edit, work, move |editor, prepared| match prepared {
        Some(prepared) => take(editor, document, prepared),
        None => {
            editor.notice.say("Cancelled; nothing has changed");
            Ok(())
        }
    });
    Ok(())
}

/// Edits games of the current file as one step, and then has `tell` word how many have changed.
/// `change` may be tried on a game more than once.
pub fn edit_games(
    editor: &mut Editor,
    ids: Vec<GameId>,
    change: impl Fn(&mut Change) + Send + Sync + 'static,
    tell: impl FnOnce(usize) -> String + Send + 'static,
) -> Outcome {
    let (view, file) = editor.tabs.current_mut();
    let spot = if ids == view.cursor.game.as_slice() {
        view.cursor.editable_spot(file)
    } else {
        view.cursor.spot()
    }?;
    if ids.len() <= MOST_IN_MEMORY {
        let changed = file.edit_each(&ids, spot, change)?;
        view.recover_from_edits(file);
        editor.notice.say(tell(changed));
        return Ok(());
    }
    let (change, count) = (Arc::new(change), ids.len());
    let on_worker = Arc::clone(&change);
    let prepare =
        move |games: &Snapshot, progress: &_| games.prepare_edits(&ids, &*on_worker, progress);
    in_two_phases(editor, count, prepare, move |editor, document, edit| {
        let (view, file) = editor.tabs.pair_mut(document)?;
        let changed = file.apply_edits(edit, view.cursor.spot().unwrap_or(spot), &*change)?;
        view.recover_from_edits(file);
        editor.notice.say(tell(changed));
        Ok(())
    })
}
