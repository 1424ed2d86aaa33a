//! State, commands and keymap.

pub mod board_style;
pub mod theme;
