//! Keeping track of which changes the file on disk has, and carrying the rest to another file.

use std::io;
use std::sync::Arc;

use super::{Collection, FIRST_ADDED, GameId};
use crate::collection::history::{Act, History, Spot};
use crate::collection::origin::{Origin, Unsaved};
use crate::collection::{Placement, Stamp};
use crate::game::{Edit, Game, NodeId};

impl Collection {
    /// What differs from the file on disk. `draft` stands in for a game that is being typed in.
    pub fn unsaved(&self, draft: Option<(GameId, Game)>) -> io::Result<Vec<Unsaved>> {
        let draft = draft.map(|(id, game)| (id, Arc::new(game)));
        let stored = self.snapshot();
        let (mut changes, mut not_on_disk) = (Vec::new(), 0);
        for (id, slot) in &self.slots {
            not_on_disk += usize::from(slot.saved.is_none());
            let draft = draft
                .as_ref()
                .filter(|(drafted, _)| drafted == id)
                .map(|(_, game)| Arc::clone(game));
            if draft.is_none() && !self.is_unsaved(*id) {
                continue;
            }
            let game = match (slot.is_present, draft.or_else(|| slot.game.clone())) {
                (false, _) => None,
                (true, Some(game)) => Some(game),
                (true, None) => Some(stored.game(*id)?),
            };
            let origin = slot.saved.map(|(_, origin)| origin.at(self.place(*id) + 1 - not_on_disk));
            changes.push(Unsaved { origin, game });
        }
        Ok(changes)
    }

    /// Lays changes that were made elsewhere over this file, as one step.
    /// Returns the first game that they edit or add.
    pub fn adopt(&mut self, placed: Vec<Placement>) -> io::Result<Option<GameId>> {
        let (mut acts, mut deleted, mut first) = (Vec::new(), Vec::new(), None);
        for Placement { row, game } in placed {
            let id =
                row.map(GameId::stored).filter(|id| self.contains(*id) && !self.is_unsaved(*id));
            let act = match (id, game) {
                (Some(id), Some(game)) => self.change(id, |old| {
                    old.apply(Edit::Whole(Box::new(Arc::unwrap_or_clone(game))))
                })?,
                (None, Some(game)) => Some((self.add_slot(game), Act::Presence(false))),
                (id, None) => {
                    deleted.extend(id);
                    None
                }
            };
            first = first.or(act.as_ref().map(|(id, _)| *id));
            acts.extend(act);
        }
        acts.extend(self.remove(&deleted)?);
        let spot = Spot { game: first.unwrap_or(GameId::stored(0)), node: NodeId::ROOT };
        self.record(acts, spot, spot);
        Ok(first)
    }

    /// Notes that the file on disk now holds the games as they are.
    pub fn mark_saved(&mut self, stamp: Stamp) {
        (self.stamp, self.saved_state) = (Some(stamp), self.history.state());
        (self.wants_format, self.has_conflict) = (false, false);
        let changed: Vec<GameId> =
            self.slots.keys().copied().filter(|id| self.is_unsaved(*id)).collect();
        for id in changed {
            let (slot, number) = (&self.slots[&id], self.number(id));
            let origin = match (id.row().filter(|_| slot.state() == slot.stored), &slot.game) {
                _ if !slot.is_present => None,
                (Some(row), _) => self
                    .store
                    .with_game(row, |stored| Origin::of(&self.store.reader, stored.bytes, number))
                    .ok(),
                (None, game) => {
                    game.as_ref().map(|game| Origin::of_written(self.format(), game, number))
                }
            };
            self.slots
                .entry(id)
                .and_modify(|slot| slot.saved = origin.map(|origin| (slot.revision, origin)));
        }
    }

    /// Goes on with `file`, to which these games were just written in full, and keeps the history.
    /// Returns the new id of `current`.
    pub fn move_to(&mut self, mut file: Collection, current: Option<GameId>) -> Option<GameId> {
        const MAX_CARRIED: usize = 10_000;
        // The new file lacks the deleted games, so undo can only bring them back from memory.
        let absent = Arc::clone(&self.absent);
        if absent.len() > MAX_CARRIED || absent.iter().any(|id| self.load(*id).is_err()) {
            self.history = History::default();
            self.slots.retain(|_, slot| slot.is_present);
        }
        let slots = std::mem::take(&mut self.slots);
        file.history = std::mem::take(&mut self.history);
        let new_id = |id: GameId| match absent.binary_search(&id) {
            Ok(place) => GameId(FIRST_ADDED + place as u32),
            Err(_) => GameId::stored(self.number(id) - 1),
        };
        file.slots.clear();
        for (id, mut slot) in slots {
            if slot.game.is_none()
                && let Some(row) = id.row()
            {
                slot.game = self
                    .store
                    .with_game(row, |stored| self.store.parse(&stored).game)
                    .ok()
                    .flatten()
                    .map(Arc::new);
            }
            let origin = slot
                .game
                .as_ref()
                .map(|game| Origin::of_written(file.format(), game, self.number(id)));
            (slot.stored, slot.saved, slot.is_touched) =
                (slot.state(), slot.state().zip(origin), true);
            file.added += u32::from(!slot.is_present);
            file.slots.insert(new_id(id), slot);
        }
        let current = current.map(new_id);
        file.history.rename(new_id);
        file.saved_state = file.history.state();
        file.absent = Arc::new((0..file.added).map(|place| GameId(FIRST_ADDED + place)).collect());
        *self = file;
        current
    }
}
