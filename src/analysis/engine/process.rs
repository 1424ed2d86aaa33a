//! The engine's process, as lines in and lines out. Neither pipe can block the owner.

use std::io::{self, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Duration;

use super::lifetime;

const LONGEST_LINE: usize = 64 * 1024;

/// An engine that is further ahead than this waits for us, so a flood takes no memory.
const QUEUED_LINES: usize = 256;

pub(super) enum Output {
    Line(String),
    Silence,
    EndlessLine,
    Closed,
}

pub(super) struct Process {
    /// `None` once it has been reaped.
    child: Option<Child>,
    input: Sender<String>,
    output: Receiver<Output>,
}

impl Process {
    pub fn spawn(program: &Path) -> io::Result<Process> {
        let mut command = Command::new(program);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        lifetime::detach(&mut command);

        let (input, commands) = mpsc::channel();
        let (spawned, child) = mpsc::channel();
        thread::Builder::new()
            .name("engine input".into())
            .spawn(move || spawn_and_write(command, &spawned, commands))?;
        let mut child = child.recv().map_err(io::Error::other)??;

        let stdout = child.stdout.take().expect("stdout is piped");
        let (lines, output) = mpsc::sync_channel(QUEUED_LINES);
        let process = Process { child: Some(child), input, output };
        thread::Builder::new()
            .name("engine output".into())
            .spawn(move || read_lines(stdout, &lines))?;
        Ok(process)
    }

    /// A command that cannot be delivered shows as silence or as the end of the output.
    pub fn send(&self, command: &str) {
        self.input.send(format!("{command}\n")).ok();
    }

    pub fn receive(&self, timeout: Duration) -> Output {
        self.output.recv_timeout(timeout).unwrap_or_else(|error| match error {
            RecvTimeoutError::Timeout => Output::Silence,
            RecvTimeoutError::Disconnected => Output::Closed,
        })
    }

    /// Kills and reaps the process. One that had ended already keeps its own exit status.
    pub fn end(&mut self) -> Option<ExitStatus> {
        let mut child = self.child.take()?;
        lifetime::kill(&mut child);
        child.wait().ok()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// The child dies with the thread that spawned it, so that has to be this one, which lives
/// exactly as long as the [`Process`].
fn spawn_and_write(
    mut command: Command,
    spawned: &Sender<io::Result<Child>>,
    commands: Receiver<String>,
) {
    let mut child = command.spawn();
    let stdin = child.as_mut().ok().and_then(|child| child.stdin.take());
    spawned.send(child).ok();
    if let Some(mut stdin) = stdin {
        for command in commands {
            stdin.write_all(command.as_bytes()).ok();
        }
    }
}

/// The protocol allows CR, LF or both as the end of a line.
fn read_lines(stdout: ChildStdout, lines: &SyncSender<Output>) {
    let mut line = Vec::new();
    for byte in BufReader::new(stdout).bytes().map_while(Result::ok) {
        if line.len() > LONGEST_LINE {
            lines.send(Output::EndlessLine).ok();
            return;
        } else if !matches!(byte, b'\n' | b'\r') {
            line.push(byte);
        } else if !line.is_empty() {
            if lines.send(Output::Line(String::from_utf8_lossy(&line).into_owned())).is_err() {
                return;
            }
            line.clear();
        }
    }
}
