//! The games that a command acts on: the current one, the marked ones, or all that are shown.

use super::jobs::Task;
use super::{Editor, Outcome, Screen};
use crate::collection::{GameId, Progress, Snapshot};
use crate::game::Change;

const MOST_READ_AT_ONCE: usize = 100;

/// Some games of a file. Naming all of them may have to wait for the index.
pub(super) struct Choice {
    pub games: Snapshot,
    ids: Option<Vec<GameId>>,
}

impl Choice {
    pub fn ids(&self, progress: &Progress) -> Outcome<Vec<GameId>> {
        Ok(self.ids.clone().map_or_else(|| self.games.ids(progress), Ok)?)
    }
}

impl Editor {
    /// The marked games in the list, else just the current one.
    pub(super) fn marked_or_current(&self) -> Outcome<Vec<GameId>> {
        match self.screen {
            Screen::List if !self.list.marked.is_empty() => {
                Ok(self.list.marked.iter().copied().collect())
            }
            _ => Ok(vec![self.cursor.game.ok_or("There is no game here")?]),
        }
    }

    /// Edits games as one step, and then lets `tell` know how many have changed.
    /// Many are first read on a worker.
    pub(super) fn edit_games(
        &mut self,
        ids: Vec<GameId>,
        change: impl Fn(&mut Change) + Send + 'static,
        tell: impl FnOnce(&mut Editor, usize) + Send + 'static,
    ) -> Outcome {
        let spot =
            if ids == self.cursor.game.as_slice() { self.editable_spot() } else { self.spot() }?;
        let apply = move |editor: &mut Editor, ids: &[GameId]| {
            let changed = editor.file.edit_each(ids, spot, change)?;
            editor.mend_cursor();
            editor.leave_deleted_moves();
            tell(editor, changed);
            Ok(())
        };
        if ids.len() <= MOST_READ_AT_ONCE {
            return apply(self, &ids);
        }
        let games = self.file.snapshot();
        let read = move |progress: &Progress| Ok((games.preload(&ids, progress)?, ids));
        self.jobs.spawn(Task::Read, read, |editor, (games, ids)| {
            editor.file.preload(games);
            apply(editor, &ids)
        });
        Ok(())
    }

    /// The current game; in the list the marked games, else those shown.
    pub(super) fn choice(&self) -> Outcome<Choice> {
        self.ensure_rows()?;
        let ids = match self.screen {
            Screen::List if self.list.marked.is_empty() && self.cursor.game.is_some() => {
                self.list.rows.clone()
            }
            _ => Some(self.marked_or_current()?),
        };
        Ok(Choice { games: self.file.snapshot(), ids })
    }
}
