//! The keys of the command line, the search and the filter.

use super::next::Next;
use super::query_completion;
use crate::editor::command::Command;
use crate::editor::commands::narrowing::{filtered_document, view_of};
use crate::editor::commands::{
    self, explorer, files, games, gaps, invoke, moving, publishing, report,
};
use crate::editor::mode::rows::cycle;
use crate::editor::mode::{Completion, Field, Prompt, Purpose, fuzzy_order};
use crate::editor::view::Filter;
use crate::editor::{Editor, Key, Outcome, Request, Screen};
use crate::settings::theme::Theme;

fn completions(editor: &mut Editor, text: &str) -> Vec<Completion> {
    if let Some((name, typed)) = text.split_once(' ') {
        let Ok(command) = commands::parse(name).map(|it| it.command) else { return Vec::new() };
        if [&games::FILTER, &explorer::EXPLORER_FILTER].contains(&command) {
            return query_completion::of_query(editor, &format!("{name} "), typed);
        }
        if *command == report::REPORT {
            return query_completion::of_player(editor, &format!("{name} "), typed);
        }
        let values = (command.suggest)(editor, typed.trim_start());
        let complete = |at: usize| Completion {
            line: format!("{name} {}", values[at]),
            label: values[at].clone(),
            help: "",
        };
        return fuzzy_order(typed, values.iter()).into_iter().map(complete).collect();
    }
    let mut all: Vec<_> = commands::all().collect();
    // Those that have keys are seldom typed.
    all.sort_by_key(|command| !command.game_keys.is_empty() || !command.list_keys.is_empty());
    let name = text.trim_end_matches('!');
    let mut order = fuzzy_order(name, all.iter().map(|command| command.name));
    // What Enter would run stands first.
    let meant = commands::named(name).ok();
    let exact = all.iter().position(|command| Some(*command) == meant);
    order.retain(|at| Some(*at) != exact);
    let complete = |at: usize| {
        let Command { name, usage, help, .. } = all[at];
        let line = format!("{name}{}", if usage.is_empty() { "" } else { " " });
        Completion { line, label: format!("{name} {usage}"), help }
    };
    exact.into_iter().chain(order).map(complete).collect()
}

/// Completes or filters by the text, if that has changed.
pub fn refresh(prompt: &mut Prompt, editor: &mut Editor) {
    if !std::mem::take(&mut prompt.is_changed) {
        return;
    }
    let text = prompt.field.text();
    match prompt.purpose {
        Purpose::Command(_) => {
            (prompt.completions, prompt.selected) = (completions(editor, text.trim_start()), None);
            let name =
                text.trim_start().split_once(' ').and_then(|(name, _)| commands::parse(name).ok());
            let takes_games = name.is_some_and(|it| *it.command == files::APPEND);
            prompt.subject = takes_games.then(|| publishing::subject(editor));
        }
        Purpose::Filter(_) => {
            (prompt.completions, prompt.selected) =
                (query_completion::of_query(editor, "", &text), None);
            filter_by_text(prompt, editor);
        }
        Purpose::Games => {
            (prompt.completions, prompt.selected) =
                (query_completion::of_query(editor, "", &text), None);
        }
        Purpose::Answer(ref request) => {
            let names = (request.begun.command.suggest)(editor, &text);
            let names = names.into_iter().filter(|it| {
                request.begun.is_bare() && !text.is_empty() && it.starts_with(&text) && *it != text
            });
            let complete = |line: String| Completion { label: line.clone(), line, help: "" };
            (prompt.completions, prompt.selected) = (names.map(complete).collect(), None);
        }
        Purpose::Search => {}
    }
}

fn typed_filter(prompt: &Prompt, editor: &Editor) -> Result<Filter, String> {
    let (text, me) = (prompt.field.text(), &editor.config.me);
    match &prompt.purpose {
        Purpose::Filter(old) if prompt.is_within => old.within(&text, me),
        _ => Filter::parse(&text, me),
    }
}

/// A term that is being completed is no mistake yet.
fn filter_by_text(prompt: &mut Prompt, editor: &mut Editor) {
    prompt.is_untouched &= prompt.field.is_empty();
    if !prompt.is_untouched {
        let outcome = typed_filter(prompt, editor).map(|new| set_filter(editor, new));
        prompt.complaint = outcome.err().filter(|_| prompt.completions.is_empty());
    }
}

/// Of the list, or in a game, of the file that the explorer counts.
fn set_filter(editor: &mut Editor, filter: Filter) {
    let id = filtered_document(editor).id;
    if editor.tabs.filter_of(id) != filter
        && let Ok(view) = view_of(editor, id)
    {
        view.list.set_filter(filter);
    }
}

fn preview_theme(prompt: &Prompt, editor: &mut Editor) {
    let Purpose::Command(original) = &prompt.purpose else { return };
    let (text, folder) = (prompt.field.text(), editor.folders.themes());
    let named = text.strip_prefix("theme ").map(|name| Theme::load(name, folder.as_deref()));
    editor.theme = named.and_then(Result::ok).unwrap_or_else(|| Theme::clone(original));
}

pub fn press(prompt: &mut Prompt, editor: &mut Editor, key: Key) -> Outcome<Next> {
    if let (Some(before), Key::Char('!'..)) = (prompt.before_offer.take(), key) {
        prompt.field = Field::new(&before);
    }
    let is_recalling = prompt.selected.is_none() && (prompt.recalled > 0 || key == Key::UP);
    let is_filter = matches!(prompt.purpose, Purpose::Filter(_));
    let is_in_list = editor.screen() == Screen::List;
    let step = key.list_step(1).unwrap_or(0);
    match key {
        Key::ENTER => return confirm(prompt, editor),
        Key::ESC | Key::INTERRUPT => return Ok(cancel(prompt, editor)),
        Key::BACKSPACE if prompt.field.is_empty() => return Ok(cancel(prompt, editor)),
        Key::UP | Key::DOWN if is_filter && is_in_list && !prompt.field.is_empty() => {
            let (view, file) = editor.tabs.current_mut();
            view.step_rows(file, step);
        }
        Key::UP | Key::DOWN if is_recalling => {
            let earlier = match &prompt.purpose {
                Purpose::Command(_) => editor.typing.command_lines.clone(),
                Purpose::Search => vec![editor.typing.search.clone()],
                Purpose::Filter(old) => vec![old.text.clone()],
                Purpose::Games | Purpose::Answer(_) => Vec::new(),
            };
            prompt.recall(&earlier, -step);
        }
        Key::TAB | Key::DOWN | Key::Ctrl('n') => {
            prompt.fill_in(cycle(prompt.selected, 1, prompt.completions.len()));
            prompt.is_changed = prompt.completions.len() == 1;
        }
        Key::BACK_TAB | Key::UP | Key::Ctrl('p') => {
            prompt.fill_in(cycle(prompt.selected, -1, prompt.completions.len()));
        }
        Key::Ctrl('v') => editor.requests.push(Request::Paste),
        _ => prompt.is_changed = prompt.field.press(key),
    }
    if is_filter && prompt.selected.is_some() && !prompt.is_changed {
        filter_by_text(prompt, editor);
    }
    preview_theme(prompt, editor);
    Ok(Next::Stay)
}

fn cancel(prompt: &Prompt, editor: &mut Editor) -> Next {
    match &prompt.purpose {
        Purpose::Command(theme) => editor.theme = Theme::clone(theme),
        Purpose::Filter(old) => set_filter(editor, old.clone()),
        Purpose::Games | Purpose::Search | Purpose::Answer(_) => {}
    }
    Next::Close
}

fn confirm(prompt: &Prompt, editor: &mut Editor) -> Outcome<Next> {
    let text = prompt.field.text().trim().to_owned();
    let outcome = match prompt.purpose {
        Purpose::Filter(_) => {
            set_filter(editor, typed_filter(prompt, editor)?);
            Ok(())
        }
        Purpose::Games => {
            typed_filter(prompt, editor)?;
            gaps::narrow(editor, &text)
        }
        Purpose::Answer(ref request) => {
            let argument = format!("{} {text}", request.begun.argument);
            invoke(editor, request.begun.command.with(argument.trim()))
        }
        _ if text.is_empty() => Ok(()),
        Purpose::Search => invoke(editor, moving::SEARCH.with(text)),
        Purpose::Command(_) => {
            cancel(prompt, editor);
            editor.typing.command_lines.retain(|old| *old != text);
            editor.typing.command_lines.push(text.clone());
            commands::parse(&text).map_err(Into::into).and_then(|it| invoke(editor, it))
        }
    };
    editor.notice.report(outcome);
    Ok(Next::Close)
}
