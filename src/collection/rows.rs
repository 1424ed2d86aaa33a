//! The list's columns for a batch of games, gathered on a worker.

use super::Column;
use super::columns::COUNT;
use crate::formats::pgn::{TagScanner, TagValue};
use crate::formats::{Format, Reader};

const SCANNER: TagScanner<COUNT> = TagScanner::new(Column::TAGS);

/// A value of up to 15 bytes and its length, or the place of a longer one in its batch.
/// Short ones are hashed and compared without a look at any text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell([u64; 2]);

const LONG: u64 = 0xff << 56;

impl Cell {
    pub const EMPTY: Cell = Cell([0; 2]);

    #[inline]
    pub fn bits(self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    /// `None` for a value that is too long for one.
    #[inline]
    pub fn short(value: TagValue) -> Option<Cell> {
        let bits = value.packed()? | (value.bytes().len() as u128) << 120;
        Some(Cell([bits as u64, (bits >> 64) as u64]))
    }

    /// A long value is added to `long_texts`.
    #[inline(always)]
    fn of(value: TagValue, long_texts: &mut Vec<u8>) -> Cell {
        if let Some(cell) = Cell::short(value) {
            return cell;
        }
        let start = long_texts.len();
        long_texts.extend_from_slice(value.bytes());
        Cell([start as u64, LONG | value.bytes().len() as u64])
    }

    pub fn short_text(self) -> impl Iterator<Item = u8> {
        let bytes = self.bits().to_le_bytes();
        bytes.into_iter().take(bytes[15].into())
    }
}

/// The columns of one PGN game, unless its tags need the reader.
pub fn scan_columns(bytes: &[u8]) -> Option<[&[u8]; COUNT]> {
    let mut row = [&b""[..]; COUNT];
    SCANNER.scan(bytes, |column, value| row[column] = value.bytes()).then_some(row)
}

/// The column values of some games.
#[derive(Default)]
pub struct Batch {
    long_texts: Vec<u8>,
    pub rows: Vec<[Cell; COUNT]>,
}

impl Batch {
    pub fn add(&mut self, reader: &Reader, bytes: &[u8]) {
        let Batch { long_texts, rows } = self;
        let row = rows.push_mut([Cell::EMPTY; COUNT]);
        let is_scanned = reader.format == Format::Pgn
            && SCANNER.scan(bytes, |column, value| row[column] = Cell::of(value, long_texts));
        if !is_scanned {
            let tags = reader.read_tags(bytes);
            *row = Column::TAGS
                .map(|name| Cell::of(TagValue::of(tags.get(name).unwrap_or("")), long_texts));
        }
    }

    /// `None` for a cell that holds its own text.
    #[inline]
    pub fn long_text(&self, Cell([start, len]): Cell) -> Option<&[u8]> {
        (len >= LONG).then(|| &self.long_texts[start as usize..][..(len - LONG) as usize])
    }
}
