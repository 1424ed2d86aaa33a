//! Looking for a position in packed main lines.
//!
//! It is found exactly, by counting the squares that differ from it. Most games are never
//! replayed: pawns do not return to their first squares, nor pieces from a capture.

use shakmaty::{Bitboard, Board, ByColor, ByRole, Color, Rank, Role};

use super::Arrival;
use super::chunk::Line;
use super::move_codes::{Moves, OPENING_CODES};
use super::packed_move::{NULL, Squares, code, squares_of};
use super::signature::Sieve;

/// The size of the table of openings whose outcome is known, as a power of two.
const MEMO_BITS: u32 = 12;

/// One bit for each pawn on its first square.
fn home_pawns(board: &Board) -> u16 {
    let on = |color: Color, rank: Rank| {
        u64::from(board.by_piece(color.pawn()) & Bitboard::from_rank(rank))
    };
    (on(Color::White, Rank::Second) >> 8 | on(Color::Black, Rank::Seventh) >> 40) as u16
}

/// The count of each kind of piece, in five bits each.
fn material_key(counts: ByColor<ByRole<u8>>) -> u64 {
    let pieces = Color::ALL.into_iter().flat_map(|color| Role::ALL.map(|role| role.of(color)));
    pieces
        .map(|piece| {
            u64::from(*counts.get(piece.color).get(piece.role)).wrapping_mul(unit(code(piece)))
        })
        .fold(0, u64::wrapping_add)
}

/// What one piece adds to a material key.
#[inline]
fn unit(code: u8) -> u64 {
    const UNITS: [u64; 16] = {
        let (mut units, mut role) = ([0; 16], 1);
        while role <= 6 {
            (units[role], units[role + 8]) = (1 << (5 * (role - 1)), 1 << (5 * (role + 5)));
            role += 1;
        }
        units
    };
    UNITS[usize::from(code & 15)]
}

/// A target in the form that replay compares with.
pub struct PositionMatcher {
    squares: Squares,
    pieces: usize,
    /// The side to move, for a position; both keys, for material.
    turn: Option<Color>,
    material: [u64; 2],
    pub sieve: Sieve,
}

/// A board under replay, and how far it is from the target.
#[derive(Clone)]
struct Replay {
    squares: Squares,
    turn: Color,
    pieces: usize,
    differences: i32,
    material: u64,
}

impl PositionMatcher {
    pub fn of_position(board: &Board, turn: Color) -> PositionMatcher {
        PositionMatcher {
            squares: squares_of(board),
            pieces: board.occupied().count(),
            turn: Some(turn),
            material: [0; 2],
            sieve: Sieve::new(board.occupied().count(), !home_pawns(board)),
        }
    }

    pub fn of_material(counts: ByColor<ByRole<u8>>) -> PositionMatcher {
        let pieces = counts.iter().flat_map(|side| side.iter()).map(|n| usize::from(*n)).sum();
        PositionMatcher {
            squares: [0; 64],
            pieces,
            turn: None,
            material: [material_key(counts), material_key(counts.into_swapped())],
            sieve: Sieve::new(pieces, 0),
        }
    }

    fn start(&self, board: &Board, turn: Color) -> Replay {
        let squares = squares_of(board);
        let differences = squares.iter().zip(&self.squares).filter(|(a, b)| a != b).count() as i32;
        Replay {
            squares,
            turn,
            pieces: board.occupied().count(),
            differences,
            material: material_key(board.material()),
        }
    }

    #[inline(never)]
    fn first_match(&self, mut replay: Replay, moves: &mut Moves) -> Option<Arrival> {
        loop {
            let next = moves.next();
            if self.is_met(&replay) {
                return Some(Arrival { next });
            }
            let packed = next?;
            let (from, _, kind) = packed.parts();
            let mover = replay.squares[from];
            // A pawn that the target has on its first square cannot come back to it.
            let is_home = (mover == 9 && from >> 3 == 1) | (mover == 1 && from >> 3 == 6);
            if replay.pieces < self.pieces
                || (is_home && kind != NULL && self.squares[from] == mover)
            {
                return None;
            }
            replay.turn = !replay.turn;
            let taken = packed.apply(&mut replay.squares, |square, old, new| {
                let wanted = self.squares[square];
                replay.differences += i32::from(old == wanted) - i32::from(new == wanted);
                replay.material = replay.material.wrapping_add(unit(new)).wrapping_sub(unit(old));
            });
            replay.pieces -= usize::from(taken != 0);
        }
    }

    #[inline]
    fn is_met(&self, replay: &Replay) -> bool {
        match self.turn {
            Some(turn) => replay.differences == 0 && replay.turn == turn,
            None => self.material.contains(&replay.material),
        }
    }

    /// For lines that pass the sieve at first, or are unusual.
    pub fn finder(&self) -> impl FnMut(&Line) -> Option<Arrival> {
        let initial = self.start(&Board::new(), Color::White);
        // Most games open as many before them did. Where their first few codes settle the matter,
        // it is looked up. A move changes two squares, and one more move is needed to go on.
        let telling = (initial.differences as usize / 2 + 2).clamp(4, OPENING_CODES);
        let mut memo = vec![None; 1 << MEMO_BITS];
        #[inline(always)]
        move |line: &Line| {
            if let Some((board, turn)) = line.start() {
                return self.first_match(self.start(board, *turn), &mut line.moves());
            }
            if !self.sieve.passes_later(line.signature) {
                return None;
            }
            let opening = line.opening << (8 * (OPENING_CODES - telling));
            // Fibonacci hashing.
            let hash = (opening ^ opening >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let known = &mut memo[(hash >> (64 - MEMO_BITS)) as usize];
            match *known {
                Some((same, outcome)) if same == opening => outcome,
                _ => {
                    let mut moves = line.moves();
                    let outcome = self.first_match(initial.clone(), &mut moves);
                    if moves.read <= telling {
                        *known = Some((opening, outcome));
                    }
                    outcome
                }
            }
        }
    }
}
