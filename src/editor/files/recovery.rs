//! Writing unsaved edits to the journal, and offering those that an earlier editor left.

use std::time::{Duration, Instant};

use super::Safekeeping;
use crate::collection::{Journal, Orphan, Placement, Progress};
use crate::editor::jobs::Task;
use crate::editor::modes::{Mode, Question};
use crate::editor::{Editor, Failure, Outcome, Screen};

/// Long enough to gather a burst of keys, and well within the second that is promised.
const JOURNAL_DELAY: Duration = Duration::from_millis(200);

impl Editor {
    pub(super) fn start_journal(&mut self) {
        let post = self.jobs.postman(None);
        let complain = move |why: String| post(Box::new(|_| Err(why.into())));
        let start = |folder: std::path::PathBuf| {
            Journal::start(&folder, self.file.path.as_deref(), complain)
        };
        let journal = self.folders.recovery().map(start);
        self.safekeeping = Safekeeping { journal, ..Safekeeping::default() };
    }

    /// Removes the recovery data.
    pub(super) fn close_journal(&mut self) {
        if let Some(journal) = self.safekeeping.journal.take() {
            journal.write(Vec::new(), None);
        }
    }

    fn journal_state(&self) -> (u64, Option<String>) {
        let draft = match &self.mode {
            Mode::Comment(comment) => comment.changed_text(),
            _ => None,
        };
        (self.file.state(), draft)
    }

    pub(in crate::editor) fn keep_journal(&mut self) {
        match self.safekeeping.journal_due {
            Some(due) if due <= Instant::now() => self.write_journal(),
            None if self.journal_state() != self.safekeeping.journaled => {
                self.safekeeping.journal_due = Some(Instant::now() + JOURNAL_DELAY);
            }
            _ => {}
        }
    }

    /// A comment that is still being typed counts as an edit.
    pub(super) fn write_journal(&mut self) {
        (self.safekeeping.journaled, self.safekeeping.journal_due) = (self.journal_state(), None);
        let draft = match &self.mode {
            Mode::Comment(comment) => self.cursor.game.zip(comment.drafted_game(self)),
            _ => None,
        };
        let has_changes = self.file.is_modified() || draft.is_some();
        let changes = if has_changes { self.file.unsaved(draft) } else { Ok(Vec::new()) };
        match (changes, &self.safekeeping.journal) {
            (Ok(changes), Some(journal)) => journal.write(changes, self.file.stamp()),
            (Err(error), _) => {
                self.warn(format!("Recovery data cannot be kept: {}", Failure::from(error).0));
            }
            _ => {}
        }
    }

    /// Writes the journal, and returns a function that waits until it is on disk.
    pub fn secure_journal(&mut self) -> impl FnOnce() -> bool + Send + use<> {
        self.write_journal();
        let confirmation = self.safekeeping.journal.as_ref().map(Journal::confirmation);
        move || confirmation.is_some_and(|confirm| confirm())
    }

    pub(super) fn look_for_orphans(&mut self) {
        let Some(folder) = self.folders.recovery() else { return };
        let mut orphans = Vec::new();
        for found in Orphan::all(&folder, self.file.path.as_deref()) {
            found.map_or_else(|why| self.warn(why), |orphan| orphans.push(orphan));
        }
        if orphans.is_empty() {
            return;
        }
        let (games, stamp) = (self.file.snapshot(), self.file.stamp());
        let place = move |progress: &Progress| {
            let mut offers = Vec::new();
            for orphan in orphans {
                let placed = orphan.place(&games, stamp, progress)?;
                // An editor may die between saving and removing its journal.
                if placed.is_empty() { orphan.discard() } else { offers.push((orphan, placed)) }
            }
            Ok(offers)
        };
        self.jobs.spawn(Task::Read, place, |editor, offers| {
            if !offers.is_empty() {
                editor.mode = Mode::Question(Question::Recover(offers));
                editor.drop_input_unless_yes();
            }
            Ok(())
        });
    }

    pub(in crate::editor) fn recover(&mut self, offers: Vec<(Orphan, Vec<Placement>)>) -> Outcome {
        let (orphans, placed): (Vec<_>, Vec<_>) = offers.into_iter().unzip();
        let mut first = None;
        for placed in placed {
            first = first.or(self.replacing_blank(|editor| Ok(editor.file.adopt(placed)?))?);
        }
        if let Some(id) = first {
            self.cursor.game = None;
            self.select(id);
            self.screen = Screen::Game;
        }
        // The old data goes only once ours is on disk.
        let is_secured = self.secure_journal();
        let hand_over = move |_: &Progress| {
            if is_secured() {
                orphans.into_iter().for_each(Orphan::discard);
            }
            Ok(())
        };
        self.jobs.spawn(Task::Read, hand_over, |editor, ()| {
            editor.say("Recovered; :w saves the changes, and undo takes them back");
            Ok(())
        });
        Ok(())
    }
}
