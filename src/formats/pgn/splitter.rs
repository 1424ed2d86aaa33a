//! Where a game and its parts begin and end. It works on undecoded bytes and plays no move,
//! so that a file is indexed at nearly the speed at which it is read.

mod openers;
mod specials;

use std::ops::Range;

use super::tag::RawTag;
use super::termination::{marker_at, marker_end_around};
use super::whitespace::{breaks_in, comment_end, is_break, line_end, skip_space, starts_line};
use openers::{
    follows_lone_move, has_any_square, headings_end, is_move_one, position_line, restarts_numbers,
    skip_comments, starts_game, starts_moves,
};

/// The parts of the first game in some bytes. Before `tags` stands its lead: comments that
/// open it, and text that belongs to no game.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub tags: Range<usize>,
    /// A FEN on a line of its own above the moves. Mostly empty.
    pub position: Range<usize>,
    /// With the result, and the comments that follow it.
    pub movetext: Range<usize>,
    /// Where the next game's lead begins.
    pub end: usize,
    pub has_game: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Comment,
    /// A `%` line.
    Escape,
    Text,
}

pub fn outline(bytes: &[u8]) -> Outline {
    outline_with(bytes, |from, has_tags| {
        // Only a game that lacks its tags or its result needs the slower look at every line.
        match has_tags.then(|| movetext_end::<false>(bytes, from)) {
            Some((end, true)) if !restarts_numbers(&bytes[from..end]) => end,
            _ => movetext_end::<true>(bytes, from).0,
        }
    })
}

/// [`outline`] for bytes that it has already cut off as one game, without a look at the moves.
pub fn outline_of_one(bytes: &[u8]) -> Outline {
    outline_with(bytes, |_, _| bytes.len())
}

#[inline]
fn outline_with(bytes: &[u8], movetext_end: impl FnOnce(usize, bool) -> usize) -> Outline {
    let mut has_comment = false;
    let start = walk_lead(bytes, |kind, _| has_comment |= kind == Lead::Comment);
    let tags = start..walk_tags(bytes, start, |_| ());
    let after_tags = skip_space(bytes, tags.end);
    let position = position_line(bytes, after_tags).unwrap_or(tags.end..tags.end);
    let from = skip_space(bytes, position.end.max(after_tags));
    let to = movetext_end(from, !tags.is_empty());
    let movetext = match bytes[from..to].trim_ascii_end().len() {
        0 => position.end..position.end,
        len => from..from + len,
    };
    let gap = bytes[movetext.end..].iter().take_while(|b| b.is_ascii_whitespace()).count();
    // An indent stays with its line, or a `%` after it would come to stand in the first column.
    let lines = bytes[movetext.end..][..gap].iter().rposition(|b| is_break(*b)).map(|at| at + 1);
    let end = if movetext.end + gap == bytes.len() {
        bytes.len()
    } else {
        movetext.end + lines.unwrap_or(0)
    };
    Outline { has_game: has_comment || start < bytes.len(), tags, position, movetext, end }
}

impl Outline {
    pub fn for_each_tag<'a>(&self, bytes: &'a [u8], visit: impl FnMut(RawTag<'a>)) {
        walk_tags(&bytes[..self.tags.end], self.tags.start, visit);
    }

    /// The tags of the first game, without a look at its moves.
    pub fn scan_tags<'a>(bytes: &'a [u8], visit: impl FnMut(RawTag<'a>)) {
        walk_tags(bytes, walk_lead(bytes, |_, _| ()), visit);
    }
}

/// Visits what stands before the game's tags or moves, and returns where those begin.
pub fn walk_lead(bytes: &[u8], mut visit: impl FnMut(Lead, Range<usize>)) -> usize {
    let mut at = skip_space(bytes, 0);
    while at < bytes.len() && !starts_game(bytes, at) {
        let (kind, end) = match bytes[at] {
            b'{' | b';' => (Lead::Comment, comment_end(bytes, at).0),
            b'%' if starts_line(bytes, at) => (Lead::Escape, line_end(bytes, at)),
            _ => (Lead::Text, text_end(bytes, at)),
        };
        visit(kind, at..end);
        at = skip_space(bytes, end);
    }
    at
}

/// Stray text runs to the end of its line, or to a tag on it.
fn text_end(bytes: &[u8], from: usize) -> usize {
    let mut at = from + 1;
    while let Some(found) = memchr::memchr3(b'[', b'\n', b'\r', &bytes[at..]) {
        at += found;
        if bytes[at] != b'[' || RawTag::at(bytes, at).is_some() {
            return at;
        }
        at += 1;
    }
    bytes.len()
}

/// Visits the game's tags, and returns where the last one ends.
#[inline]
fn walk_tags<'a>(bytes: &'a [u8], start: usize, mut visit: impl FnMut(RawTag<'a>)) -> usize {
    let (mut end, mut at) = (start, start);
    let (mut first, mut has_event): (&[u8], bool) = (b"", false);
    // Visits a tag after the one that ends at `end`, unless it begins the next game. It is inlined
    // for each way of finding one, since a `RawTag` that passes through memory stalls the loop.
    let mut take = std::convert::identity(
        #[inline(always)]
        |tag: RawTag<'a>, end: usize| {
            let is_event = tag.name.eq_ignore_ascii_case(b"Event");
            let repeats_opener =
                (tag.name.first() == first.first() && tag.name == first) || (is_event && has_event);
            let is_apart = !matches!(bytes[end..tag.start], [] | [b'\n'] | [b'\r', b'\n']);
            if (repeats_opener || is_apart)
                && begins_next_game(bytes, start..end, tag, repeats_opener)
            {
                return None;
            }
            first = if first.is_empty() { tag.name } else { first };
            has_event |= is_event;
            visit(tag);
            Some(tag.end)
        },
    );
    while at < bytes.len() {
        let next = match bytes[at] {
            b'[' => {
                let follows_tag = || end > start && breaks_in(&bytes[end..at]) < 2;
                let unquoted = || RawTag::unquoted(bytes, at).filter(|_| follows_tag());
                let taken = match RawTag::usual(bytes, at) {
                    Some(tag) => take(tag, end),
                    None => RawTag::at(bytes, at).or_else(unquoted).and_then(|tag| take(tag, end)),
                };
                let Some(tag_end) = taken else { break };
                end = tag_end;
                end
            }
            b'{' | b';' => comment_end(bytes, at).0,
            b'%' if starts_line(bytes, at) => line_end(bytes, at),
            b'1' => break,
            _ if let Some(litter) = litter_end(bytes, at).filter(|_| end > start) => litter,
            _ => break,
        };
        at = skip_space(bytes, next);
    }
    end
}

/// The end of a stray sign, or of a tag that lost its bracket and has another right after it.
#[cold]
fn litter_end(bytes: &[u8], from: usize) -> Option<usize> {
    let end = text_end(bytes, from);
    let (litter, next) = (bytes[from..end].trim_ascii_end(), skip_space(bytes, end));
    let is_broken_tag = || {
        litter.ends_with(b"\"]")
            && !litter.iter().any(|b| b"{;".contains(b))
            && !starts_game(bytes, from)
            && breaks_in(&bytes[end..next]) < 2
            && RawTag::at(bytes, next).is_some()
    };
    (litter.iter().all(|b| b",.]\" ".contains(b)) || is_broken_tag()).then_some(end)
}

/// A game may have tags and nothing else. A tag begins the next game, rather than being a slip,
/// if two of these hold: it repeats the opening tag, it stands apart, it starts a run of repeats
/// or a roster.
#[cold]
fn begins_next_game(bytes: &[u8], so_far: Range<usize>, tag: RawTag, repeats_opener: bool) -> bool {
    let gap = &bytes[so_far.end..tag.start];
    let is_apart = breaks_in(gap) > 1 || gap.contains(&b'{');
    if is_apart == repeats_opener {
        return is_apart;
    }
    let recent = &bytes[so_far.start.max(so_far.end.saturating_sub(4096))..so_far.end];
    let repeats =
        |name: &[u8]| memchr::memmem::find(recent, &[b"[", name, b" "].concat()).is_some();
    let next = |tag: &RawTag| RawTag::at(bytes, skip_space(bytes, tag.end));
    let Some(second) = next(&tag).filter(|second| second.name != tag.name) else { return false };
    if repeats_opener || repeats(tag.name) {
        return repeats(second.name);
    }
    // The next game may open with a tag that this one lacks.
    let is_roster = tag.name == b"Event" && second.name == b"Site";
    let goes_on_repeating =
        || repeats(second.name) && next(&second).is_some_and(|third| repeats(third.name));
    breaks_in(&bytes[tag.end..second.start]) < 2 && (is_roster || goes_on_repeating())
}

/// Where the movetext ends, and whether a result ended it. With `BY_LINE`, a line that starts
/// with move 1 ends it too, and so does the heading of the next game.
#[inline]
fn movetext_end<const BY_LINE: bool>(bytes: &[u8], from: usize) -> (usize, bool) {
    let (mut at, mut depth, mut moves, mut searched) = (from, 0_usize, 0, from);
    let next_special = if BY_LINE { specials::next_or_break } else { specials::next_past_comments };
    while let Some(found) = next_special(bytes, at) {
        if BY_LINE && depth == 0 && moves < 2 {
            moves +=
                bytes[at..found].split(|b| *b == b' ').filter(|word| has_any_square(word)).count();
        }
        // Ahead of the jump table, whose target is hard to predict.
        if bytes[found] == b'{' {
            at = comment_end(bytes, found).0;
            continue;
        }
        at = found + 1;
        match bytes[found] {
            b';' if bytes[..found].ends_with(b"&nbsp") => {}
            b';' => at = line_end(bytes, found),
            b'%' if starts_line(bytes, found) => at = line_end(bytes, found),
            b'[' if RawTag::at(bytes, found).is_some() => {
                let before = &bytes[from..found];
                return (
                    from + before.strip_suffix("\u{feff}".as_bytes()).unwrap_or(before).len(),
                    false,
                );
            }
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'\n' | b'\r' => {
                at = skip_space(bytes, found);
                if moves == 0 || depth > 0 {
                    continue;
                }
                let is_apart = breaks_in(&bytes[found..at]) > 1;
                let starts_again = is_move_one(bytes, at)
                    && (is_apart || moves > 1 || follows_lone_move(bytes, from, at));
                if starts_again || position_line(bytes, at).is_some() {
                    return (found, false);
                }
                if is_apart && at > searched {
                    searched = headings_end(bytes, at);
                    let rest = &bytes[searched..];
                    let opens_game = RawTag::at(rest, 0).is_some()
                        || is_move_one(rest, 0)
                        || position_line(rest, 0).is_some();
                    if searched > at && opens_game {
                        return (found, false);
                    }
                }
            }
            b'-' | b'*' | 0x96 | 0x97 | 0xe2 if depth == 0 => {
                if let Some(end) = marker_end_around(bytes, found, from) {
                    match after_result(bytes, end) {
                        Some(end) => return (end, true),
                        None => at = end,
                    }
                }
            }
            // A result that ends its paragraph shows that the variation was left open.
            b'-' | b'*' if BY_LINE => {
                if let Some(end) = marker_end_around(bytes, found, from) {
                    let next = skip_space(bytes, end);
                    let goes_on = bytes.get(next).is_some_and(|b| b"(){;$".contains(b));
                    if next == bytes.len() || (breaks_in(&bytes[end..next]) > 1 && !goes_on) {
                        return (end, true);
                    }
                }
            }
            _ => {}
        }
    }
    (bytes.len(), false)
}

/// Takes in what still belongs to the game after its result. `None` if the moves go on.
fn after_result(bytes: &[u8], mut end: usize) -> Option<usize> {
    loop {
        let at = skip_space(bytes, end);
        let Some(&next) = bytes.get(at).filter(|_| RawTag::at(bytes, at).is_none()) else {
            return Some(end);
        };
        let breaks = breaks_in(&bytes[end..at]);
        end = match (next, marker_at(&bytes[at..])) {
            (b'{' | b';', _) if breaks < 2 => comment_end(bytes, at).0,
            (b'{' | b';', _) => return Some(comments_to_the_end(bytes, at).unwrap_or(end)),
            (_, Some((_, len))) if breaks < 2 && starts_game(bytes, at) => at + len,
            (b'(', _) if breaks < 2 && starts_moves(bytes, skip_space(bytes, at + 1)) => {
                return None;
            }
            _ if starts_moves(bytes, at) => {
                let is_later_move = next.is_ascii_digit()
                    && !is_move_one(bytes, at)
                    && !bytes[at..].starts_with(b"1 ");
                return (breaks > 1 || !is_later_move).then_some(end);
            }
            _ if breaks == 0 => text_end(bytes, at),
            _ => return Some(end),
        };
    }
}

/// Comments with no game after them belong to the last game.
fn comments_to_the_end(bytes: &[u8], at: usize) -> Option<usize> {
    Some(skip_comments(bytes, at)).filter(|end| *end == bytes.len())
}
