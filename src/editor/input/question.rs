//! The answers to a question.

use super::next::Next;
use crate::editor::command::Invocation;
use crate::editor::commands::{errands, files, invoke, tags};
use crate::editor::files::saving::{self, Afterwards};
use crate::editor::files::{closing, recovery};
use crate::editor::mode::{Mode, Prompt, Question, Topic};
use crate::editor::{Editor, Key, Outcome};

pub fn press(question: &mut Question, editor: &mut Editor, key: Key) -> Next {
    let outcome = match key {
        Key::ESC | Key::INTERRUPT => Ok(()),
        Key::Char('y' | 'Y') => yes(&mut question.topic, editor),
        Key::Char('n' | 'N') => {
            no(&mut question.topic, editor);
            Ok(())
        }
        _ => return Next::Stay,
    };
    editor.notice.report(outcome);
    Next::Close
}

fn yes(topic: &mut Topic, editor: &mut Editor) -> Outcome {
    let needs_name = editor.file().path.is_none() && editor.file().is_modified();
    match topic {
        Topic::Quit if needs_name => {
            editor.mode = Mode::Prompt(Prompt::command(&editor.theme, files::WRITE_QUIT.name));
        }
        Topic::Close if needs_name => {
            editor.mode = Mode::Prompt(Prompt::command(&editor.theme, files::WRITE.name));
        }
        Topic::Quit => saving::save_all(editor, false, Afterwards::Quit)?,
        Topic::Close => saving::save(editor, editor.document().id, false, Afterwards::Close)?,
        Topic::Recover(offers) => recovery::recover(editor, std::mem::take(offers))?,
        Topic::Reviewing(asked) => closing::stop_reviews_for(editor, asked.clone())?,
        Topic::Castling(errand) => {
            invoke(editor, &tags::CASTLING)?;
            errands::run_errand(editor, errand.clone())?;
        }
        Topic::HiddenMarks(asked) => {
            invoke(editor, Invocation { is_forced: true, ..asked.clone() })?
        }
    }
    Ok(())
}

fn no(topic: &mut Topic, editor: &mut Editor) {
    match topic {
        Topic::Quit => closing::quit(editor),
        Topic::Close => closing::close(editor, editor.document().id),
        Topic::Recover(offers) => offers.drain(..).for_each(|(orphan, _)| orphan.discard()),
        Topic::HiddenMarks(_) | Topic::Reviewing(_) | Topic::Castling(_) => {}
    }
}
