//! Widgets that draw the state and change nothing. Only [`View::render`] tells the editor
//! how large its panes are.

mod arrangement;
mod ascii;
mod bars;
pub mod board;
mod board_side;
mod canvas;
pub mod colour;
mod hints;
mod list;
mod moves;
mod panels;
pub mod plain;
mod popups;

use ratatui::buffer::Buffer;

use crate::editor::modes::Mode;
use crate::editor::{Editor, Screen};
use arrangement::Arrangement;
use board::BoardPainter;
use canvas::Canvas;
use colour::ColourDepth;

pub struct View {
    pub board: BoardPainter,
    depth: ColourDepth,
}

impl View {
    pub fn new(depth: ColourDepth) -> View {
        View { board: BoardPainter::new(depth, false), depth }
    }

    /// Draws a frame. The editor learns the size of its panes, and where the mouse finds what.
    pub fn render(&mut self, editor: &mut Editor, buffer: &mut Buffer) {
        let ascii = editor.config.notation.ascii;
        self.board.set_ascii(ascii);
        let places = Arrangement::of(editor, &self.board, buffer.area);
        if let Some(places) = &places {
            editor.fit_sheet(places.sheet.width, places.sheet.height);
            if editor.screen == Screen::List {
                editor.fit_list(places.list.height.saturating_sub(1).into());
            }
            if matches!(editor.mode, Mode::Help(_)) {
                let (len, height) = popups::help_extent(editor, buffer.area);
                editor.fit_help(len, height);
            }
        }

        let mut canvas = Canvas::new(buffer, &editor.theme, self.depth != ColourDepth::None);
        match &places {
            Some(places) => self.draw(editor, places, &mut canvas),
            None => bars::too_small(&mut canvas),
        }
        let Canvas { targets, covered, .. } = canvas;
        ascii::make_harmless(buffer, ascii);
        self.board.finish(buffer, &covered);
        colour::reduce(buffer, self.depth, &editor.theme);
        editor.pointer.targets = targets;
    }

    fn draw(&mut self, editor: &Editor, places: &Arrangement, canvas: &mut Canvas) {
        bars::title(editor, places.title, canvas);
        if editor.screen == Screen::List {
            list::draw(editor, places.list, canvas);
        }
        canvas.rule_down(places.divider);
        if editor.cursor.game.is_some() {
            board_side::draw(editor, places.board, &mut self.board, canvas);
            match (&editor.mode, &editor.study.training) {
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
        bars::status(editor, places.status, canvas);
    }
}
