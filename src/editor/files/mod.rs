//! The open file's life: opening, saving, changes by other programs, and recovery.

mod exporting;
mod opening;
mod recent;
mod recovery;
mod saving;
mod watching;

use std::time::Instant;

pub use opening::open_collection;
pub use recent::recent_files;
pub use saving::Afterwards;

use crate::collection::{Journal, Stamp};

pub struct Safekeeping {
    journal: Option<Journal>,
    /// The state of the file, and the comment being typed, that the journal has.
    journaled: (u64, Option<String>),
    pub journal_due: Option<Instant>,
    pub next_poll: Instant,
    /// Another program's version of the file, as the last poll saw it.
    polled: Option<Stamp>,
    /// The version that has been dealt with, or that the user has been told of.
    handled: Option<Option<Stamp>>,
    has_checked_index: bool,
}

impl Default for Safekeeping {
    fn default() -> Safekeeping {
        Safekeeping {
            journal: None,
            journaled: (0, None),
            journal_due: None,
            next_poll: Instant::now() + watching::POLL_INTERVAL,
            polled: None,
            handled: None,
            has_checked_index: false,
        }
    }
}
