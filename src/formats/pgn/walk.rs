//! Takes tokens to the tree builder, in one alphabet. An error stops its line and keeps the text.

mod rescue;

use std::ops::Range;

use shakmaty::Role;
use shakmaty::san::San;

use super::builder::Builder;
use super::marker::marker_at;
use super::outline::is_move_one;
use super::read::{comment_text, report};
use super::repair::{Attempt, Movetext};
use super::tokens::{Kind, Token};
use crate::formats::Problem;
use crate::game::{Alphabet, Game, MoveError, MoveNumber, Pos, Spelling};

pub struct Walk<'a> {
    movetext: &'a Movetext<'a>,
    builder: Builder<'a>,
    alphabet: Alphabet,
    marker: Option<(&'static str, usize)>,
    problems: Vec<Problem>,
    /// The first loosely spelled move, and how many there are.
    loose: Option<(Range<usize>, usize)>,
    /// Where each open variation began.
    openings: Vec<usize>,
}

impl<'a> Walk<'a> {
    pub fn run(movetext: &'a Movetext<'a>, game: &Game, pos: &Pos, alphabet: Alphabet) -> Attempt {
        let builder = Builder::new(game.clone(), pos.clone(), &movetext.text[movetext.start..]);
        let (marker, problems, loose, openings) = Default::default();
        let mut walk = Walk { movetext, builder, alphabet, marker, problems, loose, openings };
        let mut index = 0;
        while index < movetext.tokens.len() {
            index = walk.step(index);
        }
        if let Some(&open) = walk.openings.first() {
            walk.warn(open, "this variation is never closed".to_owned());
        }
        if let Some((place, count)) = walk.loose.take() {
            let more = if count > 1 { format!(" (and {} more)", count - 1) } else { String::new() };
            let words = Vec::from_iter(movetext.text[place.clone()].split_whitespace());
            walk.warn(place.start, format!("{} is not standard notation{more}", words.join(" ")));
        }
        let (game, last, last_pos) = walk.builder.finish();
        Attempt { game, last, last_pos, marker: walk.marker, problems: walk.problems }
    }

    fn text(&self, token: Token) -> &'a str {
        &self.movetext.text[token.range()]
    }

    fn warn(&mut self, at: usize, message: String) {
        report(&mut self.problems, Problem::warning(at, message));
    }

    fn note_loose(&mut self, place: Range<usize>) {
        self.loose.get_or_insert((place, 0)).1 += 1;
    }

    /// Takes the token at `index`, and returns the index of the next one to take.
    fn step(&mut self, index: usize) -> usize {
        let token = self.movetext.tokens[index];
        let (at, text) = (token.range().start, self.text(token));
        match token.kind {
            Kind::Word => return self.word(index),
            Kind::Number if text == "1" && self.numbers_start_again(index) => {
                self.warn(at, "move 1 again: the game before it may lack its result".to_owned());
            }
            Kind::Number | Kind::Escape => {}
            Kind::Nag(nag) => self.builder.nag(nag),
            Kind::Comment => self.builder.comment(comment_text(text)),
            Kind::Remark => self.builder.comment(text),
            Kind::Open => return self.open(index),
            Kind::Close => {
                self.openings.pop();
                if !self.builder.close() {
                    self.warn(at, format!("a stray {text} was skipped"));
                }
            }
            Kind::Marker => self.marker(index),
        }
        index + 1
    }

    /// Whether White's move 1 opens a paragraph in the middle of the main line.
    fn numbers_start_again(&self, index: usize) -> bool {
        let (before, rest) = self.movetext.text.split_at(self.movetext.tokens[index].range().start);
        self.builder.depth() == 0
            && self.builder.line_has_moves()
            && MoveNumber::of(self.builder.position()).number > 1
            && (before.ends_with("\n\n") || before.ends_with("\n\r\n"))
            && is_move_one(rest.as_bytes(), 0)
    }

    fn marker(&mut self, index: usize) {
        let token = self.movetext.tokens[index];
        let (at, text) = (token.range().start, self.text(token));
        let marker = marker_at(text.as_bytes()).map_or("*", |(marker, _)| marker);
        let mut rest = self.movetext.tokens[index + 1..].iter();
        if self.builder.depth() > 0 && rest.any(|token| token.kind != Kind::Comment) {
            if marker != "*" {
                self.builder.comment(marker);
            }
            return self.warn(at, format!("the result {text} stands inside a variation"));
        }
        match self.marker.replace((marker, at)) {
            Some((earlier, _)) if earlier != marker => {
                self.warn(at, format!("a second result, {marker}, follows {earlier}"));
                if marker == "*" {
                    self.marker = Some((earlier, at));
                }
            }
            _ => {}
        }
    }

    fn open(&mut self, index: usize) -> usize {
        let tokens = self.movetext.tokens;
        let at = tokens[index].range().start;
        // Words or signs in brackets, with no move among them, are a remark: `(time)`, `(=)`.
        let is_prose = |token: &&Token| match token.kind {
            Kind::Word => !looks_like_move(self.text(**token)),
            kind => matches!(kind, Kind::Number | Kind::Nag(_) | Kind::Marker),
        };
        let close = index + 1 + tokens[index + 1..].iter().take_while(is_prose).count();
        if close > index + 1 && tokens.get(close).is_some_and(|token| token.kind == Kind::Close) {
            self.warn(at, "text in brackets was kept as a comment".to_owned());
            self.builder.comment(&self.movetext.text[at..tokens[close].range().end]);
            return close + 1;
        }
        if !self.builder.line_has_moves() {
            self.warn(at, "this variation comes before the move that it replaces".to_owned());
        }
        self.openings.push(at);
        self.builder.open();
        index + 1
    }

    fn word(&mut self, index: usize) -> usize {
        let token = self.movetext.tokens[index];
        let word = self.text(token);
        let is_exact = self.alphabet == Alphabet::ENGLISH
            && !word.starts_with('P')
            && !word.ends_with(char::is_lowercase);
        if is_exact && word.parse().is_ok_and(|san: San| self.builder.play_san(san)) {
            return index + 1;
        }
        let spelling = Spelling::parse(word, &self.alphabet);
        match spelling.ok_or(MoveError::Unreadable).and_then(|s| s.resolve(self.builder.position()))
        {
            Ok(play) => {
                let is_bishop = play.as_move().is_some_and(|m| m.role() == Role::Bishop);
                if spelling.is_some_and(|s| s.is_loose) || (is_bishop && word.starts_with('b')) {
                    self.note_loose(token.range());
                }
                self.builder.play(play);
                index + 1
            }
            Err(error) => self.rescue(index).unwrap_or_else(|| self.stop_line(index, &error)),
        }
    }

    fn number_before(&self, index: usize) -> Option<usize> {
        let token = self.movetext.tokens.get(index.checked_sub(1)?)?;
        (token.kind == Kind::Number).then(|| token.range().start)
    }

    /// Keeps the rest of the line, from the bad word at `index`, as a comment.
    fn stop_line(&mut self, index: usize, error: &MoveError) -> usize {
        let tokens = self.movetext.tokens;
        let in_variation = self.builder.depth() > 0;
        let final_marker = || {
            tokens
                .iter()
                .rev()
                .take_while(|t| t.kind != Kind::Word)
                .position(|t| t.kind == Kind::Marker)
        };
        let mut depth = 0_usize;
        let close = tokens[index..].iter().position(|token| {
            let closes_line = in_variation && depth == 0 && token.kind == Kind::Close;
            depth = (depth + usize::from(token.kind == Kind::Open))
                .saturating_sub(usize::from(token.kind == Kind::Close));
            closes_line
        });
        let end = close.map_or_else(
            || tokens.len() - final_marker().map_or(0, |back| back + 1),
            |len| index + len,
        );

        let (at, word) = (tokens[index].range().start, self.text(tokens[index]));
        let mut words = tokens[index..end].iter().filter(|token| token.kind == Kind::Word);
        // After a move number stands a move, or the end of an old score sheet.
        let is_numbered = self.number_before(index).is_some()
            && !["resign", "draw"].iter().any(|end| word.to_lowercase().starts_with(end));
        let is_remark = self.marker.is_some() && !in_variation && !looks_like_move(word)
            || !is_numbered
                && words.clone().any(|token| is_spelled_out(self.text(*token)))
                && words.all(|token| !looks_like_move(self.text(*token)));
        let shown: String = word.chars().take(24).collect();
        report(
            &mut self.problems,
            match is_remark {
                true => Problem::warning(
                    at,
                    format!("\"{shown}\" is no move; the text was kept as a comment"),
                ),
                false => Problem::error(
                    at,
                    format!("{} {shown} {error}", MoveNumber::of(self.builder.position())),
                ),
            },
        );
        let rest = &self.movetext.text
            [self.number_before(index).unwrap_or(at)..tokens[end - 1].range().end];
        // Clocks and arrows of the unread moves must not pass for those of the last good one.
        let rest = rest.replace(['\n', '\r'], " ").replace("[%", "[ %");
        self.builder.comment(&rest.replace('{', "(").replace('}', ")"));
        end
    }
}

/// Whether a word could be a move, or a slip for one, in any language.
fn looks_like_move(word: &str) -> bool {
    (word.contains(|c: char| c.is_ascii_digit()) && word.contains(|c: char| c.is_alphabetic()))
        || Spelling::parse(word, &Alphabet::ENGLISH).is_some()
}

fn is_spelled_out(word: &str) -> bool {
    word.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
}
