//! The event loop, raw mode, signals, clipboard and the outside editor.

pub mod graphics;
