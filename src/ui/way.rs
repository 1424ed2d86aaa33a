//! The way to the cursor: the moves at which its line branched, in the row of the messages.

use ratatui::layout::Rect;

use super::arrangement::Arrangement;
use super::canvas::{Canvas, from_column, narrowed, width_of};
use crate::editor::commands::moving;
use crate::editor::mode::Mode;
use crate::editor::pointer::Target;
use crate::editor::{Editor, Screen};
use crate::game::NodeId;

const STEP: &str = " › ";
const GAP: &str = "…";
/// No window has room for more.
const MOST_TURNS: usize = 40;

/// As many as fit: the first, which says most, and the last ones. `None` stands for the others.
fn crumbs(editor: &Editor, turns: &[NodeId], width: u16) -> Vec<(Option<NodeId>, String)> {
    let crumb = |turn: &NodeId| (Some(*turn), editor.config.notation.label(editor.game(), *turn));
    let with_last = |count: usize| {
        let (earlier, last) = turns.split_at(turns.len() - count);
        let gap = (earlier.len() > 1).then(|| (None, GAP.to_owned()));
        earlier.first().map(crumb).into_iter().chain(gap).chain(last.iter().map(crumb)).collect()
    };
    let forms = (1..=turns.len().min(MOST_TURNS)).rev().map(with_last);
    let gap = (turns.len() > 1).then(|| (None, GAP.to_owned()));
    let mut forms = forms.chain([gap.into_iter().chain(turns.last().map(crumb)).collect()]);
    forms.find(|form: &Vec<_>| width_of_way(form) <= width).unwrap_or_default()
}

fn width_of_way(crumbs: &[(Option<NodeId>, String)]) -> u16 {
    let steps: u16 = crumbs.iter().map(|(_, text)| width_of(text) + width_of(STEP)).sum();
    steps.saturating_sub(width_of(STEP))
}

pub fn draw(editor: &Editor, places: &Arrangement, canvas: &mut Canvas) {
    let (theme, turns) = (canvas.theme, editor.view().move_list.turns());
    // Other modes type in this row, or cover the moves.
    let is_free = matches!(editor.mode, Mode::Browse | Mode::Comment(_) | Mode::Picker(_));
    let is_reading = editor.screen() == Screen::Game && is_free;
    if turns.is_empty() || !is_reading || editor.view().training.is_some() {
        return;
    }
    let taken = editor.notice.get().map_or(0, |it| width_of(&it.text).saturating_add(3));
    let row = Rect { width: places.message.width - 1, ..places.message };
    let free = from_column(row, taken.saturating_add(1));
    let crumbs = crumbs(editor, turns, free.width);
    let (key, does) = (editor.key_for(&moving::LEAVE_VARIATION), "leave");
    // It begins below the moves, and grows to the left when it must.
    let wanted = width_of_way(&crumbs) + width_of(&key) + width_of(does) + 4;
    let start = (places.pane.x + 1).min(free.right().saturating_sub(wanted));
    let mut rest = from_column(free, start.saturating_sub(free.x));
    for (place, (turn, text)) in crumbs.iter().enumerate() {
        rest = canvas.text(rest, if place > 0 { STEP } else { "" }, theme.muted);
        if let Some(turn) = turn {
            canvas.target(narrowed(rest, width_of(text)), Target::Move(*turn));
        }
        let is_last = place + 1 == crumbs.len();
        rest = canvas.text(rest, text, if is_last { canvas.heading() } else { theme.text.into() });
    }
    if !crumbs.is_empty() {
        canvas.offer(Rect { width: rest.width + 1, ..rest }, &key, does, &moving::LEAVE_VARIATION);
    }
}
