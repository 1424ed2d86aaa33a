//! Noticing that another program has changed the file, and reading it again.

use std::time::{Duration, Instant};

use super::open_collection;
use crate::collection::{Disk, GameId, Progress, Stamp};
use crate::editor::cursor::Route;
use crate::editor::jobs::Task;
use crate::editor::modes::Mode;
use crate::editor::{Editor, Outcome};
use crate::game::Tags;

pub const POLL_INTERVAL: Duration = Duration::from_millis(400);

/// How far from its old place the current game is looked for in a changed file.
const FARTHEST_SHIFT: usize = 5000;

impl Editor {
    /// Says whether there is anything new to show.
    pub(in crate::editor) fn watch_disk(&mut self) -> bool {
        let store = self.file.store();
        if store.is_indexed() && !std::mem::replace(&mut self.safekeeping.has_checked_index, true) {
            if let Some(why) = store.failure().filter(|_| store.is_intact()) {
                self.warn(format!("{} could not be read to its end: {why}", self.file.name));
            }
            return true;
        }
        if self.safekeeping.next_poll > Instant::now() {
            return false;
        }
        self.safekeeping.next_poll = Instant::now() + POLL_INTERVAL;
        self.poll_disk()
    }

    pub fn poll_disk(&mut self) -> bool {
        let is_busy = !matches!(self.mode, Mode::Browse)
            || self.jobs.is_exclusive()
            || self.jobs.is_running(Task::Review);
        let (disk, now) = (self.file.disk(), self.file.path.as_deref().and_then(Stamp::at));
        if is_busy || disk == Disk::Same || self.safekeeping.handled == Some(now) {
            return false;
        }
        // A file that differs from one poll to the next is still being written.
        let is_at_rest = std::mem::replace(&mut self.safekeeping.polled, now) == now;
        let is_empty = now.is_none_or(|stamp| stamp.len == 0);
        if !is_at_rest && (is_empty || self.file.is_modified()) {
            return false;
        }
        self.safekeeping.handled = Some(now);
        let outcome = match (disk, self.file.is_modified()) {
            (Disk::Missing, _) => {
                self.warn(format!("{} is gone from the disk; :w writes it again", self.file.name));
                Ok(())
            }
            (_, false) => self.read_again(false, |_| Ok(())),
            // Our handle no longer gives the old bytes, so the edits move to the new ones.
            _ if !self.file.store().is_intact() && !is_empty => self.read_again(true, |editor| {
                if editor.file.has_conflict {
                    editor.warn(editor.conflict_advice());
                }
                Ok(())
            }),
            _ => {
                self.warn(self.conflict_advice());
                Ok(())
            }
        };
        self.report(outcome);
        true
    }

    /// Reads the file as it is now, and keeps the cursor on its game and move.
    pub(in crate::editor) fn read_again(
        &mut self,
        keeps_edits: bool,
        then: impl FnOnce(&mut Editor) -> Outcome + Send + 'static,
    ) -> Outcome {
        let path = self.file.path.clone().ok_or("These games have no file to read again")?;
        if !keeps_edits && !path.is_file() {
            return Err(format!("{} is not on the disk; :w writes it", self.file.name).into());
        }
        let keeps_edits = keeps_edits && self.file.is_modified();
        let changes = if keeps_edits { self.file.unsaved(None)? } else { Vec::new() };
        let options = self.file.options.clone();
        let work = move |progress: &Progress| {
            let file = open_collection(&path, &options)?;
            file.store().wait_for_index(progress)?;
            let placed = keeps_edits.then(|| file.snapshot().place(changes, true, progress));
            Ok((file, placed.transpose()?.unwrap_or_default()))
        };
        self.jobs.spawn(Task::Read, work, move |editor, (mut file, placed)| {
            file.adopt(placed)?;
            (file.has_conflict, file.wants_format) = (file.is_modified(), editor.file.wants_format);
            let number = editor.cursor.game.map_or(1, |id| editor.file.number(id));
            let tags = editor.game().tags.clone();
            let route = Route::to(editor.game(), editor.cursor.node);
            editor.file = file;
            editor.forget_games();
            if let Some(id) = editor.find_again(&tags, number) {
                editor.select(id);
                editor.cursor.node = route.follow(editor.game());
            }
            editor.write_journal();
            then(editor)
        });
        Ok(())
    }

    /// The nearest game with the same names, or else the one at the same place.
    fn find_again(&self, tags: &Tags, number: usize) -> Option<GameId> {
        let is_same = |id: &GameId| {
            let found = self.file.summary(*id);
            let names = ["White", "Black", "Event", "Round", "Date", "ChapterName"];
            names.iter().all(|name| found.known(name) == tags.known(name))
        };
        let last = self.file.len();
        let near = (0..FARTHEST_SHIFT).flat_map(|by| [number + by, number.saturating_sub(by)]);
        let found = near.chain([last]).filter_map(|place| self.file.numbered(place)).find(is_same);
        found.or_else(|| self.file.numbered(number.min(last)))
    }
}
