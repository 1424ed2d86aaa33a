//! Widgets that draw the state and change nothing.

pub mod board;
pub mod colour;
