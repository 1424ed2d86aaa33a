//! Timing a job, and reading a process's peak memory.

use std::io;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const MOST_RUNS: usize = 7;
/// No further run of a job starts after this long.
const PATIENCE: Duration = Duration::from_secs(6);

/// The least of the times that `job` reports: other work on the machine only ever adds to them.
pub fn best_of(mut job: impl FnMut() -> io::Result<Duration>) -> io::Result<Duration> {
    let started = Instant::now();
    let mut best = job()?;
    for _ in (1..MOST_RUNS).take_while(|_| started.elapsed() < PATIENCE) {
        best = best.min(job()?);
    }
    Ok(best)
}

pub fn timed(job: impl FnOnce() -> io::Result<()>) -> io::Result<Duration> {
    let started = Instant::now();
    job().map(|()| started.elapsed())
}

/// Runs a command to its end, and returns what it printed, unless that was sent elsewhere.
pub fn run(command: &mut Command) -> io::Result<String> {
    let output = command.stdin(Stdio::null()).output()?;
    // Status 1 is for a faulty game, or for no match.
    match output.status.code() {
        Some(0 | 1) => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        _ => {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let last = complaint.lines().last().unwrap_or_default();
            Err(io::Error::other(format!("{}: {last}", output.status)))
        }
    }
}

/// The best time of a command, and what it printed.
pub fn time_command(command: &mut Command) -> io::Result<(Duration, String)> {
    let mut printed = String::new();
    let time = best_of(|| timed(|| run(command).map(|text| printed = text)))?;
    Ok((time, printed))
}

/// The most bytes that a living process has had in memory so far. Only Linux tells.
pub fn peak_memory(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let size = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(size.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

/// Runs a command once more, to watch its memory.
pub fn peak_memory_of(command: &mut Command) -> io::Result<Option<u64>> {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut peak = None;
    while child.try_wait()?.is_none() {
        peak = peak.max(peak_memory(child.id()));
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(peak)
}
