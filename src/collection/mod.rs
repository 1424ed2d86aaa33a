//! A file of games: its index, queries over it, its edits and their history, safe saving,
//! changes by other programs, and recovery. How the games are stored is private.

mod atomic;
mod cache;
mod catalogue;
mod columns;
mod compose;
mod duplicates;
mod excerpts;
mod facts;
mod fingerprint;
mod game_set;
mod games;
mod handle;
mod heap;
mod held;
mod history;
mod names;
mod parallel;
mod pattern;
mod players;
mod positions;
mod problems;
mod publishing;
mod query;
mod recovery;
mod reload;
mod row_finder;
mod rows;
mod saving;
mod search;
mod snapshot;
mod sort;
mod spelling;
mod splice;
mod stamp;
mod store;
mod symbols;
mod target;
#[cfg(test)]
mod tests;
mod twins;
mod version;

#[cfg(test)]
pub use atomic::rename_over;
pub use atomic::{Replacement, flush};
pub use cache::Cache;
pub use catalogue::Catalogue;
pub use columns::Column;
pub use compose::Written;
pub use duplicates::{Duplicates, Richness, mainline_hash};
pub use excerpts::{Excerpt, LineCounter};
pub use facts::Facts;
pub use game_set::{GameSet, ScopedGames};
pub use games::{
    Collection, Disk, GameId, OpenOptions, Placement, Rearrangement, Rebased, Renumbering, Travel,
};
pub use held::MOST_IN_MEMORY;
pub use history::{Distance, Spot, Subject};
pub use names::{Names, contains_folded, name_words};
pub use parallel::{Progress, map_in_order};
pub use players::Players;
pub use positions::{PackedMove, Visit, Visits, is_analysis};
pub use query::{ME, PLAYER_KEYS, Query, TERMS, TagCensus, WHO_AM_I, fold, start_of_last_term};
pub use recovery::{Journal, Orphan, OrphanListing};
pub use reload::{Edits, NewVersion, Reloaded};
pub use saving::{Save, SaveRefusal, append};
pub use search::Sifted;
pub use snapshot::{Snapshot, Source};
pub use sort::round_order;
pub use stamp::{Stamp, is_same_file};
pub use store::Wake;
pub use target::Target;
pub use twins::Twin;
