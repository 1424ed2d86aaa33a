//! The fastest path: a main line without annotations, which is what large files are made of.

use memchr::memchr3;
use shakmaty::san::San;
use shakmaty::{CastlingSide, Chess, File, Move, Position, Rank, Role, Square};

use super::Outline;
use super::shortcut::only_move;
use crate::game::RESULTS;

/// Whether there is no sign of a comment, a variation, a NAG or a drop.
pub fn is_bare(moves: &[u8]) -> bool {
    memchr3(b'{', b'(', b'$', moves).is_none() && memchr3(b'!', b'?', b'@', moves).is_none()
}

/// Visits the main line in one game's bytes without building the game, if it is bare ordinary
/// chess from the initial position. After `None`, what was visited means nothing.
pub fn replay_bare(bytes: &[u8], mut visit: impl FnMut(Move)) -> Option<()> {
    let (mut tags_end, mut is_ordinary) = (0, true);
    Outline::scan_tags(bytes, |tag| {
        let is_named = |name: &[u8]| tag.name.eq_ignore_ascii_case(name);
        is_ordinary &= tag.name.iter().all(u8::is_ascii_alphabetic)
            && !is_named(b"FEN")
            && !is_named(b"Variant");
        tags_end = tag.end;
    });
    let movetext = is_ordinary.then(|| bytes[tags_end..].trim_ascii_end())?;
    let moves = RESULTS.iter().find_map(|result| movetext.strip_suffix(result.as_bytes()))?;
    let mut pos = Chess::default();
    for_each_san(moves, |san| {
        let is_odd = matches!(san, San::Normal { role: Role::Pawn, file, rank, capture, .. }
            if rank.is_some() || file.is_some() != capture);
        let found = only_move(&pos, san).or_else(|| san.to_move(&pos).ok().filter(|_| !is_odd));
        found.inspect(|m| pos.play_unchecked(*m)).map(&mut visit).is_some()
    })
}

/// Gives each move to `play`. Gives up at all but move numbers and SAN, or when `play` does.
#[inline]
pub fn for_each_san(mut moves: &[u8], mut play: impl FnMut(San) -> bool) -> Option<()> {
    let mut plies = 0;
    while let Some(first) = moves.first() {
        let len = match first {
            // It may be the next game, after one that lacks its result.
            b'1' if plies > 1 && moves.starts_with(b"1.") => return None,
            b' ' | b'\n' | b'\r' => 1,
            b'1'..=b'9' => {
                let digits = moves.iter().position(|b| !b.is_ascii_digit())?;
                digits + moves[digits..].iter().position(|b| *b != b'.').filter(|dots| *dots > 0)?
            }
            _ => {
                plies += 1;
                let word = &moves[..word_len(moves)];
                let is_ended = matches!(moves.get(word.len()), Some(b' ' | b'\n' | b'\r'));
                (is_ended && play(read_san(word)?)).then_some(word.len() + 1)?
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
