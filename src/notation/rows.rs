//! The rows of one block: the main line in two columns, variations and comments as prose.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::flow::{Cell, Flow, Row, Tone};
use super::outline::{Block, Kind};
use super::style::{Notation, Sign, brief_time, score};
use crate::analysis::move_times::{MoveTime, spent_on};
use crate::analysis::transpositions::Transpositions;
use crate::formats::counted;
use crate::game::{Game, Nag, NodeId, TASK_TAG};

/// Where the main line's first column begins, and comments and variations under it.
const INDENT: usize = 5;
const WIDEST_COLUMN: usize = 20;
/// What a time takes beside an evaluation.
const TIME_WIDTH: usize = 5;
/// Longer lines of prose are hard to read.
const WIDEST_TEXT: u16 = 100;
/// What the indenting leaves of a row.
const NARROWEST_TEXT: usize = 20;
const MOST_VERBATIM_LINES: usize = 2000;

/// All that the rows of a game depend on, but their width.
#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    pub game: &'a Game,
    pub notation: Notation,
    pub transpositions: &'a Transpositions,
    pub times: &'a [MoveTime],
    pub has_evaluations: bool,
}

impl Typesetter<'_> {
    pub fn rows(self, block: &Block, width: u16) -> Vec<Row> {
        of_block(self, block, width)
    }
}

struct Setter<'a> {
    transpositions: &'a Transpositions,
    times: &'a [MoveTime],
    has_evaluations: bool,
    game: &'a Game,
    notation: Notation,
    level: u32,
    flow: Flow,
}

fn of_block(typesetter: Typesetter, block: &Block, width: u16) -> Vec<Row> {
    let Typesetter { game, notation, transpositions, times, has_evaluations } = typesetter;
    let width = width.min(WIDEST_TEXT);
    let (first_margin, margin) = margins(block, width.into());
    let flow = Flow::new(width, first_margin, margin);
    let mut setter =
        Setter { transpositions, times, has_evaluations, game, notation, level: block.level, flow };
    match block.kind {
        Kind::Start => setter.start(),
        Kind::Main => setter.main_row(block, width.into()),
        Kind::Head | Kind::Sequel => setter.variation(block),
        Kind::Folded => {
            setter.numbered_move(block.first, true);
            let hidden = game.subtree(block.first).count() - 1;
            let more = format!("{} {}", Sign::Fold.text(notation), counted(hidden, "move"));
            setter.flow.unit(vec![Cell::new(more, Tone::Aside, game.next(block.first))]);
        }
        Kind::Result => setter.result(),
    }
    setter.flow.finish()
}

/// The first row's margin and the others'. Levels that do not fit give way to their number.
fn margins(block: &Block, width: usize) -> (String, String) {
    let level = block.level as usize;
    if level == 0 {
        let margin = " ".repeat(if block.kind == Kind::Start { 1 } else { INDENT });
        return (margin.clone(), margin);
    }
    let indent = if width >= 50 { INDENT } else { 3 };
    let deepest = (width.saturating_sub(indent + NARROWEST_TEXT) / 2).max(width / 8).max(1);
    let shown = level.min(deepest);
    let is_open = |outward: usize| (block.guides >> outward) & 1 == 1;
    let guide = |outward| if is_open(outward) { "│ " } else { "  " };
    let outer: String = (1..shown).rev().map(guide).collect();
    let rest = format!("{:indent$}{outer}{}", "", guide(0));
    // From the last indented level on, only its number tells where an outer line goes on.
    let depth = if level >= deepest && level > 1 { format!("{level} ") } else { String::new() };
    let sign = match block.kind {
        Kind::Sequel => guide(0),
        _ if is_open(0) => "├ ",
        _ => "└ ",
    };
    (format!("{depth:>indent$}{outer}{sign}"), rest)
}

impl Setter<'_> {
    /// Returns whether there were any.
    fn paragraphs<'p>(&mut self, prose: impl Iterator<Item = Cow<'p, str>>, node: NodeId) -> bool {
        let mut count = 0;
        for paragraph in prose {
            // Old books have a glyph as a comment, which belongs beside its move.
            let is_glyph =
                paragraph.len() <= 4 && paragraph.chars().all(|it| "!?=+-/±∓∞".contains(it));
            if count > 0 || (self.level == 0 && !is_glyph) {
                self.flow.break_row();
            }
            self.flow.words(&paragraph, Tone::Prose, Some(node));
            count += 1;
        }
        if count > 1 {
            self.flow.break_row();
        }
        count > 0
    }

    /// The prose after a move. Some authors end it with the next move's number, which follows anyway.
    fn comment(&mut self, node: NodeId) -> bool {
        let mut prose = Vec::from_iter(self.game.notes(node).prose_after());
        if let Some((last, next)) = prose.last_mut().zip(self.game.next(node))
            && let Some(rest) = last.strip_suffix(&format!(" {}", self.game.number(next)))
            && self.game.number(next).side.is_black()
        {
            *last = rest.to_owned().into();
        }
        self.paragraphs(prose.into_iter(), node)
    }

    fn start(&mut self) {
        let root = NodeId::ROOT;
        if !self.game.is_playable() {
            let text = self.game.unplayable_text().unwrap_or_default();
            for line in text.lines().take(MOST_VERBATIM_LINES) {
                self.flow.break_row();
                self.flow.words(&line.replace('\t', " "), Tone::Aside, None);
            }
            return;
        }
        self.flow.put(Cell::new("Start", Tone::Move(1), Some(root)));
        self.shape_sign(root).into_iter().for_each(|sign| self.flow.put(sign));
        let task = self.game.tags.known(TASK_TAG).map(|task| format!("Task: {task}").into());
        self.paragraphs(task.into_iter(), root);
        self.paragraphs(self.game.notes(root).prose_before(), root);
        self.paragraphs(self.game.notes(root).prose_after(), root);
    }

    fn result(&mut self) {
        let result = self.notation.result(&self.game.tags);
        if result != "*" && self.game.is_playable() {
            self.flow.put(Cell::new(result, Tone::Result, None));
        }
    }

    fn sign(&self, sign: Sign, tone: Tone, node: NodeId) -> Cell {
        Cell::new(format!(" {}", sign.text(self.notation)), tone, Some(node))
    }

    /// In the colour of the first arrow, or else of the first mark.
    fn shape_sign(&self, node: NodeId) -> Option<Cell> {
        let notes = self.game.notes_if_any(node)?;
        let shapes = [notes.before.shapes(), notes.after.shapes()].concat();
        let first = shapes.iter().min_by_key(|shape| shape.from == shape.to)?;
        let sign = if first.from == first.to { Sign::Marks } else { Sign::Arrows };
        Some(self.sign(sign, Tone::Shape(first.ink), node))
    }

    /// Where two lines run together, the sign stands at the first shared move and at a line's end.
    fn shows_transposition(&self, node: NodeId) -> bool {
        let is_repeated = |node| node != NodeId::ROOT && self.transpositions.is_repeated(node);
        is_repeated(node)
            && (self.game.next(node).is_none() || !self.game.parent(node).is_some_and(is_repeated))
    }

    /// The move with its glyphs and marks.
    fn move_cells(&self, node: NodeId) -> Vec<Cell> {
        let (notes, notation) = (self.game.notes(node), self.notation);
        let cell = |text: String, tone| Cell::new(text, tone, Some(node));
        let mut cells = vec![cell(self.notation.san(self.game.san(node)), Tone::Move(self.level))];
        let (attached, apart): (Vec<&Nag>, _) = notes.shown_nags().partition(|n| n.judges_move());
        cells.extend(attached.into_iter().map(|nag| cell(notation.glyph(*nag), Tone::Glyph(*nag))));
        for nag in apart {
            match nag.precedes_move() {
                true => cells.insert(0, cell(notation.glyph(*nag) + " ", Tone::Glyph(*nag))),
                false => cells.push(cell(format!(" {}", notation.glyph(*nag)), Tone::Glyph(*nag))),
            }
        }
        cells.extend(self.shape_sign(node));
        let signs = [
            (notes.has_draw_offer(), Sign::DrawOffer),
            (self.shows_transposition(node), Sign::Transposition),
        ];
        let signs = signs.into_iter().filter(|(has, _)| *has);
        cells.extend(signs.map(|(_, sign)| self.sign(sign, Tone::Aside, node)));
        cells
    }

    fn main_row(&mut self, block: &Block, width: usize) {
        let has_both = self.has_evaluations && !self.times.is_empty();
        let widest = WIDEST_COLUMN + if has_both { TIME_WIDTH } else { 0 };
        let column = (width.saturating_sub(INDENT - 2) / 2).min(widest);
        self.paragraphs(self.game.notes(block.first).prose_before(), block.first);
        self.flow.break_row();
        let number = self.game.number(block.first);
        let label = format!("{}.", number.number);
        self.flow.x = (INDENT - 1).saturating_sub(label.len());
        self.flow.put(Cell::new(label, Tone::Number, None));
        let left = self.flow.x;
        if number.side.is_black() {
            self.flow.unit(vec![Cell::new(self.notation.sign("…", "..."), Tone::Number, None)]);
        }
        for node in block.nodes(self.game) {
            let start = left + self.game.number(node).side.fold_wb(0, column);
            self.flow.x = self.flow.x.max(start);
            self.flow.unit(self.move_cells(node));
            let end = (start + column).saturating_sub(2).min(width);
            let eval = self.game.eval(node).map(score);
            let spent = spent_on(self.times, self.game, node).map(brief_time);
            if has_both && column >= WIDEST_COLUMN {
                self.aside(eval, end - TIME_WIDTH, node);
                self.aside(spent, end, node);
            } else {
                self.aside(if self.has_evaluations { eval } else { eval.or(spent) }, end, node);
            }
            self.comment(node);
        }
    }

    /// Puts a figure so that it ends at `end`, if the move has left room for it.
    fn aside(&mut self, figure: Option<String>, end: usize, node: NodeId) {
        if let Some(figure) = figure
            && let Some(x) = end.checked_sub(figure.width()).filter(|x| *x > self.flow.x)
        {
            self.flow.x = x;
            self.flow.put(Cell::new(figure, Tone::Aside, Some(node)));
        }
    }

    fn numbered_move(&mut self, node: NodeId, needs_number: bool) {
        let (number, mut cells) = (self.game.number(node), self.move_cells(node));
        if needs_number || number.side.is_white() || !self.flow.has_room(&cells) {
            cells
                .insert(0, Cell::new(self.notation.number(number) + " ", Tone::Number, Some(node)));
        }
        self.flow.unit(cells);
    }

    fn variation(&mut self, block: &Block) {
        let mut needs_number = true;
        for node in block.nodes(self.game) {
            let notes = self.game.notes(node);
            needs_number |= self.paragraphs(notes.prose_before(), node);
            self.numbered_move(node, needs_number);
            needs_number = self.comment(node);
        }
    }
}
