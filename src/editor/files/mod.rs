//! A document's life: opening, saving, changes by other programs, recovery, and closing.

pub mod appending;
pub mod browsing;
pub mod closing;
pub mod exporting;
pub mod opening;
pub mod practised;
pub mod recent;
pub mod recovery;
pub mod reference;
pub mod reloading;
pub mod repertoire;
pub mod saving;
