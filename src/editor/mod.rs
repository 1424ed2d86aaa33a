//! State, commands and keymap.

pub mod board_style;
mod folders;
pub mod theme;
pub use folders::Folders;
pub struct Launch {
    pub file: Option<std::path::PathBuf>,
    pub game: Option<usize>,
    pub fen: Option<String>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub plain: bool,
    pub read_only: bool,
    pub charset: Option<crate::formats::Charset>,
}
#[derive(Default)]
pub struct Config {
    pub engine: crate::analysis::engine::EngineConfig,
    pub review_limit: crate::analysis::review::Limit,
}
impl Config {
    pub fn load(_: &Folders) -> (Config, Option<String>) {
        Default::default()
    }
}
