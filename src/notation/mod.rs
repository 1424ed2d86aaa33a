//! A game as text for a reader: how moves are spelled, and the tree as blocks and rows.

pub mod article;
pub mod dossier;
pub mod figures;
mod flow;
mod matches;
mod moments;
mod outline;
mod quoted_moves;
pub mod repertoire;
pub mod report;
mod rgb;
mod rows;
pub mod shapes;
mod style;
pub mod words;

pub use flow::{Cell, Row, Tone, wrap};
pub use matches::{Match, Stretch, matches_at, stretches};
pub use outline::{Block, Outline, reading_order};
pub use rgb::Rgb;
pub use rows::Typesetter;
pub use style::{Notation, Sign, clock, full_result, score};
