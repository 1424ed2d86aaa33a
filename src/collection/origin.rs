//! Finding an edited game's original again, in a file that may have changed since.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::splice::stays_apart;
use super::{GameId, Progress, Snapshot};
use crate::formats::{Format, Reader, pgn};
use crate::game::Game;

/// A game's text, whatever its encoding and white space. Recovery files hold it, so the way it
/// is worked out must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Fingerprint {
    len: u64,
    crc32: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    text: Fingerprint,
    /// Where it stood, which chooses among identical games.
    pub(super) number: usize,
}

impl Origin {
    pub fn of(reader: &Reader, bytes: &[u8], number: usize) -> Origin {
        let mut text = reader.decoder.decode(bytes).text;
        // A save may rewrite a game that has no clear end, to part it from a new neighbour.
        if reader.format == Format::Pgn
            && !stays_apart(Format::Pgn, bytes, b"\n\ne4 *")
            && let Some(game) = pgn::read(&text).game
        {
            text = pgn::export(&game).into();
        }
        let body =
            &text.as_bytes()[reader.format.first_game(text.as_bytes()).0.unwrap_or_default()];
        let solid: Vec<u8> =
            body.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        let mut crc = flate2::Crc::new();
        crc.update(&solid);
        Origin { text: Fingerprint { len: solid.len() as u64, crc32: crc.sum() }, number }
    }

    pub(super) fn at(self, number: usize) -> Origin {
        Origin { number, ..self }
    }

    pub fn of_written(format: Format, game: &Game, number: usize) -> Origin {
        let text = format.write(game).unwrap_or_default();
        Origin::of(&Reader { format, ..Reader::default() }, text.as_bytes(), number)
    }
}

/// An edited game, an added one (no origin) or a deleted one (no game).
#[derive(Clone)]
pub struct Unsaved {
    pub origin: Option<Origin>,
    pub game: Option<Arc<Game>>,
}

/// A change, and the row of its original if the file still has it.
pub struct Placement {
    pub row: Option<usize>,
    pub game: Option<Arc<Game>>,
}

impl Snapshot {
    /// Finds the originals of `changes` among the stored games. If the file `has_changed` since
    /// they were made, those that it already holds are left out.
    pub fn place(
        &self,
        changes: Vec<Unsaved>,
        has_changed: bool,
        progress: &Progress,
    ) -> io::Result<Vec<Placement>> {
        self.store.wait_for_index(progress)?;
        let (reader, len) = (self.store.reader, self.store.counted());
        let written = |game: &Game| Origin::of_written(reader.format, game, 0).text;
        let fingerprint = |bytes: &[u8]| Origin::of(&reader, bytes, 0).text;

        let mut rows: HashMap<Fingerprint, Vec<usize>> = HashMap::new();
        let mut is_missing_any = has_changed;
        for Origin { text, number } in changes.iter().filter_map(|change| change.origin) {
            let row = number.checked_sub(1).filter(|row| *row < len && !is_missing_any);
            let found = row.filter(|row| {
                self.store.with_game(*row, |stored| fingerprint(stored.bytes)).ok() == Some(text)
            });
            is_missing_any |= found.is_none();
            rows.entry(text).or_default().extend(found);
        }
        if is_missing_any {
            rows.values_mut().for_each(Vec::clear);
            let results =
                changes.iter().filter_map(|change| change.game.as_deref()).filter(|_| has_changed);
            rows.extend(results.map(|game| (written(game), Vec::new())));
            let ids: Vec<GameId> = (0..len).map(GameId::stored).collect();
            let wanted = |row, bytes: &[u8]| {
                Some((fingerprint(bytes), row)).filter(|(text, _)| rows.contains_key(text))
            };
            for (text, row) in self.gather_stored(&ids, progress, wanted)? {
                rows.entry(text).or_default().push(row);
            }
        }

        let mut placed = Vec::new();
        for Unsaved { origin, game } in changes {
            let number = origin.map_or(0, |origin| origin.number);
            let result = game.as_deref().filter(|_| has_changed).map(written);
            // Among identical games, the one that stands nearest is meant, edited already or not.
            let candidates = [(result, true), (origin.map(|origin| origin.text), false)];
            let matches = candidates.into_iter().filter_map(|(text, is_result)| {
                let (at, row) = rows
                    .get(&text?)?
                    .iter()
                    .enumerate()
                    .min_by_key(|(_, row)| (**row + 1).abs_diff(number))?;
                Some(((row + 1).abs_diff(number), text?, at, is_result))
            });
            let claimed = matches.min_by_key(|(distance, ..)| *distance).and_then(
                |(_, text, at, is_result)| Some((rows.get_mut(&text)?.swap_remove(at), is_result)),
            );
            match claimed {
                Some((_, true)) => {}
                None if has_changed && game.is_none() => {}
                _ => placed.push(Placement { row: claimed.map(|(row, _)| row), game }),
            }
        }
        Ok(placed)
    }
}
