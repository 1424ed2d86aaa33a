//! Looking at a document: the screen, the cursor, the game list and the move list.

mod chart;
mod current_line;
mod cursor;
mod filter;
mod folds;
mod game_list;
mod insights;
mod list_page;
mod move_list;
mod search;
mod training;

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use shakmaty::Color;

pub use chart::{Chart, Graph, GraphWish, Point};
pub use cursor::{Cursor, Route};
pub use filter::{Filter, Narrowing, Origin, Verdict};
pub use folds::Folds;
pub use game_list::{GameList, Order};
pub use insights::{Findings, Insights, Moment};
pub use list_page::{Glance, ListRow};
pub use move_list::{MoveList, ShownGame};
pub use training::{Assignment, Exercise, Round, Training};

use super::jobs::DocumentId;
use crate::collection::{Collection, GameId, Renumbering, Spot};
use crate::game::{Game, NodeId, Tags};
use crate::notation::{Notation, Typesetter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Game,
    List,
}

pub struct View {
    pub document: DocumentId,
    pub screen: Screen,
    pub cursor: Cursor,
    pub is_flipped: bool,
    /// The user's own side in the current game, by the setting `me`.
    pub my_side: Option<Color>,
    /// Where folding everything took the cursor, and where it had been.
    pub before_folding: Option<(Moment, NodeId)>,
    pub list: GameList,
    pub move_list: MoveList,
    pub insights: Insights,
    pub training: Option<Training>,
    /// Those of the games that were left.
    folds: HashMap<GameId, Folds>,
    /// Another for every view, and again whenever the games get other ids.
    epoch: u64,
}

/// Where the cursor is, in terms that hold in another version of the file.
pub struct Whereabouts {
    game: Option<GameId>,
    number: usize,
    tags: Tags,
    route: Route,
    folds: HashMap<GameId, Folds>,
}

impl View {
    pub fn new(document: DocumentId) -> View {
        static NEXT_EPOCH: AtomicU64 = AtomicU64::new(0);
        View {
            document,
            screen: Screen::Game,
            cursor: Cursor::default(),
            is_flipped: false,
            my_side: None,
            before_folding: None,
            list: GameList::default(),
            move_list: MoveList::default(),
            insights: Insights::default(),
            training: None,
            folds: HashMap::new(),
            epoch: NEXT_EPOCH.fetch_add(1, Ordering::Relaxed),
        }
    }

    pub fn whereabouts(&self, file: &Collection) -> Whereabouts {
        let game = self.cursor.game_in(file);
        let listed = self.cursor.game.map(|id| file.summary(id));
        Whereabouts {
            game: self.cursor.game,
            number: self.cursor.game.map_or(1, |id| file.number(id)),
            tags: listed.unwrap_or_default(),
            route: Route::to(game, self.cursor.node),
            folds: self.all_folds(file),
        }
    }

    /// For each game in which the user has folded or unfolded something.
    pub fn all_folds(&self, file: &Collection) -> HashMap<GameId, Folds> {
        let mut all = self.folds.clone();
        all.extend(self.cursor.game.zip(self.move_list.folds(self.cursor.game_in(file))));
        all.retain(|id, _| file.contains(*id));
        all
    }

    /// Takes effect now for the current game, and for another when it is entered.
    pub fn restore_folds(&mut self, file: &Collection, id: GameId, folds: Folds) {
        match self.cursor.game == Some(id) {
            true => self.move_list.restore_folds(self.cursor.game_in(file), &folds),
            false => _ = self.folds.insert(id, folds),
        }
    }

    /// Starts afresh on games that have other ids, at the same game and move.
    pub fn renumber(&mut self, file: &mut Collection, ids: &Renumbering, mut was: Whereabouts) {
        // Some of the marks would be worse than none.
        let marked: Option<_> = self.list.marked.iter().map(|old| ids.get(*old)).collect();
        let own_folds = was.game.and_then(|old| was.folds.remove(&old));
        *self = View {
            screen: self.screen,
            is_flipped: self.is_flipped,
            list: self.list.renumbered(),
            move_list: self.move_list.emptied(),
            folds: was.folds.into_iter().filter_map(|(id, it)| Some((ids.get(id)?, it))).collect(),
            ..View::new(self.document)
        };
        self.list.marked = marked.unwrap_or_default();
        self.list.drop_deleted(file);
        let known = was.game.and_then(|old| ids.get(old)).filter(|id| file.contains(*id));
        if let Some(id) = known.or_else(|| file.find_again(&was.tags, was.number)) {
            self.folds.extend(own_folds.map(|folds| (id, folds)));
            self.select(file, id);
            self.cursor.node = was.route.follow(self.cursor.game_in(file));
        }
    }

    pub fn moment(&self, file: &Collection) -> Moment {
        let Cursor { game, node, .. } = self.cursor;
        Moment { epoch: self.epoch, game, revision: game.map_or(0, |id| file.revision(id)), node }
    }

    /// The side at the bottom of the board.
    pub fn bottom(&self, game: &Game) -> Color {
        let oriented = game.tags.get("Orientation").map(|_| game.tags.orientation().is_black());
        let is_black = oriented.unwrap_or(self.my_side == Some(Color::Black));
        self.training
            .as_ref()
            .map_or(Color::from_white(is_black == self.is_flipped), |it| it.side())
    }

    /// The move list, and what it needs to lay itself out.
    pub fn moves<'a>(
        &'a mut self,
        file: &'a Collection,
        notation: Notation,
    ) -> (&'a mut MoveList, ShownGame<'a>) {
        let Moment { revision, node, .. } = self.moment(file);
        let Findings { transpositions, times, evaluations, .. } = &self.insights.findings;
        let (game, has_evaluations) = (self.cursor.game_in(file), evaluations.is_some());
        let text = Typesetter { game, notation, transpositions, times, has_evaluations };
        let is_preview = self.screen == Screen::List && node == NodeId::ROOT;
        (&mut self.move_list, ShownGame { text, revision, node, is_preview })
    }

    /// For a game whose moves have all been made anew.
    pub fn forget_folds(&mut self) {
        self.move_list = self.move_list.emptied();
    }

    pub fn take_findings(&mut self, findings: Findings) {
        self.insights.findings = findings;
        self.move_list.forget_rows();
    }

    /// Makes `id` the current game, at the move that the filter found or where it was left.
    pub fn select(&mut self, file: &mut Collection, id: GameId) {
        if self.cursor.game != Some(id) {
            self.enter(file, id);
        }
    }

    fn enter(&mut self, file: &mut Collection, id: GameId) {
        self.put_moves_away(file);
        self.cursor.enter(file, id);
        self.go_to_filter_match(file);
        if let Some(folds) = self.folds.remove(&id) {
            self.restore_folds(file, id, folds);
        }
    }

    fn put_moves_away(&mut self, file: &Collection) {
        let folds = self.move_list.folds(self.cursor.game_in(file));
        self.folds.extend(self.cursor.game.zip(folds));
        self.move_list = self.move_list.emptied();
    }

    fn go_to_filter_match(&mut self, file: &Collection) {
        let query = &self.list.filter().query;
        let (game, has_errors) = (self.cursor.game_in(file), self.cursor.damage(file).is_some());
        let found = query.needs_moves().then(|| query.find_in(game, has_errors)).flatten();
        let stop = self.cursor.game.and_then(|id| self.list.filter().stop_in(id));
        let found = stop.and_then(|ply| game.mainline().nth(ply - 1)).or(found);
        self.cursor.node = found.filter(|node| *node != NodeId::ROOT).unwrap_or(self.cursor.node);
    }

    /// Shows a game at the move that the filter finds, or else at its start.
    pub fn open_at_filter_match(&mut self, file: &mut Collection, id: GameId) {
        self.go_to(file, Spot::start_of(id));
        self.go_to_filter_match(file);
        self.screen = Screen::Game;
    }

    pub fn go_to(&mut self, file: &mut Collection, spot: Spot) {
        self.select(file, spot.game);
        self.cursor.node = spot.node;
        self.cursor.leave_deleted_moves(file);
    }

    /// Selects the game in a row, or the last one.
    pub fn select_row(&mut self, file: &mut Collection, row: usize) {
        self.list.row = row.min(self.list.len(file).saturating_sub(1));
        match self.list.game_at(file, self.list.row) {
            Some(id) => self.select(file, id),
            None => {
                self.put_moves_away(file);
                (self.cursor.game, self.cursor.node) = (None, NodeId::ROOT);
            }
        }
    }

    /// The current game's row, if the list shows it.
    pub fn current_row(&self, file: &Collection) -> Option<usize> {
        self.list.row_of(file, self.cursor.game?)
    }

    /// The current game's row, or else the one that was last selected.
    pub fn nearest_row(&self, file: &Collection) -> usize {
        self.current_row(file).unwrap_or(self.list.row)
    }

    pub fn step_rows(&mut self, file: &mut Collection, by: isize) {
        self.select_row(file, self.nearest_row(file).saturating_add_signed(by));
    }

    /// Takes what a search has found. If it `moves_selection`, a new one starts at its first row.
    pub fn take_rows(
        &mut self,
        file: &mut Collection,
        rows: Vec<GameId>,
        is_new: bool,
        moves_selection: bool,
    ) {
        self.list.set_rows(file, rows);
        if moves_selection {
            self.select_row(file, if is_new { 0 } else { self.nearest_row(file) });
            if is_new {
                self.go_to_filter_match(file);
            }
        }
    }

    pub fn fit_list(&mut self, file: &Collection, height: usize, notation: Notation) {
        self.list.row = self.nearest_row(file);
        self.list.fit(file, height, notation);
    }

    /// Makes sure that the cursor is on a game that is there, and in memory.
    pub fn mend_cursor(&mut self, file: &mut Collection) {
        match self.cursor.game.filter(|id| file.contains(*id)) {
            Some(id) if self.cursor.is_unloaded(file) => self.enter(file, id),
            Some(_) => {}
            None => {
                self.list.drop_deleted(file);
                self.select_row(file, self.list.row);
            }
        }
        if self.cursor.game.is_none() {
            self.screen = Screen::List;
        }
    }

    /// After edits that were not made at the cursor, and may have taken its game or move away.
    pub fn recover_from_edits(&mut self, file: &mut Collection) {
        self.list.drop_deleted(file);
        self.mend_cursor(file);
        self.cursor.leave_deleted_moves(file);
    }

    /// Adds games at the end as one step, and opens the first.
    pub fn add_games(&mut self, file: &mut Collection, games: Vec<Game>) {
        let first = file.add(games, self.cursor.spot().ok());
        self.list.show_all();
        self.go_to(file, Spot::start_of(first));
        self.screen = Screen::Game;
    }
}
