//! What follows from an input or from a worker's result, and is due before the next frame.

mod game_list;
mod repertoires;
mod study;
mod tag_form;

use std::time::Instant;

use super::commands::handout;
use super::files::{closing, recovery, reloading};
use super::jobs::{Task, Ticket};
use super::mode::Mode;
use super::{Editor, Screen, training};

/// What only the window's size can tell.
pub struct PaneSizes {
    /// Columns and rows.
    pub move_list: (u16, u16),
    pub list_rows: usize,
    /// How many rows the help has, and how many are in view.
    pub help: Option<(usize, usize)>,
}

impl Editor {
    /// Scrolls the panes, and reads what comes into view, so that drawing has nothing left to do.
    pub fn fit(&mut self, sizes: &PaneSizes) {
        let (view, file) = self.tabs.current_mut();
        let (moves, shown) = view.moves(file, self.config.notation);
        moves.fit(shown, sizes.move_list, &self.typing.search);
        if view.screen == Screen::List {
            view.fit_list(file, sizes.list_rows, self.config.notation);
        }
        if let (Mode::Help(help), Some((len, height))) = (&mut self.mode, sizes.help) {
            (help.top, help.page) = (help.top.min(len.saturating_sub(height)), height);
        }
    }

    /// When [`Editor::catch_up`] is next needed, if nothing happens before.
    pub fn deadline(&self) -> Option<Instant> {
        let next_line = self.view().training.as_ref().and_then(|training| training.goes_on_at);
        self.tabs.documents().filter_map(|document| document.deadline()).chain(next_line).min()
    }

    /// Looks at the files now, as it does a few times a second.
    #[cfg(test)]
    pub fn poll_disk(&mut self) {
        for id in self.tabs.ids() {
            reloading::poll(self, id);
        }
    }

    /// Writes the current journal, and returns a function that waits until it is on disk.
    pub fn secure_journal(&mut self) -> impl FnOnce() -> bool + Send + use<> {
        recovery::secure_journal(self, self.document().id)
    }

    /// For an end that the user did not choose: unsaved edits stay, to be recovered.
    pub fn abandon(&mut self) {
        closing::abandon(self);
    }
}

/// Takes the results of jobs, and looks at the files. Says whether there is anything new to show.
pub fn take_news(editor: &mut Editor) -> bool {
    let mut has_news = editor.tabs.documents().any(|it| it.jobs.is_running(Task::Explore));
    has_news |= receive_results(editor) | training::go_on_when_due(editor);
    for id in editor.tabs.ids() {
        has_news |= reloading::watch(editor, id) | recovery::check_journal(editor, id);
    }
    has_news
}

fn receive_results(editor: &mut Editor) -> bool {
    let mut has_news = false;
    loop {
        let Editor { tabs, mode, inbox, .. } = editor;
        // A save would not hold a review's edit, and a review may delete the move that a comment
        // is being written for, or come between the edits of a form.
        let is_welcome = |ticket: &Ticket| {
            let is_open = ticket.document == tabs.document().id
                && matches!(mode, Mode::Comment(_) | Mode::Tags(_));
            let is_busy = tabs.get(ticket.document).is_ok_and(|it| it.jobs.is_exclusive());
            !matches!(ticket.task, Task::Review | Task::Fetch) || !(is_open || is_busy)
        };
        let Some(delivery) = inbox.next(is_welcome) else { return has_news };
        let id = delivery.ticket.document;
        if tabs.get_mut(id).is_ok_and(|document| document.jobs.finish(&delivery.ticket)) {
            let outcome = (delivery.finish)(editor);
            editor.notice.report(outcome);
            if let Ok((view, file)) = editor.tabs.pair_mut(id) {
                view.mend_cursor(file);
            }
            has_news = true;
        }
    }
}

/// Brings everything that follows from the files and the cursor up to date.
pub fn keep_in_step(editor: &mut Editor) {
    if editor.has_quit {
        return;
    }
    editor.backdrop.take_if(|_| !editor.mode.can_cover_report());
    let (view, file) = editor.tabs.current_mut();
    view.mend_cursor(file);
    recovery::offer_once(editor);
    handout::follow_tab(editor);
    game_list::refresh(editor);
    repertoires::keep_in_step(editor);
    study::follow_cursor(editor);
    tag_form::refresh(editor);
    repertoires::choose_gap(editor);
    for id in editor.tabs.ids() {
        recovery::keep_journal(editor, id);
    }
}
