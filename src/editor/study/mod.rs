//! The study tools beside the game, which stay on from one file to the next.

mod engine;
mod explorer;
mod lookup;
mod repertoires;

pub use engine::LiveEngine;
pub use explorer::{Answer, Explorer, Inquiry, ModelGame};
pub use lookup::{Entries, Lookup, LookupQuery};
pub use repertoires::{
    DueBasis, DueList, Errand, GapSearch, Inspection, Need, Repertoires, Shelf, ShelvedFile,
    Target, Version,
};

use std::collections::HashMap;
use std::path::PathBuf;

use super::jobs::DocumentId;
use super::mode::ReportBookmark;
use super::view::{GraphWish, Moment};
use crate::analysis::explorer::{BranchOrder, Exploration};
use crate::analysis::players::Person;

/// A step in the handout's history that was taken from another file, and is undone from there.
pub struct Addition {
    /// With the state of its history at the time.
    pub source: (DocumentId, usize),
    pub before: usize,
    pub after: usize,
}

#[derive(Default)]
pub struct Handout {
    /// The file that exercises were last gathered in.
    pub document: Option<DocumentId>,
    pub title: String,
    /// Its file when it was last printed, and the PDF, which the next print replaces.
    pub printed: Option<(PathBuf, PathBuf)>,
    pub additions: Vec<Addition>,
}

#[derive(Default)]
pub struct Study {
    pub engine: Option<LiveEngine>,
    pub explorer: Option<Explorer>,
    pub last_lookup: Option<Lookup>,
    pub graph: GraphWish,
    /// The chosen row of the explorer, or without it, of the engine's lines.
    pub choice: usize,
    /// The file that the explorer counts, if not the current one.
    pub reference: Option<DocumentId>,
    pub handout: Handout,
    /// The file that games were last collected in, as it was typed.
    pub collected_in: String,
    pub branch_order: BranchOrder,
    /// By the reports' titles.
    pub report_bookmarks: HashMap<String, ReportBookmark>,
    /// Everyone in one state of a file, to complete names.
    pub players: Option<(DocumentId, u64, Vec<Person>)>,
    pub repertoires: Repertoires,
    followed: Option<Moment>,
    kept_choice: Option<(Moment, usize)>,
}

impl Study {
    /// A choice holds for one position. That of a game outlasts a look at the game.
    pub(super) fn follow(&mut self, moment: Moment) {
        let Some(left) = self.followed.replace(moment).filter(|it| *it != moment) else { return };
        let kept = self.kept_choice.take_if(|(then, _)| *then == moment);
        if self.chosen_model().is_some() && (left.epoch, left.game) != (moment.epoch, moment.game) {
            self.kept_choice = Some((left, self.choice));
        }
        self.choice = kept.map_or(0, |(_, choice)| choice);
    }

    pub fn forget_choice(&mut self) {
        (self.choice, self.kept_choice) = (0, None);
    }

    pub fn answer(&self) -> Option<&Answer> {
        self.explorer.as_ref()?.found.as_ref()?.as_ref().ok()
    }

    /// What the explorer shows, if that is not games.
    pub fn lookup(&self) -> Option<&Lookup> {
        self.explorer.as_ref().and(self.last_lookup.as_ref()).filter(|it| !it.leaves_it_to_games())
    }

    pub fn exploration(&self) -> Option<&Exploration> {
        self.answer().map(|answer| &answer.exploration)
    }

    /// The explorer's moves, and after them its best games.
    pub fn explorer_rows(&self) -> usize {
        if let Some(entries) = self.lookup().and_then(Lookup::entries) {
            return entries.plays().len();
        }
        self.answer().map_or(0, |answer| answer.exploration.branches.len() + answer.models.len())
    }

    pub fn chosen_model(&self) -> Option<&ModelGame> {
        let answer = self.answer()?;
        answer.models.get(self.choice.checked_sub(answer.exploration.branches.len())?)
    }

    pub fn sort_branches(&mut self, order: BranchOrder) {
        self.branch_order = order;
        if let Some(Explorer { found: Some(Ok(answer)), .. }) = &mut self.explorer {
            answer.exploration.sort(order, answer.side);
        }
    }

    /// The engine's line that keys act on, from 0.
    pub fn chosen_line(&self) -> usize {
        if self.explorer.is_some() { 0 } else { self.choice }
    }

    /// It goes on when it is next told to follow the cursor.
    pub fn pause_engine(&mut self) {
        self.engine.iter_mut().for_each(LiveEngine::pause);
    }
}
