//! Spaced repetition of a repertoire's positions, or of puzzles, by FSRS.
//!
//! All that is stored is the [`Log`] of answers. The [`Memory`] is worked out from it, a [`Deck`]
//! says which cards a file has and which are due, and a [`Sitting`] leads through them.

mod agenda;
mod day;
mod deck;
mod log;
mod memory;
mod sitting;

pub use agenda::{Forecast, Load};
pub use day::Day;
pub use deck::{Deck, Limits, Tally};
pub use log::{Card, Event, Log, Record};
pub use memory::{Memory, Standing};
pub use sitting::Sitting;
