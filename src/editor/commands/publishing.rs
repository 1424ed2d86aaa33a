//! `:export`, `:worksheet`, and the picker that leads to them.

use std::path::Path;

use super::{annotating, handout};
use crate::editor::command::{Call, Command, anywhere, strings};
use crate::editor::document::Document;
use crate::editor::files::browsing::{free_path, paths};
use crate::editor::files::exporting;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt};
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{Format, counted};
use crate::publish::Edition;
use crate::settings::typed_path;

pub const EXPORT: Command =
    anywhere("export", "write this game or the listed ones: PGN, PDF…", export)
        .takes("NAME")
        .suggests(names);
pub const WORKSHEET: Command =
    anywhere("worksheet", "exercises and solutions, as a handout", worksheet)
        .takes("NAME")
        .suggests(names);
pub const PUBLISH: Command = anywhere("publish", "print: a PDF, web page or picture", publish)
    .takes("[KIND]")
    .suggests(|_, _| strings(KINDS.iter().map(|kind| kind.name)))
    .keys(&["Ctrl+P"]);

struct Kind {
    name: &'static str,
    text: &'static str,
    format: Format,
    is_worksheet: bool,
}

const fn kind(name: &'static str, text: &'static str, format: Format, is_worksheet: bool) -> Kind {
    Kind { name, text, format, is_worksheet }
}

const KINDS: [Kind; 7] = [
    kind("book", "Book pages with diagrams, to print", Format::Pdf, false),
    kind("page", "Web page with a board to play through", Format::Html, false),
    kind("worksheet", "Worksheet, of puzzles or marked diagrams", Format::Pdf, true),
    kind("worksheet-page", "Worksheet as a web page", Format::Html, true),
    kind("picture", "Picture of the position", Format::Png, false),
    kind("drawing", "Drawing of the position, at any size", Format::Svg, false),
    kind("animation", "Animation of the game", Format::Gif, false),
];

fn export(editor: &mut Editor, call: Call) -> Outcome {
    let (name, edition) = Edition::parse(call.argument).map_err(|why| why.to_string())?;
    if name.is_empty() {
        return Err(format!("This is written {}", EXPORT.synopsis()).into());
    }
    exporting::export(editor, typed_path(name), edition, call.is_forced)
}

fn worksheet(editor: &mut Editor, call: Call) -> Outcome {
    let (name, edition) = Edition::parse(call.argument).map_err(|why| why.to_string())?;
    if name.is_empty() {
        return Err(format!("This is written {}", WORKSHEET.synopsis()).into());
    }
    let mut path = typed_path(name);
    if path.extension().is_none() && !path.is_dir() {
        path.set_extension(Format::Pdf.extension());
    }
    exporting::export(editor, path, Edition { worksheet: true, ..edition }, call.is_forced)
}

/// Files, and after a name the flags that its format takes.
fn names(editor: &Editor, typed: &str) -> Vec<String> {
    let (name, _) = typed.split_once(" -").unwrap_or((typed.trim_end(), ""));
    let flags: &[&str] = match Format::for_export(Path::new(name)) {
        Ok(format) if format.is_picture() => &["--size 600", "--flip"],
        Ok(format) if format.is_published() => &["--title ", "--paper letter"],
        _ => return paths(editor, typed),
    };
    let given = typed.rfind(" -").map_or(name, |last| &typed[..last]);
    let begun = typed[given.len()..].trim_start();
    let is_next = |flag: &&&str| flag.starts_with(begun) && !given.contains(flag.trim_end());
    flags.iter().filter(is_next).map(|flag| format!("{given} {flag}")).collect()
}

/// The games that a book or a worksheet would take now.
pub fn subject(editor: &Editor) -> String {
    let list = &editor.view().list;
    match (editor.screen(), list.marked.len()) {
        (Screen::Game, _) => "this game".to_owned(),
        (Screen::List, 0) => {
            let shown = list.rows().map_or(editor.file().len(), <[_]>::len);
            format!("the {} of the list", counted(shown, "game"))
        }
        (Screen::List, marked) => format!("the {}", counted(marked, "marked game")),
    }
}

fn pick_kind(editor: &mut Editor) {
    let item = |kind: &Kind| Item {
        aside: format!(".{}", kind.format.extension()),
        ..Item::new(kind.text, Action::Run(PUBLISH.with(kind.name)))
    };
    let mut items = Vec::from_iter(KINDS.iter().map(item));
    let step = |text: &str, command: &'static Command| Item {
        aside: editor.key_for(command),
        ..Item::new(text, Action::Run(command.into()))
    };
    let gathered = handout::document(editor);
    if !handout::is_current(editor) {
        let what = match (editor.screen(), editor.view().list.marked.is_empty()) {
            _ if editor.is_inside_game() => "this position or game",
            (Screen::List, false) => "the marked games",
            _ => "this game",
        };
        let text = format!("Handout: add {what}");
        items.insert(2, step(&text, &handout::HANDOUT));
    }
    if editor.screen() == Screen::Game {
        items.push(step("Mark this position for a diagram", &annotating::DIAGRAM));
    }
    if let Some(Document { file, .. }) = gathered {
        let text = format!("Print the handout: {}", handout::contents(file));
        let print = Item::new(text, Action::Run(handout::HANDOUT.with("print ?")));
        items.insert(0, Item { aside: ".pdf".to_owned(), ..print });
    }
    let title = if gathered.is_some() && !handout::is_current(editor) {
        "Publish the handout, or"
    } else {
        "Publish"
    };
    editor.mode = Mode::Picker(Picker::new(format!("{title} {}", subject(editor)), items, 0));
}

/// Leaves the command on the line, with a name that is free, to be changed or run.
fn publish(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let game = editor.spot()?.game;
    if argument.is_empty() {
        pick_kind(editor);
        return Ok(());
    }
    let Some(kind) = KINDS.iter().find(|kind| kind.name == argument) else {
        let kinds = KINDS.map(|kind| kind.name).join(", ");
        return Err(format!("The kinds are {kinds}; :export takes a file's name").into());
    };
    let mut edition = Edition::default();
    edition.set_source(Path::new(&editor.file().name));
    let is_one = editor.screen() == Screen::Game || kind.format.is_picture();
    let stem = match edition.source {
        stem if kind.is_worksheet && handout::is_current(editor) => stem,
        stem if kind.is_worksheet => format!("{stem}-worksheet"),
        stem if is_one && editor.file().len() > 1 => {
            format!("{stem}-{}", editor.file().number(game))
        }
        stem => stem,
    };
    let usual = format!("{stem}.{}", kind.format.extension());
    let free = free_path(Path::new(&usual), "-v").display().to_string();
    let command = if kind.is_worksheet { WORKSHEET.name } else { EXPORT.name };
    // The flags of the last one are offered again, so that a second try keeps its title.
    let is_like = |line: &&String| line.starts_with(command) && line.contains(&stem);
    let last = editor.typing.command_lines.iter().rfind(is_like);
    let flags = last
        .filter(|line| line.contains(kind.format.extension()))
        .and_then(|line| Some(&line[line.find(" --")?..]));
    editor.mode =
        Mode::Prompt(Prompt::offering(&editor.theme, command, &(free + flags.unwrap_or(""))));
    Ok(())
}
