//! The fast path: movetext so plain that pgn-reader can tokenize it without loss.
//! If it is nothing but moves, `bare` reads it faster still.
//!
//! pgn-reader passes over what it does not know in silence. So the text is weighed first, and
//! its tokens must weigh the same; if they do not, the game takes the careful way.

use std::io::Read;
use std::ops::ControlFlow;

use pgn_reader::{RawComment, Reader, SanPlus, Skip, Visitor};
use shakmaty::san::San;
use shakmaty::{CastlingSide, Role};

use super::MAX_VARIATION_DEPTH;
use super::bare;
use super::builder::Builder;
use crate::game::{Nag, RESULTS};

/// Builds the whole of `movetext` and returns its result, or gives up and spoils `builder`.
pub fn build(builder: &mut Builder, movetext: &str) -> Option<&'static str> {
    let (moves, result) = RESULTS.iter().find_map(|r| Some((movetext.strip_suffix(r)?, *r)))?;
    if !moves.is_empty() && !moves.ends_with([' ', '\n']) {
        return None;
    }
    if bare::is_bare(moves.as_bytes()) {
        return bare::for_each_san(moves.as_bytes(), |san| builder.play_san(san)).map(|()| result);
    }
    let weight = weigh(moves.as_bytes())?;
    let mut visitor = Plain { builder, weight: 0, comment: Vec::new() };
    let is_read = Reader::new(moves.as_bytes().chain(&b" "[..])).read_game(&mut visitor).ok()?;
    (is_read != Some(false) && visitor.weight == weight && builder.depth() == 0).then_some(result)
}

// The states of the weighing. Each is the bit offset of its field in a row of `STEPS`.
const GAP: u64 = 0;
const LINE_START: u64 = 6;
const NUMBER: u64 = 12;
const MOVE: u64 = 18;
const NAG: u64 = 24;
const SUFFIX: u64 = 30;
const SUFFIX_END: u64 = 36;
const RETURN: u64 = 42;
const OTHER: u64 = 48;

const fn step(state: u64, byte: u8) -> u64 {
    match (state, byte) {
        (OTHER, _) | (LINE_START, b'\n' | b'\r') => OTHER,
        (_, b'\n') => LINE_START,
        (RETURN, _) => OTHER,
        (_, b'\r') => RETURN,
        (_, b' ' | b'(' | b')') | (NUMBER | GAP, b'.') => GAP,
        (GAP | LINE_START, b'1'..=b'9') | (NUMBER, b'0'..=b'9') => NUMBER,
        (GAP | LINE_START | MOVE, b'a'..=b'h' | b'N' | b'B' | b'R' | b'Q' | b'K' | b'O' | b'@') => {
            MOVE
        }
        (MOVE, b'1'..=b'8' | b'x' | b'=' | b'+' | b'#' | b'-') => MOVE,
        (GAP | LINE_START, b'$') | (NAG, b'0'..=b'9') => NAG,
        (MOVE, b'!' | b'?') => SUFFIX,
        (SUFFIX, b'!' | b'?') => SUFFIX_END,
        _ => OTHER,
    }
}

/// For each byte, the next state from every state, packed so that a step is one shift.
static STEPS: [u64; 256] = {
    let mut steps = [0; 256];
    let mut at = 0;
    while at < 256 * 9 {
        let (byte, state) = (at / 9, at as u64 % 9 * 6);
        steps[byte] |= step(state, byte as u8) << state;
        at += 1;
    }
    steps
};

/// The bytes of all moves, and one for each NAG. `None` if anything else is in the text.
fn weigh(mut bytes: &[u8]) -> Option<usize> {
    let mut weight = 0;
    loop {
        let brace = memchr::memchr(b'{', bytes);
        let mut state = GAP;
        for &byte in &bytes[..brace.unwrap_or(bytes.len())] {
            state = (STEPS[usize::from(byte)] >> state) & 63;
            weight += usize::from((state == MOVE) | (state == SUFFIX) | (byte == b'$'));
        }
        if state == OTHER {
            return None;
        }
        let Some(brace) = brace else { return Some(weight) };
        let inside = &bytes[brace + 1..];
        let close = memchr::memchr2(b'{', b'}', inside).filter(|at| inside[*at] == b'}')?;
        if super::read::has_controls(&inside[..close]) {
            return None;
        }
        bytes = &inside[close + 1..];
    }
}

/// The length of a move as it must have been written.
fn written_len(SanPlus { san, suffix }: SanPlus) -> usize {
    let letters = match san {
        San::Normal { role, file, rank, capture, promotion, .. } => {
            let parts = [role != Role::Pawn, file.is_some(), rank.is_some(), capture];
            2 + parts.into_iter().map(usize::from).sum::<usize>() + promotion.map_or(0, |_| 2)
        }
        San::Castle(CastlingSide::KingSide) => 3,
        San::Castle(CastlingSide::QueenSide) => 5,
        San::Put { role, .. } => 3 + usize::from(role != Role::Pawn),
        San::Null => 2,
    };
    letters + usize::from(suffix.is_some())
}

struct Plain<'b, 'a> {
    builder: &'b mut Builder<'a>,
    weight: usize,
    comment: Vec<u8>,
}

fn go_on_if(is_fine: bool) -> ControlFlow<bool> {
    if is_fine { ControlFlow::Continue(()) } else { ControlFlow::Break(false) }
}

impl Visitor for Plain<'_, '_> {
    type Tags = ();
    type Movetext = ();
    /// Whether all was read.
    type Output = bool;

    fn begin_tags(&mut self) -> ControlFlow<bool> {
        ControlFlow::Continue(())
    }

    fn begin_movetext(&mut self, (): ()) -> ControlFlow<bool> {
        ControlFlow::Continue(())
    }

    #[inline]
    fn san(&mut self, (): &mut (), san: SanPlus) -> ControlFlow<bool> {
        self.weight += written_len(san);
        go_on_if(self.builder.play_san(san.san))
    }

    fn nag(&mut self, (): &mut (), nag: pgn_reader::Nag) -> ControlFlow<bool> {
        self.weight += 1;
        self.builder.nag(Nag(nag.0));
        ControlFlow::Continue(())
    }

    fn partial_comment(&mut self, (): &mut (), part: RawComment<'_>) -> ControlFlow<bool> {
        self.comment.extend_from_slice(part.as_bytes());
        ControlFlow::Continue(())
    }

    fn comment(&mut self, (): &mut (), last: RawComment<'_>) -> ControlFlow<bool> {
        self.comment.extend_from_slice(last.as_bytes());
        self.builder.comment(&String::from_utf8_lossy(&self.comment));
        self.comment.clear();
        ControlFlow::Continue(())
    }

    fn begin_variation(&mut self, (): &mut ()) -> ControlFlow<bool, Skip> {
        go_on_if(self.builder.line_has_moves() && self.builder.depth() < MAX_VARIATION_DEPTH)?;
        self.builder.open();
        ControlFlow::Continue(Skip(false))
    }

    fn end_variation(&mut self, (): &mut ()) -> ControlFlow<bool> {
        go_on_if(self.builder.line_has_moves() && self.builder.close())
    }

    fn end_game(&mut self, (): ()) -> bool {
        true
    }
}
