//! Work on other threads. A job's result comes back as a function that is run on the editor.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::modes::Mode;
use super::{Editor, Outcome};
use crate::collection::{Progress, Wake};

/// Most jobs end sooner than this, so keys that were typed ahead meet their results.
const BRIEF_HOLD: Duration = Duration::from_millis(300);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// One job of each kind runs at a time: a new one cancels the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Save,
    Export,
    Read,
    Filter,
    /// Waiting for a game that the user has asked for.
    Seek,
    /// Waiting for the game at which the file was left.
    Bookmark,
    Check,
    Merge,
    Review,
    Explore,
    Reference,
    Insights,
    Openings,
    Suggest,
}

impl Task {
    fn label(self) -> Option<&'static str> {
        Some(match self {
            Task::Save => "Saving",
            Task::Export => "Writing",
            Task::Read | Task::Seek | Task::Bookmark => "Reading",
            Task::Filter => "Searching",
            Task::Check => "Checking",
            Task::Merge => "Merging",
            Task::Review => "Reviewing",
            _ => return None,
        })
    }

    /// The games must not change, nor the editor quit, until it has ended.
    fn is_exclusive(self) -> bool {
        matches!(self, Task::Save | Task::Export | Task::Read | Task::Seek | Task::Merge)
    }

    fn holds_briefly(self) -> bool {
        matches!(self, Task::Filter | Task::Bookmark | Task::Check | Task::Suggest)
    }
}

struct Job {
    task: Task,
    progress: Arc<Progress>,
    started: Instant,
}

type Delivery = Box<dyn FnOnce(&mut Editor) -> Outcome + Send>;

pub struct Jobs {
    running: Vec<Job>,
    sender: mpsc::Sender<(Option<Task>, Delivery)>,
    results: mpsc::Receiver<(Option<Task>, Delivery)>,
    /// Reviews that have ended while their edit would have been in the way.
    postponed: Vec<Delivery>,
    pub(super) wake: Wake,
}

impl Jobs {
    pub fn new(wake: Wake) -> Jobs {
        let (sender, results) = mpsc::channel();
        Jobs { running: Vec::new(), sender, results, postponed: Vec::new(), wake }
    }

    /// Runs `work` on a thread, and then `done` here. An error of either is shown.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        task: Task,
        work: impl FnOnce(&Progress) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Editor, T) -> Outcome + Send + 'static,
    ) {
        self.cancel(|old| old == task);
        let (progress, post) = (Arc::<Progress>::default(), self.postman(Some(task)));
        self.running.push(Job { task, progress: Arc::clone(&progress), started: Instant::now() });
        std::thread::spawn(move || {
            let result = work(&progress);
            post(Box::new(move |editor| {
                let running = &mut editor.jobs.running;
                match running.iter().position(|job| Arc::ptr_eq(&job.progress, &progress)) {
                    Some(place) => drop(running.remove(place)),
                    None => return Ok(()),
                }
                done(editor, result?)
            }));
        });
    }

    /// Lets another thread have a function run on the editor.
    pub(super) fn postman(&self, task: Option<Task>) -> impl Fn(Delivery) + Send + use<> {
        let (sender, wake) = (self.sender.clone(), Arc::clone(&self.wake));
        move |delivery| {
            if sender.send((task, delivery)).is_ok() {
                wake();
            }
        }
    }

    /// An exclusive job still reports, as it may be too late to stop it.
    pub(super) fn cancel(&mut self, chosen: impl Fn(Task) -> bool) {
        self.running.iter().filter(|job| chosen(job.task)).for_each(|job| job.progress.cancel());
        self.running.retain(|job| !chosen(job.task) || job.task.is_exclusive());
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

    pub(super) fn holds_briefly(&self) -> bool {
        let holds = |job: &Job| job.task.holds_briefly() && job.started.elapsed() < BRIEF_HOLD;
        self.running.iter().any(holds)
    }

    /// The name and the percentage of the job to show. Quick ones would only flicker.
    pub fn shown(&self) -> Option<(&'static str, u32)> {
        let mut slow = self.running.iter().filter(|job| job.started.elapsed() >= PROGRESS_INTERVAL);
        slow.find_map(|job| Some((job.task.label()?, job.progress.percent())))
    }

    pub fn percent(&self, task: Task) -> Option<u32> {
        self.running.iter().find(|job| job.task == task).map(|job| job.progress.percent())
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        (!self.is_idle()).then(|| Instant::now() + PROGRESS_INTERVAL)
    }
}

impl Editor {
    /// A save would not hold a review's edit, and a review may delete the move that a comment is
    /// being written for.
    fn next_result(&mut self) -> Option<Delivery> {
        loop {
            match self.jobs.results.try_recv() {
                Ok((Some(Task::Review), delivery)) => self.jobs.postponed.push(delivery),
                Ok((_, delivery)) => return Some(delivery),
                Err(_) if self.jobs.is_exclusive() || matches!(self.mode, Mode::Comment(_)) => {
                    return None;
                }
                Err(_) => return self.jobs.postponed.pop(),
            }
        }
    }

    pub(super) fn receive_results(&mut self) -> bool {
        let mut has_news = self.jobs.is_running(Task::Explore);
        while let Some(delivery) = self.next_result() {
            let outcome = delivery(self);
            self.report(outcome);
            self.mend_cursor();
            has_news = true;
        }
        has_news
    }
}
