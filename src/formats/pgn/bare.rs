//! The fastest path: a main line without annotations, which is what large files are made of.

use memchr::memchr3;
use shakmaty::san::San;
use shakmaty::{CastlingSide, File, Rank, Role, Square};

use super::builder::Builder;

/// Whether there is no sign of a comment, a variation, a NAG or a drop.
pub fn is_bare(moves: &[u8]) -> bool {
    memchr3(b'{', b'(', b'$', moves).is_none() && memchr3(b'!', b'?', b'@', moves).is_none()
}

/// Plays move numbers and SAN, or gives up at anything else and spoils `builder`.
pub fn build(builder: &mut Builder, mut moves: &[u8]) -> Option<()> {
    while let Some(first) = moves.first() {
        let len = match first {
            b' ' | b'\n' | b'\r' => 1,
            b'1'..=b'9' => {
                let digits = moves.iter().position(|b| !b.is_ascii_digit())?;
                digits + moves[digits..].iter().position(|b| *b != b'.').filter(|dots| *dots > 0)?
            }
            _ => {
                let word = &moves[..word_len(moves)];
                let is_ended = matches!(moves.get(word.len()), Some(b' ' | b'\n' | b'\r'));
                (is_ended && builder.play_san(read_san(word)?)).then_some(word.len() + 1)?
            }
        };
        moves = &moves[len..];
    }
    Some(())
}

/// Up to the first space or control character. No move is longer than 8 bytes.
#[inline]
fn word_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let Some(chunk) = bytes.first_chunk().copied().map(u64::from_le_bytes) else {
        return bytes.iter().take_while(|b| **b > b' ').count();
    };
    (chunk.wrapping_sub(ONES * 0x21) & !chunk & (ONES * 0x80)).trailing_zeros() as usize / 8
}

#[inline]
fn piece(letter: u8) -> Option<Role> {
    static ROLES: [Option<Role>; 256] = {
        let mut roles = [None; 256];
        roles[b'N' as usize] = Some(Role::Knight);
        roles[b'B' as usize] = Some(Role::Bishop);
        roles[b'R' as usize] = Some(Role::Rook);
        roles[b'Q' as usize] = Some(Role::Queen);
        roles[b'K' as usize] = Some(Role::King);
        roles
    };
    ROLES[usize::from(letter)]
}

/// Reads from both ends, by arithmetic: a branch on the kind of move would often be mispredicted.
#[inline]
fn read_san(word: &[u8]) -> Option<San> {
    let file_of = |b: u8| File::ALL.get(usize::from(b.wrapping_sub(b'a'))).copied();
    let rank_of = |b: u8| Rank::ALL.get(usize::from(b.wrapping_sub(b'1'))).copied();
    let word = &word[..word.len() - usize::from(matches!(word.last()?, b'+' | b'#'))];
    let (word, promotion) = match word {
        [.., b'1'..=b'8'] => (word, None),
        [rest @ .., b'=', letter] => (rest, Some(piece(*letter)?)),
        b"O-O" => return Some(San::Castle(CastlingSide::KingSide)),
        b"O-O-O" => return Some(San::Castle(CastlingSide::QueenSide)),
        _ => return None,
    };
    let [.., to_file, to_rank] = *word else { return None };
    let to = Square::from_coords(file_of(to_file)?, rank_of(to_rank)?);
    let role = piece(word[0]);
    let capture = word[word.len().saturating_sub(3)] == b'x';
    let (file, rank) =
        match *word.get(usize::from(role.is_some())..word.len() - 2 - usize::from(capture))? {
            [] => (None, None),
            [rank @ b'1'..=b'8'] => (None, rank_of(rank)),
            [file] => (Some(file_of(file)?), None),
            [file, rank] => (Some(file_of(file)?), Some(rank_of(rank)?)),
            _ => return None,
        };
    Some(San::Normal { role: role.unwrap_or(Role::Pawn), file, rank, capture, to, promotion })
}
