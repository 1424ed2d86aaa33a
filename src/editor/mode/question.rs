//! Questions that take a yes or a no.

use crate::collection::{Orphan, Placement};
use crate::editor::command::Invocation;
use crate::editor::study::Errand;

pub enum Topic {
    Quit,
    Close,
    /// What editors that died left, each with its changes placed in the current file.
    Recover(Vec<(Orphan, Placement)>),
    /// A command that would edit marked games which the filter hides.
    HiddenMarks(Invocation),
    /// A command that would end a review, by quitting or by closing its file.
    Reviewing(Invocation),
    /// A way into a chapter whose start forbids castling.
    Castling(Errand),
}

pub struct Question {
    pub topic: Topic,
    pub text: String,
}

impl Question {
    pub fn title(&self) -> &'static str {
        match self.topic {
            Topic::Quit | Topic::Close => "Unsaved changes",
            Topic::Recover(_) => "Sideline did not end normally",
            Topic::HiddenMarks(_) => "Hidden games",
            Topic::Reviewing(_) => "Review",
            Topic::Castling(_) => "No castling",
        }
    }

    /// Each key, and what it does.
    pub fn answers(&self) -> &'static [(&'static str, &'static str)] {
        match self.topic {
            Topic::Quit => &[("y", "save and quit"), ("n", "quit without saving"), ("Esc", "stay")],
            Topic::Close => {
                &[("y", "save and close"), ("n", "close without saving"), ("Esc", "stay")]
            }
            Topic::Recover(_) => &[("y", "recover"), ("n", "discard"), ("Esc", "ask next time")],
            Topic::Reviewing(_) => &[("y", "stop it"), ("n", "let it go on")],
            Topic::Castling(_) => &[("y", "allow castling"), ("n", "change nothing")],
            Topic::HiddenMarks(_) => {
                &[("y", "go on, with all marked games"), ("n", "change nothing")]
            }
        }
    }
}
