//! A file of games: its index, queries over it, its edits, safe saving and recovery.

mod atomic;
mod columns;
mod compose;
mod games;
mod history;
mod origin;
mod parallel;
mod positions;
mod query;
mod recovery;
mod rows;
mod search;
mod snapshot;
mod sort;
mod splice;
mod stamp;
mod store;
mod target;
#[cfg(test)]
mod tests;

pub use atomic::Replacement;
pub use columns::Column;
pub use compose::{Written, append};
pub use games::{Collection, Disk, GameId, OpenOptions};
pub use history::Spot;
pub use origin::{Placement, Unsaved};
pub use parallel::{Progress, map_in_order};
pub use positions::PackedMove;
pub use query::{Query, fold};
pub use recovery::{Journal, Orphan};
pub use snapshot::{Snapshot, Source};
pub use sort::round_order;
pub use stamp::Stamp;
pub use store::{Store, Wake};
pub use target::Target;
