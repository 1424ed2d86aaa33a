//! The one table of commands. Keys, the `:` line, completion, the help and the manual come from it.
//!
//! A command that other code names, in a hint or a click, is a constant beside its table.

pub mod annotating;
pub mod clipboard;
pub mod compare;
pub mod correcting;
mod duplicates;
pub mod engines;
pub mod errands;
mod excerpts;
pub mod explorer;
pub mod files;
pub mod games;
pub mod gaps;
pub mod handout;
pub mod history;
pub mod lines;
pub mod moving;
pub mod names;
pub mod narrowing;
pub mod online;
pub mod practice;
pub mod problems;
pub mod publishing;
mod puzzles;
mod released;
pub mod repertoire;
pub mod report;
mod review;
pub mod source;
pub mod study;
mod substitute;
pub mod tabs;
pub mod tags;
pub mod tidying;
pub mod view;

use super::command::{Call, Command, Group, Invocation, Reach};
use super::mode::{Mode, Question, Topic};
use super::selection::ensure_rows;
use super::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};

pub const GROUPS: [&Group; 14] = [
    &moving::GROUP,
    &lines::GROUP,
    &history::GROUP,
    &annotating::GROUP,
    &games::GROUP,
    &tidying::GROUP,
    &tags::GROUP,
    &study::GROUP,
    &explorer::GROUP,
    &repertoire::GROUP,
    &files::GROUP,
    &tabs::GROUP,
    &clipboard::GROUP,
    &view::GROUP,
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.into_iter().flat_map(|group| group.commands)
}

/// A command may be cut short, as long as only one begins so. An abbreviation that worked in a
/// release keeps its meaning, whatever has been added since.
pub fn named(name: &str) -> Result<&'static Command, String> {
    let begun: Vec<_> = all().filter(|command| command.name.starts_with(name)).collect();
    match (all().find(|command| command.is_called(name)), released::meant(&begun)) {
        (Some(command), _) | (None, Some(command)) => Ok(command),
        _ if begun.is_empty() => Err(format!("There is no command \"{name}\"")),
        _ => {
            let names: Vec<_> = begun.iter().take(5).map(|command| command.name).collect();
            Err(format!("\"{name}\" could be {}", names.join(", ")))
        }
    }
}

/// Reads what a user has typed after `:`, or has bound to a key.
pub fn parse(line: &str) -> Result<Invocation, String> {
    let line = line.trim().trim_start_matches(':');
    if line.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(moving::MOVE.with(line));
    }
    let (name, rest) = line.split_at(line.find([' ', '!', '/']).unwrap_or(line.len()));
    let argument = rest.strip_prefix('!').unwrap_or(rest).trim();
    Ok(Invocation { is_forced: rest.starts_with('!'), ..named(name)?.with(argument) })
}

pub fn invoke(editor: &mut Editor, invocation: impl Into<Invocation>) -> Outcome {
    let invocation = invocation.into();
    let Invocation { command, ref argument, is_forced } = invocation;
    match (command.usage.chars().next(), argument.as_str()) {
        (None | Some('['), "") => {}
        (None, _) => return Err(format!(":{} takes no argument", command.name).into()),
        (Some(_), "") => return Err(format!("This is written {}", command.synopsis()).into()),
        _ => {}
    }
    if command.reach == Reach::AllDocuments && editor.tabs.is_any_exclusive() {
        editor.typing.deferred = Some(invocation);
        return Ok(());
    }
    if command.reach == Reach::MarkedGames
        && !is_forced
        && let Some(text) = hidden_marks(editor, command)?
    {
        editor.mode = Mode::Question(Question { topic: Topic::HiddenMarks(invocation), text });
        return Ok(());
    }
    if command.screen == Some(Screen::Game) {
        editor.spot()?;
    }
    if let Some(screen) = command.screen.filter(|screen| *screen != editor.screen()) {
        editor.view_mut().screen = screen;
        editor.mode = Mode::Browse;
    }
    (command.run)(editor, Call { argument, is_forced })
}

/// The question to ask, if the filter hides some of the marked games.
fn hidden_marks(editor: &Editor, command: &Command) -> Outcome<Option<String>> {
    let list = &editor.view().list;
    if editor.screen() != Screen::List || list.marked.is_empty() {
        return Ok(None);
    }
    ensure_rows(editor)?;
    let (hidden, marked) = (list.hidden_marks(), list.marked.len());
    let which = match hidden {
        0 => return Ok(None),
        _ if hidden == marked => format!("the {}", counted(marked, "marked game")),
        _ => format!("{} of the {}", grouped(hidden), counted(marked, "marked game")),
    };
    Ok(Some(format!("The filter hides {which}. Go on with :{}? (y/n)", command.name)))
}
