//! What rules a game out of a search without a look at its moves, in one word.

use std::array::from_fn;

use shakmaty::{Color, Move, Rank, Role, Square};

use crate::game::Play;

/// Later departures are not recorded, to leave room for the rest.
const RECORDED_DEPARTURES: u32 = 12;
const DEPARTURE_COUNT: u32 = 48;
const CAPTURES: u32 = 53;

#[derive(Clone, Copy)]
pub enum Flag {
    /// It may have comments, NAGs or variations.
    MayHaveNotes = 59,
    /// The reader warns of something in it, or finds an error.
    HasProblems,
    /// It has a start, rules or a tree of its own, which are the next of its chunk's details.
    HasDetails,
    /// Pieces may explode or return, or it is very long. It is read and played the plain way.
    IsIrregular,
    IsUnplayable,
}

/// From the lowest bit: Scid's home-pawn signature, which is the pawns' first squares in the order
/// in which they were left, at four bits each; their number; the number of captures; the flags.
#[derive(Clone, Copy, Default)]
pub struct Signature(pub u64);

impl Signature {
    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u32 & 1 == 1
    }

    /// Whether the game may reach a position that the rest of its signature rules out.
    #[inline]
    pub fn is_unusual(self) -> bool {
        self.has(Flag::HasDetails) | self.has(Flag::IsIrregular)
    }

    pub fn set(&mut self, flag: Flag, is_set: bool) {
        self.0 |= u64::from(is_set) << flag as u32;
    }

    #[inline]
    fn departure_count(self) -> u32 {
        (self.0 >> DEPARTURE_COUNT & 31) as u32
    }

    /// Takes note of a move by `turn`.
    #[inline]
    pub fn count(&mut self, play: Play, turn: Color) {
        let home_bit = |square: Square, color: Color| {
            (square.rank() == color.relative_rank(Rank::Second))
                .then(|| u8::from(square.file()) + color.fold_wb(0, 8))
        };
        self.0 += u64::from(play.as_move().is_some_and(Move::is_capture)) << CAPTURES;
        if let Play::Move(Move::Normal { role, from, capture, to, .. }) = play {
            let moved = home_bit(from, turn).filter(|_| role == Role::Pawn);
            let taken = home_bit(to, !turn).filter(|_| capture == Some(Role::Pawn));
            if let Some(bit) = moved.or(taken) {
                if self.departure_count() < RECORDED_DEPARTURES {
                    self.0 |= u64::from(bit) << (4 * self.departure_count());
                }
                self.0 += 1 << DEPARTURE_COUNT;
            }
        }
    }
}

/// Tells by its signature whether a game from the initial position can reach a target.
pub struct Sieve {
    captures: u64,
    departure_count: u32,
    /// For each byte of the departures, whether its two may stand there.
    allowed: [[bool; 256]; RECORDED_DEPARTURES as usize / 2],
}

impl Sieve {
    /// The target has so many `pieces`, and just the `departed` pawns have left their first squares.
    pub fn new(pieces: usize, departed: u16) -> Sieve {
        let departure_count = departed.count_ones();
        let fits =
            |nth: usize, pawn: usize| nth >= departure_count as usize || departed >> pawn & 1 == 1;
        let allowed =
            from_fn(|at| from_fn(|two| fits(2 * at, two % 16) && fits(2 * at + 1, two / 16)));
        Sieve { captures: 32_u64.saturating_sub(pieces as u64), departure_count, allowed }
    }

    /// The cheaper half of the test, which rules out most games. It has no branch.
    #[inline(always)]
    pub fn passes_at_first(&self, signature: Signature) -> bool {
        let [first, second, ..] = signature.0.to_le_bytes().map(usize::from);
        self.allowed[0][first]
            & self.allowed[1][second]
            & (signature.0 >> CAPTURES & 63 >= self.captures)
    }

    #[inline(always)]
    pub fn passes_later(&self, signature: Signature) -> bool {
        let bytes = self.allowed.iter().zip(signature.0.to_le_bytes()).skip(2);
        self.departure_count <= signature.departure_count()
            && (self.departure_count <= 4
                || bytes.fold(true, |all, (allowed, two)| all & allowed[usize::from(two)]))
    }
}
