//! Plays the plies and their variations into the game's tree.

use serde_json::Value;
use shakmaty::{Color, Position};

use super::notation::Notation;
use super::report::{Path, Report, quoted};
use super::time::Clocks;
use super::{Unplayable, annotation, custom, items, pmn, text_of};
use crate::game::{Game, MoveError, Nag, NodeId, Play, Pos, Properties};

pub fn read(document: &Properties, game: &mut Game, report: &mut Report) -> Result<(), Unplayable> {
    let Some(pos) = game.start().position().cloned() else { return Ok(()) };
    let plies = items(document.get("plies"));
    game.reserve(plies.len());
    let mut reader = Reader { clocks: Clocks::new(&game.tags), game, report };
    let start = Point { node: NodeId::ROOT, pos };
    reader.line(plies, start.clone(), &Path::Keys(&["plies"]))?;

    let alternatives = items(document.get(custom::FIRST_VARIATIONS));
    let path = Path::Keys(&[custom::FIRST_VARIATIONS]);
    for (index, variation) in alternatives.iter().enumerate() {
        if first_ply(variation).is_none() {
            reader.report.error(&path.index(index), "has no plies");
        }
        reader.variation(variation, &start, &path.index(index))?;
    }
    reader.check_result();
    Ok(())
}

/// A node and the position after it.
#[derive(Clone)]
struct Point {
    node: NodeId,
    pos: Pos,
}

struct Reader<'a, 'b> {
    game: &'a mut Game,
    report: &'a mut Report<'b>,
    clocks: Clocks,
}

impl Reader<'_, '_> {
    /// Returns the line's first move. An illegal move is reported and ends only this line.
    fn line(
        &mut self,
        plies: &[Value],
        mut before: Point,
        path: &Path,
    ) -> Result<Option<NodeId>, Unplayable> {
        let mut first = None;
        // The variations of the ply before, which must wait for the move that they replace.
        let mut waiting: Vec<(usize, &Value)> = Vec::new();
        for (index, ply) in plies.iter().filter_map(Value::as_object).enumerate() {
            let Some(after) = self.ply(ply, &before, &path.index(index))? else { break };
            first.get_or_insert(after.node);

            let variations = items(ply.get("variations")).iter().enumerate();
            let (instead, mut onward): (Vec<_>, Vec<_>) = variations
                .filter(|(_, variation)| first_ply(variation).is_some())
                .partition(|(_, variation)| replaces_ply(variation, &before.pos, &after.pos));
            if index + 1 == plies.len() && !onward.is_empty() {
                let stand_in = self.stand_in(&before, &after);
                self.variations(&std::mem::take(&mut onward), &stand_in, &path.index(index))?;
            }
            self.variations(&waiting, &before, &path.index(index.saturating_sub(1)))?;
            self.variations(&instead, &before, &path.index(index))?;
            (before, waiting) = (after, onward);
        }
        Ok(first)
    }

    /// Moves after a line's last would lengthen the line. As in PGN, they follow a repeat of it.
    fn stand_in(&mut self, before: &Point, last: &Point) -> Point {
        let (play, san) = (self.game.play(last.node), self.game.san(last.node));
        let node = self.game.push_named(before.node, play, san);
        self.game.notes_mut(node).properties.insert(custom::STAND_IN.into(), true.into());
        Point { node, pos: last.pos.clone() }
    }

    fn variations(
        &mut self,
        variations: &[(usize, &Value)],
        from: &Point,
        ply: &Path,
    ) -> Result<(), Unplayable> {
        let path = ply.key("variations");
        variations
            .iter()
            .try_for_each(|(index, line)| self.variation(line, from, &path.index(*index)))
    }

    fn variation(
        &mut self,
        variation: &Value,
        from: &Point,
        path: &Path,
    ) -> Result<(), Unplayable> {
        let first = self.line(items(variation.get("plies")), from.clone(), &path.key("plies"))?;
        if let Some((first, variation)) = first.zip(variation.as_object()) {
            annotation::read_variation(variation, self.game.notes_mut(first));
        }
        Ok(())
    }

    fn ply(
        &mut self,
        ply: &Properties,
        before: &Point,
        path: &Path,
    ) -> Result<Option<Point>, Unplayable> {
        let Some((leader, text)) = leading_notation(ply) else {
            let message =
                "Sideline cannot play this game: the ply has no pmn, feen, san, uci or fen";
            self.report.warning(path, message);
            return Err(Unplayable);
        };
        let play = match leader.read(text, &before.pos) {
            Ok(play) => play,
            Err(error) => {
                let side = before.pos.turn().fold_wb("White", "Black");
                let fault = match (leader, error) {
                    (Notation::Feen | Notation::Fen, MoveError::Illegal) => {
                        "follows from no legal move".to_owned()
                    }
                    (Notation::Feen | Notation::Fen, _) => "is no chess position".to_owned(),
                    (_, error) => error.to_string(),
                };
                let message = format!("{} {fault} ({side} to move)", quoted(text));
                self.report.error(&path.key(leader.key()), message);
                return Ok(None);
            }
        };
        let mut pos = before.pos.clone();
        let node = self.game.push(before.node, play, &mut pos);

        let mut rest = Properties::new();
        for (key, value) in ply {
            let path = path.key(key);
            let kept = match (key.as_str(), value) {
                ("check", Value::Bool(flag)) => self.flag(*flag, pos.is_check(), &path),
                ("mate", Value::Bool(flag)) => self.flag(*flag, pos.is_checkmate(), &path),
                ("variations", Value::Array(all)) => {
                    let moveless =
                        Vec::from_iter(all.iter().filter(|v| first_ply(v).is_none()).cloned());
                    (all.is_empty() || !moveless.is_empty()).then(|| moveless.into())
                }
                ("pmn", _) if *value == pmn::write(play, before.pos.turn()) => None,
                ("san", _) if *value == self.game.san(node).to_string() => None,
                (custom::STAND_IN, _) => None,
                _ => Some(value.clone()),
            };
            rest.extend(kept.map(|value| (key.clone(), value)));
        }
        self.check_notations(&rest, leader, play, &before.pos, path);
        if !rest.is_empty() {
            let notes =
                annotation::read_ply(rest, |clock| self.clocks.spent(self.game, node, clock));
            let is_blamed = [Nag::MISTAKE, Nag::BLUNDER].iter().any(|nag| notes.nags.contains(nag));
            if is_blamed && pos.is_checkmate() {
                self.report.warning(&path.key("assessment"), "calls a checkmate a bad move");
            }
            *self.game.notes_mut(node) = notes;
        }
        Ok(Some(Point { node, pos }))
    }

    /// What to keep of `check` or `mate`. A true one is worked out again for writing.
    fn flag(&mut self, written: bool, truth: bool, path: &Path) -> Option<Value> {
        if written != truth {
            self.report.warning(path, format_args!("is {written}, but the board says {truth}"));
        }
        (!truth).then_some(Value::Bool(false))
    }

    fn check_notations(
        &mut self,
        ply: &Properties,
        leader: Notation,
        play: Play,
        pos: &Pos,
        path: &Path,
    ) {
        for other in Notation::ALL.into_iter().filter(|other| *other != leader) {
            if let Some(text) = text_of(ply, other.key()).filter(|t| !other.agrees(t, play, pos)) {
                let (text, leader, san) = (quoted(text), leader.key(), play.san(pos));
                let message = format!("{text} disagrees with {leader}, whose move {san} is used");
                self.report.warning(&path.key(other.key()), message);
            }
        }
    }

    fn check_result(&mut self) {
        let end = self.game.position(self.game.line_end(NodeId::ROOT));
        let Some(loser) = end.filter(Position::is_checkmate).map(|pos| pos.turn()) else { return };
        let result = self.game.tags.result();
        if result != "*" && result != loser.fold_wb("0-1", "1-0") {
            let message =
                format!("is {result}, but {} is checkmated", loser.fold_wb("White", "Black"));
            self.report.warning(&Path::Keys(&["outcome", "result"]), message);
        }
    }
}

fn first_ply(variation: &Value) -> Option<&Properties> {
    variation.get("plies")?.get(0)?.as_object()
}

fn leading_notation(ply: &Properties) -> Option<(Notation, &str)> {
    Notation::ALL.into_iter().find_map(|notation| Some((notation, text_of(ply, notation.key())?)))
}

/// Whether a variation is played instead of its ply, as in PGN, and not after it.
fn replaces_ply(variation: &Value, before: &Pos, after: &Pos) -> bool {
    let Some((notation, text)) = first_ply(variation).and_then(leading_notation) else {
        return false;
    };
    let dropper: Option<Color> = pmn::dropper(text).filter(|_| notation == Notation::Pmn);
    (dropper == Some(before.turn()) || notation.read(text, after).is_err())
        && notation.read(text, before).is_ok()
}
