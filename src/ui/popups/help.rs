//! The help, in as many columns as the window has room for.

use ratatui::layout::{Constraint, Rect};

use crate::editor::modes::help::{Help, sections};
use crate::editor::{Editor, Screen};
use crate::ui::canvas::{Canvas, from_column, narrowed, row_of, width_of};

const COLUMN_WIDTH: u16 = 74;
const KEYS_WIDTH: u16 = 24;

enum Line {
    Title(&'static str),
    Row(String, &'static str),
    Gap,
}

/// The lines of each column, and the box that they stand in.
fn lay_out(editor: &Editor, window: Rect) -> (Vec<Vec<Line>>, Rect) {
    let sections = sections(editor);
    let count = (window.width.saturating_sub(4) / COLUMN_WIDTH).clamp(1, 3);
    let total: usize = sections.iter().map(|section| section.rows.len() + 2).sum();
    let mut columns: Vec<Vec<Line>> = vec![Vec::new()];
    let mut placed = 0;
    for section in sections {
        let middle = placed + section.rows.len() / 2;
        if middle * usize::from(count) / total >= columns.len() {
            columns.push(Vec::new());
        }
        placed += section.rows.len() + 2;
        let rows = section.rows.into_iter().map(|(keys, does)| Line::Row(keys, does));
        let lines = [Line::Title(section.title)].into_iter().chain(rows).chain([Line::Gap]);
        columns
            .last_mut()
            .into_iter()
            .zip([lines])
            .for_each(|(column, lines)| column.extend(lines));
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16 + 1;
    let width = columns.len() as u16 * COLUMN_WIDTH + 4;
    let free = Rect { height: window.height - 1, ..window };
    (columns, free.centered(Constraint::Length(width), Constraint::Length(height)))
}

/// How many rows the help has, and how many are in view.
pub fn extent(editor: &Editor, window: Rect) -> (usize, usize) {
    let (columns, area) = lay_out(editor, window);
    (columns.iter().map(Vec::len).max().unwrap_or(1) - 1, area.height.saturating_sub(2).into())
}

pub fn draw(editor: &Editor, help: &Help, canvas: &mut Canvas) {
    let (theme, window) = (canvas.theme, canvas.buffer.area);
    let (columns, area) = lay_out(editor, window);
    let title = if editor.screen == Screen::List { "Help: the list" } else { "Help: in a game" };
    let inside = canvas.popup(area, title);
    for (lines, place) in columns.iter().zip(0..) {
        let column = narrowed(from_column(inside, place * COLUMN_WIDTH), COLUMN_WIDTH - 1);
        for (at, line) in lines.iter().skip(help.top).enumerate() {
            let row = row_of(column, at);
            match line {
                Line::Title(title) => _ = canvas.text(row, title, canvas.heading()),
                Line::Row(keys, does) => {
                    canvas.text(from_column(row, 1), keys, theme.accent);
                    let start = (width_of(keys) + 2).max(KEYS_WIDTH.min(row.width / 3));
                    canvas.text(from_column(row, start), does, theme.text);
                }
                Line::Gap => {}
            }
        }
    }
    let (len, height) = extent(editor, window);
    if len > height {
        let share = (help.top as f32 / len as f32, (help.top + height) as f32 / len as f32);
        canvas.scrollbar(Rect { x: inside.right() + 1, width: 1, ..inside }, share);
    }
}
