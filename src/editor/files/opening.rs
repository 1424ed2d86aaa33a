//! Opening a file, and leaving it.

use std::path::{Path, PathBuf};

use crate::collection::{Collection, OpenOptions};
use crate::editor::jobs::Task;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::describe;
use crate::game::Game;

pub fn open_collection(path: &Path, options: &OpenOptions) -> Outcome<Collection> {
    Collection::open(path, options)
        .map_err(|error| format!("{}: {}", path.display(), describe(&error)).into())
}

/// Reading a pipe or a device could wait for ever, or take the user's keys.
pub(super) fn ensure_ordinary(path: &Path) -> Outcome {
    let is_special = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    match is_special || path == Path::new("-") {
        true => Err(format!("{} is no ordinary file", path.display()).into()),
        false => Ok(()),
    }
}

impl Editor {
    /// Shows a file that has just been opened: at a new game, at a game's number, or where it
    /// was left.
    pub(in crate::editor) fn arrive(
        &mut self,
        new: Option<Game>,
        number: Option<usize>,
    ) -> Outcome {
        self.start_journal();
        let is_whole = self.file.store().is_indexed();
        self.screen = if is_whole && self.file.len() <= 1 { Screen::Game } else { Screen::List };
        match (new, number) {
            (new, None | Some(1)) if is_whole && self.file.len() == 0 => {
                let id = self.file.add_first(new.unwrap_or_default());
                self.select(id);
                let key = self.key_for("enter-moves");
                self.say(format!("A new game: {key} enters moves"));
            }
            (Some(game), _) => self.add_games(vec![game])?,
            (None, Some(number)) => {
                self.seek(Task::Seek, number, |editor| editor.screen = Screen::Game)?
            }
            (None, None) => {
                self.select_row(0);
                self.return_to_bookmark();
            }
        }
        self.look_for_orphans();
        Ok(())
    }

    pub(in crate::editor) fn open(&mut self, path: PathBuf, is_forced: bool) -> Outcome {
        if self.file.is_modified() && !is_forced {
            return Err("There are unsaved changes; :w saves them, :e! NAME drops them".into());
        }
        ensure_ordinary(&path)?;
        let options = self.file.options.clone();
        let open = move |_: &_| open_collection(&path, &options);
        self.jobs.spawn(Task::Read, open, |editor, file| {
            editor.leave_file();
            editor.file = file;
            editor.forget_games();
            editor.list = Default::default();
            editor.cursor.is_flipped = false;
            editor.arrive(None, None)
        });
        Ok(())
    }

    /// The user has saved the edits, or has chosen to drop them.
    fn leave_file(&mut self) {
        self.set_bookmark();
        self.close_journal();
    }

    pub(in crate::editor) fn quit(&mut self) {
        self.leave_file();
        self.jobs.cancel(|_| true);
        self.has_quit = true;
    }

    /// For an end that the user did not choose: unsaved edits stay, to be recovered.
    pub fn abandon(&mut self) {
        if !self.has_quit {
            self.write_journal();
            self.safekeeping.journal = None;
            self.set_bookmark();
        }
    }
}
