//! A position for the engine, with the moves that led to it.

use std::num::NonZeroU32;

use shakmaty::fen::{Fen, LossyFenError};
use shakmaty::{CastlingMode, EnPassantMode, Position, PositionErrorKinds};

use crate::game::{Game, NodeId, Play, Pos, Rules};

/// Twice what the seventy-five-move rule allows, so no repetition that counts is older.
const LONGEST_HISTORY: usize = 300;

/// Written from the board and the moves alone, so no text of a file reaches the engine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    command: String,
    position: Pos,
    rules: Rules,
}

impl Request {
    /// The position after `node`. UCI has no null move, so the history begins after the last one.
    pub fn at(game: &Game, node: NodeId) -> Result<Request, String> {
        let mut history: Vec<NodeId> = (game.ancestors(node))
            .take_while(|step| game.play(*step) != Play::Null)
            .take(LONGEST_HISTORY)
            .collect();
        let base = history.last().and_then(|first| game.parent(*first)).unwrap_or(node);
        let mut position = playable_position(game, base)?;
        // Captures may have turned a composer's position into one that an engine can take.
        while let Err(fault) = check_reachable(&position) {
            game.play(history.pop().ok_or(fault)?).apply(&mut position);
        }
        let plays = history.iter().rev().map(|step| game.play(*step));
        Ok(Request::new(position, plays, game.start().rules()))
    }

    /// The position after `node` if the side to move passed. Its lines begin with the threat.
    pub fn threat(game: &Game, node: NodeId) -> Result<Request, String> {
        let mut position = playable_position(game, node)?;
        if position.legal_moves().is_empty() {
            return Err("there is no threat: the game is over".into());
        }
        if !Play::Null.is_legal(&position) {
            return Err("the threat is the check on the board".into());
        }
        Play::Null.apply(&mut position);
        if position.legal_moves().is_empty() {
            return Err("there is no threat: the other side has no move".into());
        }
        check_reachable(&position)?;
        Ok(Request::new(position, [].into_iter(), game.start().rules()))
    }

    fn new(mut position: Pos, plays: impl Iterator<Item = Play>, rules: Rules) -> Request {
        let mut command = format!("position fen {}", fen_with_small_counters(&position));
        for (index, m) in plays.filter_map(Play::as_move).enumerate() {
            command += if index == 0 { " moves " } else { " " };
            m.to_uci(CastlingMode::from_chess960(rules.chess960)).append_to_string(&mut command);
            position.play_unchecked(m);
        }
        Request { command, position, rules }
    }

    /// The position that the engine's lines start from.
    pub fn position(&self) -> &Pos {
        &self.position
    }

    /// Whether there is no move to search for.
    pub fn is_game_over(&self) -> bool {
        self.position.legal_moves().is_empty()
    }

    pub(super) fn command(&self) -> &str {
        &self.command
    }

    pub(super) fn rules(&self) -> Rules {
        self.rules
    }
}

fn playable_position(game: &Game, node: NodeId) -> Result<Pos, String> {
    game.position(node).ok_or_else(|| match game.start().fault() {
        Some(fault) => format!("an engine needs a legal position, but {fault}"),
        None => "this game cannot be played through, so it cannot be analysed".into(),
    })
}

/// Engines size their tables for positions that a game can reach, and crash on others.
fn check_reachable(position: &Pos) -> Result<(), &'static str> {
    let setup = position.to_setup(EnPassantMode::Legal);
    match Pos::from_setup(position.variant(), setup, position.castles().mode()) {
        Ok(_) => Ok(()),
        Err(error) if error.kinds().contains(PositionErrorKinds::TOO_MUCH_MATERIAL) => {
            Err("this position has too much material for an engine")
        }
        Err(_) => Err("no game can reach this position, so an engine cannot analyse it"),
    }
}

/// Engines keep the counters in small integers.
fn fen_with_small_counters(position: &Pos) -> Fen {
    const LAST_MOVE_NUMBER: NonZeroU32 = NonZeroU32::new(5000).unwrap();
    let mut setup = position.to_setup(EnPassantMode::Legal);
    setup.halfmoves = setup.halfmoves.min(100);
    setup.fullmoves = setup.fullmoves.min(LAST_MOVE_NUMBER);
    Fen::try_from_setup(setup).unwrap_or_else(LossyFenError::ignore)
}
