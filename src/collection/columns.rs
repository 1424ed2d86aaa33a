//! The tags that the list shows, for every game of a file. Each distinct value is stored once.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::formats::pgn::{Outline, RawTag};
use crate::formats::{Format, Reader};
use crate::game::{Date, RESULTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Event,
    Site,
    Date,
    Round,
    White,
    Black,
    Result,
    WhiteElo,
    BlackElo,
    Eco,
    Opening,
    Chapter,
}

const COUNT: usize = 12;

impl Column {
    #[rustfmt::skip]
    pub const ALL: [Column; COUNT] = [
        Column::Event, Column::Site, Column::Date, Column::Round, Column::White, Column::Black,
        Column::Result, Column::WhiteElo, Column::BlackElo, Column::Eco, Column::Opening,
        Column::Chapter,
    ];

    #[rustfmt::skip]
    const TAGS: [&str; COUNT] = [
        "Event", "Site", "Date", "Round", "White", "Black", "Result", "WhiteElo", "BlackElo",
        "ECO", "Opening", "ChapterName",
    ];

    pub fn tag(self) -> &'static str {
        Column::TAGS[self as usize]
    }

    /// The column of a tag, whatever the case of its name.
    #[inline]
    pub fn of_tag(name: &[u8]) -> Option<Column> {
        let guess = match (name.first()? | 0x20, name.len()) {
            (b'e', 5) => Column::Event,
            (b's', 4) => Column::Site,
            (b'd', 4) => Column::Date,
            (b'r', 5) => Column::Round,
            (b'w', 5) => Column::White,
            (b'b', 5) => Column::Black,
            (b'r', 6) => Column::Result,
            (b'w', 8) => Column::WhiteElo,
            (b'b', 8) => Column::BlackElo,
            (b'e', 3) => Column::Eco,
            (b'o', 7) => Column::Opening,
            (b'c', 11) => Column::Chapter,
            _ => return None,
        };
        name.eq_ignore_ascii_case(guess.tag().as_bytes()).then_some(guess)
    }
}

/// The column values of some games, gathered on a worker.
#[derive(Default)]
pub struct Batch {
    text: Vec<u8>,
    rows: Vec<[Range<u32>; COUNT]>,
}

impl Batch {
    pub fn add(&mut self, reader: &Reader, bytes: &[u8]) {
        let mut values: [&[u8]; COUNT] = [b""; COUNT];
        let mut is_usual = reader.format == Format::Pgn;
        if is_usual {
            Outline::scan_tags(bytes, |RawTag { name, value, is_regular, .. }| {
                is_usual &= is_regular;
                if let Some(column) = Column::of_tag(name) {
                    values[column as usize] = value;
                }
            });
        }
        let start = self.text.len();
        self.push(values);
        let is_plain = |b: &u8| (b' '..0x7f).contains(b) & (*b != b'\\');
        is_usual = is_usual
            && self.text[start..].iter().fold(true, |all, b| all & is_plain(b))
            && str::from_utf8(values[Column::Date as usize])
                .is_ok_and(|d| d.is_empty() || Date::is_standard(d))
            && RESULTS[..3]
                .iter()
                .any(|result| result.as_bytes() == values[Column::Result as usize]);
        // Anything odd is left to the real reader, so that the list agrees with the game.
        if !is_usual {
            self.text.truncate(start);
            self.rows.pop();
            let tags = reader.read_tags(bytes);
            self.push(Column::TAGS.map(|tag| tags.get(tag).unwrap_or("").as_bytes()));
        }
    }

    #[inline]
    fn push(&mut self, values: [&[u8]; COUNT]) {
        self.rows.push(values.map(|value| {
            let start = self.text.len() as u32;
            self.text.extend_from_slice(value);
            start..self.text.len() as u32
        }));
    }
}

/// One column: its distinct values, and for each game the number of its value. 0 is the empty one.
pub struct Values {
    text: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    symbols: Vec<u32>,
}

impl Default for Values {
    fn default() -> Values {
        let (text, table, hasher, symbols) = Default::default();
        Values { text, ends: vec![0, 0], table, hasher, symbols }
    }
}

impl Values {
    #[inline]
    fn push(&mut self, value: &[u8]) {
        let Values { text, ends, table, hasher, symbols } = self;
        let bytes = |symbol: &u32| &text[ends[*symbol as usize]..ends[*symbol as usize + 1]];
        // Neighbours often share their event, date or a player.
        let symbol = match symbols.last() {
            _ if value.is_empty() => 0,
            Some(last) if bytes(last) == value => *last,
            _ => {
                let next = ends.len() as u32 - 1;
                let entry = table.entry(
                    hasher.hash_one(value),
                    |s| bytes(s) == value,
                    |s| hasher.hash_one(bytes(s)),
                );
                let symbol = *entry.or_insert(next).get();
                if symbol == next {
                    text.extend_from_slice(value);
                    ends.push(text.len());
                }
                symbol
            }
        };
        symbols.push(symbol);
    }

    fn value(&self, symbol: usize) -> &str {
        str::from_utf8(&self.text[self.ends[symbol]..self.ends[symbol + 1]]).unwrap_or("")
    }

    pub fn of_game(&self, row: usize) -> &str {
        self.value(self.symbol(row))
    }

    /// The place of a game's value in [`Values::distinct`].
    #[inline]
    pub fn symbol(&self, row: usize) -> usize {
        self.symbols.get(row).map_or(0, |symbol| *symbol as usize)
    }

    pub fn distinct(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len() - 1).map(|symbol| self.value(symbol))
    }
}

#[derive(Default)]
pub struct Columns([Values; COUNT]);

impl Columns {
    pub fn get(&self, column: Column) -> &Values {
        &self.0[column as usize]
    }

    pub fn extend(&mut self, batch: &Batch) {
        for (column, values) in self.0.iter_mut().enumerate() {
            for Range { start, end } in batch.rows.iter().map(|row| &row[column]) {
                values.push(&batch.text[*start as usize..*end as usize]);
            }
        }
    }
}
