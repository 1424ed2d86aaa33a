//! PGN: finding games in bytes, reading them however they are written, and export format.
//!
//! `outline` finds a game's parts. Plain movetext goes to pgn-reader (`plain`), or if it is only
//! moves, the quicker way of `bare`. All else is split by `tokens`, and `repair` has `walk` try it
//! in each alphabet that may fit. Every way feeds the one tree `builder`.

mod bare;
mod builder;
mod header;
mod marker;
mod outline;
mod plain;
mod read;
mod repair;
mod shortcut;
mod spacing;
mod tag;
#[cfg(test)]
mod tests;
mod tokens;
mod walk;
mod write;

pub use bare::replay_bare;
pub use outline::{Outline, outline};
pub use read::{read, read_header, surroundings};
pub use repair::read_line_from;
pub use tag::RawTag;
pub use write::{Detail, export, export_into};

use super::Reading;

/// One game may be this large. Past that, it is copied and not read.
pub const MAX_GAME_BYTES: usize = 64 << 20;
pub const MAX_VARIATION_DEPTH: usize = 10_000;

/// Reads every game of a text that is already decoded and in memory.
pub fn games(mut text: &str) -> impl Iterator<Item = Reading> {
    std::iter::from_fn(move || {
        let (one, rest) = text.split_at(outline(text.as_bytes()).end);
        text = rest;
        (!one.is_empty()).then(|| read(one))
    })
}
