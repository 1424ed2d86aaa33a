//! What keys go to when they do not run commands: fields, forms, pickers and questions.

mod comment;
mod field;
pub mod help;
mod moves;
pub mod picker;
mod prompt;
mod question;
mod setup;
mod tag_form;

pub use comment::CommentEditor;
pub use field::Field;
pub use moves::MoveEntry;
pub use prompt::{Prompt, Purpose};
pub use question::Question;
pub use setup::SetupForm;
pub use tag_form::{Entry, TagForm};

use super::{Editor, Key, Outcome};

#[derive(Default)]
pub enum Mode {
    #[default]
    Browse,
    Moves(MoveEntry),
    Training(MoveEntry),
    Comment(CommentEditor),
    Tags(TagForm),
    Prompt(Prompt),
    Picker(picker::Picker),
    Question(Question),
    Setup(SetupForm),
    Help(help::Help),
}

/// Whether a mode goes on after a key. After an error it does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Stay,
    Close,
}

impl Mode {
    /// The text that is being typed.
    pub fn field(&self) -> Option<&Field> {
        match self {
            Mode::Moves(entry) | Mode::Training(entry) => Some(&entry.field),
            Mode::Comment(comment) => Some(&comment.field),
            Mode::Tags(form) => form.entry.as_ref().map(|entry| &entry.field),
            Mode::Prompt(prompt) => Some(&prompt.field),
            Mode::Picker(picker) => Some(&picker.field),
            Mode::Setup(form) => form.field.as_ref(),
            Mode::Browse | Mode::Question(_) | Mode::Help(_) => None,
        }
    }
}

impl Editor {
    /// Lends the mode the editor. A mode that a command opens meanwhile takes its place.
    fn in_mode(&mut self, act: impl FnOnce(&mut Mode, &mut Editor) -> Outcome<Next>) -> Outcome {
        let mut mode = std::mem::take(&mut self.mode);
        let next = act(&mut mode, self);
        if !matches!(next, Ok(Next::Close)) && matches!(self.mode, Mode::Browse) {
            self.mode = mode;
        }
        next.map(drop)
    }

    pub(super) fn press_in_mode(&mut self, key: Key) -> Outcome {
        self.in_mode(|mode, editor| match mode {
            Mode::Browse => Ok(Next::Stay),
            Mode::Moves(entry) => entry.press(editor, key),
            Mode::Training(entry) => entry.press_in_training(editor, key),
            Mode::Comment(comment) => comment.press(editor, key),
            Mode::Tags(form) => form.press(editor, key),
            Mode::Prompt(prompt) => prompt.press(editor, key),
            Mode::Picker(picker) => picker.press(editor, key),
            Mode::Question(question) => question.press(editor, key),
            Mode::Setup(form) => form.press(editor, key),
            Mode::Help(help) => Ok(help.press(key)),
        })
    }

    pub(super) fn paste_in_mode(&mut self, text: &str) -> Outcome {
        self.in_mode(|mode, editor| {
            match mode {
                Mode::Comment(comment) => comment.paste(text),
                Mode::Tags(form) => form.paste(text),
                Mode::Prompt(prompt) => prompt.paste(editor, text),
                Mode::Picker(picker) => picker.paste(editor, text),
                Mode::Setup(form) => form.paste(text)?,
                Mode::Training(entry) => entry.field.insert(text),
                _ => {}
            }
            Ok(Next::Stay)
        })
    }

    pub(super) fn click_in_mode(&mut self, item: usize) -> Outcome {
        self.in_mode(|mode, editor| match mode {
            Mode::Tags(form) => form.click(editor, item),
            Mode::Picker(picker) => Ok(picker.choose(editor, item)),
            Mode::Prompt(prompt) => Ok(prompt.click(item)),
            _ => Ok(Next::Stay),
        })
    }
}

/// Moves a selection among `len` rows, and stops at either end.
fn step(selected: usize, by: isize, len: usize) -> usize {
    selected.saturating_add_signed(by).min(len.saturating_sub(1))
}

/// Moves a selection that may be none around `len` rows.
fn cycle(selected: Option<usize>, by: isize, len: usize) -> Option<usize> {
    let from = selected.map_or(if by > 0 { -1 } else { 0 }, |row| row as isize);
    (len > 0).then(|| (from + by).rem_euclid(len as isize) as usize)
}
