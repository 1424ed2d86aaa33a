//! A report on the whole screen, in as many columns as fit.

use std::ops::Range;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::arrangement::Arrangement;
use super::canvas::{Canvas, from_column, narrowed, row_of, take_bottom, width_of};
use super::hints::Hint;
use super::moves::fitted_opening;
use crate::editor::Key;
use crate::editor::mode::{ReportScreen, RowKey, RowPlace};
use crate::editor::pointer::Target;
use crate::notation::report::{Section, Tone, aligned};
use crate::notation::{Notation, wrap};

const NARROWEST_COLUMN: u16 = 70;
const WIDEST_COLUMN: u16 = 110;
/// Cells give way, from the right, until a label has so much room.
const NARROWEST_LABEL: usize = 14;

enum Entry {
    Gap,
    Title(usize),
    /// With its place among the rows that are shown.
    Row(RowPlace, usize),
    Plot([String; 3]),
    Remark(String),
}

pub fn draw(screen: &ReportScreen, places: &Arrangement, canvas: &mut Canvas) {
    let (theme, report) = (canvas.theme, &screen.report);
    canvas.fill(places.title, theme.surface);
    let rest = canvas.text(places.title.inner(Margin::new(1, 0)), &report.title, canvas.heading());
    canvas.text(from_column(rest, 3), &report.summary, theme.muted);
    if let Some(row) = screen.row() {
        let rest = canvas.text(places.message.inner(Margin::new(1, 0)), &row.note, theme.accent);
        let gap = if row.note.is_empty() { 0 } else { 3 };
        canvas.text(from_column(rest, gap), &row.detail, theme.text);
    }

    let body = places.body;
    let parts = columns(screen, body);
    let areas = Layout::horizontal(parts.iter().map(|_| Constraint::Fill(1))).split(body);
    let mut items = 0..;
    for (sections, area) in parts.into_iter().zip(areas.iter()) {
        let area = narrowed(*area, WIDEST_COLUMN);
        column(screen, &entries(screen, sections, area, &mut items), area, canvas);
    }
}

/// The sections of each column, which are about equally long.
fn columns(screen: &ReportScreen, body: Rect) -> Vec<Range<usize>> {
    let heights = Vec::from_iter(screen.first_heights.iter().map(|rows| rows + 3));
    let total: usize = heights.iter().sum();
    let wanted = total.div_ceil(usize::from(body.height).max(1));
    let count = usize::from(body.width / NARROWEST_COLUMN).min(wanted).max(1);
    let (mut parts, mut start, mut above) = (Vec::new(), 0, 0);
    for (at, height) in heights.iter().enumerate() {
        if at > start && (above + height / 2) * count > total * (parts.len() + 1) {
            parts.push(start..at);
            start = at;
        }
        above += height;
    }
    parts.push(start..heights.len());
    parts
}

fn entries(
    screen: &ReportScreen,
    sections: Range<usize>,
    area: Rect,
    items: &mut impl Iterator<Item = usize>,
) -> Vec<Entry> {
    let (mut entries, width) = (Vec::new(), area.width.saturating_sub(5));
    for at in sections {
        let section = &screen.report.sections[at];
        entries.extend((area.height > 30).then_some(Entry::Gap));
        entries.push(Entry::Title(at));
        entries.extend(
            section.shown().zip(&mut *items).map(|(row, item)| Entry::Row((at, row), item)),
        );
        entries
            .extend(section.plot.iter().flat_map(|plot| plot.rows(width.into())).map(Entry::Plot));
        let remark = wrap(&section.remark, width).into_iter().filter(|line| !line.is_empty());
        entries.extend(remark.map(Entry::Remark));
    }
    entries
}

/// The selected row stays near the middle. The last line names the sections that are out of view.
fn column(screen: &ReportScreen, entries: &[Entry], mut area: Rect, canvas: &mut Canvas) {
    let (theme, sections) = (canvas.theme, &screen.report.sections);
    let is_selected =
        |it: &Entry| matches!(it, Entry::Row(place, _) if Some(*place) == screen.selected);
    let (selected, height) = (entries.iter().position(is_selected), usize::from(area.height));
    let middle = selected.unwrap_or(0).saturating_sub(height / 2);
    // The first rows matter most, and stay until the selection nears the bottom.
    let reluctant = 3 * (selected.unwrap_or(0) + 4).saturating_sub(height);
    let top = middle.min(reluctant).min(entries.len().saturating_sub(height));
    let title_of = |entry: &Entry| match entry {
        Entry::Title(at) => Some(sections[*at].title.as_str()),
        _ => None,
    };
    if top + height < entries.len() {
        let below = Vec::from_iter(entries[top + height - 1..].iter().filter_map(title_of));
        if !below.is_empty() {
            let row = take_bottom(&mut area, 1).inner(Margin::new(1, 0));
            let rest = canvas.text(row, "▼ ", theme.accent);
            canvas.text(rest, &below.join(" · "), theme.muted);
        }
    }
    let inner = narrowed(area, area.width.saturating_sub(1));
    let widths = Vec::from_iter(sections.iter().map(|section| fitted_widths(section, inner.width)));
    for (at, entry) in entries.iter().skip(top).take(area.height.into()).enumerate() {
        let row = row_of(inner, at);
        match entry {
            // Rows keep their headings when those have scrolled away.
            Entry::Row((section, _), _) if at == 0 && selected != Some(top) => {
                let is_its = |it: &&Entry| matches!(it, Entry::Row((own, _), _) if own == section);
                let hidden = entries[..=top].iter().filter(is_its).count();
                title(&sections[*section], &widths[*section], hidden, row, canvas);
            }
            Entry::Gap => {}
            Entry::Title(section) => title(&sections[*section], &widths[*section], 0, row, canvas),
            Entry::Row((section, place), item) => {
                canvas.target(row, Target::Item(*item));
                let section = (&sections[*section], &widths[*section][..]);
                table_row(section, *place, is_selected(entry), row, canvas);
            }
            Entry::Plot([scale, bars, caption]) => {
                let spans = [(scale, theme.muted), (bars, theme.accent), (caption, theme.muted)];
                canvas
                    .spans(from_column(row, 3), &spans.map(|(text, ink)| Span::styled(text, ink)));
            }
            Entry::Remark(text) => _ = canvas.text(from_column(row, 3), text, theme.muted),
        }
    }
    if entries.len() > height {
        let share = |entry: usize| entry as f32 / entries.len() as f32;
        canvas.scrollbar(from_column(area, inner.width), (share(top), share(top + height)));
    }
}

fn fitted_widths(section: &Section<Vec<RowKey>>, room: u16) -> Vec<usize> {
    let mut widths = section.widths();
    let needed =
        |widths: &[usize]| NARROWEST_LABEL + 4 + widths.iter().map(|it| it + 2).sum::<usize>();
    while widths.len() > 1 && needed(&widths) > room.into() {
        widths.pop();
    }
    widths
}

fn title(
    section: &Section<Vec<RowKey>>,
    widths: &[usize],
    hidden: usize,
    row: Rect,
    canvas: &mut Canvas,
) {
    let has_headings = !section.rows.is_empty() && !section.headings.is_empty();
    let headings = if has_headings { aligned(&section.headings, widths) } else { String::new() };
    let rest =
        canvas.text_right(row.inner(Margin::new(1, 0)), headings.trim_start(), canvas.theme.muted);
    let rule = Rect { x: row.x, width: rest.width + 1, ..row };
    let above = if hidden > 0 { format!("▲ {hidden} more ") } else { String::new() };
    let name = Span::styled(format!(" {} ", section.title), canvas.key());
    canvas.rule(rule, &[name, Span::styled(above, canvas.theme.accent)]);
}

fn table_row(
    (section, widths): (&Section<Vec<RowKey>>, &[usize]),
    place: usize,
    is_selected: bool,
    whole: Rect,
    canvas: &mut Canvas,
) {
    let (theme, row) = (canvas.theme, &section.rows[place]);
    if is_selected {
        canvas.fill(whole, theme.selection);
    }
    let ink = match row.tone {
        Tone::Bad => theme.error,
        Tone::Plain if is_selected => theme.strong,
        Tone::Plain => theme.text,
    };
    let rest = canvas.text_right(
        whole.inner(Margin::new(1, 0)),
        aligned(&row.cells, widths).trim_start(),
        ink,
    );
    let label = width_of(&row.label) + 2;
    let rest = from_column(rest, (2 * row.depth as u16).min(rest.width.saturating_sub(label)));
    if section.has_children(place) {
        canvas.text(rest, if row.is_open { "▼" } else { "▸" }, theme.muted);
    }
    let style = if is_selected { Style::from(ink).bold() } else { ink.into() };
    let rest = canvas.text(from_column(rest, 2), &row.label, style);
    if rest.width > 8 {
        let rest = narrowed(from_column(rest, 2), rest.width - 3);
        canvas.text(rest, &fitted_opening(&row.aside_with_note(), rest.width), theme.muted);
    }
}

pub fn hints(screen: &ReportScreen, notation: Notation) -> Vec<Hint> {
    let hint = |key: &str, does: &str| Hint { key: key.into(), does: does.into(), command: None };
    let keys = screen.keys().filter(|it| !it.does.is_empty());
    let (ways_out, keys): (Vec<_>, Vec<_>) = keys.partition(|it| it.key == Key::ESC);
    let mut hints =
        Vec::from_iter(keys.iter().map(|it| hint(&it.key.label(notation.ascii), it.does)));
    let fold = screen.is_open().map(|is_open| match is_open {
        true => hint(notation.sign("←", "Left"), "fold"),
        false => hint(notation.sign("→", "Right"), "unfold"),
    });
    let section = (screen.report.sections.len() > 1).then(|| hint("Tab", "section"));
    let place = hints.len().min(1);
    hints.splice(place..place, fold.into_iter().chain(section));
    hints.push(hint("Esc", ways_out.first().map_or("close", |it| it.does)));
    hints
}

/// For `--plain`: the selected row's section, and the row.
pub fn spoken(screen: &ReportScreen) -> Vec<String> {
    let Some((at, row)) = screen.selected else { return Vec::new() };
    let section = &screen.report.sections[at];
    let mut lines = Vec::new();
    if row == 0 {
        let plot = section.plot.iter().map(|plot| plot.captions.join(", ") + ".");
        let words = [format!("{}.", section.title), section.remark.clone()].into_iter().chain(plot);
        lines.push(Vec::from_iter(words.filter(|it| !it.is_empty())).join(" "));
    }
    let fold =
        screen.is_open().map_or("", |is_open| if is_open { ", unfolded" } else { ", folded" });
    lines.push(format!("{}{fold}.", section.spoken(&section.rows[row])));
    lines
}

/// For `--plain`: the title, and the sections that have no row to go to.
pub fn introduction(screen: &ReportScreen) -> String {
    let report = &screen.report;
    let empty = report.sections.iter().filter(|section| section.rows.is_empty());
    let empty: String = empty.map(|it| format!(" {}: {}", it.title, it.remark)).collect();
    format!("{}. {}.{empty}", report.title, report.summary)
}
