//! Filling rows of a given width with words.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::formats::printable;
use crate::game::{Ink, Nag, NodeId};

/// What a piece of text is. The theme says how that looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// At this level of variations.
    Move(u32),
    Glyph(Nag),
    /// The sign for arrows or marks of this colour.
    Shape(Ink),
    Number,
    Prose,
    Guide,
    Aside,
    Result,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub x: u16,
    pub text: String,
    pub tone: Tone,
    pub node: Option<NodeId>,
    /// It is the rest of a word that was wider than the row.
    pub continues_word: bool,
}

impl Cell {
    pub(super) fn new(text: impl Into<String>, tone: Tone, node: Option<NodeId>) -> Cell {
        Cell { x: 0, text: text.into(), tone, node, continues_word: false }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
}

impl Row {
    /// Whether it has the move, or a part of its notes.
    pub fn is_of(&self, node: NodeId) -> bool {
        self.cells.iter().any(|cell| cell.node == Some(node))
    }

    pub fn moves(&self) -> impl Iterator<Item = NodeId> {
        let moves = self.cells.iter().filter(|cell| matches!(cell.tone, Tone::Move(_)));
        moves.filter_map(|cell| cell.node)
    }
}

pub(super) struct Flow {
    rows: Vec<Row>,
    width: usize,
    /// What each further row begins with.
    margin: String,
    pub x: usize,
    has_words: bool,
}

impl Flow {
    pub fn new(width: u16, first_margin: String, margin: String) -> Flow {
        let mut flow =
            Flow { rows: Vec::new(), width: width.into(), margin, x: 0, has_words: false };
        flow.start_row(first_margin);
        flow
    }

    fn start_row(&mut self, margin: String) {
        self.rows.push(Row::default());
        (self.x, self.has_words) = (0, false);
        self.put(Cell::new(margin, Tone::Guide, None));
    }

    /// Ends the row, unless it is still empty.
    pub fn break_row(&mut self) {
        if self.has_words {
            self.start_row(self.margin.clone());
        }
    }

    /// Adds a cell just at `x`.
    pub fn put(&mut self, mut cell: Cell) {
        cell.x = self.x.min(u16::MAX.into()) as u16;
        self.x += cell.text.width();
        self.has_words |= cell.tone != Tone::Guide;
        if let Some(row) = self.rows.last_mut() {
            row.cells.push(cell);
        }
    }

    pub fn has_room(&self, cells: &[Cell]) -> bool {
        self.x + cells.iter().map(|cell| cell.text.width()).sum::<usize>() < self.width
    }

    /// Adds cells that stay on one row, after a space.
    pub fn unit(&mut self, cells: Vec<Cell>) {
        if !self.has_room(&cells) {
            self.break_row();
        }
        self.x += usize::from(self.has_words);
        cells.into_iter().for_each(|cell| self.put(cell));
    }

    /// A word that is wider than the row, as a sentence of Chinese is, breaks where it must.
    pub fn words(&mut self, text: &str, tone: Tone, node: Option<NodeId>) {
        let room = self.width.saturating_sub(self.margin.width()).max(2);
        for word in printable(text).split(' ').filter(|word| !word.is_empty()) {
            let part = |start, end| {
                vec![Cell { continues_word: start > 0, ..Cell::new(&word[start..end], tone, node) }]
            };
            let (mut start, mut width) = (0, 0);
            for (at, grapheme) in word.grapheme_indices(true) {
                if width + grapheme.width() > room && at > start {
                    self.unit(part(start, at));
                    (start, width) = (at, 0);
                }
                width += grapheme.width();
            }
            self.unit(part(start, word.len()));
        }
    }

    /// At least one row.
    pub fn finish(mut self) -> Vec<Row> {
        if !self.has_words && self.rows.len() > 1 {
            self.rows.pop();
        }
        self.rows
    }
}

/// Text as lines of at most `width` columns.
pub fn wrap(text: &str, width: u16) -> Vec<String> {
    let mut flow = Flow::new(width, String::new(), String::new());
    flow.words(text, Tone::Prose, None);
    let line = |row: Row| row.cells[1..].iter().map(|c| &*c.text).collect::<Vec<_>>().join(" ");
    flow.finish().into_iter().map(line).collect()
}
