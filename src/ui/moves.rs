//! The move pane: the opening's name and the game's text.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Style};

use super::arrangement::Arrangement;
use super::canvas::{Canvas, from_column, narrowed, row_of, width_of};
use super::choices;
use crate::editor::commands::{games, moving, problems, tags};
use crate::editor::pointer::Target;
use crate::editor::{Editor, Screen};
use crate::game::{Ink, NodeId};
use crate::notation::{Cell, Row, Stretch, Tone, words};
use crate::settings::theme::{Rgb, Theme};

pub fn draw(editor: &Editor, places: &Arrangement, canvas: &mut Canvas) {
    let (moves, area) = (&editor.view().move_list, places.move_list);
    heading(editor, places.opening.inner(Margin::new(1, 0)), canvas);
    canvas.target(area, Target::MovePane);
    if moves.hides_solution() {
        return puzzle(editor, area, canvas);
    }
    for (at, (row, stretches)) in moves.visible_rows().enumerate() {
        draw_row(editor, row, row_of(area, at), canvas);
        if editor.typing.shows_matches {
            stretches.iter().for_each(|it| light_match(editor, it, row_of(area, at), canvas));
        }
    }
    if editor.screen() == Screen::Game && moves.hides_rest_of_comment() {
        let row = row_of(area, usize::from(area.height).saturating_sub(1));
        canvas.cover(row, canvas.theme.background);
        let rest = canvas.text(from_column(row, 1), &editor.key_for(&moving::DOWN), canvas.key());
        canvas.text(rest, " the comment goes on", canvas.theme.muted);
    }
    if let Some(share) = moves.visible_share().filter(|_| editor.screen() == Screen::Game) {
        canvas.scrollbar(Rect { x: places.pane.right() - 1, width: 1, ..area }, share);
    }
    choices::draw(editor, places.choices, canvas);
}

/// The code and the name above the moves. Both are empty if there is nothing to say.
pub fn opening(editor: &Editor) -> (&str, &str) {
    let (game, rules) = (editor.game(), editor.game().start().rules());
    let tagged = |name| game.tags.known(name).unwrap_or_default();
    // Lists of openings differ, and a second code below the title's would look like a mistake.
    let is_in_title = words::code_of_played_game(&game.tags).is_some();
    match (editor.view().insights.opening.as_ref(), game.start().fault()) {
        (_, Some(fault)) => ("Diagram", fault),
        (Some(opening), _) if is_in_title => ("", opening.name),
        (Some(opening), _) => (opening.eco, opening.name),
        _ if !rules.is_standard() => (rules.name(), ""),
        _ => match (if is_in_title { "" } else { tagged("ECO") }, tagged("Opening")) {
            // The row is kept, so that the text does not jump at the first move.
            ("", "") if game.start().is_initial() && editor.node() == NodeId::ROOT => {
                ("", "Initial position")
            }
            tags => tags,
        },
    }
}

fn heading(editor: &Editor, row: Rect, canvas: &mut Canvas) {
    let theme = canvas.theme;
    if let Some(why) = editor.view().cursor.damage(editor.file()) {
        canvas.target(row, Target::Command((&problems::PROBLEMS).into()));
        let rest = canvas.text_right(row, ":problems", theme.muted);
        canvas.text(rest, why, theme.error);
        return;
    }
    // A finished game may have been played so on purpose.
    if editor.game().start().lacks_castling() && editor.game().tags.result() == "*" {
        canvas.target(row, Target::Command((&tags::CASTLING).into()));
        canvas.text(row, "Its FEN forbids castling; see :castling", theme.warning);
        return;
    }
    let (code, name) = opening(editor);
    let rest = canvas.text(row, code, canvas.key());
    let rest = from_column(rest, u16::from(!code.is_empty()));
    canvas.text(rest, &fitted_opening(name, rest.width), theme.muted);
}

/// `French Defense: Winawer Variation, Poisoned Pawn Variation` loses first its filler words, and
/// then what stands between the family and the last part.
pub fn fitted_opening(name: &str, width: u16) -> String {
    let Some((family, line)) = name.split_once(": ").filter(|_| width_of(name) > width) else {
        return name.to_owned();
    };
    let line = line.replace(" Variations", "").replace(" Variation", "");
    let (brief, last) =
        (family.trim_end_matches(" Defense"), line.rsplit(", ").next().unwrap_or(""));
    let forms = [format!("{family}: {line}"), format!("{brief}: {line}")];
    forms.into_iter().find(|form| width_of(form) <= width).unwrap_or(format!("{brief}: {last}"))
}

/// A puzzle's preview: the task and its introduction, without the solution.
fn puzzle(editor: &Editor, area: Rect, canvas: &mut Canvas) {
    let task = editor.game().position(NodeId::ROOT).map(|pos| words::state(&pos));
    canvas.text(from_column(row_of(area, 0), 1), &task.unwrap_or_default(), canvas.heading());
    let mut end = 1;
    for (row, _) in editor.view().move_list.visible_rows().skip(1) {
        draw_row(editor, row, row_of(area, end), canvas);
        end += 1;
    }
    let rest = from_column(row_of(area, end + 1), 1);
    let rest = canvas.text(rest, &editor.key_for(&games::OPEN_GAME), canvas.key());
    canvas.text(rest, " shows the moves", canvas.theme.muted);
}

/// The board's own inks are too dark for text.
fn ink_colour(ink: Ink, canvas: &Canvas) -> Color {
    match ink {
        Ink::Green => canvas.theme.good,
        Ink::Red => canvas.theme.blunder,
        Ink::Blue => canvas.theme.accent,
        Ink::Yellow => canvas.theme.warning,
    }
}

/// Fainter than the numbers, which are fainter than the moves.
fn guide_colour(theme: &Theme) -> Color {
    let both = Rgb::of(theme.muted).zip(Rgb::of(theme.border));
    both.map_or(theme.muted, |(muted, border)| muted.mix(border, 0.6).into())
}

fn style_of(editor: &Editor, cell: &Cell, is_on_line: bool, canvas: &Canvas) -> Style {
    let (theme, game, view) = (canvas.theme, editor.game(), editor.view());
    let judgement = || {
        let own = game.notes(cell.node?).nags.iter().copied().find(|nag| nag.judges_move());
        own.or(view.insights.ply_of(game, cell.node?)?.error).map(|nag| canvas.glyph_colour(nag))
    };
    let style = match cell.tone {
        Tone::Move(0) if is_on_line => Style::from(judgement().unwrap_or(theme.strong)).bold(),
        Tone::Move(0) => judgement().unwrap_or(theme.text).into(),
        Tone::Move(_) if is_on_line && cell.node != Some(NodeId::ROOT) => canvas.heading(),
        Tone::Move(level) => theme.variations[level.min(3) as usize - 1].into(),
        Tone::Glyph(nag) => Style::from(canvas.glyph_colour(nag)).bold(),
        Tone::Shape(ink) => ink_colour(ink, canvas).into(),
        Tone::Prose => theme.comment.into(),
        Tone::Number | Tone::Aside => theme.muted.into(),
        // A margin may hold the depth, which must be legible.
        Tone::Guide if cell.text.contains(|c: char| c.is_ascii_digit()) => theme.muted.into(),
        Tone::Guide => guide_colour(theme).into(),
        Tone::Result => canvas.heading(),
    };
    let here = view.move_list.focus();
    let is_move = matches!(cell.tone, Tone::Move(_));
    let is_part = is_move || matches!(cell.tone, Tone::Glyph(nag) if nag.judges_move());
    match cell.node {
        _ if editor.screen() == Screen::List && here == NodeId::ROOT => style,
        Some(node) if node == here && is_part => canvas.current(),
        Some(node) if is_move && game.parent(node) == Some(here) && game.is_fork(here) => {
            style.fg(theme.accent).bold().underlined()
        }
        _ => style,
    }
}

fn draw_row(editor: &Editor, row: &Row, area: Rect, canvas: &mut Canvas) {
    let moves = &editor.view().move_list;
    let mut band_end = None;
    for cell in &row.cells {
        let place = narrowed(from_column(area, cell.x), width_of(&cell.text));
        let is_on_line = cell.node.is_some_and(|node| moves.is_on_line(editor.game(), node));
        // Through variations the line lies on a band. The main line stands out by its columns.
        let is_banded = is_on_line
            && canvas.has_colour
            && cell.tone != Tone::Prose
            && cell.node.is_some_and(|node| moves.is_in_variation(node));
        if is_banded {
            let x = band_end.unwrap_or(place.x);
            canvas.fill(Rect { x, width: place.right() - x, ..place }, canvas.theme.selection);
        }
        band_end = is_banded.then_some(place.right());
        canvas.text(place, &cell.text, style_of(editor, cell, is_on_line, canvas));
        if let Some(node) = cell.node {
            canvas.target(Rect { width: place.width + 1, ..place }, Target::Move(node));
        }
    }
}

fn light_match(editor: &Editor, stretch: &Stretch, row: Rect, canvas: &mut Canvas) {
    let Stretch { of, columns, .. } = stretch;
    let lit = Style::from(canvas.theme.warning).bg(canvas.theme.background).bold();
    let style = match of.nth {
        None if of.node == editor.node() => return,
        _ if editor.view().move_list.current_match() == Some(*of) => lit.reversed(),
        _ => lit.underlined(),
    };
    canvas.buffer.set_style(from_column(narrowed(row, columns.end), columns.start), style);
}
