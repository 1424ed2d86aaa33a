//! The keys of a picker, and what its choices do.

use std::path::PathBuf;
use std::sync::Arc;

use super::next::Next;
use crate::collection::{Collection, OpenOptions, Spot};
use crate::editor::commands::{self, explorer, invoke};
use crate::editor::files::opening::{self, Destination};
use crate::editor::mode::rows::step;
use crate::editor::mode::{Action, Item, Picker};
use crate::editor::{Editor, Key, Outcome, Screen, training};
use crate::settings::theme::Theme;

const PAGE: isize = 10;

fn preview(picker: &mut Picker, editor: &mut Editor) {
    let Some(Item { action: Action::Theme(name), .. }) = picker.item(picker.selected) else {
        return;
    };
    match Theme::load(name, editor.folders.themes().as_deref()) {
        Ok(theme) => {
            let before = std::mem::replace(&mut editor.theme, theme);
            picker.theme_before.get_or_insert(Box::new(before));
        }
        Err(why) => editor.notice.warn(why),
    }
}

fn end_preview(picker: &mut Picker, editor: &mut Editor) {
    if let Some(theme) = picker.theme_before.take() {
        editor.theme = *theme;
    }
}

pub fn press(picker: &mut Picker, editor: &mut Editor, key: Key) -> Next {
    let tab = [(Key::TAB, 1), (Key::BACK_TAB, -1)].into_iter().find(|(tab, _)| *tab == key);
    match (key, key.list_step(PAGE).or(tab.map(|(_, by)| by))) {
        (Key::ESC | Key::INTERRUPT, _) => {
            end_preview(picker, editor);
            return Next::Close;
        }
        (Key::ENTER, _) => return choose(picker, editor, picker.selected),
        (_, Some(by)) => picker.selected = step(picker.selected, by, picker.shown.len()),
        _ if picker.field.press(key) => picker.narrow(),
        _ => {}
    }
    preview(picker, editor);
    Next::Stay
}

pub fn paste(picker: &mut Picker, editor: &mut Editor, text: &str) {
    picker.field.insert(text);
    picker.narrow();
    preview(picker, editor);
}

pub fn choose(picker: &mut Picker, editor: &mut Editor, row: usize) -> Next {
    let Some(Item { action, text, .. }) = picker.item(row) else { return Next::Stay };
    let (action, text) = (action.clone(), text.clone());
    end_preview(picker, editor);
    let outcome = perform(editor, action, text);
    editor.notice.report(outcome);
    Next::Close
}

/// Does what a row of a picker or of a report stands for. `text` is that row's.
pub fn perform(editor: &mut Editor, action: Action, text: String) -> Outcome {
    match action {
        Action::Run(invocation) => invoke(editor, invocation),
        Action::Open(path) if is_unused(editor) && editor.tabs.count() == 1 => {
            opening::open(editor, path, Destination::ThisTab)
        }
        Action::Open(path) | Action::OpenTab(path) => {
            opening::open(editor, path, Destination::NewTab)
        }
        Action::Recover(path) => go_to_recovery(editor, path),
        Action::Play(play) => training::offer_move(editor, play),
        Action::Quote(id) => explorer::quote(editor, id),
        Action::Repertoire(errand) => commands::errands::run_errand(editor, errand),
        Action::Spelling(players, chosen) => commands::names::offer(editor, &players, chosen),
        Action::Rename(old, new) => commands::names::unify(editor, old, new),
        Action::Theme(name) => invoke(editor, commands::view::THEME.with(name)),
        Action::List { document, wider, narrowing, explores } => {
            let filter = wider.narrowed(Arc::unwrap_or_clone(narrowing))?;
            commands::report::list_row(editor, document, filter, explores)
        }
        Action::Lazy(action) => perform(editor, action()?, text),
        Action::Filtered(document, filter, invocation) => {
            let list = &mut commands::narrowing::view_of(editor, document)?.list;
            list.set_filter(Arc::unwrap_or_clone(filter));
            invoke(editor, invocation)
        }
        Action::Visit { game, offset, unplayed } => {
            editor
                .notice
                .warn(text + if unplayed.is_some() { "; :mend MOVE puts it right" } else { "" });
            let (view, file) = editor.tabs.current_mut();
            if let Some(game) = game.filter(|game| file.contains(*game)) {
                view.go_to(
                    file,
                    Spot {
                        game,
                        node: unplayed
                            .or_else(|| file.node_before(game, offset))
                            .unwrap_or_default(),
                    },
                );
                view.screen = Screen::Game;
            }
            Ok(())
        }
    }
}

/// Such as the samples, which a file may take the place of.
fn is_unused(editor: &Editor) -> bool {
    editor.file().path.is_none() && !editor.file().has_history()
}

/// Goes to the file that recovery data was left for, where it is then offered.
fn go_to_recovery(editor: &mut Editor, path: Option<PathBuf>) -> Outcome {
    let without_file =
        editor.tabs.shown().find(|(_, it)| it.file.path.is_none()).map(|(_, it)| it.id);
    let open = path.as_deref().map_or(without_file, |path| editor.tabs.find(path));
    if let Some(document) = open.and_then(|id| editor.tabs.get_mut(id).ok()) {
        document.has_offered_recovery = false;
    }
    if let Some(path) = path {
        return opening::open(
            editor,
            path,
            if is_unused(editor) { Destination::ThisTab } else { Destination::NewTab },
        );
    }
    let place = open.and_then(|id| editor.tabs.tab_of(id)).unwrap_or_else(|| {
        let options = OpenOptions::plain(editor.inbox.wake.clone());
        let id = opening::add_document(editor, Collection::built_in("recovered", "", &options));
        editor.tabs.add_view(id)
    });
    editor.tabs.activate(place);
    Ok(())
}
