//! The game list: which games it shows, in which order, and which are marked.

use std::collections::BTreeSet;
use std::ops::Range;

use super::filter::{Filter, Narrowing, Origin, Verdict};
use super::list_page::ListPage;
use crate::collection::{Collection, Column, GameId, GameSet, Progress, Snapshot};
use crate::notation::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub column: Column,
    pub is_descending: bool,
}

/// A search for the list's rows, to be run on a worker.
pub struct RowSearch {
    games: Snapshot,
    filter: Filter,
    order: Option<Order>,
    is_grouped: bool,
    /// The user asked for other rows, and is not just editing these.
    pub is_new: bool,
}

impl RowSearch {
    pub fn run(&self, progress: &Progress) -> std::io::Result<(Vec<GameId>, Verdict)> {
        let mut rows = self.filter.search(&self.games, progress)?;
        let verdict = self.filter.verdict(&self.games, &rows, progress)?;
        if let Some(groups) = self.filter.among.as_ref().filter(|_| self.is_grouped) {
            let found = GameSet::from_iter(rows);
            rows = groups.iter().copied().filter(|id| found.contains(*id)).collect();
        }
        if let Some(order) = self.order {
            self.games.sort(&mut rows, order.column, order.is_descending);
        }
        Ok((rows, verdict))
    }
}

#[derive(Default)]
pub struct GameList {
    filter: Filter,
    order: Option<Order>,
    /// The order was not chosen, and goes with the report's games.
    is_order_implied: bool,
    /// The rows stand in the order in which the filter names its games.
    is_grouped: bool,
    pub marked: BTreeSet<GameId>,
    /// The selected row, from 0.
    pub row: usize,
    top: usize,
    pub height: usize,
    pub page: ListPage,
    pub verdict: Verdict,
    /// `None` when they are all the games, in the file's order.
    rows: Option<Vec<GameId>>,
    /// The state of the file that the rows were last sought in.
    sought_in: Option<u64>,
    has_new_terms: bool,
}

impl GameList {
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// A report's games come newest first, unless the user has chosen an order.
    pub fn set_filter(&mut self, filter: Filter) {
        if self.is_order_implied || self.order.is_none() {
            self.is_order_implied = filter.is_from_report();
            self.order = self
                .is_order_implied
                .then_some(Order { column: Column::Date, is_descending: true });
        }
        self.filter = filter;
        (self.has_new_terms, self.is_grouped) = (true, false);
    }

    /// Shows just these games, in this order.
    pub fn show_groups(&mut self, label: &str, games: Vec<GameId>) {
        let narrowing =
            Narrowing::new(label.to_owned(), String::new(), Origin::List).among(Some(games));
        self.set_filter(Filter::default().narrowed(narrowing).unwrap_or_default());
        (self.order, self.is_grouped) = (None, true);
    }

    pub fn is_grouped(&self) -> bool {
        self.is_grouped
    }

    pub fn order(&self) -> Option<Order> {
        self.order
    }

    pub fn set_order(&mut self, order: Option<Order>) {
        (self.order, self.is_order_implied) = (order, false);
        self.has_new_terms = true;
    }

    /// For a file that has taken the list's order: the rows and the selection stay.
    pub fn drop_order(&mut self) {
        (self.order, self.sought_in) = (None, None);
    }

    /// `None` when they are all the games, in the file's order.
    pub fn rows(&self) -> Option<&[GameId]> {
        self.rows.as_deref()
    }

    pub fn is_filtered(&self) -> bool {
        !self.filter.is_empty()
    }

    pub fn len(&self, file: &Collection) -> usize {
        self.rows.as_ref().map_or_else(|| file.len(), Vec::len)
    }

    pub fn game_at(&self, file: &Collection, row: usize) -> Option<GameId> {
        self.rows.as_ref().map_or_else(|| file.numbered(row + 1), |rows| rows.get(row).copied())
    }

    pub fn row_of(&self, file: &Collection, id: GameId) -> Option<usize> {
        match &self.rows {
            None => Some(file.number(id) - 1),
            Some(rows) if rows.get(self.row) == Some(&id) => Some(self.row),
            Some(rows) => rows.iter().position(|row| *row == id),
        }
    }

    pub fn visible(&self, file: &Collection) -> Range<usize> {
        self.top..self.len(file).min(self.top + self.height)
    }

    pub fn drop_deleted(&mut self, file: &Collection) {
        self.marked.retain(|id| file.contains(*id));
        self.rows.iter_mut().for_each(|rows| rows.retain(|id| file.contains(*id)));
    }

    pub fn show_all(&mut self) {
        self.order.take_if(|_| std::mem::take(&mut self.is_order_implied));
        (self.filter, self.rows, self.sought_in) = (Filter::default(), None, None);
        (self.verdict, self.is_grouped) = (Verdict::default(), false);
    }

    /// How many marked games the filter does not show.
    pub fn hidden_marks(&self) -> usize {
        let shown = |rows: &Vec<GameId>| rows.iter().filter(|id| self.marked.contains(id)).count();
        self.rows.as_ref().map_or(0, |rows| self.marked.len() - shown(rows))
    }

    /// The same query, order and place, for games with other ids.
    pub(super) fn renumbered(&self) -> GameList {
        let filter = self.filter.renumbered();
        let GameList { order, is_order_implied, row, top, height, .. } = *self;
        GameList { filter, order, is_order_implied, row, top, height, ..GameList::default() }
    }

    /// Whether the rows must be sought again. After a mere edit, that can wait until they show.
    pub fn is_stale(&self, file: &Collection, is_shown: bool) -> bool {
        self.has_new_terms || self.sought_in.is_none_or(|state| is_shown && state != file.state())
    }

    /// `None` if the list just shows the whole file, which it then does.
    pub fn begin_search(&mut self, file: &Collection) -> Option<RowSearch> {
        let is_new = std::mem::take(&mut self.has_new_terms);
        self.sought_in = Some(file.state());
        if self.filter.is_empty() && self.order.is_none() {
            (self.rows, self.verdict) = (None, Verdict::default());
            return None;
        }
        Some(RowSearch {
            games: file.snapshot(),
            filter: self.filter.clone(),
            order: self.order,
            is_grouped: self.is_grouped,
            is_new,
        })
    }

    pub(super) fn set_rows(&mut self, file: &Collection, rows: Vec<GameId>) {
        self.rows = Some(rows);
        if self.sought_in != Some(file.state()) {
            self.drop_deleted(file);
        }
    }

    /// Scrolls the selected row into a list of `height` rows, and reads the games in view.
    pub(super) fn fit(&mut self, file: &Collection, height: usize, notation: Notation) {
        let margin = height / 6;
        self.height = height;
        let lowest = (self.row + margin + 1).saturating_sub(height);
        self.top = self.top.min(self.row.saturating_sub(margin)).max(lowest);
        self.top = self.top.min(self.len(file).saturating_sub(height));
        let shown = self.visible(file).filter_map(|row| Some((row, self.game_at(file, row)?)));
        let shown: Vec<_> = shown.collect();
        self.page.fill(file, &shown, notation);
    }
}
