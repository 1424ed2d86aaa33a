//! What the repertoire says beside the moves, and what is due in a row of the list.

use ratatui::layout::{Margin, Rect};

use crate::analysis::practice::Tally;
use crate::analysis::repertoire::compare::LeftBy;
use crate::collection::GameId;
use crate::editor::commands::repertoire::{DEPARTURE, REPERTOIRE};
use crate::editor::pointer::Target;
use crate::editor::{Editor, Screen};
use crate::formats::grouped;
use crate::notation::repertoire::{departure_text, moves_text};
use crate::notation::words::side_name;
use crate::notation::wrap;
use crate::ui::canvas::{Canvas, row_of};

const MOST_ROWS: usize = 2;

/// Where the game left the repertoire, or that the chapters disagree at the cursor.
pub fn remark(editor: &Editor) -> Option<String> {
    let (state, notation) = (&editor.study.repertoires, editor.config.notation);
    if !state.disputed.is_empty() {
        return Some(format!("Your lines disagree: {}", moves_text(&state.disputed, notation)));
    }
    let (side, departure) = state.departure.as_ref().filter(|_| state.shows_departure)?;
    Some(match departure.played {
        Some(_) => {
            let left = match departure.by {
                LeftBy::Opponent => format!("{} left it", side_name(!*side)),
                LeftBy::Player | LeftBy::End => "left".to_owned(),
            };
            let place = departure_text(departure, notation);
            format!("Your {} book: {left} at {place}", side_name(*side))
        }
        None => "The whole game is in the book".to_owned(),
    })
}

fn lines(editor: &Editor, width: u16) -> Vec<String> {
    let mut lines = remark(editor).map_or(Vec::new(), |text| wrap(&text, width.saturating_sub(4)));
    lines.truncate(MOST_ROWS);
    lines
}

/// It takes none from moves that have few.
pub fn rows(editor: &Editor, moves: Rect) -> u16 {
    (lines(editor, moves.width).len() as u16).min(moves.height.saturating_sub(3))
}

pub fn draw(editor: &Editor, area: Rect, canvas: &mut Canvas) {
    let (theme, state) = (canvas.theme, &editor.study.repertoires);
    let is_slip = state.departure.as_ref().is_none_or(|(_, it)| it.by == LeftBy::Player);
    let command = if state.disputed.is_empty() { &DEPARTURE } else { &REPERTOIRE };
    canvas.target(area, Target::Command(command.into()));
    let text = area.inner(Margin::new(1, 0));
    for (at, line) in lines(editor, area.width).iter().enumerate() {
        canvas.text(row_of(text, at), line, if is_slip { theme.warning } else { theme.muted });
    }
    if state.disputed.is_empty() && editor.screen() == Screen::Game {
        let last = row_of(text, usize::from(area.height).saturating_sub(1));
        canvas.text_right(last, &editor.key_for(command), canvas.key());
    }
}

fn tally(editor: &Editor, id: GameId) -> Option<Tally> {
    editor.study.repertoires.due_in(editor.document().id)?.chapters.get(&id).copied()
}

pub fn is_due(editor: &Editor, id: GameId) -> bool {
    tally(editor, id).is_some_and(|tally| tally.due > 0)
}

/// `3 due`, `12 new` or `none due`, whichever matters most.
pub fn due_text(editor: &Editor, id: GameId) -> String {
    match tally(editor, id).unwrap_or_default() {
        Tally { due: due @ 1.., .. } => format!("{} due", grouped(due)),
        Tally { new: new @ 1.., .. } => format!("{} new", grouped(new)),
        Tally { known: 1.., .. } => "none due".to_owned(),
        _ => String::new(),
    }
}
