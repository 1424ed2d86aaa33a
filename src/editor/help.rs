//! The help for a screen and the search in it, made from the command table and the user's keys.

use std::cmp::Reverse;

use super::command::{Command, Group};
use super::commands::{GROUPS, annotating, files, games, history, lines, study, tabs, tags, view};
use super::keymap::Binding;
use super::mode::{HelpEntry, fuzzy_order};
use super::{Editor, Screen};
use crate::collection::fold;
use crate::notation::Sign;

/// Letters that merely come in the right order find almost anything, so only the best count.
const MOST_GUESSES: usize = 5;

pub struct Section {
    pub title: String,
    /// Keys or a command line, and what they do.
    pub rows: Vec<(String, &'static str)>,
}

/// What a newcomer needs, where it has a key on the screen.
#[rustfmt::skip]
const FIRST_STEPS: [&Command; 20] = [
    &games::OPEN_GAME, &games::FIND, &games::SORT, &games::NEW, &lines::ENTER_MOVES,
    &annotating::COMMENT, &annotating::ANNOTATE, &annotating::DRAW_SHAPES, &tags::TAGS,
    &lines::REPLACE, &lines::INSERT, &lines::DELETE, &history::UNDO, &super::commands::repertoire::LEARN,
    &study::ENGINE, &games::LIST, &files::WRITE, &files::OPEN, &view::COMMAND_LINE, &tabs::LEAVE,
];

fn sections(all: impl Iterator<Item = (String, Vec<(String, &'static str)>)>) -> Vec<Section> {
    all.map(|(title, rows)| Section { title, rows }).filter(|part| !part.rows.is_empty()).collect()
}

/// The user's keys that run a command with an argument.
fn own_bindings(editor: &Editor) -> impl Iterator<Item = &Binding> {
    editor.keymap.on(editor.screen()).filter(|it| !it.invocation.is_bare())
}

/// The keys of this screen, by subject, and its signs.
pub fn key_sections(editor: &Editor) -> Vec<Section> {
    let (keymap, ascii) = (&editor.keymap, editor.config.notation.ascii);
    let row = |command: &Command| {
        let keys = keymap.labels(editor.screen(), command, ascii);
        (!keys.is_empty()).then(|| (keys.join("  "), command.help))
    };
    let typed = |command: &Command| {
        (*command == games::NEW).then(|| (format!(":{}", command.name), command.help))
    };
    let first = FIRST_STEPS.into_iter().filter_map(|it| row(it).or_else(|| typed(it))).collect();
    let own = own_bindings(editor).map(|binding| {
        let keys = format!("{}  :{}", binding.label(ascii), binding.invocation.line());
        (keys, binding.invocation.command.help)
    });
    let groups = GROUPS.map(|group| (group.title, group.commands.iter().filter_map(row).collect()));
    let all = [("First steps", first)].into_iter().chain(groups);
    let all = all.chain([("Your commands", own.collect()), ("Signs", signs(editor))]);
    sections(all.map(|(title, rows)| (title.to_owned(), rows)))
}

fn signs(editor: &Editor) -> Vec<(String, &'static str)> {
    let notation = editor.config.notation;
    let signs = match editor.screen() {
        Screen::Game => Sign::ALL.map(|sign| (sign.text(notation), sign.meaning())).to_vec(),
        Screen::List => vec![("•", "has notes"), ("+", "has unsaved edits"), ("!", "is damaged")],
    };
    let depth = ("7".to_owned(), "in the margin: so many variations deep");
    let signs = signs.into_iter().map(|(sign, meaning)| (sign.to_owned(), meaning));
    signs.chain((editor.screen() == Screen::Game).then_some(depth)).collect()
}

/// What a sign of this screen means.
pub fn meaning_of(editor: &Editor, sign: &str) -> Option<&'static str> {
    signs(editor).into_iter().find(|(known, _)| known == sign).map(|(_, meaning)| meaning)
}

/// The commands that are typed, and those with a short name, by subject.
pub fn command_sections(editor: &Editor) -> Vec<Section> {
    let is_typed = |command: &&Command| {
        let is_keyless = command.game_keys.is_empty() && command.list_keys.is_empty();
        let is_here = editor.screen() == Screen::Game || command.screen != Some(Screen::Game);
        is_here && (is_keyless || !command.aliases.is_empty())
    };
    sections(GROUPS.into_iter().map(|group| {
        let rows = group.commands.iter().filter(is_typed).map(|it| (it.synopsis(), it.help));
        (format!("Commands: {}", group.title.to_lowercase()), rows.collect())
    }))
}

/// Every command with its keys, on this screen or else on the other.
fn entries(editor: &Editor) -> Vec<(HelpEntry, &'static str)> {
    let (here, ascii) = (editor.screen(), editor.config.notation.ascii);
    let (other, there) = match here {
        Screen::Game => (Screen::List, "in the list"),
        Screen::List => (Screen::Game, "in a game"),
    };
    let entry = |command: &'static Command| {
        let is_there = command.screen == Some(other);
        let keys = editor.keymap.labels(if is_there { other } else { here }, command, ascii);
        HelpEntry { invocation: command.into(), keys, elsewhere: if is_there { there } else { "" } }
    };
    let of_group = |group: &'static Group| group.commands.iter().map(|it| (entry(it), group.title));
    let own = own_bindings(editor).map(|binding| {
        let (invocation, keys) = (binding.invocation.clone(), vec![binding.label(ascii)]);
        (HelpEntry { invocation, keys, elsewhere: "" }, "Your commands")
    });
    GROUPS.into_iter().flat_map(of_group).chain(own).collect()
}

/// How well a text has a word: whole, at the start of a longer one, inside one, or not at all.
fn grade(text: &str, word: &str) -> Option<u32> {
    let text = fold(text);
    let words = || text.split(|c: char| !c.is_alphanumeric());
    let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word);
    match () {
        () if words().any(|it| it == word || it == singular) => Some(3),
        () if words().any(|it| it.starts_with(singular)) => Some(2),
        () => text.contains(word).then_some(0),
    }
}

/// `None` unless the entry has every word, or the text is one of its keys.
fn relevance(entry: &HelpEntry, subject: &str, typed: &str) -> Option<u32> {
    let command = entry.invocation.command;
    let is_key = |key: &String| key == typed || (key.len() > 1 && key.eq_ignore_ascii_case(typed));
    if entry.keys.iter().any(is_key) || command.is_called(typed) {
        return Some(1000 + u32::from(entry.keys.iter().any(is_key)));
    }
    let of_word = |word: &str| {
        // A study's chapters are games.
        let word = if word.trim_end_matches('s') == "chapter" { "game" } else { word };
        let texts = [(&*entry.line(), 2), (command.help, 2), (command.topics, 2), (subject, 1)];
        let grades = texts.map(|(text, weight)| Some(weight * grade(text, word)?));
        grades.into_iter().flatten().reduce(|one, other| one.max(other) + 1)
    };
    fold(typed).split_whitespace().map(of_word).sum()
}

/// The commands that `typed` describes, the best first and those of this screen before the others.
pub fn search(editor: &Editor, typed: &str) -> Vec<HelpEntry> {
    let (all, typed) = (entries(editor), typed.trim());
    let typed = typed.strip_prefix(':').filter(|name| !name.is_empty()).unwrap_or(typed);
    let rank = |(at, (entry, subject)): (usize, &(HelpEntry, &str))| {
        let bonus = if entry.elsewhere.is_empty() { 2 } else { 0 };
        Some((Reverse(relevance(entry, subject, typed)? + bonus), at))
    };
    let mut ranks: Vec<_> = all.iter().enumerate().filter_map(rank).collect();
    ranks.sort();
    let mut order: Vec<usize> = ranks.into_iter().map(|(_, at)| at).collect();
    if order.is_empty() {
        order = fuzzy_order(typed, all.iter().map(|(entry, _)| entry.invocation.command.name));
        order.truncate(MOST_GUESSES);
    }
    let mut all: Vec<_> = all.into_iter().map(|(entry, _)| Some(entry)).collect();
    order.into_iter().filter_map(|at| all[at].take()).collect()
}
