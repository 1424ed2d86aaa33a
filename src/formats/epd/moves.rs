//! The operations `bm`, `am` and `pv` as a tree of moves.

use super::operation::Operation;
use crate::formats::Problem;
use crate::game::{Alphabet, Game, Nag, NodeId, Play, Start, read_move};

pub const OPCODES: [&str; 3] = ["bm", "am", "pv"];

#[derive(Default, PartialEq, Eq)]
pub struct Moves {
    best: Vec<Play>,
    avoided: Vec<Play>,
    line: Vec<Play>,
}

impl Moves {
    /// Also returns the place of each operation that could not be read whole, and why.
    pub fn read(operations: &[Operation], start: &Start) -> (Moves, Vec<(usize, Problem)>) {
        let (mut moves, mut faults) = (Moves::default(), Vec::new());
        for (place, operation) in operations.iter().enumerate() {
            let (plays, is_line) = match operation.opcode.as_str() {
                "bm" => (&mut moves.best, false),
                "am" => (&mut moves.avoided, false),
                "pv" => (&mut moves.line, true),
                _ => continue,
            };
            if let Err(fault) = read_plays(&operation.text(), start, is_line, plays) {
                let message = format!("{}: {fault}; it is kept as text", operation.opcode);
                faults.push((place, Problem::warning(operation.offset, message)));
            }
        }
        (moves, faults)
    }

    /// What EPD can say of a game: its first moves, and its main line if that goes on.
    pub fn of(game: &Game) -> Moves {
        let is_bad = |node: &NodeId| {
            game.notes(*node).nags.iter().any(|nag| [Nag::MISTAKE, Nag::BLUNDER].contains(nag))
        };
        let plays = |nodes: Vec<NodeId>| Vec::from_iter(nodes.iter().map(|node| game.play(*node)));
        let (avoided, best) = game.children(NodeId::ROOT).partition(is_bad);
        let line = Some(plays(game.mainline().collect())).filter(|line| line.len() > 1);
        Moves { best: plays(best), avoided: plays(avoided), line: line.unwrap_or_default() }
    }

    pub fn add_to(&self, game: &mut Game) {
        let Some(start) = game.start().position().cloned() else { return };
        let mut pos = start.clone();
        self.line.iter().fold(NodeId::ROOT, |parent, play| game.push(parent, *play, &mut pos));
        for play in self.best.iter().chain(&self.avoided) {
            let node = (game.child_playing(NodeId::ROOT, *play))
                .unwrap_or_else(|| game.push(NodeId::ROOT, *play, &mut start.clone()));
            if self.avoided.contains(play) {
                game.notes_mut(node).add_nag(Nag::MISTAKE);
            }
        }
    }

    pub fn operations(&self, start: &Start) -> Vec<Operation> {
        let Some(start) = start.position() else { return Vec::new() };
        let mut pos = start.clone();
        let lists: [Vec<String>; 3] = [
            self.best.iter().map(|play| play.san(start).to_string()).collect(),
            self.avoided.iter().map(|play| play.san(start).to_string()).collect(),
            self.line.iter().map(|play| play.apply_and_name(&mut pos).to_string()).collect(),
        ];
        let operation = |(opcode, sans): (&str, Vec<String>)| {
            let operands = sans.join(" ");
            (!sans.is_empty()).then(|| Operation { opcode: opcode.to_owned(), operands, offset: 0 })
        };
        OPCODES.into_iter().zip(lists).filter_map(operation).collect()
    }
}

/// Adds the moves in `text` to `plays`, up to the first fault.
fn read_plays(
    text: &str,
    start: &Start,
    is_line: bool,
    plays: &mut Vec<Play>,
) -> Result<(), String> {
    let mut pos = start.position().ok_or("the position has no legal moves")?.clone();
    if is_line && !plays.is_empty() {
        return Err("the line has one already".to_owned());
    }
    for word in text.split([' ', ',']) {
        let unnumbered = word.trim_start_matches(|c: char| c.is_ascii_digit());
        let san =
            if unnumbered.starts_with('.') { unnumbered.trim_start_matches('.') } else { word };
        if san.is_empty() {
            continue;
        }
        let play = read_move(san.trim_end_matches(['!', '?']), &pos, &Alphabet::ENGLISH)
            .map_err(|error| format!("{word:.40} {error}"))?;
        if is_line {
            play.apply(&mut pos);
        }
        if is_line || !plays.contains(&play) {
            plays.push(play);
        }
    }
    Ok(())
}
