//! The title, the line for messages and typing, and the bottom line.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use shakmaty::Position;

use super::arrangement::SMALLEST;
use super::canvas::{Canvas, from_column, narrowed, row_of, width_of};
use super::hints;
use crate::editor::commands::{games, tags};
use crate::editor::mode::{Drawing, Mode, MoveEntry, Prompt, Purpose};
use crate::editor::pointer::Target;
use crate::editor::{Editor, Screen, Weight};
use crate::formats::{counted, grouped};
use crate::game::MoveNumber;
use crate::notation::words;
use crate::notation::wrap;

pub fn too_small(canvas: &mut Canvas) {
    let area = canvas.buffer.area;
    let text = format!("Window too small; it needs {}x{}", SMALLEST.width, SMALLEST.height);
    let text = if area.area() < 48 { "too small" } else { &text };
    for (row, line) in wrap(text, area.width).iter().enumerate() {
        canvas.text(row_of(area, row), line, canvas.theme.warning);
    }
}

/// `3 of 1,204`
pub fn game_count(editor: &Editor) -> String {
    let (list, file) = (&editor.view().list, editor.file());
    let more = if file.is_indexed() { "" } else { "+" };
    match (editor.view().current_row(editor.file()), editor.view().cursor.game) {
        (Some(row), _) => format!("{} of {}{more}", grouped(row + 1), grouped(list.len(file))),
        (None, Some(id)) => {
            format!("{} of {}{more}", grouped(file.number(id)), grouped(file.len()))
        }
        (None, None) => String::new(),
    }
}

/// `6,984 of 200,229 games`
pub fn list_count(editor: &Editor) -> String {
    let games = counted(editor.file().len(), "game");
    match editor.view().list.is_filtered() {
        true if editor.document().is_filtering() => format!("Searching {games}"),
        true => format!("{} of {games}", grouped(editor.view().list.len(editor.file()))),
        false => games,
    }
}

pub fn title(editor: &Editor, row: Rect, canvas: &mut Canvas) {
    let (theme, tags) = (canvas.theme, &editor.game().tags);
    canvas.fill(row, theme.surface);
    let row = row.inner(Margin::new(1, 0));
    if editor.screen() == Screen::List {
        let marked = editor.view().list.marked.len();
        let marks = if marked > 0 { format!("{} marked", grouped(marked)) } else { String::new() };
        let rest = canvas.text_right(row, &marks, canvas.key());
        let filter = editor
            .view()
            .list
            .is_filtered()
            .then(|| format!("   {}", editor.view().list.filter().shown()));
        let filter = Span::styled(filter.unwrap_or_default(), theme.accent);
        let study = format!("   {}", editor.view().list.page.shared_name());
        let count = Span::styled(list_count(editor), canvas.heading());
        canvas.spans(rest, &[count, filter, Span::styled(study, theme.muted)]);
        return;
    }
    let count = if editor.file().len() > 1 { game_count(editor) } else { String::new() };
    canvas.target(row, Target::Command((&games::LIST).into()));
    let rest = canvas.text_right(row, &count, theme.muted);
    canvas.target(rest, Target::Command((&tags::TAGS).into()));
    let result = Some(editor.config.notation.result(tags)).filter(|result| result != "*");
    let result = result.map(|result| format!("  {result}")).unwrap_or_default();
    let name = words::title(tags).unwrap_or("Untitled game".to_owned());
    let room = narrowed(rest, rest.width.saturating_sub(width_of(&result)));
    let end = canvas.text(room, &name, canvas.heading()).x;
    let rest = canvas.text(from_column(rest, end - rest.x), &result, canvas.key());
    if rest.width > 10 {
        let code = words::code_of_played_game(tags).map(|code| format!("{code}  "));
        let occasion = code.unwrap_or_default() + &words::occasion(tags);
        canvas.text(from_column(rest, 3), &occasion, theme.muted);
    }
}

/// What stands before the text that is being typed in the bottom line.
pub fn prompt_sign(editor: &Editor) -> Option<String> {
    Some(match &editor.mode {
        Mode::Training(_) if editor.view().training.as_ref()?.is_finished => return None,
        Mode::Moves(_) | Mode::Training(_) => {
            let number = MoveNumber::of(&editor.game().position(editor.node())?);
            format!("{} ", editor.config.notation.number(number))
        }
        Mode::Prompt(prompt) if matches!(prompt.purpose, Purpose::Command(_)) => ":".to_owned(),
        Mode::Prompt(Prompt { purpose: Purpose::Answer(request), .. }) => {
            format!("{} ", request.question)
        }
        Mode::Prompt(prompt) if prompt.is_within => "Among these /".to_owned(),
        Mode::Prompt(prompt) if matches!(prompt.purpose, Purpose::Games) => {
            "Count only /".to_owned()
        }
        Mode::Prompt(_) => "/".to_owned(),
        Mode::Drawing(_) => "Draw ".to_owned(),
        Mode::Setup(form) if form.field.is_some() => "Pieces, a move number or a FEN: ".to_owned(),
        _ => return None,
    })
}

fn move_completions(editor: &Editor, entry: &MoveEntry, row: Rect, canvas: &mut Canvas) {
    let Some(pos) = editor.game().position(editor.node()) else { return };
    let moves = entry.completions(&pos);
    let text = match entry.field.is_empty() {
        true if pos.is_game_over() => words::state(&pos),
        true => format!("type {}'s move", words::side_name(pos.turn())),
        false => moves.iter().map(|(_, san)| san.as_str()).collect::<Vec<_>>().join("  "),
    };
    let has_ended = editor.view().training.as_ref().is_some_and(|t| t.line_has_ended());
    canvas.text(row, if has_ended { "" } else { &text }, canvas.theme.muted);
}

/// A notice takes as many rows as it needs, upward, and stands above what is being typed.
pub fn message(editor: &Editor, row: Rect, canvas: &mut Canvas) {
    let theme = canvas.theme;
    let mut notice = editor.notice.get().map(|notice| (notice.weight, notice.text.as_str()));
    let colour_of = |weight| [theme.strong, theme.warning, theme.error][weight as usize];
    let mut bottom = row.bottom();
    if let Some((sign, field)) = prompt_sign(editor).zip(editor.mode.field()) {
        bottom -= 1;
        canvas.cover(row, theme.background);
        let rest = canvas.text(row.inner(Margin::new(1, 0)), &sign, canvas.key());
        match &editor.mode {
            Mode::Moves(entry) | Mode::Training(entry) => {
                let width = width_of(&field.text()).saturating_add(2).max(10);
                canvas.field(narrowed(rest, width), field);
                let rest = from_column(rest, width);
                match notice.take_if(|(_, text)| width_of(text) <= rest.width) {
                    Some((weight, text)) => _ = canvas.text(rest, text, colour_of(weight)),
                    None => move_completions(editor, entry, rest, canvas),
                }
            }
            Mode::Drawing(_) => {
                let width = width_of(&field.text()).saturating_add(2).max(8);
                canvas.field(narrowed(rest, width), field);
                canvas.text(from_column(rest, width), Drawing::SPELLING, theme.muted);
            }
            _ => canvas.field(rest, field),
        }
    }
    if let Mode::Prompt(prompt) = &editor.mode {
        notice = notice.or(prompt.complaint.as_deref().map(|text| (Weight::Warning, text)));
    }
    if matches!(editor.mode, Mode::Browse | Mode::Prompt(_)) {
        notice = notice.or(super::list_summary::advice(editor).map(|text| (Weight::Warning, text)));
    }
    let Some((weight, text)) = notice else { return };
    let lines = wrap(text, row.width - 2);
    let height = lines.len().min(usize::from(bottom) - 1) as u16;
    let area = Rect { y: bottom - height, height, ..row };
    canvas.cover(area, if area == row { theme.background } else { theme.surface });
    for (at, line) in lines.iter().enumerate() {
        canvas.text(from_column(row_of(area, at), 1), line, colour_of(weight));
    }
}

pub fn status(editor: &Editor, row: Rect, canvas: &mut Canvas) {
    let (theme, file) = (canvas.theme, editor.file());
    canvas.fill(row, theme.surface);
    let row = row.inner(Margin::new(1, 0));
    let mut hints = hints::of(editor);
    let width = |hint: &hints::Hint| width_of(&hint.key) + width_of(&hint.does) + 3;
    // Only the hints tell a report's keys, so there the name gives way.
    let is_crowded = matches!(editor.mode, Mode::Report(_))
        && hints.iter().map(width).sum::<u16>() + width_of(&file.name) + 6 > row.width;
    let name = if is_crowded { "" } else { &file.name };
    let end = canvas.text(narrowed(row, (row.width / 3).max(8)), name, theme.text).x;
    let place = match editor.screen() {
        _ if editor.shown_report().is_some() => String::new(),
        Screen::Game => editor.config.notation.label(editor.game(), editor.node()),
        Screen::List => game_count(editor),
    };
    let activity = editor.document().activity().map(|activity| format!("  {activity}"));
    let is_unprotected = editor.document().autosave.failure.is_some();
    let spans = [
        Span::styled(
            if file.is_modified() { " [+]" } else { "" },
            Style::from(theme.warning).bold(),
        ),
        Span::styled(
            if is_unprotected { " [no recovery]" } else { "" },
            Style::from(theme.error).bold(),
        ),
        Span::styled(if file.is_read_only() { " [read-only]" } else { "" }, theme.muted),
        Span::styled(if place.is_empty() { place } else { format!("  {place}") }, canvas.heading()),
        Span::styled(activity.unwrap_or_default(), theme.accent),
    ];
    let rest = from_column(canvas.spans(from_column(row, end - row.x), &spans), 2);

    // The last hint is the way out or the help, and stays when others must go.
    while hints.iter().map(width).sum::<u16>() > rest.width + 2 {
        hints.remove(hints.len().saturating_sub(2));
    }
    let total: u16 = hints.iter().map(width).sum();
    let mut rest = from_column(rest, (rest.width + 2).saturating_sub(total));
    for hint in hints {
        if let Some(command) = hint.command {
            canvas.target(narrowed(rest, width(&hint) - 2), Target::Command(command.into()));
        }
        rest = canvas.text(rest, &hint.key, canvas.key());
        rest = from_column(canvas.text(from_column(rest, 1), &hint.does, theme.muted), 2);
    }
}
