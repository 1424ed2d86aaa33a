//! Work on every core that keeps its order, shows its progress and can be cancelled.

use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, mpsc};
use std::thread;

/// Asking takes several system calls.
static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

/// Runs `work` once on each core, but at most `most` times and at least once.
pub(super) fn on_each_core<T: Send>(most: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    thread::scope(|scope| {
        let others = Vec::from_iter((1..most.min(*CORES)).map(|_| scope.spawn(&work)));
        let mut results = vec![work()];
        results.extend(others.into_iter().map(|it| it.join().unwrap_or_else(|e| resume_unwind(e))));
        results
    })
}

/// Maps `items` on all cores and gives the results to `consume` in order, until it fails.
/// Only a few items are under way at a time, so memory stays constant.
pub fn map_in_order<T: Send, U: Send, E>(
    items: impl Iterator<Item = T> + Send,
    map: impl Fn(T) -> U + Sync,
    mut consume: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    let workers = *CORES;
    let (tickets, queue) = mpsc::sync_channel(2 * workers);
    let source = Mutex::new((items, Some(tickets)));
    let take = || {
        let (items, tickets) = &mut *source.lock().ok()?;
        // If the items end, or panic, the sender is dropped here, which ends the queue.
        let sender = tickets.take()?;
        let item = items.next()?;
        let (reply, ticket) = mpsc::sync_channel(1);
        sender.send(ticket).ok()?;
        *tickets = Some(sender);
        Some((item, reply))
    };
    thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| {
                while let Some((item, reply)) = take() {
                    let _ = reply.send(map(item));
                }
            });
        }
        queue.into_iter().map_while(|ticket| ticket.recv().ok()).try_for_each(&mut consume)
    })
}

/// Shared between a long job and whoever waits for it.
#[derive(Debug, Default)]
pub struct Progress {
    percent: AtomicU32,
    /// The percentages of the job that lie before and after its present stage.
    before: AtomicU32,
    after: AtomicU32,
    is_cancelled: AtomicBool,
    note: Mutex<Option<String>>,
}

impl Progress {
    pub fn percent(&self) -> u32 {
        self.percent.load(Relaxed)
    }

    pub fn note(&self) -> Option<String> {
        self.note.lock().ok()?.clone()
    }

    /// For a job whose end is not in sight.
    pub fn set_note(&self, note: String) {
        if let Ok(mut old) = self.note.lock() {
            *old = Some(note);
        }
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    /// From now on, what [`Progress::reach`] is told fills this part of the whole.
    pub fn begin_stage(&self, percentages: Range<u32>) {
        self.before.store(percentages.start, Relaxed);
        self.after.store(100 - percentages.end, Relaxed);
    }

    /// Records how far the job is. The error tells it to stop.
    pub fn reach(&self, done: usize, total: usize) -> std::io::Result<()> {
        let before = self.before.load(Relaxed);
        let share = u64::from(100 - before - self.after.load(Relaxed));
        let part = (done as u64 * share / total.max(1) as u64).min(share);
        self.percent.store(before + part as u32, Relaxed);
        if self.is_cancelled() { Err(std::io::Error::other("cancelled")) } else { Ok(()) }
    }
}
