//! A report as sections of rows, for the screen and for the command line.
//!
//! `A` is what a row stands for, or what its keys do.

use unicode_width::UnicodeWidthStr;

use super::wrap;

pub struct Report<A> {
    pub title: String,
    pub summary: String,
    pub sections: Vec<Section<A>>,
}

pub struct Section<A> {
    pub title: String,
    /// Of the rows' cells.
    pub headings: Vec<&'static str>,
    pub rows: Vec<Row<A>>,
    /// Sentences under the rows.
    pub remark: String,
    pub plot: Option<Plot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Bad,
}

pub struct Row<A> {
    pub label: String,
    /// Lighter, after the label.
    pub aside: String,
    /// In brackets after that, and whole while the row is selected.
    pub note: String,
    /// Shown while the row is selected.
    pub detail: String,
    pub cells: Vec<String>,
    pub tone: Tone,
    /// The deeper rows that follow a row fold under it.
    pub depth: usize,
    pub is_open: bool,
    pub action: A,
}

/// Values at even steps, and what they are.
pub struct Plot {
    pub values: Vec<u16>,
    pub captions: [String; 2],
}

impl<A> Row<A> {
    pub fn new(label: impl Into<String>, cells: Vec<String>, action: A) -> Row<A> {
        Row {
            label: label.into(),
            aside: String::new(),
            note: String::new(),
            detail: String::new(),
            cells,
            tone: Tone::Plain,
            depth: 0,
            is_open: false,
            action,
        }
    }

    pub fn aside_with_note(&self) -> String {
        match self.note.as_str() {
            "" => self.aside.clone(),
            note => format!("{}  ({note})", self.aside).trim_start().to_owned(),
        }
    }
}

impl<A> Section<A> {
    pub fn new(
        title: impl Into<String>,
        headings: &[&'static str],
        rows: Vec<Row<A>>,
    ) -> Section<A> {
        let (title, headings) = (title.into(), headings.to_vec());
        Section { title, headings, rows, remark: String::new(), plot: None }
    }

    pub fn has_children(&self, row: usize) -> bool {
        self.rows.get(row + 1).is_some_and(|next| next.depth > self.rows[row].depth)
    }

    /// The places of the rows that are not folded away.
    pub fn shown(&self) -> impl Iterator<Item = usize> {
        let mut deepest = usize::MAX;
        (0..self.rows.len()).filter(move |at| {
            let Row { depth, is_open, .. } = self.rows[*at];
            let is_shown = depth <= deepest;
            if is_shown {
                deepest = if is_open { usize::MAX } else { depth };
            }
            is_shown
        })
    }

    /// The width of each column of cells.
    pub fn widths(&self) -> Vec<usize> {
        let mut widths = Vec::from_iter(self.headings.iter().map(|heading| heading.width()));
        for row in &self.rows {
            widths.resize(widths.len().max(row.cells.len()), 0);
            for (width, cell) in widths.iter_mut().zip(&row.cells) {
                *width = cell.width().max(*width);
            }
        }
        widths
    }

    /// A row as a sentence, for those who listen.
    pub fn spoken(&self, row: &Row<A>) -> String {
        let headings = self.headings.iter().copied().chain(std::iter::repeat(""));
        let cells = headings.zip(&row.cells).filter(|(_, cell)| !cell.is_empty());
        let cells = cells.map(|(heading, cell)| format!("{heading} {cell}").trim().to_owned());
        let words = [&row.label, &row.aside, &row.note, &row.detail]
            .map(String::clone)
            .into_iter()
            .chain(cells);
        Vec::from_iter(words.filter(|part| !part.is_empty())).join(", ")
    }
}

/// Cells at the right of columns of these widths.
pub fn aligned(cells: &[impl AsRef<str>], widths: &[usize]) -> String {
    let cell = |(at, width): (usize, &usize)| {
        let text = cells.get(at).map_or("", AsRef::as_ref);
        " ".repeat(width + 2 - text.width()) + text
    };
    widths.iter().enumerate().map(cell).collect()
}

impl Plot {
    /// Two rows of bars, each with its end of the scale before it and a caption after it.
    pub fn rows(&self, width: usize) -> [[String; 3]; 2] {
        const LEVELS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
        let low = self.values.iter().copied().min().unwrap_or(0);
        let high = self.values.iter().copied().max().unwrap_or(0);
        let captions = self.captions.iter().map(|caption| caption.width()).max().unwrap_or(0);
        let bars = width.saturating_sub(captions + 7).min(4 * self.values.len());
        let eighths = |column: usize| {
            let value = self.values[((column + 1) * self.values.len() - 1) / bars];
            1 + (15 * usize::from(value - low)).checked_div((high - low).into()).unwrap_or(7)
        };
        [(high, 8, &self.captions[0]), (low, 0, &self.captions[1])].map(|(end, foot, caption)| {
            let row = (0..bars).map(|column| LEVELS[eighths(column).saturating_sub(foot).min(8)]);
            [format!("{end:>4} "), row.collect(), format!("  {caption}")]
        })
    }
}

impl<A> Report<A> {
    pub fn map<B>(self, mut change: impl FnMut(A) -> B) -> Report<B> {
        let mut row = |Row { label, aside, note, detail, cells, tone, depth, is_open, action }| {
            Row { label, aside, note, detail, cells, tone, depth, is_open, action: change(action) }
        };
        let sections = self.sections.into_iter().map(|it: Section<A>| {
            let Section { title, headings, rows, remark, plot } = it;
            Section {
                title,
                headings,
                rows: rows.into_iter().map(&mut row).collect(),
                remark,
                plot,
            }
        });
        Report { title: self.title, summary: self.summary, sections: sections.collect() }
    }

    /// As text. A label that is too long for `width` is not cut, and has a line of its own.
    pub fn lines(&self, width: usize) -> Vec<String> {
        let mut lines = vec![self.title.clone()];
        lines.extend(wrap(&self.summary, width as u16).into_iter().filter(|it| !it.is_empty()));
        for section in &self.sections {
            let widths = section.widths();
            let add = |lines: &mut Vec<String>, mut left: String, cells: String| {
                if left.width() + cells.width() > width {
                    lines.push(std::mem::take(&mut left));
                }
                let gap = " ".repeat(width.saturating_sub(left.width() + cells.width()));
                lines.push(format!("{left}{gap}{cells}").trim_end().to_owned());
            };
            lines.push(String::new());
            let headings = if section.rows.is_empty() { &[] } else { &section.headings[..] };
            add(&mut lines, section.title.clone(), aligned(headings, &widths));
            for row in section.shown().map(|at| &section.rows[at]) {
                let indent = "  ".repeat(row.depth + 1);
                let left = format!("{indent}{}  {}", row.label, row.aside_with_note())
                    .trim_end()
                    .to_owned();
                add(&mut lines, left, aligned(&row.cells, &widths));
                if row.depth == 0 && !row.detail.is_empty() {
                    lines.push(format!("{indent}  {}", row.detail));
                }
            }
            let plot =
                section.plot.iter().flat_map(|plot| plot.rows(width - 2)).map(|it| it.concat());
            let remark = wrap(&section.remark, width as u16 - 2).into_iter();
            lines
                .extend(plot.chain(remark).filter(|it| !it.is_empty()).map(|it| format!("  {it}")));
        }
        lines
    }
}
