//! Where the parts of a screen go in a window of a given size.

use ratatui::layout::{Margin, Rect, Size};

use super::board::BoardPainter;
use super::canvas::{from_column, narrowed, take_bottom, take_top};
use super::{choices, moves, panels};
use crate::editor::{Editor, Screen};

pub const SMALLEST: Size = Size::new(24, 10);

/// A line for each player.
const PLAYER_ROWS: u16 = 2;
/// A space before the board, and after it the evaluation bar between two more.
const BOARD_MARGINS: u16 = 4;
const FEWEST_MOVE_ROWS: u16 = 6;

/// A part that is not shown is empty.
#[derive(Default)]
pub struct Arrangement {
    pub tabs: Rect,
    pub title: Rect,
    /// All between the title and the message.
    pub body: Rect,
    pub message: Rect,
    pub status: Rect,
    pub list: Rect,
    /// Under a filtered list.
    pub summary: Rect,
    pub divider: Rect,
    /// With the players' lines.
    pub board: Rect,
    /// Beside or below the board. It holds the parts that follow.
    pub pane: Rect,
    pub opening: Rect,
    pub move_list: Rect,
    pub repertoire: Rect,
    pub choices: Rect,
    pub graph: Rect,
    pub engine: Rect,
    pub explorer: Rect,
}

impl Arrangement {
    /// `None` for a window that is too small.
    pub fn of(
        editor: &Editor,
        painter: &BoardPainter,
        explorer_rows: u16,
        window: Rect,
    ) -> Option<Arrangement> {
        if window.width < SMALLEST.width || window.height < SMALLEST.height {
            return None;
        }
        let has_tabs = editor.tabs.count() > 1;
        let with_title = Arrangement::within(editor, painter, explorer_rows, window, true);
        // The tabs' row must not cost the board a size; the players are named beside it anyway.
        let may_drop_title =
            has_tabs && editor.screen() == Screen::Game && editor.shown_report().is_none();
        let without = may_drop_title
            .then(|| Arrangement::within(editor, painter, explorer_rows, window, false));
        Some(without.filter(|it| it.board.width > with_title.board.width).unwrap_or(with_title))
    }

    fn within(
        editor: &Editor,
        painter: &BoardPainter,
        explorer_rows: u16,
        mut window: Rect,
        has_title: bool,
    ) -> Arrangement {
        let mut places = Arrangement {
            tabs: take_top(&mut window, u16::from(editor.tabs.count() > 1)),
            title: take_top(&mut window, has_title.into()),
            status: take_bottom(&mut window, 1),
            message: take_bottom(&mut window, 1),
            body: window,
            ..Arrangement::default()
        };
        let fit = |width: u16, height: u16| {
            let most = Size::new(width, height.saturating_sub(PLAYER_ROWS));
            let board = painter.fit(editor.config.board, most)?;
            Some(Size::new(board.width, board.height + PLAYER_ROWS))
        };
        match editor.screen() {
            Screen::Game => places.for_game(editor, explorer_rows, fit),
            Screen::List => places.for_list(fit),
        }
        let has_summary = !super::list_summary::wordings(editor).is_empty();
        places.summary = take_bottom(&mut places.list, has_summary.into());
        let rows = panels::repertoire::rows(editor, places.move_list);
        places.repertoire = take_bottom(&mut places.move_list, rows);
        places
    }

    fn for_game(
        &mut self,
        editor: &Editor,
        explorer_rows: u16,
        fit: impl Fn(u16, u16) -> Option<Size>,
    ) {
        let Rect { width, height, .. } = self.body;
        let narrowest_pane = (width / 3).max(32);
        let beside = fit(width.saturating_sub(narrowest_pane + BOARD_MARGINS + 1), height);
        let above = fit(width - BOARD_MARGINS, height.saturating_sub((height / 3).max(5)));
        match (beside, above) {
            (_, Some(board)) if beside.is_none_or(|other| other.width < board.width) => {
                self.stack(self.body, board);
            }
            (Some(board), _) => {
                let y = self.body.y + (height - board.height) / 2;
                self.board = Rect::new(1, y, board.width, board.height);
                let right = from_column(self.body, board.width + BOARD_MARGINS);
                (self.divider, self.pane) = (narrowed(right, 1), from_column(right, 1));
            }
            _ => self.pane = self.body,
        }

        let mut rest = self.pane;
        let has_heading = moves::opening(editor) != ("", "")
            || editor.game().start().is_initial()
            || editor.game().start().lacks_castling()
            || editor.view().cursor.damage(editor.file()).is_some();
        self.opening = take_top(&mut rest, u16::from(has_heading && self.pane.height > 5));
        let study = &editor.study;
        let mut panel = |is_on: bool, wanted: u16, fewest: u16, kept: u16| {
            let rows = wanted.min(rest.height.saturating_sub(kept));
            take_bottom(&mut rest, if is_on && rows >= fewest { rows } else { 0 })
        };
        let tall = self.pane.height;
        let engine =
            study.engine.as_ref().map(|it| panels::engine::rows(editor, it, self.pane.width));
        self.engine = panel(engine.is_some(), engine.unwrap_or(0), 2, 2);
        let explorer_rows = explorer_rows.min((tall * 2 / 5).clamp(10, 20));
        self.explorer = panel(study.explorer.is_some(), explorer_rows, 2, 4);
        let has_graph = editor.view().insights.findings.chart.graph(study.graph).is_some();
        self.graph = panel(has_graph, (tall / 5 + 1).clamp(5, 9), 4, FEWEST_MOVE_ROWS);
        let rows = choices::rows(editor).min(rest.height.saturating_sub(2));
        self.choices = take_bottom(&mut rest, rows);
        // A space, and the scroll bar.
        self.move_list = narrowed(rest, rest.width.saturating_sub(2));
    }

    fn stack(&mut self, mut area: Rect, board: Size) {
        let top = take_top(&mut area, board.height);
        self.board = narrowed(from_column(top, (top.width - board.width) / 2), board.width);
        self.pane = area;
    }

    fn for_list(&mut self, fit: impl Fn(u16, u16) -> Option<Size>) {
        let Rect { width, height, .. } = self.body;
        self.list = self.body;
        let beside = fit(width * 9 / 25, height.saturating_sub(4)).filter(|_| width >= 70);
        if let Some(board) = beside {
            let right = from_column(self.body, width - board.width.max(26) - 3);
            self.list.width -= right.width;
            self.divider = narrowed(right, 1);
            self.stack(from_column(right, 1), board);
        } else if let Some(board) = fit(width / 2, height / 2) {
            let below = take_bottom(&mut self.list, board.height).inner(Margin::new(1, 0));
            (self.board, self.pane) =
                (narrowed(below, board.width), from_column(below, board.width + 1));
        }
        self.move_list = narrowed(self.pane, self.pane.width.saturating_sub(1));
    }
}
