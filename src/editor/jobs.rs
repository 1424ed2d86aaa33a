//! Work on other threads. A job belongs to a document, and its result comes back as a function
//! that is run on the editor.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::notice::Outcome;
use crate::collection::{Progress, Wake};

/// Most jobs end sooner than this, so keys that were typed ahead meet their results.
const BRIEF_HOLD: Duration = Duration::from_millis(300);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// A document runs one job of each kind at a time: a new one cancels the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Save,
    Export,
    Read,
    /// Preparing one step for many games.
    Edit,
    /// Looking for duplicates.
    Compare,
    Filter,
    /// Waiting for a game that the user has asked for.
    Seek,
    /// Waiting for the game at which the file was left.
    Bookmark,
    Folds,
    Check,
    Merge,
    Review,
    Puzzles,
    /// Reading the named repertoires, counting a file's due cards, and finding whose it is.
    Repertoire,
    Due,
    Owner,
    Fetch,
    Explore,
    Lookup,
    Reference,
    Insights,
    Openings,
    Suggest,
    Report,
    /// Keys wait for it, as those meant for its report would edit the repertoire.
    Gaps,
    Novelty,
    /// Counting the players, to complete their names.
    Players,
    /// Reading the tags of the marked games, for the form.
    SharedTags,
}

impl Task {
    fn label(self) -> Option<&'static str> {
        Some(match self {
            Task::Save => "Saving",
            Task::Export => "Writing",
            Task::Read | Task::Seek | Task::Bookmark => "Reading",
            Task::Edit => "Editing",
            Task::Compare => "Comparing",
            Task::Filter => "Searching",
            Task::Gaps | Task::Report => "Counting",
            Task::Novelty => "Comparing",
            Task::Check => "Checking",
            Task::Merge => "Merging",
            Task::Review => "Reviewing",
            Task::Puzzles => "Making puzzles",
            Task::Fetch => "Fetching",
            _ => return None,
        })
    }

    /// The document must not change, nor be closed, until it has ended.
    fn is_exclusive(self) -> bool {
        self.frees_cursor()
            || matches!(self, Task::Read | Task::Seek | Task::Merge | Task::Novelty | Task::Gaps)
    }

    /// Although it is exclusive, its result does not depend on where the cursor is.
    fn frees_cursor(self) -> bool {
        matches!(self, Task::Save | Task::Export | Task::Edit | Task::Compare)
    }

    fn holds_briefly(self) -> bool {
        matches!(
            self,
            Task::Filter
                | Task::Bookmark
                | Task::Check
                | Task::Suggest
                | Task::Report
                | Task::SharedTags
        )
    }
}

struct Job {
    task: Task,
    progress: Arc<Progress>,
    started: Instant,
}

/// Names an open file for as long as the editor runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DocumentId(pub(super) u64);

/// Says whose result a worker brings.
pub struct Ticket {
    pub document: DocumentId,
    pub task: Task,
    progress: Arc<Progress>,
}

/// The running jobs of one document.
#[derive(Default)]
pub struct Jobs {
    running: Vec<Job>,
}

impl Jobs {
    pub(super) fn start(&mut self, document: DocumentId, task: Task) -> Ticket {
        self.cancel(|old| old == task);
        let progress = Arc::<Progress>::default();
        self.running.push(Job { task, progress: Arc::clone(&progress), started: Instant::now() });
        Ticket { document, task, progress }
    }

    /// Says whether the job's result is still wanted.
    pub(super) fn finish(&mut self, ticket: &Ticket) -> bool {
        let before = self.running.len();
        self.running.retain(|job| !Arc::ptr_eq(&job.progress, &ticket.progress));
        self.running.len() < before
    }

    /// An exclusive job still reports, as it may be too late to stop it, and a download brings
    /// what it has.
    pub(super) fn cancel(&mut self, chosen: impl Fn(Task) -> bool) {
        self.running.iter().filter(|job| chosen(job.task)).for_each(|job| job.progress.cancel());
        self.running
            .retain(|job| !chosen(job.task) || job.task.is_exclusive() || job.task == Task::Fetch);
    }

    /// Cancels the jobs whose progress is shown.
    pub(super) fn interrupt(&mut self) {
        self.cancel(|task| task.label().is_some());
    }

    pub(super) fn is_running(&self, task: Task) -> bool {
        self.running.iter().any(|job| job.task == task)
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    pub fn is_exclusive(&self) -> bool {
        self.running.iter().any(|job| job.task.is_exclusive())
    }

    pub(super) fn frees_cursor(&self) -> bool {
        self.running.iter().any(|job| job.task.frees_cursor())
    }

    pub(super) fn holds_briefly(&self) -> bool {
        let holds = |job: &Job| job.task.holds_briefly() && job.started.elapsed() < BRIEF_HOLD;
        self.running.iter().any(holds)
    }

    /// The name and the percentage of the job to show. Quick ones would only flicker.
    pub fn shown(&self) -> Option<(&'static str, u32)> {
        let mut slow = self.running.iter().filter(|job| job.started.elapsed() >= PROGRESS_INTERVAL);
        slow.find_map(|job| Some((job.task.label()?, job.progress.percent())))
    }

    /// What a job that cannot know its percentage says instead.
    pub fn note(&self) -> Option<String> {
        self.running
            .iter()
            .find_map(|job| Some(format!("{}: {}", job.task.label()?, job.progress.note()?)))
    }

    pub fn percent(&self, task: Task) -> Option<u32> {
        self.running.iter().find(|job| job.task == task).map(|job| job.progress.percent())
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        (!self.is_idle()).then(|| Instant::now() + PROGRESS_INTERVAL)
    }
}

impl Drop for Jobs {
    fn drop(&mut self) {
        self.cancel(|_| true);
    }
}

/// What a job leaves to be done on the main thread, to its `Target`.
pub struct Delivery<Target> {
    pub ticket: Ticket,
    pub finish: Finish<Target>,
}

type Finish<Target> = Box<dyn FnOnce(&mut Target) -> Outcome + Send>;

/// Where the results of all jobs arrive.
pub struct Inbox<Target> {
    sender: mpsc::Sender<Delivery<Target>>,
    results: mpsc::Receiver<Delivery<Target>>,
    /// Results that have arrived while they would have been in the way.
    waiting: Vec<Delivery<Target>>,
    pub wake: Wake,
}

impl<Target: 'static> Inbox<Target> {
    pub fn new(wake: Wake) -> Inbox<Target> {
        let (sender, results) = mpsc::channel();
        Inbox { sender, results, waiting: Vec::new(), wake }
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        ticket: Ticket,
        work: impl FnOnce(&Progress) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Target, T) -> Outcome + Send + 'static,
    ) {
        let (sender, wake) = (self.sender.clone(), Arc::clone(&self.wake));
        std::thread::spawn(move || {
            let result = work(&ticket.progress);
            let finish = Box::new(move |target: &mut Target| done(target, result?));
            if sender.send(Delivery { ticket, finish }).is_ok() {
                wake();
            }
        });
    }

    /// The oldest result that `is_welcome` now.
    pub fn next(&mut self, is_welcome: impl Fn(&Ticket) -> bool) -> Option<Delivery<Target>> {
        self.waiting.extend(self.results.try_iter());
        let place = self.waiting.iter().position(|delivery| is_welcome(&delivery.ticket))?;
        Some(self.waiting.remove(place))
    }
}
