//! Handing a comment to `$VISUAL` or `$EDITOR`.

use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::Command;

use crate::formats::describe;

/// The variable may hold arguments, so a shell reads it. The text is only ever in the file.
fn command(editor: &str, file: &Path) -> Command {
    let mut command = Command::new(if cfg!(unix) { "sh" } else { "cmd" });
    match cfg!(unix) {
        true => command.args(["-c", &format!("{editor} \"$1\""), "sh"]),
        false => command.args(["/C", editor]),
    };
    command.arg(file);
    // With games from a pipe, the keys come from the terminal itself.
    if !io::stdin().is_terminal()
        && let Ok(terminal) = File::options().read(true).write(true).open("/dev/tty")
    {
        command.stdin(terminal);
    }
    command
}

pub fn edit(text: &str) -> Result<String, String> {
    let named = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    let usual = if cfg!(unix) { "vi" } else { "notepad" };
    let editor = named("VISUAL").or(named("EDITOR")).unwrap_or(usual.to_owned());
    let attempt = || {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("comment.txt");
        fs::write(&file, text)?;
        let status = command(&editor, &file).status()?;
        if !status.success() {
            return Err(io::Error::other(format!("it ended with {status}")));
        }
        Ok(String::from_utf8_lossy(&fs::read(&file)?).into_owned())
    };
    attempt().map_err(|error| format!("{editor}: {}; the comment is as it was", describe(&error)))
}
