//! The keys of a report.

use crossterm::event::KeyCode;

use super::next::Next;
use super::picker::perform;
use crate::editor::commands::{invoke, repertoire, view};
use crate::editor::mode::{ReportScreen, RowKey};
use crate::editor::{Editor, Key};

const PAGE: isize = 10;

pub fn press(screen: &mut ReportScreen, editor: &mut Editor, key: Key) -> Next {
    let next = act(screen, editor, key);
    editor.study.report_bookmarks.insert(screen.report.title.clone(), screen.bookmark());
    next
}

fn act(screen: &mut ReportScreen, editor: &mut Editor, key: Key) -> Next {
    if let Some(RowKey { action, stays, .. }) = screen.keys().find(|it| it.key == key).cloned() {
        let label = screen.row().map(|row| row.label.clone()).unwrap_or_default();
        let outcome = perform(editor, action, label);
        let next = if stays || outcome.is_err() { Next::Stay } else { Next::Close };
        editor.notice.report(outcome);
        return next;
    }
    match key {
        Key::ESC | Key::INTERRUPT | Key::Char('q') => return Next::Close,
        Key::Char(':') => {
            let outcome = invoke(editor, &view::COMMAND_LINE);
            editor.notice.report(outcome);
        }
        Key::Char('M') => {
            let outcome = invoke(editor, &repertoire::LEARN);
            editor.notice.report(outcome);
        }
        Key::Char('?') => editor.notice.say(
            "Up and Down choose a row, Right and Left unfold and fold it, Tab goes to the next \
             section, and Esc closes the report",
        ),
        Key::TAB => screen.step_sections(1),
        Key::BACK_TAB => screen.step_sections(-1),
        Key::Char('l') | Key::Plain(KeyCode::Right) => screen.unfold(),
        Key::Char('h') | Key::Plain(KeyCode::Left) => screen.fold(),
        Key::Char('g') | Key::Plain(KeyCode::Home) => screen.step(isize::MIN),
        Key::Char('G') | Key::Plain(KeyCode::End) => screen.step(isize::MAX),
        _ => screen.step(key.as_arrow().list_step(PAGE).unwrap_or(0)),
    }
    Next::Stay
}

/// A click selects one of the rows that are shown, and a second one is Enter.
pub fn click(screen: &mut ReportScreen, editor: &mut Editor, item: usize) -> Next {
    let clicked = screen.shown().get(item).copied().or(screen.selected);
    if std::mem::replace(&mut screen.selected, clicked) == clicked {
        return press(screen, editor, Key::ENTER);
    }
    if screen.is_open() == Some(false) {
        screen.unfold();
    }
    Next::Stay
}
