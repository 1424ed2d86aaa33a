//! The row of open files, which is there only when there are several.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::{Canvas, from_column, narrowed, width_of};
use crate::editor::Editor;
use crate::editor::pointer::Target;

const NARROWEST_NAME: u16 = 8;
const WIDEST_NAME: u16 = 32;

/// Files of one name are told apart by their folders.
fn labels(editor: &Editor) -> Vec<(String, bool)> {
    let files: Vec<_> = editor.tabs.shown().map(|(_, document)| &document.file).collect();
    let label = |file: &&crate::collection::Collection| {
        let is_shared = files.iter().filter(|other| other.name == file.name).count() > 1;
        let folder = file.path.as_ref().and_then(|path| path.parent()?.file_name());
        let folder = folder.filter(|_| is_shared).map(|name| format!("{}/", name.display()));
        (folder.unwrap_or_default() + &file.name, file.is_modified())
    };
    files.iter().map(label).collect()
}

/// Returns what is left of the row.
pub fn draw(editor: &Editor, row: Rect, canvas: &mut Canvas) -> Rect {
    if row.is_empty() {
        return row;
    }
    let (theme, labels, active) = (canvas.theme, labels(editor), editor.tabs.active());
    let width = |(name, is_modified): &(String, bool), most: u16| {
        u32::from(width_of(name).min(most) + if *is_modified { 6 } else { 2 }) + 1
    };
    let total =
        |labels: &[(String, bool)], most| labels.iter().map(|it| width(it, most)).sum::<u32>();
    let room = u32::from(row.width);
    let mut name_widths = (NARROWEST_NAME..=WIDEST_NAME).rev();
    let most = name_widths.find(|most| total(&labels, *most) <= room).unwrap_or(NARROWEST_NAME);
    // With too many to show, the row scrolls to the current one.
    let first = (0..active).find(|first| total(&labels[*first..=active], most) + 4 <= room);
    let first = if total(&labels, most) <= room { 0 } else { first.unwrap_or(active) };
    let mut rest = canvas.text(row, if first > 0 { "‹" } else { "" }, theme.muted);
    for (place, label @ (name, is_modified)) in labels.iter().enumerate().skip(first) {
        let own = width(label, most) as u16 - 1;
        if own + u16::from(place + 1 < labels.len()) > rest.width && place > active {
            canvas.text_right(rest, "›", theme.muted);
            return Rect::default();
        }
        let tab = narrowed(rest, own);
        let style = if place == active {
            canvas.current()
        } else {
            Style::from(theme.text).bg(theme.surface)
        };
        canvas.text(tab, &" ".repeat(tab.width.into()), style);
        canvas.target(tab, Target::Tab(place));
        let end = canvas.text(narrowed(from_column(tab, 1), most), name, style).x;
        if *is_modified {
            let mark = if place == active { style } else { style.fg(theme.warning).bold() };
            canvas.text(from_column(tab, end + 1 - tab.x), "[+]", mark);
        }
        rest = from_column(rest, own + 1);
    }
    rest
}
