//! The bar below the moves: what else could be played here, and what comes next.

use ratatui::layout::Rect;
use ratatui::text::Span;
use shakmaty::Position;

use super::canvas::{Canvas, from_column, narrowed, take_top, width_of};
use crate::editor::Editor;
use crate::editor::commands::{moving, study};
use crate::editor::pointer::Target;
use crate::game::NodeId;
use crate::notation::{clock, score, words};

/// A narrower bar has no room to say what its key does.
const ROOMY: u16 = 34;

pub fn rows(editor: &Editor) -> u16 {
    1 + u16::from(editor.game().has_alternatives(editor.node()))
}

pub fn draw(editor: &Editor, mut area: Rect, canvas: &mut Canvas) {
    let (game, node) = (editor.game(), editor.node());
    let mut row = canvas.rule(take_top(&mut area, 1), &[]);
    let fork = game.parent(node).filter(|parent| game.is_fork(*parent));
    if let Some(fork) = fork {
        list(editor, fork, true, row, canvas);
        row = from_column(area, 1);
    }
    match game.is_fork(node) {
        true => list(editor, node, fork.is_none(), row, canvas),
        false => state(editor, row, canvas),
    }
}

/// The moves after `fork`. Each list shows the keys that lead to its alternatives.
fn list(editor: &Editor, fork: NodeId, is_walked: bool, row: Rect, canvas: &mut Canvas) {
    let (theme, game, node) = (canvas.theme, editor.game(), editor.node());
    let (notation, moves) = (editor.config.notation, Vec::from_iter(game.children(fork)));
    let (forth, back) = (&moving::NEXT_ALTERNATIVE, &moving::PREVIOUS_ALTERNATIVE);
    let (command, keys) = match fork == node {
        true => (&moving::ENTER_VARIATION, editor.key_for(&moving::ENTER_VARIATION)),
        false => (forth, [forth, back].map(|it| editor.key_for(it)).join(" ")),
    };
    let does = match fork == node {
        true if row.width >= ROOMY => "sideline ",
        false if row.width >= ROOMY + 8 => "switch ",
        _ => "",
    };
    let start = row.width.saturating_sub(width_of(&keys) + width_of(does) + 3);
    let spans = [Span::styled(format!(" {keys} "), canvas.key()), Span::styled(does, theme.muted)];
    canvas.spans(from_column(row, start), &spans);
    canvas.target(from_column(row, start), Target::Command(command.into()));
    let mut rest = narrowed(row, start);
    let title = if fork == node { "Next" } else { "Here" };
    rest = canvas.text(rest, &format!(" {title}: "), theme.muted);
    let number = notation.number(game.number(moves[0])) + " ";

    let texts = Vec::from_iter(moves.iter().map(|choice| notation.judged(game, *choice)));
    let current = moves.iter().position(|choice| *choice == node).unwrap_or(0);
    let shown = window(&texts, current, rest.width.saturating_sub(width_of(&number)));
    rest = canvas.text(rest, if shown.start > 0 { "‹ " } else { "" }, theme.muted);
    rest = canvas.text(rest, &number, theme.muted);
    for place in shown.clone() {
        rest = canvas.text(rest, if place > shown.start { "· " } else { "" }, theme.muted);
        let style = match is_walked {
            _ if moves[place] == node => canvas.heading().underlined(),
            true => canvas.key(),
            false => theme.text.into(),
        };
        canvas.target(narrowed(rest, width_of(&texts[place]) + 1), Target::Move(moves[place]));
        rest = canvas.text(rest, &texts[place], style);
        rest = canvas.text(rest, " ", theme.muted);
    }
    if shown.end < moves.len() {
        canvas.text(rest, &format!("· {} more ", moves.len() - shown.end), theme.muted);
    }
}

/// The choices that fit, with the current one and, if possible, the one after it.
fn window(texts: &[String], current: usize, width: u16) -> std::ops::Range<usize> {
    let fits = |start: usize, end: usize| {
        let used: usize = texts[start..end].iter().map(|it| usize::from(width_of(it)) + 3).sum();
        let rest = if end < texts.len() { (texts.len() - end).ilog10() as usize + 9 } else { 0 };
        used + rest <= usize::from(width) + if start == 0 { 2 } else { 0 }
    };
    let wanted = texts.len().min(current + 2);
    let start = (0..current).find(|start| fits(*start, wanted)).unwrap_or(current);
    start..(current + 1..=texts.len()).rfind(|end| fits(start, *end)).unwrap_or(current + 1)
}

/// What is known of the current move but has no place in the text.
fn details(editor: &Editor) -> Vec<String> {
    let (game, node, insights) = (editor.game(), editor.node(), &editor.view().insights);
    let notes = game.notes(node);
    let meanings = notes.nags.iter().filter(|nag| !nag.judges_move()).map(|nag| nag.meaning());
    let others = [
        notes.has_draw_offer().then(|| "draw offered".to_owned()),
        insights.unmarked_error(game, node).map(|nag| {
            format!("{}'s {}", words::side_name(game.number(node).side), words::error_name(nag))
        }),
        insights.spent_on(game, node).map(|time| format!("{} spent", clock(time))),
        game.eval(node).map(score),
    ];
    meanings.chain(others.into_iter().flatten()).collect()
}

fn state(editor: &Editor, row: Rect, canvas: &mut Canvas) {
    let (theme, game, node) = (canvas.theme, editor.game(), editor.node());
    let Some(pos) = game.position(node) else { return };
    let mut parts = Vec::new();
    if game.next(node).is_none() && node != NodeId::ROOT && !pos.is_game_over() {
        let is_game = editor.view().move_list.turns().is_empty() && game.tags.result() != "*";
        let end = if is_game { "End of the game" } else { "End of the line" };
        parts.push(Span::styled(end, theme.text));
    }
    let insights = &editor.view().insights;
    let elsewhere = match insights.sequel(game, node) {
        Some(_) => Some("goes on elsewhere"),
        None => insights.is_repeated(node).then_some("shows it elsewhere"),
    };
    if let Some(words) = elsewhere {
        canvas.target(row, Target::Command((&study::TRANSPOSITION).into()));
        let key = editor.key_for(&study::TRANSPOSITION);
        parts.push(Span::styled(format!("{key} {words}"), theme.accent));
    }
    let width = |text: &str| width_of(text).saturating_add(3);
    let taken: u16 = parts.iter().map(|part| width(&part.content)).sum();
    let mut room = (row.width + 1).saturating_sub(taken);
    // Nothing is cut in mid-word: a detail loses what follows its comma, or else is left out.
    let mut fitted = |text: &str| {
        let forms = [text, text.split(',').next().unwrap_or(text)];
        let form = forms.into_iter().find(|form| width(form) <= room)?;
        room -= width(form);
        Some(form.to_owned())
    };
    let details = Vec::from_iter(details(editor).iter().filter_map(|text| fitted(text)));
    // It gives way first, since the board also shows whose move it is.
    let muted = fitted(&words::state(&pos)).into_iter().chain(details);
    parts.extend(muted.map(|text| Span::styled(text, theme.muted)));
    let mut rest = row;
    for (place, part) in parts.into_iter().enumerate() {
        let gap = Span::styled(if place > 0 { "· " } else { " " }, theme.muted);
        rest = canvas.spans(rest, &[gap, part, Span::raw(" ")]);
    }
}
