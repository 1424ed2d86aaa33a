//! A list to choose from, under the text that narrows it.

use super::{centred, first_shown};
use crate::editor::Weight;
use crate::editor::mode::{Item, Picker};
use crate::editor::pointer::Target;
use crate::ui::arrangement::Arrangement;
use crate::ui::canvas::{Canvas, from_column, narrowed, row_of, take_top, width_of};

/// Enough to judge the columns' widths by.
const MEASURED_ITEMS: usize = 300;

pub fn draw(picker: &Picker, places: &Arrangement, canvas: &mut Canvas) {
    let theme = canvas.theme;
    let widest = |part: fn(&Item) -> &str| {
        let widths = picker.items.iter().take(MEASURED_ITEMS).map(|item| width_of(part(item)));
        widths.max().filter(|width| *width > 0).map_or(0, |width| width.min(100) + 2)
    };
    let signs = widest(|item| &item.sign);
    let width = (signs + widest(|item| &item.text) + widest(|item| &item.aside) + 4)
        .max(width_of(&picker.title) + 4)
        .max(30);
    let height =
        picker.items.len().clamp(3, usize::from(places.body.height).clamp(3, 24)) as u16 + 3;
    let mut inside = canvas.popup(centred(places, width, height), &picker.title);
    let rest = canvas.text(take_top(&mut inside, 1), "› ", canvas.key());
    canvas.field(rest, &picker.field);
    if picker.field.is_empty() {
        canvas.text(from_column(rest, 2), "type to narrow", theme.muted);
    }
    if picker.shown.is_empty() {
        canvas.text(row_of(inside, 1), "  Nothing found", theme.muted);
    }
    let (len, top) =
        (picker.shown.len(), first_shown(picker.selected, picker.shown.len(), inside.height));
    for (at, item) in picker.shown.iter().enumerate().skip(top).take(inside.height.into()) {
        let (item, row) = (&picker.items[*item], row_of(inside, at - top));
        canvas.target(row, Target::Item(at));
        if at == picker.selected {
            canvas.fill(row, theme.selection);
        }
        if item.is_on {
            canvas.text(row, "✓", theme.good);
        } else if at == picker.selected {
            canvas.text(row, "▸", theme.accent);
        }
        // A long aside, such as a path, leaves the text at least half of the row.
        let kept = (signs + width_of(&item.text) + 2).min(row.width / 2);
        let aside = from_column(row, 2 + kept);
        let rest = canvas.text_right(aside, &end_of(&item.aside, aside.width), theme.muted);
        let rest = narrowed(from_column(row, 2), kept + rest.width);
        let sign = match item.weight {
            Weight::Error => theme.error.into(),
            Weight::Warning => theme.warning.into(),
            Weight::News => canvas.key(),
        };
        canvas.text(rest, &item.sign, sign);
        let colour = if at == picker.selected { theme.strong } else { theme.text };
        canvas.text(from_column(rest, signs), &item.text, colour);
    }
    canvas.popup_scrollbar(inside, top, len);
}

/// As much of its end as fits.
fn end_of(text: &str, width: u16) -> String {
    if width_of(text) <= width {
        return text.to_owned();
    }
    let tails = text.char_indices().rev().map(|(at, _)| &text[at..]);
    format!("…{}", tails.take_while(|tail| width_of(tail) < width).last().unwrap_or_default())
}
