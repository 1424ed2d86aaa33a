//! The keys of a report.

use crossterm::event::KeyCode;

use super::next::Next;
use super::picker::perform;
use crate::editor::command::Command;
use crate::editor::commands::{files, invoke, repertoire, tabs, view};
use crate::editor::mode::{ReportScreen, RowKey};
use crate::editor::{Editor, Key};

const PAGE: isize = 10;

pub fn press(screen: &mut ReportScreen, editor: &mut Editor, key: Key) -> Next {
    let next = act(screen, editor, key);
    editor.study.report_bookmarks.insert(screen.report.title.clone(), screen.bookmark());
    next
}

fn act(screen: &mut ReportScreen, editor: &mut Editor, key: Key) -> Next {
    if std::mem::take(&mut screen.shows_help) && key == Key::ESC {
        return Next::Stay;
    }
    if let Some(RowKey { action, stays, .. }) = screen.keys().find(|it| it.key == key).cloned() {
        let label = screen.row().map(|row| row.label.clone()).unwrap_or_default();
        let outcome = perform(editor, action, label);
        let next = if stays || outcome.is_err() { Next::Stay } else { Next::Close };
        editor.notice.report(outcome);
        return next;
    }
    match key {
        Key::ESC | Key::INTERRUPT | Key::Char('q') => return Next::Close,
        Key::Char('?') => {
            screen.shows_help = true;
            editor.notice.say(
                "Up and Down choose a row, Right and Left unfold and fold it, and Tab goes to the \
                 next section. The bottom line has the keys of the chosen row",
            );
        }
        _ if let Some(command) = passing_command(editor, key) => {
            let outcome = invoke(editor, command);
            editor.notice.report(outcome);
        }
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

/// The keys of the screen behind that also work in a report.
fn passing_command(editor: &Editor, key: Key) -> Option<&'static Command> {
    let bound = editor.keymap.continuing(editor.screen(), &[key]).first()?.invocation.command;
    [
        &view::COMMAND_LINE,
        &repertoire::LEARN,
        &files::OPEN,
        &files::WRITE,
        &tabs::NEXT_TAB,
        &tabs::PREVIOUS_TAB,
    ]
    .into_iter()
    .find(|command| *command == bound)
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
