//! Telling from a few undecoded bytes what begins there: a game, a move, move 1, a FEN, a heading.

use std::ops::Range;

use crate::formats::pgn::tag::RawTag;
use crate::formats::pgn::termination::marker_at;
use crate::formats::pgn::whitespace::{breaks_in, comment_end, line_end, skip_space, starts_line};
use crate::game::Descriptive;

pub fn starts_game(bytes: &[u8], at: usize) -> bool {
    if bytes[at] == b'[' {
        return RawTag::at(bytes, at).is_some();
    }
    let is_lone_result = marker_at(&bytes[at..]).is_some_and(|(_, len)| {
        let next = skip_space(bytes, at + len);
        next == bytes.len() || bytes[next] == b'{' || breaks_in(&bytes[at + len..next]) > 0
    });
    is_lone_result || starts_moves(bytes, at) || position_line(bytes, at).is_some()
}

/// The FEN that stands at `at`, if it has the line to itself and moves follow it.
#[inline]
pub fn position_line(bytes: &[u8], at: usize) -> Option<Range<usize>> {
    let label = [&b"FEN: "[..], b"FEN "].into_iter().find(|label| bytes[at..].starts_with(label));
    let start = at + label.map_or(0, <[u8]>::len);
    let is_board = |b: &&u8| {
        matches!(b.to_ascii_lowercase(), b'p' | b'n' | b'b' | b'r' | b'q' | b'k')
            || matches!(b, b'1'..=b'8' | b'/' | b'\\')
    };
    let board = bytes[start..].iter().take(80).take_while(is_board);
    if board.filter(|b| matches!(b, b'/' | b'\\')).count() < 7 {
        return None;
    }
    let reach = &bytes[..bytes.len().min(start + 160)];
    let end = line_end(reach, start);
    let next = skip_space(bytes, end);
    let is_alone =
        breaks_in(&bytes[end..next]) > 0 && !bytes[start..end].iter().any(|b| b".|;{".contains(b));
    (is_alone && starts_moves(bytes, skip_comments(bytes, next))).then_some(start..end)
}

/// Whether a move, with or without its number, stands at `at`.
pub fn starts_moves(bytes: &[u8], at: usize) -> bool {
    let digits = bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut at = at + digits;
    while digits > 0 && at < bytes.len() {
        at = match bytes[at..] {
            [b'.' | b')' | 0x85, ..] => at + 1,
            [0xe2, 0x80, 0xa6, ..] => at + 3,
            _ if skip_space(bytes, at) > at => skip_space(bytes, at),
            _ => break,
        };
    }
    let word = &bytes[at..bytes.len().min(at + 16)];
    if digits > 0 && [&b"--"[..], b"Z0", b"{"].iter().any(|start| word.starts_with(start)) {
        return true;
    }
    if digits > 0 && is_foreign_move(word) {
        return true;
    }
    let piece = match word {
        [b'A'..=b'Z' | b'n' | b'r' | b'q' | b'k', ..] => 1,
        _ => word.iter().take(4).take_while(|b| **b >= 0x80).count(),
    };
    let path = word[piece..]
        .iter()
        .take_while(|b| matches!(b, b'a'..=b'h' | b'1'..=b'8' | b'x' | b'-' | b':' | b'@'))
        .count();
    let (path, rest) = word[piece..].split_at(path);
    let is_move = matches!(path, [.., b'a'..=b'h', b'1'..=b'8']) && path.len() <= 5;
    is_move
        && !rest
            .first()
            .is_some_and(|b| b.is_ascii_lowercase() || matches!(b, b'0'..=b'9' | b'/' | b'\\'))
}

/// Whether a move in capitals, in Cyrillic letters or in descriptive notation opens `text`.
fn is_foreign_move(text: &[u8]) -> bool {
    let is_sign = |b: &u8| *b <= b' ' || b"+#!?|,{(".contains(b);
    let word = &text[..text.iter().position(is_sign).unwrap_or(text.len())];
    let has_square = matches!(word, [.., b'A'..=b'H' | 0x80..=0xff, b'1'..=b'8']);
    let letters = word.iter().filter(|b| b.is_ascii_alphabetic()).count();
    let is_descriptive =
        || str::from_utf8(word).is_ok_and(|word| Descriptive::parse(word).is_some());
    (has_square && letters <= 4 && word.len() <= 14)
        || text.starts_with(b"P - ")
        || is_descriptive()
}

pub fn is_move_one(bytes: &[u8], at: usize) -> bool {
    bytes[at..].strip_prefix(b"1.").is_some_and(|rest| !rest.trim_ascii_start().starts_with(b"."))
        && starts_moves(bytes, at)
}

/// Whether a later line of `movetext`, which opens with moves, starts with move 1.
#[inline]
pub fn restarts_numbers(movetext: &[u8]) -> bool {
    // Lichess writes a game on one line.
    let Some(first_break) = memchr::memchr2(b'\n', b'\r', movetext) else { return false };
    let later = &movetext[first_break..];
    let [_, one @ ..] = later else { return false };
    let [_, dot @ ..] = one else { return false };
    let [_, next @ ..] = dot else { return false };
    // One pass without branches, which vectorizes, rules out nearly every game.
    let windows = later.iter().zip(one).zip(dot).zip(next);
    let hits = windows.fold(0, |hits, (((space, one), dot), next)| {
        hits | u8::from((*space <= b' ') & (*one == b'1') & (*dot == b'.') & (*next != b'.'))
    });
    if hits == 0 {
        return false;
    }
    let first = skip_comments(movetext, 0);
    let starts_again = |at: usize| {
        let indent = movetext[..at].iter().rev().take_while(|b| matches!(b, b' ' | b'\t')).count();
        at > first && starts_line(movetext, at - indent) && is_move_one(movetext, at)
    };
    starts_moves(movetext, first) && memchr::memmem::find_iter(movetext, "1.").any(starts_again)
}

/// Whether the move 1 at `at` is White's, after one move alone from `from` on.
#[cold]
pub fn follows_lone_move(bytes: &[u8], from: usize, at: usize) -> bool {
    // Black's first move may have a `1.` too, but stays in Black's half of the board.
    let rank =
        bytes[at + 2..].iter().take(8).skip_while(|b| **b == b' ').take_while(|b| **b > b' ');
    let is_in_whites_half = rank.filter(|b| b.is_ascii_digit()).last().is_some_and(|b| *b <= b'4');
    is_in_whites_half || !is_move_one(bytes, skip_comments(bytes, from))
}

pub fn skip_comments(bytes: &[u8], mut at: usize) -> usize {
    while let Some(b'{' | b';') = bytes.get(at) {
        at = skip_space(bytes, comment_end(bytes, at).0);
    }
    at
}

fn has_square(text: &[u8]) -> bool {
    text.windows(2).any(|pair| matches!(pair, [b'a'..=b'h', b'1'..=b'8']))
}

/// In any notation and alphabet.
pub fn has_any_square(text: &[u8]) -> bool {
    text.windows(2).any(|pair| {
        matches!(
            pair,
            [b'a'..=b'h' | b'A'..=b'H' | b'K' | b'Q' | b'N' | b'R' | 0x80.., b'1'..=b'8']
        )
    })
}

/// Passes over lines that are titles or rules, and hold nothing of a game.
#[cold]
pub fn headings_end(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() {
        let line = &bytes[at..line_end(bytes, at)];
        let Some(start) = line.first_chunk::<3>() else { break };
        let is_rule = line.len() > 3 && line.iter().all(|b| b"-=_#~ ".contains(b));
        let is_title = start.iter().all(|b| b.is_ascii_alphabetic() || *b >= 0x80);
        let has_result = || (0..line.len()).any(|at| marker_at(&line[at..]).is_some());
        if !(is_rule || is_title)
            || has_square(line)
            || position_line(bytes, at).is_some()
            || line.contains(&b'{')
            || has_result()
        {
            break;
        }
        at = skip_space(bytes, at + line.len());
    }
    at
}
