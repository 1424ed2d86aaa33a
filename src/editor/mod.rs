//! State, commands and keymap.
