//! The desktop's clipboard, and the terminal's (OSC 52), which also works over SSH.

use std::io::{self, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

/// On X11 the copied text is served by this program, so the connection stays open.
#[derive(Default)]
pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    /// Over SSH, the desktop here is not the user's.
    fn desktop(&mut self) -> Option<&mut arboard::Clipboard> {
        if self.0.is_none() && std::env::var_os("SSH_CONNECTION").is_none() {
            self.0 = arboard::Clipboard::new().ok();
        }
        self.0.as_mut()
    }

    /// Neither way tells surely whether it has worked, so both are taken.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        self.desktop().map(|desktop| desktop.set_text(text));
        let mut out = io::stdout().lock();
        write!(out, "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
        out.flush()
    }

    pub fn paste(&mut self) -> Result<String, &'static str> {
        let desktop = self.desktop().ok_or("Use your terminal's own paste key here")?;
        desktop.get_text().map_err(|_| "The clipboard holds no text")
    }
}
