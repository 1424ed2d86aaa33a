//! Finds out which pictures the terminal shows, and how large its cells are.
//!
//! crossterm keeps replies to itself, so they are read here, on the input thread, before it
//! turns to crossterm. Only questions are asked whose answers crossterm drops if they come late.
//! That rules out kitty's own query and the terminal's name: it would read those as keys.

mod input;
#[cfg(test)]
mod tests;
#[cfg(unix)]
mod tty;

use crossterm::event::Event;
use ratatui::layout::Size;

use crate::ui::board::{Graphics, Protocol};
use input::Replies;

/// The cell's size, the number of sixel colours, and the device attributes. The last must stay
/// last: every terminal answers it, and its final `c` is what ends crossterm's wait after a late
/// answer about colours.
#[cfg(unix)]
const QUESTIONS: &[u8] = b"\x1b[16t\x1b[?1;1;0S\x1b[c";

/// Questions that were put to the terminal, and whose answers are still to be read.
pub struct Probe {
    /// What was typed before the questions went out.
    typed: Vec<Event>,
    #[cfg(unix)]
    tty: Option<tty::Tty>,
}

impl Probe {
    /// Asks without waiting. Call it in raw mode, before the first frame and the input thread.
    pub fn send() -> Probe {
        let mut typed = Vec::new();
        // This also has crossterm start to note resizes, which it reports after the probe.
        while crossterm::event::poll(std::time::Duration::ZERO).unwrap_or(false)
            && let Ok(event) = crossterm::event::read()
        {
            typed.push(event);
        }
        Probe {
            typed,
            #[cfg(unix)]
            tty: if is_worth_asking(&variable) { tty::Tty::ask(QUESTIONS).ok() } else { None },
        }
    }

    /// Reads the answers, for a second at most, and hands on each key as it comes.
    pub fn finish(self, mut on_event: impl FnMut(Event)) -> Graphics {
        self.typed.into_iter().for_each(&mut on_event);
        #[cfg(unix)]
        let replies = self.tty.map(|tty| tty.read_replies(on_event)).unwrap_or_default();
        #[cfg(not(unix))]
        let replies = Replies::default();
        Graphics { protocol: protocol(&replies, &variable), cell: replies.cell.or_else(cell_size) }
    }
}

/// After a resize, which may have come from a change of font size.
pub fn remeasured(graphics: Graphics) -> Graphics {
    Graphics { cell: cell_size().or(graphics.cell), ..graphics }
}

fn cell_size() -> Option<Size> {
    let window = crossterm::terminal::window_size().ok()?;
    let width = window.width.checked_div(window.columns)?;
    let height = window.height.checked_div(window.rows)?;
    (width > 0 && height > 0).then_some(Size::new(width, height))
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

/// A multiplexer answers for itself, whatever the terminal around it can show, and leaves
/// pictures behind when its panes change.
#[cfg(unix)]
fn is_worth_asking(variable: &impl Fn(&str) -> String) -> bool {
    let term = variable("TERM");
    ["TMUX", "STY", "ZELLIJ"].iter().all(|name| variable(name).is_empty())
        && !["tmux", "screen", "linux", "dumb"].iter().any(|name| term.starts_with(name))
}

fn protocol(replies: &Replies, variable: &impl Fn(&str) -> String) -> Option<Protocol> {
    const SIXEL_ATTRIBUTE: u16 = 4;
    let has_sixel = replies.attributes.as_ref()?.iter().skip(1).any(|&it| it == SIXEL_ATTRIBUTE);
    let names_iterm2 = variable("LC_TERMINAL") == "iTerm2"
        || matches!(variable("TERM_PROGRAM").as_str(), "iTerm.app" | "WezTerm" | "mintty");
    if matches!(variable("TERM").as_str(), "xterm-kitty" | "xterm-ghostty") {
        Some(Protocol::Kitty)
    } else if names_iterm2 && has_sixel {
        // All of these have sixel too; without it, the variable was inherited from elsewhere.
        Some(Protocol::Iterm2)
    } else {
        (has_sixel && replies.colours.is_none_or(|colours| colours >= 256))
            .then_some(Protocol::Sixel)
    }
}
