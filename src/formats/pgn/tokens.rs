//! Splits movetext of any dialect into tokens, each with its place.

use std::ops::Range;

use super::marker::marker_at;
use super::read::{comment_text, has_controls};
use super::spacing::{Closing, comment_end, line_end, skip_space, space_len, starts_line};
use crate::formats::Problem;
use crate::game::Nag;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A move, or something in the place of one.
    Word,
    /// A move number. Dots are not part of it.
    Number,
    Nag(Nag),
    /// With its braces or its semicolon.
    Comment,
    /// Text that is meant as a comment, and has no braces to strip.
    Remark,
    Open,
    Close,
    Marker,
    /// A `%` line.
    Escape,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

struct Lexer<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    problems: &'a mut Vec<Problem>,
}

/// The tokens of `text` from `from` on.
pub fn tokenize(text: &str, from: usize, problems: &mut Vec<Problem>) -> Vec<Token> {
    let mut lexer = Lexer { text, tokens: Vec::new(), problems };
    let (mut at, mut markup) = (from, None);
    while at < text.len() {
        let start = skip_space(text.as_bytes(), at);
        markup = markup.or_else(|| Some(at + text[at..start].find(['<', '&', '>'])?));
        at = if start < text.len() { lexer.next(start) } else { start };
    }
    if let Some(at) = markup {
        lexer.warn(at, "the markup of a web page or a quoted mail was skipped");
    }
    lexer.tokens
}

impl Lexer<'_> {
    fn push(&mut self, kind: Kind, start: usize, end: usize) -> usize {
        self.tokens.push(Token { kind, start: start as u32, end: end as u32 });
        end
    }

    fn warn(&mut self, at: usize, message: &str) {
        super::read::report(self.problems, Problem::warning(at, message));
    }

    /// Reads what starts at `at`, and returns where it ends.
    fn next(&mut self, at: usize) -> usize {
        let (bytes, rest) = (self.text.as_bytes(), &self.text[at..]);
        if let Some((_, len)) = marker_at(rest.as_bytes()) {
            return self.push(Kind::Marker, at, at + len);
        }
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        match bytes[at] {
            b'{' | b';' => self.comment(at),
            b'%' if starts_line(bytes, at) => self.push(Kind::Escape, at, line_end(bytes, at)),
            b'[' if rest.starts_with("[]") => self.push(Kind::Nag(Nag(7)), at, at + 2),
            b'[' | b'<' if let Some(len) = bracketed_remark(rest) => {
                self.warn(at, "text outside braces was kept as a comment");
                self.push(Kind::Remark, at, at + len)
            }
            b'(' if let Some(len) =
                ["(ep)", "(e.p.)", "(+)"].iter().find(|s| rest.starts_with(*s)) =>
            {
                at + len.len()
            }
            b'(' => self.push(Kind::Open, at, at + 1),
            b'[' => {
                self.warn(at, "a variation in square brackets");
                self.push(Kind::Open, at, at + 1)
            }
            b')' | b']' => self.push(Kind::Close, at, at + 1),
            b'}' => {
                self.warn(at, "a stray } was skipped");
                at + 1
            }
            b'\\' if rest[1..].starts_with('$') => {
                self.warn(at, "a backslash before a NAG was skipped");
                at + 1
            }
            b'.' | b',' => at + 1,
            b'$' => {
                let end = at + 1 + digits(&rest[1..]);
                let nag = Nag::parse(&self.text[at..end]);
                if nag.is_none() {
                    self.warn(at, "a NAG is $0 to $255; this one was kept as a comment");
                }
                self.push(nag.map_or(Kind::Remark, Kind::Nag), at, end)
            }
            b'1'..=b'9' => {
                if self.tokens.last().is_some_and(|t| t.kind == Kind::Word && t.range().end == at) {
                    self.warn(at, "a move runs into the next move number");
                }
                self.push(Kind::Number, at, at + digits(rest))
            }
            b'e' if rest.starts_with("e. p.") => at + "e. p.".len(),
            b'0' if rest[digits(rest)..].starts_with('.') => {
                self.push(Kind::Number, at, at + digits(rest))
            }
            _ if rest.starts_with('…') => at + '…'.len_utf8(),
            _ => self.word(at),
        }
    }

    fn comment(&mut self, at: usize) -> usize {
        let (end, closing) = comment_end(self.text.as_bytes(), at);
        let inside = comment_text(&self.text[at..end]);
        match closing {
            Closing::Missing => self.warn(at, "this comment is never closed"),
            Closing::Nested => {
                self.warn(at, "a comment inside a comment; its braces became parentheses")
            }
            Closing::Plain if inside.contains('}') => {
                self.warn(at, "braces in a comment became parentheses")
            }
            Closing::Plain => {}
        }
        if has_controls(inside.trim_end_matches(['\0', '\x1a', '\r', '\n']).as_bytes()) {
            self.warn(at, "control characters in a comment became spaces");
        }
        self.push(Kind::Comment, at, end)
    }

    /// A move with the glyphs that cling to it, or glyphs alone.
    fn word(&mut self, at: usize) -> usize {
        let rest = &self.text[at..];
        let word = &rest[..word_len(rest)];
        let end = at + word.len();
        if matches!(word, "+" | "#" | "++" | "ch" | "i.p." | "a.p.") {
            return end;
        }
        // In `2. N f3`, the letter is no novelty sign, and `f3` no pawn's move.
        let follows_number = || self.tokens.last().is_some_and(|last| last.kind == Kind::Number);
        if word.ends_with(|c: char| c.is_ascii_digit()) || (word == "N" && follows_number()) {
            return self.push(Kind::Word, at, end);
        }
        let null = ["--", "@@@@", "––", "—"]
            .iter()
            .find(|null| word.starts_with(**null) && !word.contains('+'));
        let move_len = match null {
            Some(null) => null.len(),
            None if glyphs(word).is_some() => 0,
            None => without_glyphs(word).len(),
        };
        let tail = word[move_len..].trim_matches(['.', ':', '\u{fe0e}', '\u{fe0f}']);
        // `Nf3+-` ends in a glyph; `Qh5++-` and `Qh5+!` have a check sign first.
        let signs = |text: &str| text.trim_start_matches(['+', '#', '†', '‡']).len();
        let nags = glyphs(tail)
            .or_else(|| glyphs(tail.strip_prefix('+')?))
            .or_else(|| glyphs(&tail[tail.len() - signs(tail)..]))
            .or_else(|| glyphs(tail.trim_end_matches(['+', '#'])));
        match nags {
            Some(nags) => {
                if !matches!(&word[..move_len], "" | "e.p" | "ep") {
                    self.push(Kind::Word, at, at + move_len);
                }
                for nag in nags {
                    self.push(Kind::Nag(nag), at + move_len, end);
                }
                end
            }
            None => self.push(Kind::Word, at, end),
        }
    }
}

fn without_glyphs(word: &str) -> &str {
    let is_sign = |c: char| {
        matches!(c, '²' | '³' | 'µ')
            || !(c.is_alphanumeric() || matches!(c, '♔'..='♟' | '¢'..='¦' | ')'))
    };
    let bare = word.trim_end_matches(is_sign);
    // `Nd7N` and `h4!N` are novelties, and `e8N` is a promotion.
    let before_novelty = bare.strip_suffix('N').map(|rest| rest.trim_end_matches(is_sign));
    let is_whole_move = |text: &&str| match text.ends_with(['1', '8']) {
        true => text.starts_with(char::is_uppercase) && !text.starts_with('P'),
        false => text.ends_with(|c: char| c.is_ascii_digit()) || text.ends_with("-O"),
    };
    before_novelty.filter(is_whole_move).unwrap_or(bare)
}

fn word_len(text: &str) -> usize {
    let ends_word = |&(at, c): &(usize, char)| {
        let starts_marker = || {
            text[..at].ends_with(['#', '+', '!', '?'])
                && marker_at(&text.as_bytes()[at..]).is_some()
        };
        at > 0
            && ("{}()[];$,*".contains(c)
                || space_len(text.as_bytes(), at) > 0
                || starts_marker()
                || number_follows_move(text.as_bytes(), at))
    };
    let end = text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at);
    // `e8(Q)` is one move.
    let mut after = text[end..].chars();
    match (after.next(), after.next(), after.next()) {
        (Some('('), Some(piece), Some(')'))
            if piece.is_uppercase() && text[..end].ends_with(['1', '8', '=']) =>
        {
            end + 2 + piece.len_utf8()
        }
        _ => end,
    }
}

/// Whether a move ends at `at` and runs into the next one's number or dots, as in `e52.Nf3`.
fn number_follows_move(word: &[u8], at: usize) -> bool {
    let (before, after) = word.split_at(at);
    let before = before.strip_suffix(b"+").unwrap_or(before);
    matches!(before, [.., b'a'..=b'h', b'1'..=b'8'] | [.., b'-', b'O'])
        && after[0] != b'0'
        && after.iter().find(|b| !b.is_ascii_digit()) == Some(&b'.')
}

/// The NAGs that `text` spells, if it is nothing but glyphs.
fn glyphs(mut text: &str) -> Option<Vec<Nag>> {
    let mut nags = Vec::new();
    while !text.is_empty() {
        let prefixes = (1..=text.len().min(6)).rev().filter_map(|len| text.split_at_checked(len));
        let (nag, rest) =
            prefixes.filter_map(|(glyph, rest)| Some((Nag::parse(glyph)?, rest))).next()?;
        nags.push(nag);
        text = rest;
    }
    Some(nags)
}

/// The length of `[%clk 0:01:00]`, `[#]` or `<text>` at the start of `text`.
fn bracketed_remark(text: &str) -> Option<usize> {
    let close = match text.as_bytes() {
        [b'[', b'%' | b'#', ..] => b']',
        [b'<', next, ..] if *next != b'=' => b'>',
        _ => return None,
    };
    let stops = [close, text.as_bytes()[0], b'{', b'}'];
    let end = 1 + text.bytes().skip(1).take(1024).position(|b| stops.contains(&b))?;
    (text.as_bytes()[end] == close).then_some(end + 1)
}
