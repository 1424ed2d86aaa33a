//! The keys of the help: scrolling it, searching it, and running what is found.

use crossterm::event::KeyCode;

use super::next::Next;
use crate::editor::commands::{invoke, view};
use crate::editor::mode::Help;
use crate::editor::mode::rows::step;
use crate::editor::{Editor, Key, help};

pub fn press(help: &mut Help, editor: &mut Editor, key: Key) -> Next {
    let page = help.page.max(2) as isize - 1;
    let Some(search) = &mut help.search else { return scroll(help, editor, key, page) };
    let tab = [(Key::TAB, 1), (Key::BACK_TAB, -1)].into_iter().find(|(tab, _)| *tab == key);
    match (key, key.list_step(page).or(tab.map(|(_, by)| by))) {
        (Key::ESC | Key::INTERRUPT, _) => return Next::Close,
        (Key::ENTER, _) => {
            let row = search.selected;
            return choose(help, editor, row);
        }
        (Key::BACKSPACE, _) if search.field.is_empty() => help.search = None,
        (_, Some(by)) => search.selected = step(search.selected, by, search.found.len()),
        _ if search.field.press(key) => paste(help, editor, ""),
        _ => {}
    }
    Next::Stay
}

fn scroll(help: &mut Help, editor: &Editor, key: Key, page: isize) -> Next {
    let by = match key.as_arrow() {
        Key::ESC | Key::ENTER | Key::INTERRUPT | Key::Char('q' | '?') => return Next::Close,
        Key::Char(' ') => page,
        Key::Char('g') | Key::Plain(KeyCode::Home) => isize::MIN,
        Key::Char('G') | Key::Plain(KeyCode::End) => u16::MAX as isize,
        Key::Char(typed) => {
            paste(help, editor, typed.to_string().trim_start_matches(['/', ':']));
            0
        }
        arrow => arrow.list_step(page).unwrap_or(0),
    };
    help.top = help.top.saturating_add_signed(by);
    Next::Stay
}

/// Adds to the search, which begins if it has not.
pub fn paste(help: &mut Help, editor: &Editor, text: &str) {
    let search = help.search.get_or_insert_default();
    search.field.insert(text);
    (search.found, search.selected) = (help::search(editor, &search.field.text()), 0);
    search.sign_meaning = help::meaning_of(editor, search.field.text().trim());
}

/// A command that needs an argument is put on the command line.
pub fn choose(help: &Help, editor: &mut Editor, row: usize) -> Next {
    let Some(entry) = help.search.as_ref().and_then(|it| it.found.get(row)) else {
        return Next::Stay;
    };
    let (invocation, command) = (entry.invocation.clone(), entry.invocation.command);
    let outcome = match invocation.is_bare() && command.needs_argument() {
        true => invoke(editor, view::COMMAND_LINE.with(command.name)),
        false => invoke(editor, invocation),
    };
    editor.notice.report(outcome);
    Next::Close
}
