//! Widgets that draw the editor. They change nothing, and neither lock, read nor parse.

mod arrangement;
mod ascii;
mod bars;
pub mod board;
mod board_side;
mod canvas;
mod choices;
pub mod colour;
mod hints;
mod list;
mod list_summary;
mod moves;
mod panels;
pub mod plain;
mod popups;
mod report;
mod tab_bar;
mod way;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::editor::mode::Mode;
use crate::editor::pointer::Target;
use crate::editor::{Editor, PaneSizes, Screen};
use arrangement::Arrangement;
use board::BoardPainter;
use canvas::Canvas;
use colour::ColourDepth;

/// Of a title that has to share the row of the tabs.
const NARROWEST_TITLE: u16 = 30;

pub struct Renderer {
    pub board: BoardPainter,
    depth: ColourDepth,
    /// How many rows the explorer last filled. It keeps them while it searches.
    explorer_rows: u16,
}

impl Renderer {
    pub fn new(depth: ColourDepth) -> Renderer {
        Renderer { board: BoardPainter::new(depth, false), depth, explorer_rows: 2 }
    }

    /// What [`Editor::fit`] must be told before a frame. `None` for a window that is too small.
    pub fn measure(&mut self, editor: &Editor, window: Rect) -> Option<PaneSizes> {
        self.board.set_ascii(editor.config.notation.ascii);
        self.explorer_rows = panels::explorer_rows(editor).unwrap_or(self.explorer_rows);
        let places = Arrangement::of(editor, &self.board, self.explorer_rows, window)?;
        Some(PaneSizes {
            move_list: (places.move_list.width, places.move_list.height),
            list_rows: places.list.height.saturating_sub(1).into(),
            help: matches!(editor.mode, Mode::Help(_)).then(|| popups::help_extent(editor, window)),
        })
    }

    /// Draws a frame, and returns what the mouse finds where in it.
    pub fn render(&mut self, editor: &Editor, buffer: &mut Buffer) -> Vec<(Rect, Target)> {
        let ascii = editor.config.notation.ascii;
        let places = Arrangement::of(editor, &self.board, self.explorer_rows, buffer.area);
        let mut canvas = Canvas::new(buffer, &editor.theme, self.depth != ColourDepth::None);
        match &places {
            Some(places) => self.draw(editor, places, &mut canvas),
            None => bars::too_small(&mut canvas),
        }
        let Canvas { targets, covered, .. } = canvas;
        ascii::make_harmless(buffer, ascii);
        self.board.finish(buffer, &covered);
        colour::reduce(buffer, self.depth, &editor.theme);
        targets
    }

    fn draw(&mut self, editor: &Editor, places: &Arrangement, canvas: &mut Canvas) {
        let beside_tabs = tab_bar::draw(editor, places.tabs, canvas);
        if let Some(screen) = editor.shown_report() {
            report::draw(screen, places, canvas);
            if editor.mode.can_cover_report() {
                canvas.targets.clear();
                popups::draw(editor, places, canvas);
            }
            bars::message(editor, places.message, canvas);
            return bars::status(editor, places.status, canvas);
        }
        if !places.title.is_empty() {
            bars::title(editor, places.title, canvas);
        } else if beside_tabs.width >= NARROWEST_TITLE {
            bars::title(editor, beside_tabs, canvas);
        } else if editor.file().len() > 1 {
            canvas.text_right(
                places.tabs,
                &format!(" {} ", bars::game_count(editor)),
                canvas.theme.muted,
            );
        }
        if editor.screen() == Screen::List {
            list::draw(editor, places.list, canvas);
            list_summary::draw(editor, places.summary, canvas);
        }
        canvas.rule_down(places.divider);
        if editor.view().cursor.game.is_some() {
            board_side::draw(editor, places.board, &mut self.board, canvas);
            match (&editor.mode, &editor.view().training) {
                (Mode::Setup(form), _) => panels::setup::draw(form, places.pane, canvas),
                (_, Some(training)) => {
                    panels::training::draw(editor, training, places.pane, canvas)
                }
                _ => {
                    moves::draw(editor, places, canvas);
                    panels::draw(editor, places, canvas);
                }
            }
        }
        popups::draw(editor, places, canvas);
        bars::message(editor, places.message, canvas);
        way::draw(editor, places, canvas);
        bars::status(editor, places.status, canvas);
    }
}
