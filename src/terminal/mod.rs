//! The event loop, raw mode, signals, clipboard and the outside editor.

pub mod graphics;
pub fn run(_: crate::editor::Launch) -> Result<(), String> {
    Err("the editor is not built yet".into())
}
pub fn survive_file_size_limit() {}
