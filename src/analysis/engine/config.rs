//! Which engine to run, and with which options.

use std::env;
use std::path::PathBuf;

use super::protocol::printable;

pub(super) const HOW_TO_INSTALL: &str = "install Stockfish (apt install stockfish, \
    brew install stockfish, or stockfishchess.org), or name an engine in config.toml";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EngineConfig {
    /// `None` looks for Stockfish on the PATH and in `/usr/games`.
    pub path: Option<PathBuf>,
    /// Names and values of UCI options. A button has an empty value.
    pub options: Vec<(String, String)>,
}

impl EngineConfig {
    pub(super) fn program(&self) -> Result<PathBuf, String> {
        if let Some(path) = &self.path {
            return Ok(path.clone());
        }
        let search_path = env::var_os("PATH").unwrap_or_default();
        find_stockfish(env::split_paths(&search_path).chain([PathBuf::from("/usr/games")]))
    }

    /// A line break in an option would start a command of its own.
    pub(super) fn check_options(&self) -> Result<(), String> {
        let has_control = |text: &str| text.contains(char::is_control);
        match self.options.iter().find(|(name, value)| has_control(name) || has_control(value)) {
            Some((name, _)) => Err(format!(
                "the engine option \"{}\" holds a line break or another control character",
                printable(name)
            )),
            None => Ok(()),
        }
    }
}

/// Relative folders are skipped: a file that came with downloaded games must never be run.
pub(super) fn find_stockfish(folders: impl Iterator<Item = PathBuf>) -> Result<PathBuf, String> {
    folders
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("stockfish{}", env::consts::EXE_SUFFIX)))
        .find(|program| program.is_file())
        .ok_or_else(|| format!("no engine found: {HOW_TO_INSTALL}"))
}
