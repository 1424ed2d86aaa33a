//! Seeded property tests. Named cases are in `tests/command_line`.

mod dialect;
mod properties;
mod random;
