//! The help for a screen, made from the command table and the user's keys.

use crossterm::event::KeyCode;

use super::{Mode, Next};
use crate::editor::commands::GROUPS;
use crate::editor::{Editor, Key};

#[derive(Default)]
pub struct Help {
    pub top: usize,
    page: usize,
}

pub struct Section {
    pub title: &'static str,
    /// Keys or a command line, and what they do.
    pub rows: Vec<(String, &'static str)>,
}

/// The keys of this screen by subject, then the commands that have none.
pub fn sections(editor: &Editor) -> Vec<Section> {
    let (keymap, ascii) = (&editor.config.keymap, editor.config.notation.ascii);
    let mut typed = Section { title: "Commands", rows: Vec::new() };
    let mut sections = Vec::new();
    for group in GROUPS {
        let mut rows = Vec::new();
        for command in group.commands {
            let keys = keymap.labels(editor.screen, command.name, ascii);
            let belongs = command.screen.is_none_or(|screen| screen == editor.screen);
            if !keys.is_empty() {
                rows.push((keys.join("  "), command.help));
            } else if belongs && command.game_keys.is_empty() && command.list_keys.is_empty() {
                typed.rows.push((command.synopsis(), command.help));
            }
            let with_argument = keymap.on(editor.screen).filter(|binding| {
                binding.line.split_once([' ', '!']).is_some_and(|(name, _)| name == command.name)
            });
            rows.extend(
                with_argument.map(|b| (format!("{}  :{}", b.label(ascii), b.line), command.help)),
            );
        }
        sections.extend((!rows.is_empty()).then_some(Section { title: group.title, rows }));
    }
    sections.push(typed);
    sections
}

impl Editor {
    /// Keeps a help of `len` rows within a window of `height`.
    pub fn fit_help(&mut self, len: usize, height: usize) {
        if let Mode::Help(help) = &mut self.mode {
            (help.top, help.page) = (help.top.min(len.saturating_sub(height)), height);
        }
    }
}

impl Help {
    pub(super) fn press(&mut self, key: Key) -> Next {
        let page = self.page.max(2) as isize - 1;
        let by = match key {
            Key::ESC | Key::ENTER | Key::INTERRUPT | Key::Char('q' | '?') => return Next::Close,
            Key::Char(' ') => page,
            Key::Char('g') | Key::Plain(KeyCode::Home) => -1000,
            Key::Char('G') | Key::Plain(KeyCode::End) => 1000,
            _ => key.as_arrow().list_step(page).unwrap_or(0),
        };
        self.top = self.top.saturating_add_signed(by);
        Next::Stay
    }
}
