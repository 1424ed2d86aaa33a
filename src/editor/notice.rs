//! Messages to the user.

use std::io;

use super::Editor;
use crate::formats::describe;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    News,
    Warning,
    Error,
}

/// It stays until the next key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub weight: Weight,
    pub text: String,
}

/// Why a command did nothing, in words for the user.
#[derive(Debug)]
pub struct Failure(pub String);

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<String> for Failure {
    fn from(text: String) -> Failure {
        Failure(text)
    }
}

impl From<&str> for Failure {
    fn from(text: &str) -> Failure {
        Failure(text.to_owned())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure(describe(&error))
    }
}

impl Editor {
    pub fn say(&mut self, text: impl Into<String>) {
        self.notify(Weight::News, text.into());
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notify(Weight::Warning, text.into());
    }

    pub fn report(&mut self, outcome: Outcome) {
        if let Err(Failure(text)) = outcome {
            self.notify(Weight::Error, text);
        }
    }

    /// News gives way to later news, but a warning that the user has yet to see stays.
    fn notify(&mut self, weight: Weight, text: String) {
        self.notice = Some(match self.notice.take() {
            Some(old) if old.text.contains(&text) => old,
            Some(old) if old.weight > Weight::News => {
                Notice { weight: weight.max(old.weight), text: format!("{}. {text}", old.text) }
            }
            _ => Notice { weight, text },
        });
    }
}
