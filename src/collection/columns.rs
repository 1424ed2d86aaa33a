//! The tags that the list shows, for every game of a file. Each distinct value is stored once.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Facts;
use super::cache::{Decode, Encode};
use super::rows::{Batch, Cell};
use super::symbols::Symbols;
use crate::formats::pgn::TagValue;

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

pub(super) const COUNT: usize = 12;

impl Column {
    #[rustfmt::skip]
    pub const ALL: [Column; COUNT] = [
        Column::Event, Column::Site, Column::Date, Column::Round, Column::White, Column::Black,
        Column::Result, Column::WhiteElo, Column::BlackElo, Column::Eco, Column::Opening,
        Column::Chapter,
    ];

    #[rustfmt::skip]
    pub(super) const TAGS: [&str; COUNT] = [
        "Event", "Site", "Date", "Round", "White", "Black", "Result", "WhiteElo", "BlackElo",
        "ECO", "Opening", "ChapterName",
    ];

    pub const fn tag(self) -> &'static str {
        Column::TAGS[self as usize]
    }

    /// The column of a tag, whatever the case of its name.
    pub fn of_tag(name: &[u8]) -> Option<Column> {
        Column::ALL.into_iter().find(|column| name.eq_ignore_ascii_case(column.tag().as_bytes()))
    }
}

/// One column: its distinct values, and for each game the number of its value. 0 is the empty one.
pub struct Values {
    text: Vec<u8>,
    ends: Vec<usize>,
    short: HashTable<(Cell, u32)>,
    long: HashTable<u32>,
    hasher: DefaultHashBuilder,
    symbols: Symbols,
    /// In a column of [`Facts`], the number of each distinct value.
    numbers: Vec<u32>,
}

impl Default for Values {
    fn default() -> Values {
        Values {
            text: Vec::new(),
            ends: vec![0, 0],
            short: HashTable::new(),
            long: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            symbols: Symbols::Zeros(0),
            numbers: vec![0],
        }
    }
}

impl Values {
    #[inline(always)]
    fn short_symbol(&mut self, value: Cell) -> u32 {
        if value == Cell::EMPTY {
            return 0;
        }
        let hash = |value: Cell| self.hasher.hash_one(value.bits());
        if let Some((_, symbol)) = self.short.find(hash(value), |(known, _)| *known == value) {
            return *symbol;
        }
        let next = self.ends.len() as u32 - 1;
        self.short.insert_unique(hash(value), (value, next), |(known, _)| hash(*known));
        self.text.extend(value.short_text());
        self.ends.push(self.text.len());
        next
    }

    /// `likely` is tried first.
    fn long_symbol(&mut self, value: &[u8], likely: u32) -> u32 {
        let Values { text, ends, long, hasher, .. } = self;
        let bytes = |symbol: &u32| &text[ends[*symbol as usize]..ends[*symbol as usize + 1]];
        if bytes(&likely) == value {
            return likely;
        }
        let next = ends.len() as u32 - 1;
        let entry = long.entry(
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

    fn symbol_of(&mut self, value: &str) -> u32 {
        match Cell::short(TagValue::of(value)) {
            Some(cell) => self.short_symbol(cell),
            None => self.long_symbol(value.as_bytes(), 0),
        }
    }

    fn add_rows(&mut self, column: Column, symbols: &[u32]) {
        self.symbols.extend(symbols, self.ends.len() as u32 - 2);
        if Facts::COLUMNS.contains(&column) {
            for symbol in self.numbers.len()..self.ends.len() - 1 {
                self.numbers.push(Facts::number_of(column, self.value(symbol)));
            }
        }
    }

    pub fn value(&self, symbol: usize) -> &str {
        str::from_utf8(&self.text[self.ends[symbol]..self.ends[symbol + 1]]).unwrap_or("")
    }

    pub fn of_game(&self, row: usize) -> &str {
        self.value(self.symbol(row))
    }

    /// The place of a game's value in [`Values::distinct`].
    #[inline(always)]
    pub fn symbol(&self, row: usize) -> usize {
        self.symbols.get(row) as usize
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

    #[inline(always)]
    pub fn facts(&self, row: usize) -> Facts {
        let number = |place: usize| {
            let values = self.get(Facts::COLUMNS[place]);
            values.numbers[values.symbol(row)]
        };
        Facts::of_numbers([number(0), number(1), number(2), number(3)])
    }

    pub fn extend(&mut self, batch: &Batch) {
        let mut symbols = Vec::with_capacity(batch.rows.len());
        for (column, values) in self.0.iter_mut().enumerate() {
            symbols.clear();
            // Neighbours often share their event, date or a player.
            let (mut last, mut symbol) = (Cell::EMPTY, 0);
            for cell in batch.rows.iter().map(|row| row[column]) {
                if std::mem::replace(&mut last, cell) != cell {
                    symbol = match batch.long_text(cell) {
                        Some(text) => values.long_symbol(text, symbol),
                        None => values.short_symbol(cell),
                    };
                }
                symbols.push(symbol);
            }
            values.add_rows(Column::ALL[column], &symbols);
        }
    }

    /// Values get new numbers as they come, so those that no game has any more are forgotten.
    pub fn extend_kept(&mut self, rows: KeptRows, translation: &mut Translation) {
        let Translation { dictionary, symbols: known } = translation;
        for (column, mut symbols) in rows.0.into_iter().enumerate() {
            let (values, known) = (&mut self.0[column], &mut known[column]);
            for symbol in &mut symbols {
                let old = *symbol as usize;
                if known[old] == UNTRANSLATED {
                    known[old] = values.symbol_of(dictionary.value(column, old));
                }
                *symbol = known[old];
            }
            values.add_rows(Column::ALL[column], &symbols);
        }
    }

    pub fn encode_dictionary(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for values in &self.0 {
            out.put_bytes(&values.text);
            out.put_all(&values.ends, |end| (end as u64).to_le_bytes());
        }
        out
    }

    pub fn encode_rows(&self, rows: Range<usize>, out: &mut Vec<u8>) {
        self.0.iter().for_each(|values| values.symbols.encode(rows.clone(), out));
    }
}

/// The distinct values of each column in an index from the cache: their text, and where each ends.
pub struct Dictionary(Vec<(String, Vec<usize>)>);

/// Some games' symbols in a [`Dictionary`], column by column.
pub struct KeptRows(Vec<Vec<u32>>);

impl Dictionary {
    pub fn decode(mut bytes: &[u8]) -> Option<Dictionary> {
        let columns = (0..COUNT).map(|_| {
            let text = str::from_utf8(bytes.take_bytes()?).ok()?.to_owned();
            Some((text, bytes.take_all(|end| u64::from_le_bytes(end) as usize)?))
        });
        columns.collect::<Option<_>>().map(Dictionary)
    }

    pub fn decode_rows(&self, bytes: &mut &[u8], rows: usize) -> Option<KeptRows> {
        let columns = self.0.iter().map(|(_, ends)| {
            let symbols = Symbols::decode(bytes, rows)?;
            let largest = symbols.iter().copied().fold(0, u32::max);
            (largest as usize + 1 < ends.len()).then_some(symbols)
        });
        columns.collect::<Option<_>>().map(KeptRows)
    }

    fn value(&self, column: usize, symbol: usize) -> &str {
        let (text, ends) = &self.0[column];
        text.get(ends[symbol]..ends[symbol + 1]).unwrap_or("")
    }
}

const UNTRANSLATED: u32 = u32::MAX;

/// What the symbols of a dictionary have become in the index that is being filled.
pub struct Translation<'a> {
    dictionary: &'a Dictionary,
    symbols: Vec<Vec<u32>>,
}

impl Translation<'_> {
    pub fn new(dictionary: &Dictionary) -> Translation<'_> {
        let symbols = dictionary.0.iter().map(|(_, ends)| vec![UNTRANSLATED; ends.len()]);
        Translation { dictionary, symbols: symbols.collect() }
    }
}
