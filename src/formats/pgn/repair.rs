//! The careful way through movetext: loose spellings, other languages, and errors that stop
//! one line and keep its text.

use shakmaty::san::San;
use shakmaty::{Position, Role};

use super::MAX_VARIATION_DEPTH;
use super::builder::Builder;
use super::marker::marker_at;
use super::read::{comment_text, report};
use super::tokens::{Kind, Token, tokenize};
use crate::formats::{Level, Problem};
use crate::game::{Alphabet, Game, MoveError, MoveNumber, NodeId, Pos, Rules, Spelling, Start};

/// Movetext as read with one alphabet.
pub struct Attempt {
    pub game: Game,
    pub last: NodeId,
    pub last_pos: Pos,
    /// The result that ends the moves, and its place.
    pub marker: Option<(&'static str, usize)>,
    pub problems: Vec<Problem>,
}

impl Attempt {
    fn first_error(&self) -> Option<usize> {
        self.problems.iter().position(|problem| problem.level == Level::Error)
    }
}

pub struct Movetext<'a> {
    /// The whole game's text, which the tokens point into.
    pub text: &'a str,
    pub start: usize,
    pub tokens: &'a [Token],
}

/// Reads bare movetext that starts from `pos`, as a game of its own.
pub fn read_line_from(text: &str, pos: &Pos, rules: Rules) -> Result<Game, String> {
    if text.len() > super::MAX_GAME_BYTES {
        return Err("it is too long for one game".to_owned());
    }
    let tokens = tokenize(text, 0, &mut Vec::new());
    let movetext = Movetext { text, start: 0, tokens: &tokens };
    let game = Game::starting_from(Start::from_position(pos.clone(), rules));
    let mut attempt = movetext.build(&game, pos);
    match attempt.first_error() {
        Some(error) => Err(attempt.problems.swap_remove(error).message),
        None if attempt.last == NodeId::ROOT => Err("there is no move in it".to_owned()),
        None => Ok(attempt.game),
    }
}

impl Movetext<'_> {
    /// Where variations first nest deeper than we read.
    pub fn too_deep(&self) -> Option<usize> {
        let mut depth = 0_usize;
        let deepest = self.tokens.iter().find(|token| {
            depth = (depth + usize::from(token.kind == Kind::Open))
                .saturating_sub(usize::from(token.kind == Kind::Close));
            depth > MAX_VARIATION_DEPTH
        });
        deepest.map(|token| token.range().start)
    }

    fn words(&self) -> impl Iterator<Item = (usize, &str)> {
        let words = self.tokens.iter().filter(|token| token.kind == Kind::Word);
        words.map(|token| (token.range().start, &self.text[token.range()]))
    }

    /// Adds the moves to a copy of `game`, in English or else in the language that fits best.
    pub fn build(&self, game: &Game, pos: &Pos) -> Attempt {
        let attempt = |alphabet| Walk::run(self, game, pos, alphabet);
        let mut english = attempt(Alphabet::ENGLISH);
        let unreadable =
            |a: Alphabet| self.words().filter(|(_, w)| Spelling::parse(w, &a).is_none()).count();
        let is_piece_move =
            |word: &&str| word.contains(char::is_uppercase) && !word.starts_with("O-");
        let mut piece_moves = self.words().filter(|(_, word)| is_piece_move(word));
        // Dutch `Pe4` is a knight's move, and may be legal for a pawn as well.
        let may_be_dutch = || self.words().any(|(_, word)| word.starts_with(['L', 'T', 'D']));
        if english.first_error().is_none() && !may_be_dutch() {
            return english;
        }
        let foreign_words = unreadable(Alphabet::ENGLISH);
        let Some((first_piece, _)) = piece_moves.next() else { return english };
        // One wrong English move is often legal in some language; that is no evidence.
        let may_be_lookalike =
            piece_moves.nth(1).is_some() || pos.board().by_role(Role::Rook).is_empty();

        let mut best: Option<(Alphabet, Attempt)> = None;
        let mut rival = None;
        for alphabet in Alphabet::FOREIGN {
            let left = unreadable(alphabet);
            if left >= foreign_words && !(left == 0 && may_be_lookalike) {
                continue;
            }
            let other = attempt(alphabet);
            if left == foreign_words && other.first_error().is_some() {
                continue;
            }
            let leader = best.as_ref().map_or(&english, |(_, attempt)| attempt);
            if other.game.node_capacity() > leader.game.node_capacity() {
                (best, rival) = (Some((alphabet, other)), None);
            } else if best.is_some() && other.first_error().is_none() && other.game != leader.game {
                rival = Some(alphabet);
            }
        }
        let Some((alphabet, mut foreign)) = best else { return english };
        let language = alphabet.languages[0];
        if let Some(rival) = rival {
            let message = format!(
                "the piece letters may be {language} or {}, and these give different games",
                rival.languages[0]
            );
            english.problems.retain(|problem| problem.level == Level::Warning);
            english.problems.push(Problem::error(first_piece, message));
            return english;
        }
        foreign.problems.push(Problem::warning(
            first_piece,
            format!("the piece letters were read as {language}"),
        ));
        foreign
    }
}

struct Walk<'a> {
    movetext: &'a Movetext<'a>,
    builder: Builder<'a>,
    alphabet: Alphabet,
    marker: Option<(&'static str, usize)>,
    problems: Vec<Problem>,
    /// The first loosely spelled move, and how many there are.
    loose: Option<(Token, usize)>,
    /// Where each open variation began.
    openings: Vec<usize>,
}

impl<'a> Walk<'a> {
    fn run(movetext: &'a Movetext<'a>, game: &Game, pos: &Pos, alphabet: Alphabet) -> Attempt {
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
        if let Some((token, count)) = walk.loose {
            let more = if count > 1 { format!(" (and {} more)", count - 1) } else { String::new() };
            walk.warn(
                token.range().start,
                format!("{} is not standard notation{more}", walk.text(token)),
            );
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

    /// Takes the token at `index`, and returns the index of the next one to take.
    fn step(&mut self, index: usize) -> usize {
        let token = self.movetext.tokens[index];
        let (at, text) = (token.range().start, self.text(token));
        match token.kind {
            Kind::Word => return self.word(index),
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
        let play = spelling.ok_or(MoveError::Unreadable).and_then(|spelling| {
            spelling
                .resolve(self.builder.position())
                .or_else(|error| self.continuation(index, spelling).ok_or(error))
        });
        match play {
            Ok(play) => {
                let is_bishop = play.as_move().is_some_and(|m| m.role() == Role::Bishop);
                if spelling.is_some_and(|s| s.is_loose) || (is_bishop && word.starts_with('b')) {
                    self.loose.get_or_insert((token, 0)).1 += 1;
                }
                self.builder.play(play);
                index + 1
            }
            Err(error) => self.stop_line(index, &error),
        }
    }

    /// Some writers bracket the move that would follow, not an alternative. If its number says
    /// so too, the variation repeats the move before it.
    fn continuation(&mut self, index: usize, spelling: Spelling) -> Option<crate::game::Play> {
        let repeated = self.builder.replaced_move()?;
        let mut pos = self.builder.position().clone();
        repeated.apply(&mut pos);
        let (number, word) =
            (self.number_before(index)?, self.movetext.tokens[index].range().start);
        let written: String = self.movetext.text[number..word].split_whitespace().collect();
        let play = spelling
            .resolve(&pos)
            .ok()
            .filter(|_| MoveNumber::parse(&written) == Some(MoveNumber::of(&pos)))?;
        self.warn(
            number,
            "this variation continues the line, so it repeats the move before it".to_owned(),
        );
        self.builder.play(repeated);
        Some(play)
    }

    fn number_before(&self, index: usize) -> Option<usize> {
        let token = self.movetext.tokens[index.checked_sub(1)?];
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
                && word.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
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
    word.contains(|c: char| c.is_ascii_digit())
        || Spelling::parse(word, &Alphabet::ENGLISH).is_some()
}
