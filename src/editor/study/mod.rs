//! The study tools beside a game, each kept in step with the cursor.

mod engine;
mod explorer;
mod insights;
mod training;

pub use engine::LiveEngine;
pub use explorer::Explorer;
pub use training::{Remark, Training};

use super::modes::Mode;
use super::{Editor, Screen};
use crate::collection::{Collection, GameId};
use crate::game::NodeId;

/// A move of a game, in one revision of that game.
type Moment = (Option<GameId>, u64, NodeId);

#[derive(Default)]
pub struct Study {
    pub engine: Option<LiveEngine>,
    pub explorer: Option<Explorer>,
    pub training: Option<Training>,
    pub hides_graph: bool,
    /// The chosen row of the explorer, or without it, of the engine's lines.
    pub choice: usize,
    insights: insights::Insights,
    followed: Option<Moment>,
    /// Stays open while the explorer is closed, with what it has learned.
    reference: Option<Collection>,
}

impl Study {
    pub(super) fn forget_games(&mut self) {
        (self.insights, self.followed, self.training) = Default::default();
        self.engine.iter_mut().for_each(LiveEngine::pause);
        self.explorer.iter_mut().for_each(|explorer| *explorer = Explorer::default());
    }
}

impl Editor {
    fn moment(&self) -> Moment {
        let game = self.cursor.game;
        (game, game.map_or(0, |id| self.file.revision(id)), self.cursor.node)
    }

    pub(super) fn follow_cursor(&mut self) {
        if self.study.training.is_some() && matches!(self.mode, Mode::Browse) {
            self.mode = Mode::Training(Default::default());
        }
        if self.study.followed.replace(self.moment()) != Some(self.moment()) {
            self.study.choice = 0;
        }
        self.follow_with_insights();
        if self.screen == Screen::Game && self.study.training.is_none() {
            self.follow_with_engine();
            self.follow_with_explorer();
        } else {
            self.pause_engine();
        }
    }

    /// It goes on at the next [`Editor::catch_up`].
    pub fn pause_engine(&mut self) {
        self.study.engine.iter_mut().for_each(LiveEngine::pause);
    }
}
