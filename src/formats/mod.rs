//! Bytes to games and back: PGN, PCN, FEN and EPD.

pub mod epd;
pub mod fen;
pub mod pcn;
pub mod pgn;
mod problem;

pub use problem::{Level, Problem, Reading};
