//! The game list: which games it shows, in which order, and which are marked.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::jobs::Task;
use super::modes::Mode;
use super::{Editor, Outcome, Screen};
use crate::collection::{Collection, Column, GameId, Progress, Query};
use crate::formats::Level;
use crate::game::{Game, NodeId};

/// A larger game is not read just to see whether its row needs a mark.
const MOST_GLANCED_BYTES: u64 = 256 << 10;

#[derive(Clone, Default)]
pub struct Filter {
    pub text: String,
    pub query: Query,
    /// Narrows the query further, to the games of a move in the explorer. Sorted.
    pub among: Option<Arc<Vec<GameId>>>,
}

impl Filter {
    pub fn parse(text: &str) -> Result<Filter, String> {
        Ok(Filter { text: text.trim().to_owned(), query: Query::parse(text)?, among: None })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub column: Column,
    pub is_descending: bool,
}

/// What a row shows that only reading the game can tell.
#[derive(Clone, Default)]
pub struct Glance {
    pub is_damaged: bool,
    pub is_annotated: bool,
    /// The first moves, or the position, for a game without names.
    pub gist: String,
    revision: u64,
}

impl Glance {
    fn of(game: &Game, is_damaged: bool, editor: &Editor) -> Glance {
        let has_notes =
            |node| game.is_fork(node) || !game.notes(node).after.paragraphs().is_empty();
        let moves = game.mainline().take(24).map(|node| game.san(node));
        let has_moves = game.next(NodeId::ROOT).is_some() && !editor.file.format().is_positions();
        let gist = match game.start().is_initial() || has_moves {
            true => editor.config.notation.line(game.start().first_number(), moves),
            false => game.start().fen(),
        };
        Glance { is_damaged, is_annotated: game.nodes().any(has_notes), gist, revision: 0 }
    }
}

#[derive(Default)]
pub struct GameList {
    pub filter: Filter,
    pub order: Option<Order>,
    pub marked: BTreeSet<GameId>,
    /// The selected row, from 0.
    pub row: usize,
    pub top: usize,
    pub height: usize,
    pub glances: HashMap<GameId, Glance>,
    /// `None` when they are all the games, in the file's order.
    pub(super) rows: Option<Vec<GameId>>,
    /// The state of the file that the rows were last sought in.
    sought_in: Option<u64>,
}

impl GameList {
    pub fn is_filtered(&self) -> bool {
        !self.filter.query.is_empty()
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

    pub(super) fn drop_deleted(&mut self, file: &Collection) {
        self.marked.retain(|id| file.contains(*id));
        self.rows.iter_mut().for_each(|rows| rows.retain(|id| file.contains(*id)));
    }

    pub(super) fn show_all(&mut self) {
        (self.filter, self.rows, self.sought_in) = (Filter::default(), None, None);
    }

    pub(super) fn forget_games(&mut self) {
        (self.rows, self.sought_in, self.filter.among) = (None, None, None);
        self.marked.clear();
        self.glances.clear();
    }
}

impl Editor {
    /// Selects the game in a row, or the last one.
    pub(super) fn select_row(&mut self, row: usize) {
        self.list.row = row.min(self.list.len(&self.file).saturating_sub(1));
        match self.list.game_at(&self.file, self.list.row) {
            Some(id) => self.select(id),
            None => (self.cursor.game, self.cursor.node) = (None, NodeId::ROOT),
        }
    }

    /// The current game's row, if the list shows it.
    pub fn current_row(&self) -> Option<usize> {
        self.list.row_of(&self.file, self.cursor.game?)
    }

    pub(super) fn step_rows(&mut self, by: isize) {
        self.select_row(self.current_row().unwrap_or(self.list.row).saturating_add_signed(by));
    }

    /// The move of the current game that the filter is about.
    pub(super) fn filter_match(&self) -> Option<NodeId> {
        let query = Some(&self.list.filter.query).filter(|query| query.needs_moves())?;
        query.find_in(self.game(), self.damage().is_some()).filter(|node| *node != NodeId::ROOT)
    }

    /// Whether the rows are still those of an earlier filter or order.
    pub fn is_filtering(&self) -> bool {
        self.jobs.is_running(Task::Filter)
    }

    pub(super) fn ensure_rows(&self) -> Outcome {
        if self.is_filtering() { Err("The list is still being searched".into()) } else { Ok(()) }
    }

    pub(super) fn set_filter(&mut self, filter: Filter) {
        self.list.filter = filter;
        self.seek_rows(true);
    }

    /// A game that its edits take out of the filter stays selected until the tag editor closes.
    fn shows_rows(&self) -> bool {
        self.screen == Screen::List && !matches!(self.mode, Mode::Tags(_))
    }

    pub(super) fn refresh_stale_list(&mut self) {
        let is_stale = self.list.sought_in != Some(self.file.state());
        if is_stale && (self.shows_rows() || self.list.sought_in.is_none()) {
            self.seek_rows(false);
        }
        if self.shows_rows() && !self.is_filtering() && self.current_row().is_none() {
            self.select_row(self.list.row);
        }
    }

    /// `is_new` says that the user asked for other rows, and is not just editing these.
    pub(super) fn seek_rows(&mut self, is_new: bool) {
        self.list.sought_in = Some(self.file.state());
        let (Filter { query, among, .. }, order) = (self.list.filter.clone(), self.list.order);
        if query.is_empty() && order.is_none() {
            self.jobs.cancel(|task| task == Task::Filter);
            self.list.rows = None;
            return;
        }
        let games = self.file.snapshot();
        let seek = move |progress: &Progress| {
            let mut rows = games.search(&query, progress)?;
            if let Some(among) = among {
                rows.retain(|id| among.binary_search(id).is_ok());
            }
            if let Some(order) = order {
                games.sort(&mut rows, order.column, order.is_descending);
            }
            Ok(rows)
        };
        self.jobs.spawn(Task::Filter, seek, move |editor, rows| {
            editor.list.rows = Some(rows);
            if editor.shows_rows() {
                let kept = editor.current_row().unwrap_or(editor.list.row);
                editor.select_row(if is_new { 0 } else { kept });
                let found = editor.filter_match().filter(|_| is_new);
                editor.cursor.node = found.unwrap_or(editor.cursor.node);
            }
            Ok(())
        });
    }

    /// Scrolls the selected row into a list of `height` rows, and reads the games in view.
    pub fn fit_list(&mut self, height: usize) {
        self.list.row = self.current_row().unwrap_or(self.list.row);
        let (list, margin) = (&mut self.list, height / 6);
        list.height = height;
        let lowest = (list.row + margin + 1).saturating_sub(height);
        list.top = list.top.min(list.row.saturating_sub(margin)).max(lowest);
        list.top = list.top.min(list.len(&self.file).saturating_sub(height));

        let mut known = std::mem::take(&mut list.glances);
        for row in self.list.visible(&self.file) {
            let Some(id) = self.list.game_at(&self.file, row) else { continue };
            let revision = self.file.revision(id);
            let old = known.remove(&id).filter(|glance| glance.revision == revision);
            let glance = old.or_else(|| self.glance_at(id)).unwrap_or_default();
            self.list.glances.insert(id, Glance { revision, ..glance });
        }
    }

    fn glance_at(&self, id: GameId) -> Option<Glance> {
        if let Some(game) = self.file.game(id) {
            return Some(Glance::of(game, self.first_error(id).is_some(), self));
        }
        let (store, row) = (self.file.store(), id.row()?);
        let Range { start, end } = store.index().range(row);
        let read = || store.with_game(row, |stored| store.parse(&stored)).ok();
        let reading = (end - start <= MOST_GLANCED_BYTES).then(read)??;
        Some(Glance::of(reading.game.as_ref()?, reading.worst() == Some(Level::Error), self))
    }
}
