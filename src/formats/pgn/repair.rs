//! The careful way through movetext, and the choice of the language that it is written in.

use std::collections::HashSet;

use shakmaty::{Position, Role};

use super::MAX_VARIATION_DEPTH;
use super::tokens::{Kind, Token, tokenize};
use super::walk::Walk;
use crate::formats::{Level, Problem};
use crate::game::{Alphabet, Game, NodeId, Pos, Rules, Spelling, Start};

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
        let is_letter = |c: char| c.is_alphabetic() && !matches!(c, 'a'..='h' | 'x');
        let is_piece_move = |word: &&str| {
            (word.contains(char::is_uppercase) || word.starts_with(is_letter))
                && !word.starts_with("O-")
                && !word.starts_with("o-")
        };
        let mut piece_moves = self.words().filter(|(_, word)| is_piece_move(word));
        // Dutch `Pe4` is a knight's move, and may be legal for a pawn as well.
        let may_be_dutch = || self.words().any(|(_, word)| word.starts_with(['L', 'T', 'D']));
        if english.first_error().is_none() && !may_be_dutch() {
            return english;
        }
        let words: HashSet<&str> = self.words().map(|(_, word)| word).collect();
        let unreadable = |a| words.iter().filter(|w| Spelling::parse(w, &a).is_none()).count();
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
