//! Questions that take a yes or a no.

use super::Next;
use crate::collection::{Orphan, Placement};
use crate::editor::files::Afterwards;
use crate::editor::{Editor, Key, Outcome};
use crate::formats::counted;

pub enum Question {
    Quit,
    /// What editors that died left, each with its changes placed in this file.
    Recover(Vec<(Orphan, Vec<Placement>)>),
}

impl Question {
    /// Its title and its text.
    pub fn wording(&self, editor: &Editor) -> (&'static str, String) {
        let name = &editor.file.name;
        match self {
            Question::Quit => ("Unsaved changes", format!("Save {name} before you quit? (y/n)")),
            Question::Recover(offers) => {
                let games = counted(offers.iter().map(|(_, placed)| placed.len()).sum(), "game");
                let text = format!("Recover the unsaved changes to {games} of {name}? (y/n)");
                ("Sideline did not end normally", text)
            }
        }
    }

    /// Each key, and what it does.
    pub fn answers(&self) -> [(&'static str, &'static str); 3] {
        match self {
            Question::Quit => {
                [("y", "save and quit"), ("n", "quit without saving"), ("Esc", "stay")]
            }
            Question::Recover(_) => [("y", "recover"), ("n", "discard"), ("Esc", "ask next time")],
        }
    }

    pub(super) fn press(&mut self, editor: &mut Editor, key: Key) -> Outcome<Next> {
        let outcome = match (self, key) {
            (_, Key::ESC | Key::INTERRUPT) => Ok(()),
            (Question::Quit, Key::Char('y' | 'Y')) if editor.file.path.is_none() => {
                editor.run("command-line wq")
            }
            (Question::Quit, Key::Char('y' | 'Y')) => editor.save(false, Afterwards::Quit),
            (Question::Quit, Key::Char('n' | 'N')) => editor.run("quit!"),
            (Question::Recover(offers), Key::Char('y' | 'Y')) => {
                editor.recover(std::mem::take(offers))
            }
            (Question::Recover(offers), Key::Char('n' | 'N')) => {
                offers.drain(..).for_each(|(orphan, _)| orphan.discard());
                Ok(())
            }
            _ => return Ok(Next::Stay),
        };
        editor.report(outcome);
        Ok(Next::Close)
    }
}
