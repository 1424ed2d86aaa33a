//! A report on the whole screen: sections of rows, of which one is selected.

use super::Action;
use super::rows::step;
use crate::editor::key::Key;
use crate::notation::report::{Report, Row};

/// What a key does on a row.
#[derive(Clone)]
pub struct RowKey {
    pub key: Key,
    /// For the hint; a key without one is not shown.
    pub does: &'static str,
    pub action: Action,
    /// The report stays open.
    pub stays: bool,
}

impl RowKey {
    pub fn new(key: Key, does: &'static str, action: Action) -> RowKey {
        RowKey { key, does, action, stays: false }
    }

    pub fn staying(self) -> RowKey {
        RowKey { stays: true, ..self }
    }
}

/// A section, and a row within it.
pub type RowPlace = (usize, usize);

pub struct ReportScreen {
    pub report: Report<Vec<RowKey>>,
    /// Those that hold on every row.
    keys: Vec<RowKey>,
    pub selected: Option<RowPlace>,
    /// How many rows each section showed at first, so that unfolding moves none to another column.
    pub first_heights: Vec<usize>,
    /// Esc then puts the help away, and not the report.
    pub shows_help: bool,
}

/// Where a report was left, to open it there again.
pub struct ReportBookmark {
    selected: Option<RowPlace>,
    /// For each row of each section, whether it is unfolded.
    folds: Vec<Vec<bool>>,
}

impl ReportScreen {
    pub fn new(report: Report<Vec<RowKey>>, keys: Vec<RowKey>) -> ReportScreen {
        let first_heights = report.sections.iter().map(|section| section.shown().count()).collect();
        let mut screen =
            ReportScreen { report, keys, selected: None, first_heights, shows_help: false };
        screen.selected = screen.shown().first().copied();
        screen
    }

    /// The rows that are not folded away.
    pub fn shown(&self) -> Vec<RowPlace> {
        let sections = self.report.sections.iter().enumerate();
        sections.flat_map(|(at, section)| section.shown().map(move |row| (at, row))).collect()
    }

    pub fn row(&self) -> Option<&Row<Vec<RowKey>>> {
        self.selected.map(|(section, row)| &self.report.sections[section].rows[row])
    }

    /// The selected row's keys, and then the report's.
    pub fn keys(&self) -> impl Iterator<Item = &RowKey> {
        self.row().into_iter().flat_map(|row| &row.action).chain(&self.keys)
    }

    /// Whether the selected row is unfolded, if it has anything to unfold.
    pub fn is_open(&self) -> Option<bool> {
        let (section, row) = self.selected?;
        let section = &self.report.sections[section];
        section.has_children(row).then(|| section.rows[row].is_open)
    }

    pub fn step(&mut self, by: isize) {
        let shown = self.shown();
        let at = shown.iter().position(|place| Some(*place) == self.selected).unwrap_or(0);
        self.selected = shown.get(step(at, by, shown.len())).copied();
    }

    /// Goes to the first row of the next or the previous section that has rows.
    pub fn step_sections(&mut self, by: isize) {
        let tops = Vec::from_iter(self.shown().into_iter().filter(|(_, row)| *row == 0));
        let own =
            self.selected.and_then(|(section, _)| tops.iter().position(|top| top.0 == section));
        self.selected = super::rows::cycle(own, by, tops.len()).map(|at| tops[at]);
    }

    /// Unfolds the row, or else goes into it.
    pub fn unfold(&mut self) {
        match self.is_open().zip(self.selected) {
            Some((true, _)) => self.step(1),
            Some((false, (section, row))) => self.report.sections[section].rows[row].is_open = true,
            None => {}
        }
    }

    /// Folds the row, or else goes to the one that it stands under.
    pub fn fold(&mut self) {
        let Some((section, row)) = self.selected else { return };
        let is_open = self.is_open() == Some(true);
        let rows = &mut self.report.sections[section].rows;
        if is_open {
            rows[row].is_open = false;
        } else if let Some(parent) = rows[..row].iter().rposition(|it| it.depth < rows[row].depth) {
            self.selected = Some((section, parent));
        }
    }

    pub fn bookmark(&self) -> ReportBookmark {
        let sections = self.report.sections.iter();
        let folds = sections.map(|it| it.rows.iter().map(|row| row.is_open).collect()).collect();
        ReportBookmark { selected: self.selected, folds }
    }

    /// As far as the rows have not changed.
    pub fn return_to(&mut self, bookmark: &ReportBookmark) {
        for (section, folds) in self.report.sections.iter_mut().zip(&bookmark.folds) {
            if section.rows.len() == folds.len() {
                section
                    .rows
                    .iter_mut()
                    .zip(folds)
                    .for_each(|(row, is_open)| row.is_open = *is_open);
            }
        }
        let nearest = self.shown().into_iter().rfind(|place| Some(*place) <= bookmark.selected);
        self.selected = nearest.or(self.selected);
    }
}
