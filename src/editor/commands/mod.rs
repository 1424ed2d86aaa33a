//! The one table of commands. Keys, the `:` line, completion, the help and the manual come from it.

mod annotating;
mod files;
mod games;
mod lines;
mod moving;
mod study;
mod tags;
mod view;

pub use tags::{checked_name, links, remove_link, set_tag};

use super::modes::Mode;
use super::{Editor, Outcome, Screen};

pub struct Group {
    pub title: &'static str,
    pub commands: &'static [Command],
}

pub const GROUPS: [&Group; 8] = [
    &moving::GROUP,
    &lines::GROUP,
    &annotating::GROUP,
    &games::GROUP,
    &tags::GROUP,
    &study::GROUP,
    &files::GROUP,
    &view::GROUP,
];

/// What follows a command's name.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub argument: &'a str,
    /// Written with `!`.
    pub is_forced: bool,
}

type Run = fn(&mut Editor, Call) -> Outcome;

/// Gives the arguments that could be meant, from what has been typed of one.
type Suggest = fn(&Editor, &str) -> Vec<String>;

pub struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// Its argument; one in brackets may be left out.
    pub usage: &'static str,
    pub help: &'static str,
    /// The screen that it works on, and goes to when it is run from the other.
    pub screen: Option<Screen>,
    pub game_keys: &'static [&'static str],
    pub list_keys: &'static [&'static str],
    pub suggest: Suggest,
    run: Run,
}

const fn anywhere(name: &'static str, help: &'static str, run: Run) -> Command {
    let (aliases, game_keys, list_keys): (&[&str], &[&str], &[&str]) = (&[], &[], &[]);
    let suggest: Suggest = |_, _| Vec::new();
    Command { name, aliases, usage: "", help, screen: None, game_keys, list_keys, suggest, run }
}

const fn in_game(name: &'static str, help: &'static str, run: Run) -> Command {
    Command { screen: Some(Screen::Game), ..anywhere(name, help, run) }
}

const fn in_list(name: &'static str, help: &'static str, run: Run) -> Command {
    Command { screen: Some(Screen::List), ..anywhere(name, help, run) }
}

impl Command {
    /// On the screens that it works on.
    const fn keys(self, keys: &'static [&'static str]) -> Command {
        match self.screen {
            Some(Screen::Game) => self.game_keys(keys),
            Some(Screen::List) => self.list_keys(keys),
            None => self.game_keys(keys).list_keys(keys),
        }
    }

    const fn game_keys(self, game_keys: &'static [&'static str]) -> Command {
        Command { game_keys, ..self }
    }

    const fn list_keys(self, list_keys: &'static [&'static str]) -> Command {
        Command { list_keys, ..self }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Command {
        Command { aliases, ..self }
    }

    const fn takes(self, usage: &'static str) -> Command {
        Command { usage, ..self }
    }

    const fn suggests(self, suggest: Suggest) -> Command {
        Command { suggest, ..self }
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.aliases.contains(&name)
    }

    /// `:export NAME`
    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().to_owned()
    }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.into_iter().flat_map(|group| group.commands)
}

/// Whether a command line does no more than move about a game.
pub fn only_moves(line: &str) -> bool {
    moving::GROUP.commands.iter().any(|command| command.name == line && command.usage.is_empty())
}

/// A command may be cut short, as long as only one begins so.
fn named(name: &str) -> Result<&'static Command, String> {
    let begun: Vec<_> = all().filter(|command| command.name.starts_with(name)).collect();
    match (all().find(|command| command.is_called(name)), &begun[..]) {
        (Some(command), _) | (None, &[command]) => Ok(command),
        (None, []) => Err(format!("There is no command \"{name}\"")),
        (None, several) => {
            let names: Vec<_> = several.iter().take(5).map(|command| command.name).collect();
            Err(format!("\"{name}\" could be {}", names.join(", ")))
        }
    }
}

pub fn parse(line: &str) -> Result<(&'static Command, Call<'_>), String> {
    let line = line.trim().trim_start_matches(':');
    if line.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok((named("move")?, Call { argument: line, is_forced: false }));
    }
    let (name, rest) = line.split_at(line.find([' ', '!']).unwrap_or(line.len()));
    let argument = rest.strip_prefix('!').unwrap_or(rest).trim();
    Ok((named(name)?, Call { argument, is_forced: rest.starts_with('!') }))
}

fn strings(words: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    words.into_iter().map(Into::into).collect()
}

impl Editor {
    /// Runs a command line.
    pub fn run(&mut self, line: &str) -> Outcome {
        let (command, call) = parse(line)?;
        match (command.usage.chars().next(), call.argument) {
            (None | Some('['), "") => {}
            (None, _) => return Err(format!(":{} takes no argument", command.name).into()),
            (Some(_), "") => return Err(format!("This is written {}", command.synopsis()).into()),
            _ => {}
        }
        if command.screen == Some(Screen::Game) {
            self.spot()?;
        }
        if self.screen != command.screen.unwrap_or(self.screen) {
            (self.screen, self.mode) = (command.screen.unwrap_or(self.screen), Mode::Browse);
            self.follow_cursor();
        }
        (command.run)(self, call)
    }
}
