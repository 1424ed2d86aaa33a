//! The help: how far it is scrolled, and the search in it.

use super::field::Field;
use crate::editor::command::Invocation;

#[derive(Default)]
pub struct Help {
    pub top: usize,
    pub page: usize,
    pub search: Option<HelpSearch>,
}

#[derive(Default)]
pub struct HelpSearch {
    pub field: Field,
    /// The best first.
    pub found: Vec<HelpEntry>,
    pub selected: usize,
    /// If what is typed is a sign of the screen.
    pub sign_meaning: Option<&'static str>,
}

pub struct HelpEntry {
    pub invocation: Invocation,
    pub keys: Vec<String>,
    /// `in the list` or `in a game`, for a command of the other screen.
    pub elsewhere: &'static str,
}

impl HelpEntry {
    /// As it is typed.
    pub fn line(&self) -> String {
        match self.invocation.is_bare() {
            true => self.invocation.command.synopsis(),
            false => format!(":{}", self.invocation.line()),
        }
    }
}
