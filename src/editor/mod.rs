//! State, commands and keymap: an input changes the state. No terminal.
//!
//! Whoever drives an [`Editor`] gives it [`Input`], calls [`Editor::catch_up`] when it is woken
//! or its [`Editor::deadline`] has come, and carries out its [`Request`]s.
//!
//! `document`, `view`, `mode` and `study` hold state and know no [`Editor`]. `commands`, `files`,
//! `input` and `update` are functions over it.

pub mod command;
pub mod commands;
pub mod document;
mod files;
pub mod help;
mod input;
mod jobs;
mod key;
pub mod keymap;
mod launch;
pub mod mode;
mod notice;
mod paste;
pub mod pointer;
mod seek;
mod selection;
mod sittings;
mod source;
pub mod study;
mod tabs;
mod training;
mod typing;
mod update;
pub mod view;

use std::sync::Arc;

pub use key::Key;
pub use launch::Launch;
pub use notice::{Failure, Outcome, Weight};
pub use typing::Input;
pub use update::PaneSizes;
pub use view::Screen;

use crate::collection::{Collection, Progress, Spot};
use crate::game::{Change, Game, NodeId, Notes, Pos};
use crate::online::Services;
use crate::settings::theme::Theme;
use crate::settings::{Config, Folders};
use command::Command;
use document::{Document, DocumentId};
use jobs::{Inbox, Task};
use view::View;

/// What only the terminal can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Copy(String),
    /// Answered with [`Editor::take_clipboard`].
    Paste,
    /// Answered with [`Editor::take_outside_text`], each time that the text is saved.
    EditOutside(String),
    /// The same for the text of a game, in a file with this extension.
    EditSource(String, &'static str),
    Suspend,
    Redraw,
}

/// The editor's own last copy, for where there is no clipboard to read.
struct Clip {
    text: String,
    content: Copied,
}

/// What a copy's text stands for, with what PGN has no place for.
#[derive(Clone)]
enum Copied {
    Text,
    Games(Vec<Arc<Game>>),
    /// A move and all that follows it, from the position before it.
    Branch(Arc<Game>),
}

pub struct Editor {
    pub tabs: tabs::Tabs,
    pub mode: mode::Mode,
    /// The report over which the picker or the prompt was opened, and to which Esc returns.
    pub backdrop: Option<Box<mode::ReportScreen>>,
    pub study: study::Study,
    pub config: Config,
    pub keymap: keymap::Keymap,
    pub theme: Theme,
    pub notice: notice::NoticeBoard,
    pub pointer: pointer::Pointer,
    pub typing: typing::Typing,
    pub requests: Vec<Request>,
    pub has_quit: bool,
    clip: Option<Clip>,
    source: Option<source::SourceEdit>,
    inbox: Inbox<Editor>,
    folders: Folders,
    services: Services,
}

/// Short ways to the current document and its view.
impl Editor {
    pub fn document(&self) -> &Document {
        self.tabs.document()
    }

    pub fn file(&self) -> &Collection {
        &self.tabs.document().file
    }

    pub fn view(&self) -> &View {
        self.tabs.view()
    }

    fn view_mut(&mut self) -> &mut View {
        self.tabs.current_mut().0
    }

    pub fn screen(&self) -> Screen {
        self.view().screen
    }

    /// An empty game stands in when there is none.
    pub fn game(&self) -> &Game {
        self.view().cursor.game_in(self.file())
    }

    pub fn shown_report(&self) -> Option<&mode::ReportScreen> {
        match &self.mode {
            mode::Mode::Report(screen) => Some(screen),
            mode => self.backdrop.as_deref().filter(|_| mode.can_cover_report()),
        }
    }

    pub fn node(&self) -> NodeId {
        self.view().cursor.node
    }

    fn spot(&self) -> Outcome<Spot> {
        self.view().cursor.spot()
    }

    /// The position at the cursor, if moves can be made there.
    fn position(&self) -> Outcome<Pos> {
        self.view().cursor.position(self.file())
    }

    /// Edits the current game as one step. `change` returns the move that the cursor goes to.
    fn edit(&mut self, change: impl FnOnce(&mut Change, NodeId) -> NodeId) -> Outcome {
        let (view, file) = self.tabs.current_mut();
        view.cursor.edit(file, change)
    }

    fn edit_notes(&mut self, change: impl FnOnce(&mut Notes)) -> Outcome {
        self.edit(|game, node| {
            game.edit_notes(node, change);
            node
        })
    }

    /// On the game's screen, at a move.
    fn is_inside_game(&self) -> bool {
        self.screen() == Screen::Game && self.node() != NodeId::ROOT
    }

    pub fn is_filling_gap(&self) -> bool {
        let here = self.view().cursor.game.map(|game| (self.document().id, game));
        self.screen() == Screen::Game && here.is_some() && self.study.repertoires.filled_in == here
    }

    /// How many cards practice would ask for from here.
    pub fn cards_for_today(&self) -> usize {
        let due = self.study.repertoires.due_in(self.document().id);
        due.map_or(0, |it| {
            if files::practised::leads_to_others(self) { it.in_all_files() } else { it.today }
        })
    }

    /// The key that runs a command here, or else the command itself, for a message.
    pub fn key_for(&self, command: &Command) -> String {
        let labels = self.keymap.labels(self.screen(), command, self.config.notation.ascii);
        labels.into_iter().next().unwrap_or_else(|| format!(":{}", command.name))
    }

    /// Runs `work` on a thread, and then `done` here, unless the job has been cancelled or its
    /// document closed. That need not be the current one by then. An error of either is shown.
    fn spawn<T: Send + 'static>(
        &mut self,
        document: DocumentId,
        task: Task,
        work: impl FnOnce(&Progress) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Editor, T) -> Outcome + Send + 'static,
    ) {
        if let Ok(owner) = self.tabs.get_mut(document) {
            self.inbox.spawn(owner.jobs.start(document, task), work, done);
        }
    }
}
