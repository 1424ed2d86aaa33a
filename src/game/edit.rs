//! Changes to a game. Applying one gives its inverse, which is all that undo needs.

use std::mem::replace;
use std::ops::Deref;

use shakmaty::Position;

use super::{EXTRA_RESULTS, Game, NodeId, Notes, Play, Pos, Properties, Start, Tags};

#[derive(Clone, Debug)]
pub enum Edit {
    /// Adds, deletes or reorders the moves after `parent`.
    Children {
        parent: NodeId,
        children: Vec<NodeId>,
    },
    Notes {
        node: NodeId,
        notes: Box<Notes>,
    },
    Tag {
        name: String,
        value: Option<String>,
    },
    Properties(Properties),
    /// Another game takes this one's place, for a new start position.
    Whole(Box<Game>),
    /// Applied from last to first, as a stack of inverses is.
    Several(Vec<Edit>),
}

impl Edit {
    /// Changes `game` and returns the edit that changes it back.
    #[must_use]
    pub fn apply(self, game: &mut Game) -> Edit {
        match self {
            Edit::Children { parent, children } => {
                let old = game.children(parent).collect();
                game.set_children(parent, &children);
                game.trail.add(parent);
                Edit::Children { parent, children: old }
            }
            Edit::Notes { node, notes } => {
                game.trail.add(node);
                Edit::Notes { node, notes: Box::new(replace(game.notes_mut(node), *notes)) }
            }
            Edit::Tag { name, value } => {
                let value = match value {
                    Some(value) => game.tags.set(&name, value),
                    None => game.tags.remove(&name),
                };
                Edit::Tag { name, value }
            }
            Edit::Properties(new) => Edit::Properties(replace(&mut game.properties, new)),
            Edit::Whole(mut new) => {
                new.trail = Default::default();
                Edit::Whole(Box::new(replace(game, *new)))
            }
            Edit::Several(edits) => {
                Edit::Several(edits.into_iter().rev().map(|edit| edit.apply(game)).collect())
            }
        }
    }
}

/// Makes any number of edits to a game, to be undone as one. It reads like the game itself.
pub struct Change<'a> {
    game: &'a mut Game,
    inverses: Vec<Edit>,
}

impl Deref for Change<'_> {
    type Target = Game;

    fn deref(&self) -> &Game {
        self.game
    }
}

impl<'a> Change<'a> {
    pub fn new(game: &'a mut Game) -> Change<'a> {
        Change { game, inverses: Vec::new() }
    }

    /// The edit that undoes it all, or `None` if nothing changed.
    pub fn finish(self) -> Option<Edit> {
        (!self.inverses.is_empty()).then_some(Edit::Several(self.inverses))
    }

    pub fn apply(&mut self, edit: Edit) {
        self.inverses.push(edit.apply(self.game));
    }

    /// Follows a legal move, adding it as the last variation if it is new.
    /// `pos` is the position at `parent`, and is advanced.
    pub fn add_move(&mut self, parent: NodeId, play: Play, pos: &mut Pos) -> NodeId {
        if let Some(known) = self.child_playing(parent, play) {
            play.apply(pos);
            return known;
        }
        self.add_variation(parent, play, pos)
    }

    /// Adds a legal move as the last variation, even if another begins with it.
    pub fn add_variation(&mut self, parent: NodeId, play: Play, pos: &mut Pos) -> NodeId {
        self.inverses.push(Edit::Children { parent, children: self.children(parent).collect() });
        self.game.trail.add(parent);
        self.game.push(parent, play, pos)
    }

    /// Where analysis of the position at `node` goes. After the last move of a finished game it
    /// would pass for moves that were played, so there it goes into a variation that repeats it.
    pub fn analysis_point(&mut self, node: NodeId) -> NodeId {
        let is_last = self.tags.result() != "*" && self.line_end(NodeId::ROOT) == node;
        let parent = self.parent(node).filter(|_| is_last);
        let Some((parent, mut pos)) = parent.and_then(|it| Some((it, self.position(it)?))) else {
            return node;
        };
        let play = self.play(node);
        let repeated = self.children(parent).skip(1).find(|other| self.play(*other) == play);
        repeated.unwrap_or_else(|| self.add_variation(parent, play, &mut pos))
    }

    /// Follows or adds moves as far as they are legal, and returns the last. `pos` is advanced.
    pub fn add_line(
        &mut self,
        mut node: NodeId,
        plays: impl IntoIterator<Item = Play>,
        pos: &mut Pos,
    ) -> NodeId {
        for play in plays {
            if !play.is_legal(pos) {
                break;
            }
            node = self.add_move(node, play, pos);
        }
        node
    }

    pub fn set_children(&mut self, parent: NodeId, children: Vec<NodeId>) {
        if !self.children(parent).eq(children.iter().copied()) {
            self.apply(Edit::Children { parent, children });
        }
    }

    /// Moves `node` to `place` among its siblings, or with `None` deletes it and what follows.
    pub fn set_place(&mut self, node: NodeId, place: Option<usize>) {
        let Some(parent) = self.parent(node) else { return };
        let mut children: Vec<NodeId> = self.children(parent).filter(|c| *c != node).collect();
        if let Some(place) = place {
            children.insert(place.min(children.len()), node);
        }
        self.set_children(parent, children);
    }

    pub fn edit_notes(&mut self, node: NodeId, edit: impl FnOnce(&mut Notes)) {
        let mut notes = self.notes(node).clone();
        edit(&mut notes);
        if notes != *self.notes(node) {
            self.apply(Edit::Notes { node, notes: Box::new(notes) });
        }
    }

    /// Gives a game without moves another start position.
    pub fn restart(&mut self, start: Start) {
        let mut new = Game::starting_from(start);
        for (name, value) in self.tags.iter().filter(|(name, _)| !Tags::describes_start(name)) {
            new.tags.set(name, value);
        }
        *new.notes_mut(NodeId::ROOT) = self.notes(NodeId::ROOT).clone();
        new.properties = self.properties.clone();
        if new != *self.game {
            self.apply(Edit::Whole(Box::new(new)));
        }
    }

    /// Whether the main line has come to end elsewhere. It does not walk the line for other edits.
    pub fn has_turned_main_line(&self) -> bool {
        // The latest first, as the moves of those before a new start are gone.
        self.inverses.iter().rev().any(|inverse| match inverse {
            Edit::Children { parent, children } => {
                children.first().copied() != self.next(*parent) && self.is_on_main_line(*parent)
            }
            Edit::Whole(_) | Edit::Several(_) => true,
            Edit::Notes { .. } | Edit::Tag { .. } | Edit::Properties(_) => false,
        })
    }

    /// Sets an unknown result, if the main line ends in mate, in stalemate or as its variant does.
    pub fn conclude(&mut self) {
        if self.tags.result() == "*"
            && self.tags.get("OriginalResult").is_none()
            && let Some(pos) = self.position(self.line_end(NodeId::ROOT))
            && pos.legal_moves().is_empty()
            && let Some(outcome) = pos.outcome().known()
        {
            self.set_tag("Result", Some(&outcome.to_string()));
        }
    }

    /// A result that PGN lacks goes into OriginalResult, and any other result replaces it.
    pub fn set_tag(&mut self, name: &str, value: Option<&str>) {
        let is_extra =
            |result: Option<&str>| result.is_some_and(|result| EXTRA_RESULTS.contains(&result));
        if name == "Result" && is_extra(value) {
            self.set_tag("Result", None);
            return self.set_tag("OriginalResult", value);
        }
        if name == "Result" && is_extra(self.tags.get("OriginalResult")) {
            self.set_tag("OriginalResult", None);
        }
        let old = self.tags.get(name).map(str::to_owned);
        self.apply(Edit::Tag { name: name.to_owned(), value: value.map(str::to_owned) });
        if self.tags.get(name) == old.as_deref() {
            self.inverses.pop();
        }
    }
}
