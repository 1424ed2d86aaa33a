//! Sideline reads, edits and writes chess games.

pub mod analysis;
pub mod editor;
pub mod formats;
pub mod game;
pub mod terminal;
pub mod ui;
