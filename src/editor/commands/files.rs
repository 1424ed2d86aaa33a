//! Saving, opening, exporting and recovering.

use super::history::UNDO;
use super::publishing;
use crate::collection::{Edits, GameId};
use crate::editor::command::{Call, Command, Group, Reach, anywhere};
use crate::editor::document::Document;
use crate::editor::files::appending::{self, Manner};
use crate::editor::files::browsing::{paths, pick_file};
use crate::editor::files::opening::{self, Destination};
use crate::editor::files::reloading::reload;
use crate::editor::files::saving::{self, Afterwards};
use crate::editor::files::{recovery, reference};
use crate::editor::mode::{Action, Mode, Prompt};
use crate::editor::selection::{Selection, marked_or_current};
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{Format, counted};
use crate::notation::{words, wrap};
use crate::settings::typed_path;

const WIDEST_TITLE: u16 = 40;

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Files", commands: &[
    WRITE,
    WRITE_QUIT,
    publishing::EXPORT,
    publishing::PUBLISH,
    super::handout::HANDOUT,
    publishing::WORKSHEET,
    COLLECT,
    APPEND,
    anywhere("format", "have the next save rewrite every game", format),
    anywhere("edit", "open a file; :e! reads this one again", edit)
        .aliases(&["e"]).takes("[NAME]").suggests(paths),
    OPEN,
    super::online::FETCH,
    anywhere("recover", "list the unsaved changes that a crash left", |e, _| recovery::list(e)),
]};

pub const APPEND: Command = anywhere("append", "add game, marked or whole list to a file", append)
    .about("join collect gather copy save marked games")
    .takes("NAME")
    .suggests(paths)
    .reaches(Reach::AllDocuments);
pub const COLLECT: Command =
    anywhere("collect", "add this game, or the marked, to a PGN file", collect)
        .about("gather model games preparation")
        .takes("[NAME]")
        .suggests(paths)
        .keys(&["*"])
        .reaches(Reach::AllDocuments);
pub const WRITE: Command =
    anywhere("write", "save, or save as NAME", |e, call| write(e, call, Afterwards::Stay))
        .aliases(&["w", "save"])
        .takes("[NAME]")
        .suggests(paths)
        .keys(&["Ctrl+S"]);
pub const WRITE_QUIT: Command =
    anywhere("wq", "save and quit", |e, call| write(e, call, Afterwards::Quit))
        .aliases(&["x"])
        .takes("[NAME]")
        .suggests(paths);
pub const OPEN: Command = anywhere("open", "pick a file to open", open).keys(&["Ctrl+O"]);

fn write(editor: &mut Editor, Call { argument, is_forced }: Call, then: Afterwards) -> Outcome {
    match argument {
        "" => saving::save(editor, editor.document().id, is_forced, then),
        name => saving::save_as(editor, typed_path(name), is_forced, then),
    }
}

fn append(editor: &mut Editor, call: Call) -> Outcome {
    let (selection, path) = (Selection::of(editor)?, typed_path(call.argument));
    editor.study.collected_in = path.display().to_string();
    appending::append(
        editor,
        selection,
        path,
        Manner { is_forced: call.is_forced, is_collecting: false },
    )
}

/// Like `:append`, for gathering games a few at a time.
fn collect(editor: &mut Editor, Call { argument, is_forced }: Call) -> Outcome {
    let (source, ids) = games_to_collect(editor)?;
    if argument.is_empty() {
        let title = words::title(&source.file.summary(ids[0])).filter(|_| ids.len() == 1);
        let question =
            format!("Add {} to:", title.map_or_else(|| counted(ids.len(), "game"), shortened));
        let last = &editor.study.collected_in;
        let usual = if last.is_empty() { "collected.pgn" } else { last };
        editor.mode = Mode::Prompt(Prompt::asking(question, "add", (&COLLECT).into(), usual));
        return Ok(());
    }
    let (selection, mut path) = (Selection::these(&source.file, ids), typed_path(argument));
    if path.extension().is_none() && !path.exists() {
        path.set_extension(Format::Pgn.extension());
    }
    editor.study.collected_in = path.display().to_string();
    let manner = Manner { is_forced, is_collecting: true };
    appending::append(editor, selection, path, manner)
}

/// The explorer's chosen game, or else the marked games or the current one. Never none.
fn games_to_collect(editor: &Editor) -> Outcome<(&Document, Vec<GameId>)> {
    Ok(match editor.study.chosen_model().filter(|_| editor.screen() == Screen::Game) {
        Some(model) => (reference::explored(editor), vec![model.id]),
        None => (editor.document(), marked_or_current(editor)?),
    })
}

/// The name of the file needs room beside it.
fn shortened(title: String) -> String {
    wrap(&title, WIDEST_TITLE).swap_remove(0)
}

fn format(editor: &mut Editor, _: Call) -> Outcome {
    editor.tabs.document_mut().file.wants_format = true;
    editor.notice.say("The next save rewrites every game in export format, as UTF-8");
    Ok(())
}

fn edit(editor: &mut Editor, Call { argument, is_forced }: Call) -> Outcome {
    let (id, path) = (editor.document().id, typed_path(argument));
    let had_changes = editor.file().is_modified();
    if had_changes && !is_forced {
        return Err(match argument {
            "" => "There are unsaved changes; :e! drops them".into(),
            _ => "There are unsaved changes; :w saves them, :e! NAME drops them, :tab NAME keeps them open".into(),
        });
    }
    if !argument.is_empty() && editor.tabs.find(&path) != Some(id) {
        return opening::open(editor, path, Destination::ThisTab);
    }
    if editor.file().path.as_ref().is_some_and(|path| !path.is_file()) {
        return Err(format!("{} is not on the disk; :w writes it", editor.file().name).into());
    }
    let state = editor.file().history_state();
    reload(editor, id, Edits::Discard, move |editor, verdict| {
        verdict?;
        let has_dropped = editor.file().history_state() != state;
        let advice =
            has_dropped.then(|| format!("; {} brings your version back", editor.key_for(&UNDO)));
        editor.notice.say(format!(
            "Read {} again{}",
            editor.file().name,
            advice.unwrap_or_default()
        ));
        Ok(())
    })
}

fn open(editor: &mut Editor, _: Call) -> Outcome {
    pick_file(editor, "Open a file", Action::Open);
    Ok(())
}
