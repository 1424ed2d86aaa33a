//! The line at the bottom: a command, a search in a game, or the list's filter.

use super::field::Field;
use crate::editor::command::Invocation;
use crate::editor::view::Filter;
use crate::settings::theme::Theme;

pub enum Purpose {
    /// With the theme to go back to after a preview.
    Command(Box<Theme>),
    Search,
    /// With the filter to go back to.
    Filter(Filter),
    /// A query for the games of the gaps.
    Games,
    Answer(Request),
}

/// A question whose answer ends the argument of a command.
pub struct Request {
    pub question: String,
    /// What Enter does, for the hint.
    pub does: &'static str,
    pub begun: Invocation,
}

pub struct Completion {
    /// The whole line that it makes.
    pub line: String,
    pub label: String,
    pub help: &'static str,
}

pub struct Prompt {
    pub purpose: Purpose,
    pub field: Field,
    /// The games that the command would take, in words.
    pub subject: Option<String>,
    pub completions: Vec<Completion>,
    pub selected: Option<usize>,
    /// What is wrong with the query so far.
    pub complaint: Option<String>,
    /// How many lines back in the history.
    pub recalled: usize,
    /// The text has changed since the completions were made.
    pub is_changed: bool,
    /// Nothing has been typed yet, so the old filter still holds.
    pub is_untouched: bool,
    /// The query narrows the old filter, and does not replace it.
    pub is_within: bool,
    /// What stays of the line if the first key begins another name than the one offered.
    pub before_offer: Option<String>,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Prompt {
        Prompt {
            is_changed: !matches!(purpose, Purpose::Search),
            is_untouched: text.is_empty(),
            purpose,
            field: Field::new(text),
            subject: None,
            completions: Vec::new(),
            selected: None,
            complaint: None,
            recalled: 0,
            is_within: false,
            before_offer: None,
        }
    }

    /// A command line that begins with `text`.
    pub fn command(theme: &Theme, text: &str) -> Prompt {
        let text = if text.is_empty() { String::new() } else { format!("{text} ") };
        Prompt::new(Purpose::Command(Box::new(theme.clone())), &text)
    }

    /// A command line with a name that Enter accepts and typing replaces.
    pub fn offering(theme: &Theme, command: &str, name: &str) -> Prompt {
        let bare = Prompt::command(theme, command);
        let before = bare.field.text();
        Prompt { field: Field::new(&format!("{before}{name}")), before_offer: Some(before), ..bare }
    }

    /// With an answer that Enter accepts and typing replaces.
    pub fn asking(
        question: impl Into<String>,
        does: &'static str,
        begun: Invocation,
        usual: &str,
    ) -> Prompt {
        let purpose = Purpose::Answer(Request { question: question.into(), does, begun });
        Prompt { before_offer: Some(String::new()), ..Prompt::new(purpose, usual) }
    }

    pub fn fill_in(&mut self, selected: Option<usize>) {
        self.selected = selected;
        if let Some(completion) = selected.and_then(|at| self.completions.get(at)) {
            self.field = Field::new(&completion.line);
        }
    }

    /// Goes `by` lines further back among the `earlier` ones.
    pub fn recall(&mut self, earlier: &[String], by: isize) {
        self.recalled = self.recalled.saturating_add_signed(by).min(earlier.len());
        self.field = Field::new(earlier.get(earlier.len() - self.recalled).map_or("", |line| line));
        self.is_changed = true;
    }
}
