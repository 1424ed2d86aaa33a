//! Starting the editor as the command line asks.

use std::path::PathBuf;

use super::document::Document;
use super::files::opening::{self, open_collection};
use super::files::recovery;
use super::jobs::Inbox;
use super::keymap::Keymap;
use super::mode::Mode;
use super::notice::NoticeBoard;
use super::pointer::Pointer;
use super::study::Study;
use super::tabs::Tabs;
use super::typing::Typing;
use super::{Editor, Failure, Outcome, commands, update};
use crate::collection::{Collection, OpenOptions, Wake};
use crate::formats::{Charset, read_position};
use crate::game::Game;
use crate::online::Services;
use crate::settings::theme::Theme;
use crate::settings::{Config, Folders};

const SAMPLES: &str =
    concat!(include_str!("../../assets/tour.pgn"), include_str!("../../assets/famous-games.pgn"));

#[derive(Clone, Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    /// This and `fen` are for the first file.
    pub game: Option<usize>,
    pub fen: Option<String>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub plain: bool,
    /// This and `charset` are for the files named here, and not for those opened later.
    pub read_only: bool,
    pub charset: Option<Charset>,
    pub services: Services,
}

/// With a mistake in the file: the defaults, and a message that names its line.
fn load_settings(folders: &Folders) -> (Config, Keymap, Option<String>) {
    let mut keymap = Keymap::of(commands::all());
    let mut bind = |table, keys: &str, line: &str| {
        let invocation = (!matches!(line, "" | "none")).then(|| commands::parse(line));
        keymap.bind(table, keys, invocation.transpose()?)
    };
    let (config, complaint) = Config::load_with_keys(folders, &mut bind);
    if complaint.is_some() {
        keymap = Keymap::of(commands::all());
    }
    (config, keymap, complaint)
}

impl Editor {
    /// `wake` is called from other threads when [`Editor::catch_up`] has something to do.
    pub fn start(launch: &Launch, folders: Folders, wake: Wake) -> Result<Editor, String> {
        start(launch, folders, wake).map_err(|Failure(why)| why)
    }
}

fn start(launch: &Launch, folders: Folders, wake: Wake) -> Outcome<Editor> {
    let (mut config, keymap, complaint) = load_settings(&folders);
    config.notation.ascii |= launch.ascii;
    config.theme = launch.theme.clone().or(config.theme);
    let theme = match &config.theme {
        Some(name) => Theme::load(name, folders.themes().as_deref())?,
        None => Theme::default(),
    };
    let start = launch.fen.as_deref().map(read_position).transpose();
    let start = start.map_err(|why| format!("--fen: {why}"))?.map(Game::starting_from);
    let options = OpenOptions {
        charset: launch.charset,
        read_only: launch.read_only,
        cache: config.cache(&folders),
        wake: wake.clone(),
    };
    let file = match (launch.files.first(), &start) {
        (Some(path), _) => open_collection(path, &options)?,
        (None, Some(_)) => Collection::built_in("new game", "", &options),
        (None, None) => Collection::built_in("samples", SAMPLES, &options),
    };
    let mut editor = Editor {
        tabs: Tabs::new(Document::new(file, folders.recovery().as_deref())),
        mode: Mode::Browse,
        backdrop: None,
        study: Study::default(),
        config,
        keymap,
        theme,
        notice: NoticeBoard::default(),
        pointer: Pointer::default(),
        typing: Typing::default(),
        requests: Vec::new(),
        has_quit: false,
        clip: None,
        source: None,
        inbox: Inbox::new(wake),
        folders,
        services: launch.services.clone(),
    };
    for (place, path) in launch.files.iter().enumerate().skip(1) {
        if editor.tabs.find(path).is_none() && !launch.files[..place].contains(path) {
            let id = opening::add_document(&mut editor, open_collection(path, &options)?);
            editor.tabs.add_view(id);
            opening::arrive(&mut editor, id, None, None)?;
        }
    }
    let first = editor.document().id;
    editor.tabs.document_mut().has_samples = launch.files.is_empty() && start.is_none();
    opening::arrive(&mut editor, first, start, launch.game)?;
    editor.notice.report(complaint.map_or(Ok(()), |why| Err(why.into())));
    if launch.files.is_empty() && launch.fen.is_none() {
        recovery::list_at_start(&mut editor);
    } else {
        recovery::mention_other_tabs(&mut editor);
    }
    update::keep_in_step(&mut editor);
    Ok(editor)
}
