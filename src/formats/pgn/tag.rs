//! Finding one tag pair in bytes, however sloppily it is written.

use std::borrow::Cow;

use memchr::memchr3;

use super::simd::position;
use super::whitespace::{is_break, line_end, skip_space};
use crate::game::Tags;

const MAX_NAME: usize = 255;
const MAX_VALUE_LINES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct RawTag<'a> {
    pub name: &'a [u8],
    /// Between the quotes, escapes and all.
    pub value: &'a [u8],
    pub start: usize,
    pub end: usize,
    /// It ends in `]`.
    pub is_closed: bool,
    /// It has straight quotes at both ends, and a `]`.
    pub is_regular: bool,
}

impl<'a> RawTag<'a> {
    /// The tag whose `[` is at `start`, if what stands there is one.
    #[inline(always)]
    pub fn at(bytes: &'a [u8], start: usize) -> Option<RawTag<'a>> {
        RawTag::usual(bytes, start).or_else(|| RawTag::unusual(bytes, start))
    }

    /// `[Name "value"]` and nothing else, as nearly every tag is.
    #[inline(always)]
    pub(super) fn usual(bytes: &'a [u8], start: usize) -> Option<RawTag<'a>> {
        let rest = bytes[start..].strip_prefix(b"[")?;
        let (name, rest) = rest.split_at(RawTag::name_len(rest)?);
        let rest = rest.strip_prefix(b" \"")?;
        let (value, rest) = rest.split_at(position(rest, |b| (b == b'"') | is_break(b))?);
        let end = bytes.len() - rest.strip_prefix(b"\"]")?.len();
        (value.last() != Some(&b'\\')).then_some(RawTag {
            name,
            value,
            start,
            end,
            is_closed: true,
            is_regular: true,
        })
    }

    /// The length of the name that opens `bytes`, if it is one that the standard allows.
    #[inline(always)]
    pub(super) fn name_len(bytes: &[u8]) -> Option<usize> {
        let is_letter = |b: u8| (b | 0x20).wrapping_sub(b'a') < 26;
        let len = position(bytes, |b| !(is_letter(b) | b.is_ascii_digit() | (b == b'_')))?;
        ((1..=MAX_NAME).contains(&len) && bytes[0] != b'_').then_some(len)
    }

    #[cold]
    fn unusual(bytes: &'a [u8], start: usize) -> Option<RawTag<'a>> {
        bytes[start..].strip_prefix(b"[")?;
        let name_start = skip_space(bytes, start + 1);
        let first = *bytes.get(name_start)?;
        if (!first.is_ascii_alphanumeric() && first < 0xc0) || quote_len(bytes, name_start) > 0 {
            return None;
        }
        let mut at = name_start;
        let mut name_end = at;
        let mut words = 1;
        while at < bytes.len() && quote_len(bytes, at) == 0 && !b"[]{}".contains(&bytes[at]) {
            // A byte that only continues a UTF-8 character is no space.
            let continues = bytes[at] == 0xa0 && bytes[at - 1] >= 0x80 && at == name_end;
            let next = if continues { at } else { skip_space(bytes, at) };
            if next == at {
                words += usize::from(at != name_end);
                (at, name_end) = (at + 1, at + 1);
            } else {
                at = next;
            }
            if name_end - name_start > MAX_NAME || words > 3 {
                return RawTag::unquoted(bytes, start).filter(RawTag::is_known);
            }
        }
        let opening = quote_len(bytes, at);
        let name = &bytes[name_start..name_end];
        if opening == 0 || (words > 1 && name.iter().any(|b| is_break(*b) || *b == b'.')) {
            return RawTag::unquoted(bytes, start).filter(RawTag::is_known);
        }
        let from = at + opening;
        let tag = |to: usize, end, is_closed, is_regular| {
            Some(RawTag { name, value: &bytes[from..to], start, end, is_closed, is_regular })
        };
        // Several words may be prose, so the search stops where the next try would start.
        let next_try = (words > 1).then(|| memchr::memchr(b'[', &bytes[from..])).flatten();
        let reach = &bytes[..next_try.map_or(bytes.len(), |len| from + len)];
        if let Some((quote, end, is_straight)) = closing(reach, from, bytes[at] != b'"') {
            return tag(quote, end, true, is_straight && bytes[at] == b'"');
        }
        if words > 1 {
            return None;
        }
        let line = bytes[from..line_end(bytes, from)].trim_ascii_end();
        let inner = line.strip_suffix(b"]").unwrap_or(line).trim_ascii_end();
        let value = inner.strip_suffix(b"\"").unwrap_or(inner);
        tag(from + value.len(), from + line.len(), line.ends_with(b"]"), false)
    }

    fn is_known(&self) -> bool {
        str::from_utf8(self.name).is_ok_and(|name| Tags::spelling(name).is_some())
    }

    /// `[Round 3]` or `[White 'Tal']`. Away from other tags, only a known name makes that a tag.
    #[cold]
    pub fn unquoted(bytes: &'a [u8], start: usize) -> Option<RawTag<'a>> {
        let name_start = skip_space(bytes, start + 1);
        let rest = &bytes[name_start..bytes.len().min(name_start + 2 * MAX_NAME)];
        let (name, rest) = rest.split_at(rest.iter().position(|b| !b.is_ascii_alphabetic())?);
        if name.len() < 3 || rest[0].is_ascii_digit() {
            return None;
        }
        let close = memchr3(b']', b'\n', b'\r', rest).filter(|at| rest[*at] == b']')?;
        let value = match rest[..close].trim_ascii() {
            [b'\'', inner @ .., b'\''] | [inner @ .., b'"'] | inner => inner,
        };
        let end = name_start + name.len() + close + 1;
        Some(RawTag { name, value, start, end, is_closed: true, is_regular: false })
    }

    /// Resolves the escapes of a decoded value. Also says whether a quote or backslash lacked one.
    pub fn unescape(value: &str) -> (Cow<'_, str>, bool) {
        if !value.bytes().any(|b| b == b'\\' || b == b'"') {
            return (value.into(), false);
        }
        let (mut out, mut is_sloppy) = (String::new(), false);
        let mut chars = value.chars().peekable();
        while let Some(c) = chars.next() {
            let escaped = chars.next_if(|next| c == '\\' && matches!(next, '\\' | '"'));
            is_sloppy |= escaped.is_none() && matches!(c, '\\' | '"');
            out.push(escaped.unwrap_or(c));
        }
        (out.into(), is_sloppy)
    }
}

/// The length of the straight, curly, angled or HTML quote at `at`, or 0.
fn quote_len(bytes: &[u8], at: usize) -> usize {
    match bytes[at..] {
        [b'"', ..] => 1,
        [0xe2, 0x80, 0x9c..=0x9e, ..] => 3,
        [0xc2, 0xab | 0xbb, ..] => 2,
        [b'&', b'q', b'u', b'o', b't', b';', ..] => 6,
        [0x84 | 0x93 | 0x94, ..] if bytes[at - 1] < 0x80 || !continues_utf8(bytes, at) => 1,
        _ => 0,
    }
}

fn continues_utf8(bytes: &[u8], at: usize) -> bool {
    (1..=3.min(at)).any(|back| {
        let chunk = bytes[at - back..bytes.len().min(at + 3)].utf8_chunks().next();
        chunk.and_then(|c| c.valid().chars().next()).is_some_and(|c| c.len_utf8() > back)
    })
}

/// The first quote that a `]` follows: where it is, where the tag ends, and if it is straight.
fn closing(bytes: &[u8], from: usize, opened_curly: bool) -> Option<(usize, usize, bool)> {
    let mut fallback = None;
    let (mut at, mut lines) = (from, 0);
    while at < bytes.len() {
        if is_break(bytes[at]) {
            // A value may run over a few lines, but not into the next tag or the moves.
            let next = skip_space(bytes, at);
            let is_gap = super::whitespace::breaks_in(&bytes[at..next]) > 1;
            lines += 1;
            if fallback.is_some()
                || is_gap
                || lines > MAX_VALUE_LINES
                || bytes.get(next) == Some(&b'[')
            {
                break;
            }
            at = next;
            continue;
        }
        let is_escape = bytes[at] == b'\\' && matches!(bytes.get(at + 1), Some(b'\\' | b'"'));
        at += usize::from(is_escape);
        let len = quote_len(bytes, at);
        if len > 0 {
            let after = skip_space(bytes, at + len);
            if bytes.get(after) == Some(&b']') {
                let is_straight = bytes[at] == b'"' && !is_escape;
                if is_straight || (opened_curly && !is_escape) {
                    return Some((at, after + 1, is_straight));
                }
                // `"C:\"]` and `"name”]` close a tag only if nothing better does.
                fallback = Some((at, after + 1, false));
            }
        }
        at += len.max(1);
    }
    fallback
}
