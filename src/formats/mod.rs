//! Bytes to games and back: PGN, PCN, FEN and EPD.

mod problem;

pub use problem::{Level, Problem, Reading};
