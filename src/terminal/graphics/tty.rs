//! Reads the terminal directly, for as long as the probe lasts.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::input::{Decoder, Replies};

const PATIENCE: Duration = Duration::from_secs(1);
/// An escape that nothing follows this soon is the Esc key.
const ESCAPE_GAP: Duration = Duration::from_millis(50);

pub struct Tty(pub(super) File);

impl Tty {
    pub fn ask(questions: &[u8]) -> io::Result<Tty> {
        // The same choice as crossterm's, for when a game is piped in.
        let input = if io::stdin().is_terminal() {
            File::from(io::stdin().as_fd().try_clone_to_owned()?)
        } else {
            File::open("/dev/tty")?
        };
        let mut output = io::stdout().lock();
        output.write_all(questions)?;
        output.flush()?;
        Ok(Tty(input))
    }

    pub fn read_replies(mut self, mut on_event: impl FnMut(Event)) -> Replies {
        let start = Instant::now();
        let mut decoder = Decoder::default();
        while decoder.replies.attributes.is_none() {
            // Half a sequence is waited for past the deadline, or its rest would read as keys.
            let wait = match decoder.pending() {
                [] if start.elapsed() >= PATIENCE => break,
                [] => PATIENCE.saturating_sub(start.elapsed()),
                b"\x1b" => ESCAPE_GAP,
                _ => PATIENCE,
            };
            // A byte at a time, so that all after the last reply is left to crossterm.
            let event = match self.next_byte(wait) {
                Ok(Some(byte)) => decoder.push(byte),
                Ok(None) => decoder.give_up(),
                Err(error) if error.kind() == ErrorKind::Interrupted => None,
                Err(_) => break,
            };
            event.into_iter().for_each(&mut on_event);
        }
        decoder.replies
    }

    /// Uses `select`, since `poll` does not work on `/dev/tty` under macOS.
    fn next_byte(&mut self, wait: Duration) -> io::Result<Option<u8>> {
        let descriptor = self.0.as_raw_fd();
        if descriptor as usize >= libc::FD_SETSIZE {
            return Err(ErrorKind::Unsupported.into());
        }
        let mut timeout =
            libc::timeval { tv_sec: wait.as_secs() as _, tv_usec: wait.subsec_micros() as _ };
        // SAFETY: all zeros is an empty set, and the descriptor is open and within its size.
        let ready = unsafe {
            let mut readable: libc::fd_set = std::mem::zeroed();
            libc::FD_SET(descriptor, &mut readable);
            let none = std::ptr::null_mut();
            libc::select(descriptor + 1, &mut readable, none, none, &mut timeout)
        };
        match ready {
            ..0 => Err(io::Error::last_os_error()),
            0 => Ok(None),
            _ => {
                let mut byte = [0];
                self.0.read_exact(&mut byte)?;
                Ok(Some(byte[0]))
            }
        }
    }
}
