//! A comment's words as a person reads them, wherever and however another program stored them.
//! The comment itself stays as it was written.

use std::borrow::Cow;

use super::engine_note::EngineNote;
use super::{Comment, Notes, diagram};

/// Chess Forge's comment before a move, which it stores after the move.
pub(super) const LEAD_IN: &str = "cbm";
/// ChessBase's training question: for each language its code, the question, hints and answers.
pub(super) const QUESTION: &str = "tqu";

#[rustfmt::skip]
const INLINE_TAGS: &[&str] = &[
    "a", "b", "i", "u", "s", "em", "strong", "span", "font", "sub", "sup", "small", "big", "code",
    "mark", "img", "html", "body",
];

#[rustfmt::skip]
const BLOCK_TAGS: &[&str] = &[
    "br", "p", "div", "ul", "ol", "li", "hr", "pre", "center", "blockquote", "h1", "h2", "h3", "h4",
    "h5", "h6",
];

#[rustfmt::skip]
const ENTITIES: &[(&str, char)] = &[
    ("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\''), ("nbsp", ' '),
    ("ndash", '–'), ("mdash", '—'), ("hellip", '…'), ("lsquo", '‘'), ("rsquo", '’'),
    ("ldquo", '“'), ("rdquo", '”'), ("laquo", '«'), ("raquo", '»'), ("frac12", '½'),
    ("plusmn", '±'), ("times", '×'), ("auml", 'ä'), ("ouml", 'ö'), ("uuml", 'ü'), ("Auml", 'Ä'),
    ("Ouml", 'Ö'), ("Uuml", 'Ü'), ("szlig", 'ß'), ("eacute", 'é'), ("egrave", 'è'),
    ("agrave", 'à'), ("aacute", 'á'), ("iacute", 'í'), ("oacute", 'ó'), ("uacute", 'ú'),
    ("ntilde", 'ñ'), ("ccedil", 'ç'),
];

/// Where ChessBase's fonts have the pieces: in Latin-1, and in Unicode's private use area.
#[rustfmt::skip]
const FIGURINES: [(char, char, char); 5] = [
    ('¢', '\u{e024}', 'K'), ('£', '\u{e025}', 'Q'), ('¦', '\u{e026}', 'R'), ('¥', '\u{e027}', 'B'),
    ('¤', '\u{e028}', 'N'),
];

/// No tag or character reference that we know is longer.
const MAX_MARKUP: usize = 1024;

impl Notes {
    /// The paragraphs to show before the move.
    pub fn prose_before(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.before.lead_in().chain(self.before.prose()).chain(self.after.lead_in())
    }

    /// The paragraphs to show after the move.
    pub fn prose_after(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.after.prose()
    }

    pub fn has_prose(&self) -> bool {
        self.prose_before().chain(self.prose_after()).next().is_some()
    }

    /// What a search looks at: the paragraphs as they are shown, and as they are written.
    pub fn searchable_text(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let written = self.before.paragraphs().iter().chain(self.after.paragraphs());
        let rewritten = self.prose_before().chain(self.prose_after());
        written.map(Cow::from).chain(rewritten.filter(|text| matches!(text, Cow::Owned(_))))
    }
}

impl Comment {
    /// The paragraphs to show: the prose, then questions, then the moves that cannot be played.
    pub fn prose(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let written = self.paragraphs().iter().flat_map(|paragraph| {
            as_text(EngineNote::parse(paragraph).map_or(paragraph, |note| note.remark))
        });
        let questions = self.arguments(QUESTION).flat_map(question_texts).flat_map(as_owned_text);
        let tails = self.tails().map(|tail| format!("Unplayed: {}", tail.readable()).into());
        written.chain(questions).chain(tails)
    }

    pub(super) fn lead_in(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.arguments(LEAD_IN).flat_map(as_owned_text)
    }
}

fn question_texts(argument: &str) -> impl Iterator<Item = &str> {
    let is_language = |field: &str| matches!(field.as_bytes(), [b'A'..=b'Z', b'a'..=b'z']);
    let is_move = |field: &str| field.parse::<shakmaty::uci::UciMove>().is_ok();
    let quoted = argument.split('"').skip(1).step_by(2);
    quoted.filter(move |field| !is_language(field) && !is_move(field))
}

fn as_owned_text(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    as_text(text).map(|text| text.into_owned().into())
}

/// One paragraph without its markup, which may part it into several.
pub(super) fn as_text(written: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let is_special = |c: char| matches!(c, '<' | '&' | '¢'..='¦' | '\u{e024}'..='\u{e028}');
    let (mut plain, mut rewritten) = (None, Vec::new());
    if written.contains(is_special) || written.contains(diagram::MARK) || written.contains(". .") {
        let text = with_whole_ellipses(with_piece_letters(&without_html(written)));
        rewritten.extend(text.split('\n').map(diagram::without_marks).map(Cow::from));
    } else {
        plain = Some(Cow::from(written));
    }
    plain.into_iter().chain(rewritten).filter(|text| !text.is_empty())
}

/// ChessBase breaks lines between the dots before a move of Black's, which then read `. ..f6`.
fn with_whole_ellipses(text: String) -> String {
    let (mut whole, mut rest) = (String::new(), text.as_str());
    while let Some(at) = rest.find('.') {
        let is_broken = |dots: &&str| {
            rest[at..].strip_prefix(*dots).is_some_and(|it| it.starts_with(char::is_alphanumeric))
        };
        let broken = [". ..", ".. ."].into_iter().find(is_broken);
        let len =
            broken.map_or(rest[at..].len() - rest[at..].trim_start_matches('.').len(), str::len);
        whole.extend([&rest[..at], if broken.is_some() { "..." } else { &rest[at..at + len] }]);
        rest = &rest[at + len..];
    }
    whole + rest
}

fn without_html(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some(at) = rest.find(['<', '&']) {
        text += &rest[..at];
        rest = &rest[at..];
        let near = &rest[..rest.floor_char_boundary(MAX_MARKUP)];
        let (len, meaning) = html_tag(near)
            .or_else(|| character_reference(near))
            .unwrap_or((1, rest.chars().next()));
        text.extend(meaning);
        rest = &rest[len..];
    }
    text + rest
}

/// The length of the tag that opens `text`, and the line end that it stands for, if any.
fn html_tag(text: &str) -> Option<(usize, Option<char>)> {
    let (inside, _) = text.strip_prefix('<')?.split_once('>')?;
    let tag = inside.trim_matches('/').trim_end();
    let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
    // `a <b is better than c>` is prose.
    if !attributes.is_empty() && !attributes.contains('=') {
        return None;
    }
    let is_among = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let line_end = is_among(BLOCK_TAGS).then_some('\n');
    (line_end.is_some() || is_among(INLINE_TAGS)).then_some((inside.len() + 2, line_end))
}

fn character_reference(text: &str) -> Option<(usize, Option<char>)> {
    let (name, _) = text.strip_prefix('&')?.split_once(';')?;
    let meaning = match name.strip_prefix('#') {
        Some(number) => char::from_u32(match number.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => number.parse().ok()?,
        })?,
        None => ENTITIES.iter().find(|(known, _)| *known == name)?.1,
    };
    Some((name.len() + 2, Some(meaning)))
}

/// `¤f3` is a knight's move, and `£5` is money.
fn with_piece_letters(text: &str) -> String {
    let letter = |(at, c): (usize, char)| {
        let after = &text.as_bytes()[at + c.len_utf8()..];
        let is_path = |b: &&u8| matches!(b, b'a'..=b'h' | b'1'..=b'8' | b'x' | b':' | b'-');
        let path = &after[..after.iter().take(4).take_while(is_path).count()];
        let has_square = path.windows(2).any(|pair| matches!(pair, [b'a'..=b'h', b'1'..=b'8']));
        let is_piece =
            has_square || c == '¤' || text[..at].ends_with("8=") || text[..at].ends_with("1=");
        let mut figurines = FIGURINES.into_iter();
        let found =
            figurines.find(|(latin, private, _)| c == *private || (c == *latin && is_piece));
        found.map_or(c, |(.., letter)| letter)
    };
    text.char_indices().map(letter).collect()
}
