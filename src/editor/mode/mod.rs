//! What keys go to when they do not run commands: fields, forms, pickers and questions.
//! This is their state; `input/` has what their keys do.

mod comment;
mod drawing;
mod field;
mod help;
mod move_entry;
mod picker;
mod prompt;
mod question;
mod report;
pub mod rows;
mod setup;
mod tag_form;

pub use comment::CommentEditor;
pub use drawing::Drawing;
pub use field::{Field, fuzzy_order};
pub use help::{Help, HelpEntry, HelpSearch};
pub use move_entry::{MoveEntry, without_number};
pub use picker::{Action, Item, Picker};
pub use prompt::{Completion, Prompt, Purpose};
pub use question::{Question, Topic};
pub use report::{ReportBookmark, ReportScreen, RowKey, RowPlace};
pub use setup::SetupForm;
pub use tag_form::{Entry, SharedTags, TagForm, TagRow, folded};

#[derive(Default)]
pub enum Mode {
    #[default]
    Browse,
    Moves(MoveEntry),
    Training(MoveEntry),
    Comment(CommentEditor),
    Drawing(Drawing),
    Tags(TagForm),
    Prompt(Prompt),
    Picker(Picker),
    Question(Question),
    Setup(SetupForm),
    Help(Help),
    Report(Box<ReportScreen>),
}

impl Mode {
    pub fn can_cover_report(&self) -> bool {
        matches!(self, Mode::Picker(_) | Mode::Prompt(_))
    }

    /// The text that is being typed.
    pub fn field(&self) -> Option<&Field> {
        match self {
            Mode::Moves(entry) | Mode::Training(entry) => Some(&entry.field),
            Mode::Comment(comment) => Some(&comment.field),
            Mode::Drawing(drawing) => Some(&drawing.field),
            Mode::Tags(form) => form.entry.as_ref().map(|entry| &entry.field),
            Mode::Prompt(prompt) => Some(&prompt.field),
            Mode::Picker(picker) => Some(&picker.field),
            Mode::Report(_) => None,
            Mode::Setup(form) => form.field.as_ref(),
            Mode::Help(help) => help.search.as_ref().map(|search| &search.field),
            Mode::Browse | Mode::Question(_) => None,
        }
    }
}
