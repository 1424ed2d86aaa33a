//! A list to choose from, narrowed by typing.

use std::path::PathBuf;
use std::sync::Arc;

use super::field::{Field, fuzzy_order};
use crate::collection::{GameId, Players};
use crate::editor::command::Invocation;
use crate::editor::jobs::DocumentId;
use crate::editor::notice::{Outcome, Weight};
use crate::editor::view::{Filter, Narrowing};
use crate::game::{NodeId, Play};
use crate::settings::theme::Theme;

#[derive(Clone)]
pub enum Action {
    Run(Invocation),
    /// In a new tab, or in the place of the samples if nothing else is open.
    Open(PathBuf),
    OpenTab(PathBuf),
    /// What was left of a file, or of games without one.
    Recover(Option<PathBuf>),
    Play(Play),
    /// A problem, at an offset in a game's text, and the move after which `:mend` can put it right.
    Visit {
        game: Option<GameId>,
        offset: usize,
        unplayed: Option<NodeId>,
    },
    Quote(GameId),
    Repertoire(crate::editor::study::Errand),
    Theme(String),
    /// One of the names of a file.
    Spelling(Arc<Players>, usize),
    /// These names become that one.
    Rename(Vec<String>, String),
    /// The games of a report's row, in the list or else in the explorer.
    List {
        document: DocumentId,
        wider: Arc<Filter>,
        narrowing: Arc<Narrowing>,
        explores: bool,
    },
    /// Worked out only when it is chosen, for the many rows that never are.
    Lazy(Arc<dyn Fn() -> Outcome<Action> + Send + Sync>),
    /// Gives a document this filter, and then runs a command.
    Filtered(DocumentId, Arc<Filter>, Invocation),
}

pub struct Item {
    /// A short first column, such as a glyph.
    pub sign: String,
    /// Colours the sign.
    pub weight: Weight,
    pub text: String,
    pub aside: String,
    pub is_on: bool,
    /// Typing just one of these puts the item first.
    pub names: Vec<String>,
    pub action: Action,
}

impl Item {
    pub fn new(text: impl Into<String>, action: Action) -> Item {
        Item {
            sign: String::new(),
            weight: Weight::News,
            text: text.into(),
            aside: String::new(),
            is_on: false,
            names: Vec::new(),
            action,
        }
    }
}

pub struct Picker {
    pub title: String,
    pub field: Field,
    pub items: Vec<Item>,
    /// The items that match, the best first.
    pub shown: Vec<usize>,
    pub selected: usize,
    /// A job is still looking for files to add.
    pub awaits_files: bool,
    /// To go back to after a preview.
    pub theme_before: Option<Box<Theme>>,
}

impl Picker {
    pub fn new(title: impl Into<String>, items: Vec<Item>, selected: usize) -> Picker {
        Picker {
            title: title.into(),
            field: Field::default(),
            shown: (0..items.len()).collect(),
            items,
            selected,
            awaits_files: false,
            theme_before: None,
        }
    }

    /// Adds items that took a while to find.
    pub fn extend(&mut self, items: Vec<Item>) {
        let selected = self.selected;
        self.items.extend(items);
        self.narrow();
        self.selected = selected;
    }

    pub fn narrow(&mut self) {
        let typed = self.field.text().trim().to_lowercase();
        let texts =
            self.items.iter().map(|item| format!("{} {} {}", item.sign, item.text, item.aside));
        let exact = self.items.iter().position(|item| item.names.contains(&typed));
        let others = fuzzy_order(&typed, texts).into_iter().filter(|at| Some(*at) != exact);
        (self.shown, self.selected) = (exact.into_iter().chain(others).collect(), 0);
    }

    pub fn item(&self, row: usize) -> Option<&Item> {
        self.items.get(*self.shown.get(row)?)
    }
}
