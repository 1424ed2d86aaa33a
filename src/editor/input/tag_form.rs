//! The keys of the tag editor.

use crossterm::event::KeyCode;

use super::bound;
use super::next::Next;
use crate::collection::Progress;
use crate::editor::commands::tags::{checked_name, remove_link, set_tag};
use crate::editor::commands::{history, invoke};
use crate::editor::jobs::Task;
use crate::editor::mode::rows::step;
use crate::editor::mode::{Entry, Field, Mode, TagForm, TagRow, folded};
use crate::editor::selection::marked_or_current;
use crate::editor::{Editor, Key, Outcome, Request};
use crate::game::{EXTRA_RESULTS, KNOWN_TAGS, RESULTS, Tags};

const PAGE: isize = 10;

fn row_named(form: &TagForm, editor: &Editor, name: &str) -> TagRow {
    let known = form.rows(editor.game()).into_iter().find(|row| row.name == name);
    known.unwrap_or_else(|| TagRow { name: name.to_owned(), ..TagRow::default() })
}

/// Opens a row's field, with its value or what is offered for it.
fn open_field<'a>(
    form: &'a mut TagForm,
    editor: &mut Editor,
    row: TagRow,
) -> Outcome<&'a mut Entry> {
    if row.link.is_some() {
        return Err("d removes a link, and :link URL adds one".into());
    }
    if form.shared.is_none() {
        editor.view().cursor.editable_spot(editor.file())?;
    }
    let results = [RESULTS, EXTRA_RESULTS].concat();
    let known: &[&str] = match row.name.as_str() {
        "Result" => &results,
        "Orientation" => &["white", "black"],
        _ => &[],
    };
    let entry =
        Entry::new(Some(row.name.clone()), row.offer.as_deref().unwrap_or(row.text()), known);
    if known.is_empty() {
        gather_suggestions(editor, row.name);
    }
    Ok(form.entry.insert(Entry { is_untouched: row.offer.is_some(), ..entry }))
}

fn open_selected<'a>(form: &'a mut TagForm, editor: &mut Editor) -> Outcome<&'a mut Entry> {
    let row = form.selected_row(editor.game());
    open_field(form, editor, row)
}

fn gather_suggestions(editor: &mut Editor, tag: String) {
    let games = editor.file().snapshot();
    let work = move |progress: &Progress| {
        // A player is offered for either colour.
        let players = ["White", "Black"];
        let tags = if players.contains(&&*tag) { players.to_vec() } else { vec![&*tag] };
        let values = tags.into_iter().flat_map(|tag| games.known_values(tag, progress));
        Ok((folded(values.collect::<std::collections::BTreeSet<_>>()), tag))
    };
    editor.spawn(editor.document().id, Task::Suggest, work, |editor, (known, tag)| {
        if let Mode::Tags(TagForm { entry: Some(entry), .. }) = &mut editor.mode
            && entry.tag == Some(tag)
        {
            entry.known = known;
            entry.suggest();
        }
        Ok(())
    });
}

/// Makes an edit that the form's own undo can take back, once it has been made.
fn own_edit(
    form: &mut TagForm,
    editor: &mut Editor,
    edit: impl FnOnce(&mut Editor) -> Outcome,
) -> Outcome {
    if form.editing_from.is_some() {
        return Err("The last change is still being made".into());
    }
    form.editing_from = Some(editor.file().history_state());
    edit(editor)
}

fn set_own_tag(form: &mut TagForm, editor: &mut Editor, name: &str, value: &str) -> Outcome {
    own_edit(form, editor, |editor| set_tag(editor, marked_or_current(editor)?, name, value))
}

/// Keeps the field's text, and closes it. A new tag's name leads on to its value.
fn confirm(form: &mut TagForm, editor: &mut Editor) -> Outcome {
    let Some(entry) = &form.entry else { return Ok(()) };
    let text = entry.field.text();
    match entry.tag.clone() {
        None if text.trim().is_empty() => form.entry = None,
        None => {
            let row = row_named(form, editor, &checked_name(editor.game(), text.trim())?);
            open_field(form, editor, row)?;
        }
        Some(tag) => {
            // An empty field leaves various values as they are.
            if text.trim() != row_named(form, editor, &tag).text() {
                set_own_tag(form, editor, &tag, text.trim())?;
            }
            let place = form.rows(editor.game()).iter().position(|row| row.name == tag);
            (form.selected, form.entry) = (place.unwrap_or(form.selected), None);
        }
    }
    Ok(())
}

/// Keeps what was typed, but nothing that was only offered.
pub fn leave_field(form: &mut TagForm, editor: &mut Editor) -> Outcome {
    form.entry.take_if(|entry| entry.tag.is_none() || entry.is_untouched);
    confirm(form, editor)
}

/// Opens the field below the tag `name`, so that every letter there is text and no command.
fn go_on(form: &mut TagForm, editor: &mut Editor, name: &str) -> Outcome {
    let rows = form.rows(editor.game());
    let below = rows.iter().position(|row| row.name == name).map_or(form.selected, |at| at + 1);
    let is_typed = |row: &TagRow| row.link.is_none() && !Tags::describes_start(&row.name);
    if let Some(skipped) = rows.iter().skip(below).position(is_typed) {
        form.selected = below + skipped;
        let entry = open_selected(form, editor)?;
        (entry.goes_on, entry.is_untouched) = (true, true);
    }
    Ok(())
}

/// Text that is just typed or pasted takes the old value's place, as in a spreadsheet.
pub fn paste(form: &mut TagForm, editor: &mut Editor, text: &str) -> Outcome {
    if form.entry.is_none() {
        let entry = open_selected(form, editor)?;
        (entry.goes_on, entry.is_untouched) = (true, true);
    }
    if let Some(entry) = &mut form.entry {
        if std::mem::take(&mut entry.is_untouched) {
            entry.field = Field::default();
        }
        entry.field.insert(text);
        entry.suggest();
    }
    Ok(())
}

fn press_in_field(form: &mut TagForm, editor: &mut Editor, key: Key) -> Outcome<Next> {
    let Some(entry) = &mut form.entry else { return Ok(Next::Stay) };
    let is_untouched = entry.is_untouched;
    match key {
        Key::ENTER => {
            let left = entry.tag.clone().filter(|_| entry.goes_on || is_untouched);
            confirm(form, editor)?;
            left.map_or(Ok(()), |name| go_on(form, editor, &name))?;
        }
        Key::ESC | Key::INTERRUPT if is_untouched && entry.goes_on => return Ok(Next::Close),
        Key::ESC | Key::INTERRUPT => form.entry = None,
        Key::DOWN | Key::UP | Key::BACK_TAB | Key::Char(':') if is_untouched => {
            form.entry = None;
            return press(form, editor, key);
        }
        Key::TAB | Key::DOWN => entry.cycle(1),
        Key::BACK_TAB | Key::UP => entry.cycle(-1),
        Key::Ctrl('v') => editor.requests.push(Request::Paste),
        Key::Ctrl('s') => {
            leave_field(form, editor)?;
            bound::press(editor, key)?;
        }
        Key::Char(typed) if is_untouched && typed != ' ' => {
            paste(form, editor, &typed.to_string())?
        }
        Key::BACKSPACE | Key::Plain(KeyCode::Delete) if is_untouched => paste(form, editor, "")?,
        _ => {
            entry.is_untouched = false;
            if entry.field.press(key) {
                entry.suggest();
            }
        }
    }
    Ok(Next::Stay)
}

pub fn press(form: &mut TagForm, editor: &mut Editor, key: Key) -> Outcome<Next> {
    if form.entry.is_some() {
        return press_in_field(form, editor, key);
    }
    let mut by = 0;
    match key.as_arrow() {
        Key::ESC | Key::INTERRUPT | Key::Char('q' | 't') => return Ok(Next::Close),
        Key::ENTER => drop(open_selected(form, editor)?),
        Key::Char('a') => {
            let (mut names, rows) = (KNOWN_TAGS.to_vec(), form.rows(editor.game()));
            names.retain(|name| !rows.iter().any(|row| row.name == *name && !row.value.is_empty()));
            form.entry = Some(Entry::new(None, "", &names));
        }
        Key::Char('d') => {
            let row = form.selected_row(editor.game());
            match row.link {
                Some(place) => own_edit(form, editor, |editor| remove_link(editor, place))?,
                None => set_own_tag(form, editor, &row.name, "")?,
            }
        }
        Key::Char('u') => {
            if !form.own_states.contains(&editor.file().history_state()) {
                return Err("There is nothing to undo in this form; Esc closes it".into());
            }
            invoke(editor, &history::UNDO)?;
            form.undone += 1;
        }
        // With nothing to redo, it begins a name such as Utrecht.
        Key::Char('U') if form.undone == 0 => paste(form, editor, "U")?,
        Key::Char('U') | Key::Ctrl('r') => {
            form.undone =
                form.undone.checked_sub(1).ok_or("There is nothing to redo in this form")?;
            invoke(editor, &history::REDO)?;
        }
        Key::Char(':') | Key::Ctrl('s') => bound::press(editor, key)?,
        Key::Ctrl('v') => editor.requests.push(Request::Paste),
        Key::Char(typed) if typed != ' ' => paste(form, editor, &typed.to_string())?,
        Key::Plain(KeyCode::Home) => by = isize::MIN,
        Key::Plain(KeyCode::End) => by = isize::MAX,
        Key::TAB => by = 1,
        Key::BACK_TAB => by = -1,
        other => by = other.list_step(PAGE).unwrap_or(0),
    }
    form.selected = step(form.selected, by, form.rows(editor.game()).len());
    Ok(Next::Stay)
}

/// Keeps what was being typed, and edits the clicked row.
pub fn click(form: &mut TagForm, editor: &mut Editor, row: usize) -> Outcome<Next> {
    leave_field(form, editor)?;
    form.selected = step(row, 0, form.rows(editor.game()).len());
    open_selected(form, editor).map(|_| Next::Stay)
}
