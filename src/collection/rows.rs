//! Picking the list's columns out of games' bytes, on a worker. This sets the pace of opening a
//! large file, so usual tags are read here, sixteen bytes at a time.

use super::Column;
use super::columns::COUNT;
use crate::formats::pgn::{Outline, RawTag};
use crate::formats::{Format, Reader};
use crate::game::Date;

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

    pub fn short_text(self) -> impl Iterator<Item = u8> {
        let bytes = self.bits().to_le_bytes();
        bytes.into_iter().take(bytes[15].into())
    }
}

/// The column values of some games.
#[derive(Default)]
pub struct Batch {
    long_texts: Vec<u8>,
    pub rows: Vec<[Cell; COUNT]>,
}

/// For each column, how its tag begins (`[Event "`), and the length of that.
const OPENINGS: [(u128, usize); COUNT] = {
    let (mut openings, mut column) = ([(0, 0); COUNT], 0);
    while column < COUNT {
        let (name, mut bytes) = (Column::ALL[column].tag().as_bytes(), [0; 16]);
        (bytes[0], bytes[name.len() + 1], bytes[name.len() + 2]) = (b'[', b' ', b'"');
        bytes.split_at_mut(1).1.split_at_mut(name.len()).0.copy_from_slice(name);
        openings[column] = (u128::from_le_bytes(bytes), name.len() + 3);
        column += 1;
    }
    openings
};

impl Batch {
    pub fn add(&mut self, reader: &Reader, bytes: &[u8]) {
        let mut row = [Cell::EMPTY; COUNT];
        // Anything odd is left to the real reader, so that the list agrees with the game.
        if reader.format != Format::Pgn || self.read_usual(bytes, &mut row).is_none() {
            let tags = reader.read_tags(bytes);
            row = Column::ALL.map(|column| {
                let value = tags.get(column.tag()).unwrap_or("").as_bytes();
                self.cell(value, value.len())
            });
        }
        self.rows.push(row);
    }

    /// `None` unless the tags are regular and the columns ASCII, with a date and a known result.
    #[inline]
    fn read_usual(&mut self, bytes: &[u8], row: &mut [Cell; COUNT]) -> Option<()> {
        let (mut rest, mut expected, mut has_result) = (bytes, 0, false);
        let mut tags_end = 0;
        while rest.first() == Some(&b'[') {
            let head = word(rest);
            let opens = |column: &usize| keep(head, OPENINGS[*column].1) == OPENINGS[*column].0;
            let len = match (expected..COUNT).find(opens).or_else(|| (0..expected).find(opens)) {
                Some(column) => {
                    let onward = &rest[OPENINGS[column].1..];
                    let (value, after) = onward.split_at(plain_len(onward));
                    after.strip_prefix(b"\"]")?;
                    if column == Column::Date as usize {
                        str::from_utf8(value).ok().filter(|date| Date::is_standard(date))?;
                    } else if column == Column::Result as usize {
                        has_result = matches!(value, b"1-0" | b"0-1" | b"1/2-1/2");
                    }
                    (row[column], expected) = (self.cell(onward, value.len()), column + 1);
                    rest.len() - after.len() + 2
                }
                None => {
                    let is_other =
                        |tag: &RawTag| tag.is_regular && Column::of_tag(tag.name).is_none();
                    RawTag::at(rest, 0).filter(is_other)?.end
                }
            };
            tags_end = bytes.len() - rest.len() + len;
            rest = rest[len..].trim_ascii_start();
        }
        // More tags may follow a comment or an odd space, but not a move number.
        if !rest.first().is_none_or(u8::is_ascii_digit) {
            let mut last_end = 0;
            Outline::scan_tags(bytes, |tag| last_end = tag.end);
            (last_end == tags_end).then_some(())?;
        }
        has_result.then_some(())
    }

    /// The first `len` of `bytes`.
    #[inline]
    fn cell(&mut self, bytes: &[u8], len: usize) -> Cell {
        if len < 16 {
            let bits = keep(word(bytes), len) | (len as u128) << 120;
            return Cell([bits as u64, (bits >> 64) as u64]);
        }
        let start = self.long_texts.len();
        self.long_texts.extend_from_slice(&bytes[..len]);
        Cell([start as u64, LONG | len as u64])
    }

    /// `None` for a cell that holds its own text.
    #[inline]
    pub fn long_text(&self, Cell([start, len]): Cell) -> Option<&[u8]> {
        (len >= LONG).then(|| &self.long_texts[start as usize..][..(len - LONG) as usize])
    }
}

/// The first 16 bytes, filled up with zeros.
#[inline]
fn word(bytes: &[u8]) -> u128 {
    let padded = || bytes.iter().rev().fold(0, |word, byte| word << 8 | u128::from(*byte));
    bytes.first_chunk().copied().map_or_else(padded, u128::from_le_bytes)
}

/// The first `len` bytes of a word, for a `len` under 16.
#[inline]
fn keep(word: u128, len: usize) -> u128 {
    word & ((1 << (8 * len)) - 1)
}

/// Up to the first quote, backslash, or byte that is not printable ASCII.
#[inline]
fn plain_len(bytes: &[u8]) -> usize {
    let all = |byte: u8| u128::MAX / 255 * u128::from(byte);
    let mut len = 0;
    loop {
        // Each term sets the top bit of a byte that it objects to. Carries only spoil later ones.
        let word = word(&bytes[len..]);
        let equal = |byte| (word ^ all(byte)).wrapping_sub(all(1));
        let outside = word | word.wrapping_sub(all(b' ')) | word.wrapping_add(all(1));
        match (outside | equal(b'"') | equal(b'\\')) & all(0x80) {
            0 => len += 16,
            hits => return len + hits.trailing_zeros() as usize / 8,
        }
    }
}
