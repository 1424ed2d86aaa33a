//! The help, in as many columns as the window has room for, and the search in it.

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;

use super::first_shown;
use crate::editor::help::{Section, command_sections, key_sections};
use crate::editor::mode::{Help, HelpSearch};
use crate::editor::pointer::Target;
use crate::editor::{Editor, Screen};
use crate::notation::wrap;
use crate::ui::canvas::{Canvas, from_column, narrowed, row_of, take_top, width_of};

const WIDEST: u16 = 200;
const KEY_COLUMN: u16 = 38;
const COMMAND_COLUMN: u16 = 76;
const WIDEST_KEYS: u16 = 12;
/// The frame, and the row of the search.
const OTHER_ROWS: u16 = 3;

enum Role {
    Title,
    Keys,
    Meaning,
}

#[derive(Default)]
struct Page {
    /// Column, row, text.
    texts: Vec<(u16, usize, String, Role)>,
    height: usize,
}

impl Page {
    fn of(editor: &Editor, width: u16) -> Page {
        let mut page = Page::default();
        page.add(key_sections(editor), width, KEY_COLUMN);
        page.add(command_sections(editor), width, COMMAND_COLUMN);
        page.height -= 1;
        page
    }

    /// Each section goes below the column that is shortest so far.
    fn add(&mut self, sections: Vec<Section>, width: u16, narrowest: u16) {
        let count = (width / narrowest).max(1);
        let (mut ends, width) = (vec![self.height; count.into()], width / count);
        for Section { title, rows } in sections {
            let column = (0..ends.len()).min_by_key(|column| ends[*column]).unwrap_or(0);
            let (x, y) = (column as u16 * width, &mut ends[column]);
            let widest = rows.iter().map(|(keys, _)| width_of(keys)).max().unwrap_or(0);
            let indent = (widest + 2).min(width / 3);
            self.texts.push((x, *y, title, Role::Title));
            *y += 1;
            for (keys, does) in rows {
                let is_long = width_of(&keys) >= indent;
                self.texts.push((x, *y, keys, Role::Keys));
                *y += usize::from(is_long);
                for line in wrap(does, width.saturating_sub(indent + 2)) {
                    self.texts.push((x + indent, *y, line, Role::Meaning));
                    *y += 1;
                }
            }
            *y += 1;
        }
        self.height = ends.into_iter().max().unwrap_or(0);
    }
}

fn lay_out(editor: &Editor, window: Rect) -> (Page, Rect) {
    let width = window.width.min(WIDEST);
    let page = Page::of(editor, width - 4);
    let height = Constraint::Length(page.height as u16 + OTHER_ROWS);
    (page, Rect { height: window.height - 1, ..window }.centered(Constraint::Length(width), height))
}

/// How many rows the help has, and how many are in view.
pub fn extent(editor: &Editor, window: Rect) -> (usize, usize) {
    let (page, area) = lay_out(editor, window);
    (page.height, area.height.saturating_sub(OTHER_ROWS).into())
}

pub fn draw(editor: &Editor, help: &Help, canvas: &mut Canvas) {
    let (page, area) = lay_out(editor, canvas.buffer.area);
    let title = if editor.screen() == Screen::List { "Help: the list" } else { "Help: in a game" };
    // Scraps of the screen around it would only distract.
    let window = canvas.buffer.area;
    canvas.cover(Rect { height: window.height - 1, ..window }, canvas.theme.background);
    let mut inside = canvas.popup(area, title);
    let rest = canvas.text(take_top(&mut inside, 1), "/ ", canvas.key());
    if let Some(search) = &help.search {
        canvas.field(rest, &search.field);
        return results(search, inside, canvas);
    }
    canvas.text(rest, "finds any command, and runs it", canvas.theme.muted);
    for (x, y, text, role) in page.texts.iter().filter(|(_, y, ..)| *y >= help.top) {
        let style = match role {
            Role::Title => canvas.heading(),
            Role::Keys => canvas.theme.accent.into(),
            Role::Meaning => canvas.theme.text.into(),
        };
        canvas.text(from_column(row_of(inside, y - help.top), *x), text, style);
    }
    canvas.popup_scrollbar(inside, help.top, page.height);
}

/// Each with its keys, what it does, and how it is typed.
fn results(search: &HelpSearch, area: Rect, canvas: &mut Canvas) {
    let (theme, found) = (canvas.theme, &search.found);
    if found.is_empty() {
        let text = search.sign_meaning.unwrap_or("Nothing found; try another word");
        canvas.text(from_column(row_of(area, 1), 2), text, theme.muted);
    }
    let keys = found.iter().map(|it| width_of(&it.keys.join("  "))).max().unwrap_or(0);
    let keys = if keys == 0 { 0 } else { keys.min(WIDEST_KEYS).min(area.width / 5) + 2 };
    let helps = found.iter().map(|it| width_of(it.invocation.command.help)).max().unwrap_or(0);
    let top = first_shown(search.selected, found.len(), area.height);
    for (at, entry) in found.iter().enumerate().skip(top).take(area.height.into()) {
        let (row, is_selected) = (row_of(area, at - top), at == search.selected);
        canvas.target(row, Target::Item(at));
        if is_selected {
            canvas.fill(row, theme.selection);
        }
        let fitting = (1..=entry.keys.len()).rev().map(|count| entry.keys[..count].join("  "));
        let fitting =
            fitting.reduce(|long, short| if width_of(&long) + 2 > keys { short } else { long });
        let colour = if entry.elsewhere.is_empty() { theme.accent } else { theme.muted };
        canvas.text(narrowed(row, keys.saturating_sub(1)), &fitting.unwrap_or_default(), colour);
        let (row, help) = (from_column(row, keys), entry.invocation.command.help);
        canvas.text(row, help, if is_selected { theme.strong } else { theme.text });
        let start = helps.min(row.width * 3 / 5).max(width_of(help)) + 2;
        let rest = canvas.text(from_column(row, start), &entry.line(), theme.muted);
        if width_of(entry.elsewhere) + 2 <= rest.width {
            canvas.text(from_column(rest, 2), entry.elsewhere, Style::from(theme.muted).italic());
        }
    }
    canvas.popup_scrollbar(area, top, found.len());
}
