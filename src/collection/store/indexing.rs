//! Filling the index: its first games at once, and the rest on every core, from the cache
//! wherever that has them.

use std::io::{self, Read, Write};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::index::Segment;
use super::kept_index::KeptIndex;
use super::{Bytes, Store, Stream, Wake};
use crate::collection::cache::SegmentKey;
use crate::collection::columns::{KeptRows, Translation};
use crate::collection::map_in_order;
use crate::collection::rows::Batch;
use crate::formats::{Block, Blocks, Format, describe};

const FIRST_SCREEN: Duration = Duration::from_millis(10);
const WAKE_INTERVAL: Duration = Duration::from_millis(80);

/// Indexing takes every core, but while keys come it leaves them all but one.
#[derive(Default)]
pub(super) struct Throttle {
    until: Mutex<Option<Instant>>,
    one_core: Mutex<()>,
}

impl Throttle {
    fn take_turn(&self) -> Option<MutexGuard<'_, ()>> {
        let until = (*self.until.lock().ok()?)?;
        (until > Instant::now()).then(|| self.one_core.lock().ok())?
    }
}

pub(super) enum Rows {
    Read(Batch),
    Kept(KeptRows),
}

/// A segment on its way from a worker to the index.
pub(super) struct Gathered {
    block: Block,
    rows: Rows,
    key: Option<SegmentKey>,
    is_ascii: bool,
}

/// Games that were read anew, and the kept segment that follows them, if one does.
struct Stretch {
    anew: Gathered,
    kept: Option<(usize, Gathered)>,
}

/// Why a way of indexing stops before the end of the file.
enum Stop {
    /// The kept segment at this place has been found again, so the next may follow it.
    Found(usize),
    /// The next games are not where they were expected.
    Lost,
    Failed(io::Error),
}

/// Records segments in the order of the file.
struct Indexer<'a> {
    store: &'a Arc<Store>,
    kept: Option<&'a KeptIndex>,
    translation: Option<Translation<'a>>,
    /// Tells from an offset how much is done, and of how much.
    share: &'a dyn Fn(u64) -> (usize, usize),
    wake: &'a Wake,
    woken: Instant,
    bytes_anew: u64,
}

impl Indexer<'_> {
    fn reached(&self) -> u64 {
        self.store.index().total_bytes
    }

    fn record(&mut self, gathered: Gathered) -> Result<(), Stop> {
        let (done, total) = (self.share)(gathered.block.offset);
        let is_trickle = gathered.block.is_before_pause;
        self.store.record(gathered, self.translation.as_mut()).map_err(Stop::Failed)?;
        if is_trickle || self.woken.elapsed() > WAKE_INTERVAL {
            self.woken = Instant::now();
            (self.wake)();
        }
        self.store.indexing.reach(done, total).map_err(Stop::Failed)
    }

    fn record_stretch(&mut self, Stretch { anew, kept }: Stretch) -> Result<(), Stop> {
        self.bytes_anew += anew.block.bytes.len() as u64;
        self.record(anew)?;
        let Some((place, found)) = kept else { return Ok(()) };
        self.record(found)?;
        Err(Stop::Found(place))
    }

    /// `blocks` go on where the index ends.
    fn index_all(&mut self, blocks: Blocks<impl Read + Send>) -> io::Result<()> {
        let first = self.reached();
        let mut outcome = self.index_by_guesses();
        if self.reached() == first && matches!(outcome, Err(Stop::Lost)) {
            outcome = self.index_in_turn(blocks);
        }
        loop {
            outcome = match outcome {
                Ok(()) => return Ok(()),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Found(place)) => {
                    self.take_kept(place + 1).and_then(|()| self.index_by_guesses())
                }
                Err(Stop::Lost) => {
                    let offset = self.reached();
                    let rest = Stream { store: Arc::clone(self.store), offset };
                    let blocks = Blocks::new(rest, self.store.reader.format);
                    self.index_in_turn(blocks.without_places().starting_at(offset))
                }
            };
        }
    }

    /// One thread at a time finds where games end, which any stream allows.
    fn index_in_turn(&mut self, blocks: Blocks<impl Read + Send>) -> Result<(), Stop> {
        let (store, kept) = (self.store, self.kept);
        let gather = |block| {
            let _turn = store.throttle.take_turn();
            store.gather_until_kept(block, kept)
        };
        map_in_order(blocks, gather, |stretch| self.record_stretch(stretch))
    }

    /// Lets each core start in mid-file, at a line that looks like a game's first. A guess counts
    /// only if the games before it end just there. The last games are never guessed.
    fn index_by_guesses(&mut self) -> Result<(), Stop> {
        let (store, kept) = (self.store, self.kept);
        let (Some(len), Format::Pgn) = (store.shared_len(), store.reader.format) else {
            return Err(Stop::Lost);
        };
        // A byte earlier, so that the line end before the first game is seen.
        let starts = self.reached().saturating_sub(1)..len.saturating_sub(Block::GUESS_READS);
        let guess = |start: u64| {
            let _turn = store.throttle.take_turn();
            let bytes = store.read(start..start + Block::GUESS_READS).ok()?;
            Block::guess(start, bytes).map(|block| store.gather_until_kept(block, kept))
        };
        map_in_order(starts.step_by(Block::GUESS_STEP), guess, |stretch| {
            let stretch = stretch.filter(|it| it.anew.block.offset == self.reached());
            self.record_stretch(stretch.ok_or(Stop::Lost)?)
        })?;
        Err(Stop::Lost)
    }

    /// Takes the kept segments from the place `first` on, for as long as the file still has them.
    fn take_kept(&mut self, first: usize) -> Result<(), Stop> {
        let (store, Some(kept)) = (self.store, self.kept) else { return Ok(()) };
        let places = (first..kept.keys.len()).scan(self.reached(), |offset, place| {
            let end = *offset + u64::from(kept.keys[place].whole.len);
            Some((place, std::mem::replace(offset, end)))
        });
        let verify = |(place, offset)| {
            let _turn = store.throttle.take_turn();
            kept.verify(store, place, offset)
        };
        match map_in_order(places, verify, |found| self.record(found.ok_or(Stop::Lost)?)) {
            Err(Stop::Lost) => Ok(()),
            outcome => outcome,
        }
    }
}

impl Store {
    /// Has indexing go gently for a while, so that the screen answers at once.
    pub fn throttle_for(&self, time: Duration) {
        *self.throttle.until.lock().unwrap_or_else(PoisonError::into_inner) =
            Some(Instant::now() + time);
    }

    /// `share` tells from an offset how much is done, and of how much.
    pub(super) fn start_indexing(
        self: &Arc<Store>,
        stream: impl Read + Send + 'static,
        share: impl Fn(u64) -> (usize, usize) + Send + 'static,
        wake: Wake,
    ) {
        let mut blocks = Blocks::new(stream, self.reader.format).without_places();
        let first = blocks.next().map_or(Ok(()), |block| self.record(self.gather(block), None));
        if first.is_err() || blocks.is_finished() {
            self.outcome.get_or_init(|| first.map_err(|error| describe(&error)));
            return;
        }
        self.throttle_for(FIRST_SCREEN);
        let store = Arc::clone(self);
        std::thread::spawn(move || {
            let is_shared = store.shared_len().is_some();
            let kept = is_shared.then(|| KeptIndex::open(&store)).flatten();
            let mut indexer = Indexer {
                store: &store,
                kept: kept.as_ref(),
                translation: kept.as_ref().map(|kept| Translation::new(&kept.dictionary)),
                share: &share,
                wake: &wake,
                woken: Instant::now(),
                bytes_anew: 0,
            };
            let outcome = indexer.index_all(blocks);
            let bytes_anew = indexer.bytes_anew;
            drop(indexer);
            drop(kept);
            store.bytes_anew.store(bytes_anew, Ordering::Relaxed);
            if outcome.is_ok() && is_shared {
                store.learn_digest();
                store.keep_index(bytes_anew);
            }
            store.outcome.get_or_init(|| outcome.map_err(|error| describe(&error)));
            wake();
        });
    }

    /// The file's checksum follows from those of its segments, which spares reading it again.
    fn learn_digest(&self) {
        let Bytes::Shared(file, version) = &self.bytes else { return };
        let mut whole = crc32fast::Hasher::new();
        let index = self.index();
        for segment in &index.segments {
            let Some(SegmentKey { whole: part, .. }) = segment.key else { return };
            whole.combine(&crc32fast::Hasher::new_with_initial_len(part.crc32, part.len.into()));
        }
        file.alone(|file| version.learn_digest(file, index.total_bytes, whole.finalize()));
    }

    /// How far the splitter may have looked to end a game at `offset`. `None` past the file's end.
    pub(super) fn sequel_end(&self, offset: u64) -> Option<u64> {
        let len = self.shared_len().filter(|len| *len >= offset)?;
        Some(len.min(offset + Block::LOOKAHEAD))
    }

    fn key_of(&self, block: &Block) -> Option<SegmentKey> {
        let first_game = block.pieces().next().filter(|_| !block.is_oversized)?;
        let end = block.offset + block.bytes.len() as u64;
        let sequel = match self.bytes {
            Bytes::Shared(..) => self.read(end..self.sequel_end(end)?).ok()?,
            // Their index is not kept, as they have to be unpacked anyway.
            Bytes::Spooled(_) | Bytes::Fixed(_) => Vec::new(),
        };
        Some(SegmentKey::of(&block.bytes, first_game.bytes.len(), &sequel))
    }

    fn gather_until_kept(&self, mut block: Block, kept: Option<&KeptIndex>) -> Stretch {
        let kept = kept.and_then(|kept| kept.find_in(self, &mut block));
        Stretch { anew: self.gather(block), kept }
    }

    pub(super) fn gather(&self, block: Block) -> Gathered {
        let mut batch = Batch::default();
        batch.rows.reserve(block.pieces().count());
        for piece in block.pieces().filter(|piece| piece.number.is_some()) {
            let len = if block.is_oversized { 64 << 10 } else { piece.bytes.len() };
            batch.add(&self.reader, &piece.bytes[..len]);
        }
        let key = self.key_of(&block);
        self.gathered(block, Rows::Read(batch), key)
    }

    pub(super) fn gathered(&self, block: Block, rows: Rows, key: Option<SegmentKey>) -> Gathered {
        let is_ascii = block.bytes.is_ascii();
        // Yield to the input thread.
        std::thread::yield_now();
        Gathered { block, rows, key, is_ascii }
    }

    /// Kept rows need the `translation` of their dictionary.
    pub(super) fn record(
        &self,
        Gathered { block, rows, key, is_ascii }: Gathered,
        translation: Option<&mut Translation>,
    ) -> io::Result<()> {
        if let Bytes::Spooled(file) = &self.bytes {
            file.at_offset(block.offset, |mut file| file.write_all(&block.bytes))?;
        }
        let mut index = self.index.write().unwrap_or_else(PoisonError::into_inner);
        let first_row = index.len();
        index.total_bytes = block.offset + block.bytes.len() as u64;
        for piece in block.pieces() {
            let end = block.offset + (piece.start + piece.bytes.len()) as u64;
            match piece.number {
                Some(_) => index.ends.push(end),
                None if block.is_oversized => index.ends.raise_last(end),
                None => {}
            }
        }
        if index.encoding.is_none() && !block.is_oversized && !is_ascii {
            let first = block.pieces().find(|piece| !piece.bytes.is_ascii());
            index.encoding = first.map(|piece| self.reader.decoder.decode(piece.bytes).encoding);
        }
        match (rows, translation) {
            (Rows::Read(batch), _) => index.columns.extend(&batch),
            (Rows::Kept(rows), Some(translation)) => index.columns.extend_kept(rows, translation),
            (Rows::Kept(_), None) => unreachable!("kept rows come with their dictionary"),
        }
        let (rows, bytes) = (first_row..index.len(), block.offset..index.total_bytes);
        if !rows.is_empty() || !bytes.is_empty() {
            index.segments.push(Segment { rows, bytes, key });
        }
        self.counted.store(index.len(), Ordering::Release);
        block.error.map_or(Ok(()), Err)
    }
}
