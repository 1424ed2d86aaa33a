//! Giving a key, a paste or a click to the open mode. Nothing behind the mode gets any.

use super::next::Next;
use super::{
    comment, drawing, help, move_entry, picker, prompt, question, report, setup, tag_form,
};
use crate::editor::mode::{Mode, Purpose};
use crate::editor::{Editor, Key, Outcome};

/// Lends the mode the editor. A mode that a command opens meanwhile takes its place.
fn in_mode(
    editor: &mut Editor,
    act: impl FnOnce(&mut Mode, &mut Editor) -> Outcome<Next>,
) -> Outcome {
    let (mut mode, document) = (std::mem::take(&mut editor.mode), editor.document().id);
    let next = act(&mut mode, editor);
    let is_free = matches!(editor.mode, Mode::Browse) && editor.document().id == document;
    if is_free && !matches!(next, Ok(Next::Close)) {
        editor.mode = mode;
    } else if let Mode::Report(screen) = mode {
        editor.backdrop = Some(screen);
    }
    next.map(drop)
}

pub fn press(editor: &mut Editor, key: Key) -> Outcome {
    let is_over_report = editor.mode.can_cover_report();
    press_in_mode(editor, key)?;
    let is_cancelled = matches!(editor.mode, Mode::Browse) && key != Key::ENTER;
    if let Some(screen) = editor.backdrop.take_if(|_| is_over_report && is_cancelled) {
        (editor.mode, editor.study.repertoires.waiting) = (Mode::Report(screen), None);
    }
    Ok(())
}

fn press_in_mode(editor: &mut Editor, key: Key) -> Outcome {
    in_mode(editor, |mode, editor| match mode {
        Mode::Browse => Ok(Next::Stay),
        Mode::Moves(entry) => move_entry::press(entry, editor, key),
        Mode::Training(entry) => move_entry::press_in_training(entry, editor, key),
        Mode::Comment(comment) => comment::press(comment, editor, key),
        Mode::Drawing(it) => drawing::press(it, editor, key),
        Mode::Tags(form) => tag_form::press(form, editor, key),
        Mode::Prompt(prompt) => prompt::press(prompt, editor, key),
        Mode::Picker(picker) => Ok(picker::press(picker, editor, key)),
        Mode::Question(question) => Ok(question::press(question, editor, key)),
        Mode::Setup(form) => setup::press(form, editor, key),
        Mode::Report(screen) => Ok(report::press(screen, editor, key)),
        Mode::Help(state) => Ok(help::press(state, editor, key)),
    })
}

pub fn paste(editor: &mut Editor, text: &str) -> Outcome {
    in_mode(editor, |mode, editor| {
        match mode {
            Mode::Comment(comment) => comment.paste(text),
            Mode::Drawing(it) => drawing::paste(it, editor, text)?,
            Mode::Tags(form) => tag_form::paste(form, editor, text)?,
            Mode::Prompt(prompt) => {
                prompt.field.insert(text);
                prompt.is_changed = true;
            }
            Mode::Picker(picker) => picker::paste(picker, editor, text),
            Mode::Help(state) => help::paste(state, editor, text),
            Mode::Setup(form) => form.paste(text)?,
            Mode::Training(entry) => entry.field.insert(text),
            _ => {}
        }
        Ok(Next::Stay)
    })
}

pub fn click(editor: &mut Editor, item: usize) -> Outcome {
    in_mode(editor, |mode, editor| match mode {
        Mode::Tags(form) => tag_form::click(form, editor, item),
        Mode::Report(screen) => Ok(report::click(screen, editor, item)),
        Mode::Picker(picker) => Ok(picker::choose(picker, editor, item)),
        Mode::Help(state) => Ok(help::choose(state, editor, item)),
        Mode::Prompt(prompt) => {
            prompt.fill_in(Some(item));
            prompt.is_changed |= matches!(prompt.purpose, Purpose::Filter(_));
            Ok(Next::Stay)
        }
        _ => Ok(Next::Stay),
    })
}

pub fn leave_field(editor: &mut Editor) -> Outcome {
    in_mode(editor, |mode, editor| match mode {
        Mode::Tags(form) => tag_form::leave_field(form, editor).map(|()| Next::Stay),
        _ => Ok(Next::Stay),
    })
}

/// Has a prompt that was just opened or typed in complete or filter.
pub fn refresh(editor: &mut Editor) {
    let mut mode = std::mem::take(&mut editor.mode);
    if let Mode::Prompt(prompt) = &mut mode {
        prompt::refresh(prompt, editor);
    }
    editor.mode = mode;
}
