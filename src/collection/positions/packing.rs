//! Packing the stored games when they are first searched, or fetching them from the cache.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use super::chunk::Chunk;
use crate::collection::cache::{Content, FileCache};
use crate::collection::heap::release_freed_memory;
use crate::collection::store::{Segment, Store};
use crate::collection::{GameId, GameSet, Progress, Snapshot, Source, map_in_order};

/// Up to so many games of a large file are packed by themselves, to spare reading the rest.
const MOST_PACKED_APART: usize = 20_000;
/// So many games come from the cache in the time that one takes to pack.
const FETCHED_PER_PACKED: usize = 50;

/// Filled at the first search. A cancelled one leaves its chunks for the next.
#[derive(Default)]
pub struct Positions {
    /// One for each segment of the index.
    chunks: Arc<Vec<Chunk>>,
    /// How much of the file was packed here, and not found in the cache.
    pub bytes_anew: u64,
    /// The few games that were last asked for, while the whole file has not been.
    apart: (GameSet, Vec<Chunk>),
}

impl Positions {
    /// Chunks that hold at least the stored games of `scope`. The index must be complete.
    pub(super) fn packed(
        &mut self,
        stored: &Snapshot,
        scope: Option<&GameSet>,
        progress: &Progress,
    ) -> io::Result<&[Chunk]> {
        let store = &*stored.store;
        let missing = store.index().segments[self.chunks.len()..].to_vec();
        let games: usize = missing.iter().map(|segment| segment.rows.len()).sum();
        let is_kept = || store.cache.as_ref().is_some_and(|cache| cache.has(Content::Moves));
        let is_few = |count| {
            count < MOST_PACKED_APART.min(games / 4)
                && (count < games / FETCHED_PER_PACKED || !is_kept())
        };
        if let Some(few) = scope.filter(|it| is_few(it.len())) {
            if !few.stored().all(|id| self.apart.0.contains(id)) {
                let pack = |chunk: &mut Chunk, id, source: Source| chunk.pack(store, id, &source);
                let mut chunks = Vec::new();
                stored.fold(&Vec::from_iter(few.stored()), progress, pack, |chunk| {
                    chunks.push(chunk);
                    Ok(())
                })?;
                self.apart = (few.clone(), chunks);
            }
            return Ok(&self.apart.1);
        }
        if !missing.is_empty() {
            self.apart = Default::default();
            // Not at the end of indexing, where it would hold a key up.
            release_freed_memory();
            self.add(store, &missing, progress)?;
            self.keep(store);
        }
        Ok(&self.chunks)
    }

    fn add(&mut self, store: &Store, segments: &[Segment], progress: &Progress) -> io::Result<()> {
        let archive = store.cache.as_ref().and_then(|cache| cache.open(Content::Moves));
        let places: HashMap<_, _> = archive.iter().flat_map(|it| it.keys().zip(0..)).collect();
        let kept = |segment: &Segment| {
            let record = archive.as_ref()?.record(*places.get(&segment.key?)?)?;
            Chunk::decode(&record, segment.rows.clone())
        };
        let chunk_of = |segment: &Segment| -> io::Result<(Chunk, u64)> {
            if let Some(chunk) = kept(segment) {
                return Ok((chunk, 0));
            }
            let mut chunk = Chunk::default();
            store.for_each_in(segment, |row, stored| {
                chunk.pack(store, GameId::stored(row), &Source::Stored(stored));
            })?;
            Ok((chunk.of_rows_from(segment.rows.start), segment.bytes.end - segment.bytes.start))
        };
        let (chunks, total) = (Arc::make_mut(&mut self.chunks), store.index().segments.len());
        map_in_order(segments.iter(), chunk_of, |packed| {
            let (chunk, bytes_anew) = packed?;
            chunks.push(chunk);
            self.bytes_anew += bytes_anew;
            // Once all is packed it must be kept, however late a cancellation comes.
            if chunks.len() < total { progress.reach(chunks.len(), total) } else { Ok(()) }
        })
    }

    fn keep(&self, store: &Store) {
        let index = store.index();
        let is_wanted = |it: &&FileCache| it.is_worth_writing(self.bytes_anew, index.total_bytes);
        let Some(cache) = store.cache.as_ref().filter(is_wanted) else { return };
        let keys = Vec::from_iter(index.segments.iter().map(|segment| segment.key));
        let chunks = Arc::clone(&self.chunks);
        cache.write(Content::Moves, move |archive| {
            let mut record = Vec::new();
            for (key, chunk) in keys.into_iter().zip(chunks.iter()) {
                let Some(key) = key else { continue };
                record.clear();
                chunk.encode(&mut record);
                archive.add(key, &record)?;
            }
            Ok(())
        });
    }
}
