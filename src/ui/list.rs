//! The game list, with columns that suit the file and the window.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use self::Field::{Due, Gist, Length, Part, Tag};
use super::canvas::{Canvas, from_column, row_of, take_top, width_of};
use super::panels::repertoire;
use crate::collection::Column;
use crate::editor::Editor;
use crate::editor::commands::{games, handout};
use crate::editor::pointer::Target;
use crate::editor::view::{Glance, ListRow};
use crate::formats::grouped;
use crate::notation::words;

/// What a column shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Tag(Column),
    /// The number of moves.
    Length,
    /// The first moves, or the position.
    Gist,
    /// What practice has to ask.
    Due,
    /// In a handout: an exercise with its task, or a game to read.
    Part,
}

/// A field, its least width, and its share of what is left over.
type Shape = (Field, u16, u16);

/// The most wanted first.
const OF_GAMES: [Shape; 12] = [
    (Tag(Column::White), 12, 4),
    (Tag(Column::Black), 12, 4),
    (Tag(Column::Result), 6, 0),
    (Tag(Column::Date), 10, 0),
    (Tag(Column::Eco), 3, 0),
    (Length, 6, 0),
    (Tag(Column::Event), 10, 3),
    (Tag(Column::WhiteElo), 4, 0),
    (Tag(Column::BlackElo), 4, 0),
    (Tag(Column::Opening), 34, 5),
    (Tag(Column::Round), 5, 0),
    (Gist, 40, 5),
];

const OF_CHAPTERS: [Shape; 4] = [
    (Tag(Column::Chapter), 20, 4),
    (Tag(Column::Result), 6, 0),
    (Gist, 26, 4),
    (Tag(Column::Eco), 3, 0),
];

const OF_HANDOUT: [Shape; 3] =
    [(Tag(Column::White), 10, 1), (Tag(Column::Black), 10, 1), (Part, 14, 2)];

const OF_NAMELESS: [Shape; 4] = [
    (Tag(Column::Event), 16, 3),
    (Gist, 16, 4),
    (Tag(Column::Result), 6, 0),
    (Tag(Column::Eco), 3, 0),
];

#[rustfmt::skip]
const LEFT_TO_RIGHT: [Field; 16] = [
    Tag(Column::Chapter), Tag(Column::White), Tag(Column::WhiteElo), Tag(Column::Black),
    Tag(Column::BlackElo), Tag(Column::Result), Tag(Column::Date), Tag(Column::Event),
    Tag(Column::Site), Tag(Column::Round), Tag(Column::Eco), Tag(Column::Opening), Length, Gist,
    Due, Part,
];

/// A list narrower than this has years for dates, short headings and small gaps.
const ROOMY: u16 = 100;
const NAME_ROOM: u16 = 6;
/// What names and events get on top, before the round comes in.
const EVENT_ROOM: u16 = 20;

/// Of a longer name, the end gives way to the other columns.
const WIDEST_CHAPTER: usize = 60;

fn columns(editor: &Editor, area: Rect) -> Vec<(Field, Rect)> {
    let list = &editor.view().list;
    let has = |column: Column| list.page.columns.contains(&column);
    let mut wanted = match (has(Column::Chapter), has(Column::White) || has(Column::Black)) {
        _ if handout::is_current(editor) => OF_HANDOUT.to_vec(),
        (true, _) => OF_CHAPTERS.to_vec(),
        (_, true) => OF_GAMES.to_vec(),
        _ => OF_NAMELESS.to_vec(),
    };
    wanted.retain(|(field, ..)| match field {
        Tag(column) => has(*column),
        Length => !list.page.is_of_positions(),
        Gist | Due | Part => true,
    });
    let due = editor
        .study
        .repertoires
        .due_in(editor.document().id)
        .filter(|it| !it.chapters.is_empty())
        .map(|_| (Due, 9, 0));
    let due_width = due.map_or(0, |(_, least, _)| least + 1);
    let widest_name = list.page.widest_name.clamp(20, WIDEST_CHAPTER) as u16;
    for (field, least, _) in &mut wanted {
        match field {
            Tag(Column::Chapter) => {
                *least = widest_name.min(area.width.saturating_sub(8 + due_width))
            }
            Tag(Column::Date) if area.width < ROOMY => *least = 4,
            Length if area.width < ROOMY => *least = 3,
            Tag(Column::Result) if editor.config.notation.ascii => *least = 7,
            _ => {}
        }
    }
    let gap = if area.width < ROOMY { 1 } else { 2 };
    // The column that the list is sorted by is always there.
    let sorted = list.order().map(|order| Tag(order.column));
    if let Some(sorted) = sorted {
        let old = wanted.iter().position(|(field, ..)| *field == sorted);
        let shape = old.map_or((sorted, 10, 2), |place| wanted.remove(place));
        wanted.insert(old.unwrap_or(2).min(2).min(wanted.len()), shape);
    }
    // Names should have room before anything but the result and the year comes in.
    let first_extra =
        wanted.iter().position(|(field, ..)| matches!(field, Tag(Column::Eco) | Length));
    let mut used = due_width;
    let fits = |(place, (field, least, _)): &(usize, Shape)| {
        used += least + gap + if Some(*place) == first_extra { NAME_ROOM } else { 0 };
        used += if *field == Tag(Column::Round) && sorted != Some(*field) { EVENT_ROOM } else { 0 };
        *place == 0 || used <= area.width + gap
    };
    let mut shown: Vec<Shape> =
        wanted.into_iter().enumerate().take_while(fits).map(|(_, s)| s).collect();
    // One player's rating is not shown without the other's.
    shown.pop_if(|(last, ..)| {
        *last == Tag(Column::WhiteElo)
            && has(Column::BlackElo)
            && sorted.is_none_or(|it| it != *last && it != Tag(Column::BlackElo))
    });
    shown.extend(due);
    shown.sort_by_key(|(field, ..)| LEFT_TO_RIGHT.iter().position(|other| other == field));
    let has_gist = shown.iter().any(|(field, ..)| *field == Gist);
    let widths = shown.iter().map(|(field, least, share)| match share {
        _ if *field == Tag(Column::Chapter) && has_gist => Constraint::Length(*least),
        0 => Constraint::Length(*least),
        _ => Constraint::Fill(*share),
    });
    let areas = Layout::horizontal(widths).spacing(gap).split(area);
    shown.iter().map(|(field, ..)| *field).zip(areas.iter().copied()).collect()
}

/// `Kasparov, Garry` as `Kasparov, G…` or `Kasparov`, and `Paul Morphy` as `P… Morphy`, rather
/// than cut. With a full stop, it would look like another spelling in the file.
fn fitted_name(name: &str, width: u16) -> String {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic);
    let (family, initial) = match (name.split_once(','), name.split_once(' ')) {
        (Some((family, given)), _) => {
            (family, given.trim().chars().next().map(|it| format!("{family}, {it}…")))
        }
        (_, Some((given, family))) if is_word(given) && is_word(family) => {
            (family, given.chars().next().map(|it| format!("{it}… {family}")))
        }
        _ => return name.to_owned(),
    };
    let mut forms = [Some(name.to_owned()), initial].into_iter().flatten();
    forms.find(|form| width_of(form) <= width).unwrap_or(family.to_owned())
}

fn cell_text(editor: &Editor, line: &ListRow, field: Field, width: u16) -> String {
    let column = match field {
        Tag(column) => column,
        Length if line.glance.length == 0 || line.glance.is_position => return String::new(),
        Length => return format!("{:>1$}", line.glance.length, width.into()),
        Due => return repertoire::due_text(editor, line.id),
        Part => return line.glance.part.clone(),
        Gist => return line.glance.gist.clone(),
    };
    let value = line.tags.known(column.tag()).unwrap_or_default();
    let first = |text: &str| text.chars().take(width.into()).collect();
    match column {
        Column::Result => editor.config.notation.result(&line.tags).replace('*', ""),
        Column::Date => first(words::date(&line.tags).unwrap_or_default()),
        Column::Eco => first(value),
        Column::White | Column::Black => fitted_name(value, width),
        _ => value.to_owned(),
    }
}

fn heading(editor: &Editor, field: Field, area: Rect, canvas: &mut Canvas) {
    let name = match field {
        Gist if editor.view().list.page.is_of_positions() => "Position",
        Gist => "Moves",
        Due => "Practice",
        Part => "In the handout",
        Length if area.width < 6 => "Len",
        Length => "Length",
        Tag(Column::WhiteElo | Column::BlackElo) => "Elo",
        Tag(Column::Chapter) => "Chapter",
        Tag(column) => column.tag(),
    };
    let wider = Rect { width: area.width + 1, ..area };
    match editor.view().list.order().filter(|order| Tag(order.column) == field) {
        Some(order) => {
            let arrow = if order.is_descending { "▼" } else { "▲" };
            canvas.text(wider, &format!("{name}{arrow}"), canvas.key())
        }
        None => canvas.text(area, name, canvas.theme.muted),
    };
    if let Tag(column) = field {
        canvas.target(area, Target::Command(games::SORT.with(column.tag())));
    }
}

pub fn draw(editor: &Editor, mut area: Rect, canvas: &mut Canvas) {
    let (theme, list, file) = (canvas.theme, &editor.view().list, editor.file());
    let lines = &list.page.rows;
    let top = take_top(&mut area, 1);
    if lines.is_empty() {
        let text = match list.is_filtered() {
            _ if !file.is_indexed() => "Reading…",
            true => "No game matches; Esc shows them all",
            false => "There are no games; :new adds one",
        };
        canvas.text(from_column(row_of(area, 1), 2), text, theme.muted);
        return;
    }
    let numbers = width_of(&grouped(file.len()));
    let inner = from_column(Rect { width: top.width - 2, ..top }, numbers + 4);
    let columns = columns(editor, inner);
    columns.iter().for_each(|(column, place)| heading(editor, *column, *place, canvas));
    for (at, line) in lines.iter().enumerate() {
        let (row, is_selected) = (row_of(area, at), Some(line.id) == editor.view().cursor.game);
        let is_marked = list.marked.contains(&line.id);
        canvas.target(row, Target::Row(line.row));
        if is_selected {
            canvas.fill(row, theme.selection);
        }
        canvas.text(row, if is_marked { "●" } else { "" }, theme.accent);
        let number = Rect { x: row.x + 1, width: numbers, ..row };
        canvas.text_right(number, &grouped(file.number(line.id)), theme.muted);
        let (sign, colour) = match &line.glance {
            Glance { is_damaged: true, .. } => ("!", theme.error),
            _ if file.is_unsaved(line.id) => ("+", theme.warning),
            Glance { is_annotated: true, .. } => ("•", theme.comment),
            _ => ("", theme.muted),
        };
        canvas.text(from_column(row, numbers + 2), sign, Style::from(colour).bold());
        for (place, (column, cell)) in columns.iter().enumerate() {
            let is_name = place == 0 || matches!(column, Tag(Column::White | Column::Black));
            let style = match (is_name, column) {
                (_, Due) if repertoire::is_due(editor, line.id) => canvas.key(),
                (true, _) if is_marked => canvas.key(),
                (true, _) if is_selected => canvas.heading(),
                (true, _) | (_, Tag(Column::Result)) => theme.text.into(),
                _ if is_selected => theme.text.into(),
                _ => theme.muted.into(),
            };
            let mut cell = Rect { y: row.y, ..*cell };
            let mut text = cell_text(editor, line, *column, cell.width);
            // A game without players has its title, or its moves, across their columns.
            if place == 0 && text.is_empty() && line.tags.known("Black").is_none() {
                let black = columns.iter().find(|(other, _)| *other == Tag(Column::Black));
                cell.width = black.map_or(cell.width, |(_, black)| black.right() - cell.x);
                text = words::title(&line.tags).unwrap_or(line.glance.gist.clone());
            }
            canvas.text(cell, &text, style);
        }
    }
    let (len, shown) = (list.len(file) as f32, list.visible(file));
    if shown.len() < list.len(file) {
        let share = (shown.start as f32 / len, shown.end as f32 / len);
        canvas.scrollbar(from_column(area, area.width - 1), share);
    }
}
