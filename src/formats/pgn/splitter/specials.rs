//! Finding the bytes of movetext that may open a comment, a variation or a tag, or be part of a
//! result.

use crate::formats::pgn::simd::{mask, position};
use crate::formats::pgn::whitespace::is_break;

#[inline(always)]
fn is_special(b: u8) -> bool {
    (b | 0x20 == b'{')
        | (b == b';')
        | (b == b'-')
        | (b == b'%')
        | (b.wrapping_sub(b'(') < 3)
        | (b >= 0x80)
}

/// The next such byte, or line break.
#[inline]
pub fn next_or_break(bytes: &[u8], from: usize) -> Option<usize> {
    position(&bytes[from..], |b| is_special(b) | is_break(b)).map(|len| from + len)
}

/// The next such byte. It may pass over the dashes of castling, and over comments that have no
/// `{` and no line break: as simdjson does with strings, 64 bytes at a time and without a branch
/// for each. It may stop at a stray `}`.
#[inline]
pub fn next_past_comments(bytes: &[u8], from: usize) -> Option<usize> {
    let comment_start = |inside: usize| memchr::memrchr(b'{', &bytes[..inside]);
    // All ones while a comment goes on from the block before.
    let (mut at, mut carry) = (from, 0_u64);
    while let Some(block) = bytes[at..].first_chunk::<64>() {
        let (opens, closes) = (mask(block, |b| b == b'{'), mask(block, |b| b == b'}'));
        let mut stops = mask(block, is_special) & !opens;
        let (mut inside, mut doubts) = (0, 0);
        if opens | closes | carry != 0 {
            inside = prefix_xor(opens | closes) ^ carry;
            doubts = (opens & !inside) | (mask(block, is_break) & inside);
            stops = (stops & !inside) | (closes & inside) | doubts;
        }
        if stops != 0 {
            stops &= !(mask(block, |b| b == b'O') << 1 & mask(block, |b| b == b'-'));
        }
        if stops != 0 {
            let first = stops.trailing_zeros() as usize;
            let is_in_comment = doubts >> first & 1 == 1;
            return if is_in_comment { comment_start(at + first) } else { Some(at + first) };
        }
        (at, carry) = (at + 64, (inside >> 63).wrapping_neg());
    }
    if carry != 0 {
        return comment_start(at);
    }
    position(&bytes[at..], is_special).map(|len| at + len)
}

/// Each bit tells whether an odd number of bits is set up to it.
#[inline(always)]
fn prefix_xor(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(bits, |bits, shift| bits ^ bits << shift)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::formats::pgn::whitespace::comment_end;

    /// Those outside comments that can matter.
    fn specials(bytes: &[u8], next: fn(&[u8], usize) -> Option<usize>) -> Vec<usize> {
        let (mut found, mut from) = (Vec::new(), 0);
        while let Some(at) = next(bytes, from) {
            from = if bytes[at] == b'{' { comment_end(bytes, at).0 } else { at + 1 };
            let is_idle = b"{}\n\r".contains(&bytes[at]) || bytes[..=at].ends_with(b"O-");
            found.extend((!is_idle).then_some(at));
        }
        found
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn passing_over_comments_misses_nothing(
            text in r"(e4 |O-O |\{ \[%clk 0:0-1\] \} |\{[a;(*é]{0,90}\}|[{}\n\r(;*é\[-]|1-0 ){0,80}",
        ) {
            let bytes = text.as_bytes();
            prop_assert_eq!(specials(bytes, next_past_comments), specials(bytes, next_or_break));
        }
    }
}
