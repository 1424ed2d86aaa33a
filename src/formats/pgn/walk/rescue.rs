//! Second readings of a word that is no legal move. Each needs evidence that a wrong move would
//! not give, such as a move number that agrees, and returns the index of the next token.

use super::{Walk, looks_like_move};
use crate::formats::pgn::tokens::Kind;
use crate::game::{MoveNumber, Play, Pos, Spelling, read_move};

/// `O - O - O` has the most parts.
const MAX_PARTS: usize = 5;
/// Two moves in long algebraic, with figurines and signs.
const MAX_PAIR_BYTES: usize = 32;
/// How many half-moves late a variation may stand.
const MAX_DELAY: usize = 8;

impl Walk<'_> {
    pub(super) fn rescue(&mut self, index: usize) -> Option<usize> {
        let readings = [
            Walk::continuation,
            Walk::late_variation,
            Walk::move_in_parts,
            Walk::two_moves,
            Walk::separator,
            Walk::double_forfeit,
            Walk::prose,
        ];
        readings.into_iter().find_map(|reading| reading(self, index))
    }

    fn word_at(&self, index: usize) -> Option<&str> {
        let token = self.movetext.tokens.get(index).filter(|token| token.kind == Kind::Word)?;
        Some(&self.movetext.text[token.range()])
    }

    /// The number that stands before the word at `index`, and its place.
    fn written_number(&self, index: usize) -> Option<(MoveNumber, usize)> {
        let (at, word) = (self.number_before(index)?, self.movetext.tokens.get(index)?.range());
        let written: String = self.movetext.text[at..word.start].split_whitespace().collect();
        Some((MoveNumber::parse(&written)?, at))
    }

    /// The word at `index`, if it is legal in `pos` and has that position's number.
    fn numbered_move(&self, index: usize, pos: &Pos) -> Option<(Play, usize)> {
        let (_, at) = self.written_number(index).filter(|(n, _)| *n == MoveNumber::of(pos))?;
        Some((read_move(self.word_at(index)?, pos, &self.alphabet).ok()?, at))
    }

    /// `1. e4 (1... c5)`: some writers bracket the move that would follow, not an alternative.
    fn continuation(&mut self, index: usize) -> Option<usize> {
        let repeated = self.builder.replaced_move()?;
        let mut pos = self.builder.position().clone();
        repeated.apply(&mut pos);
        let (play, at) = self.numbered_move(index, &pos)?;
        let message = "this variation continues the line, so it repeats the move before it";
        self.warn(at, message.to_owned());
        self.builder.play(repeated);
        self.builder.play(play);
        Some(index + 1)
    }

    /// `1. e4 e5 (1. d4)`: the variation waits for the end of the pair of moves.
    fn late_variation(&mut self, index: usize) -> Option<usize> {
        let (number, _) = self.written_number(index)?;
        let (node, pos) = self.builder.earlier_branch(number, MAX_DELAY)?;
        let (play, at) = self.numbered_move(index, &pos)?;
        self.warn(at, "this variation was moved back to the move that it replaces".to_owned());
        self.builder.branch_at(node, pos);
        self.builder.play(play);
        Some(index + 1)
    }

    /// `e2 - e4`, `♘ f3`, or `O-O` wrapped at its dash.
    fn move_in_parts(&mut self, index: usize) -> Option<usize> {
        let parts = Vec::from_iter((index..index + MAX_PARTS).map_while(|at| self.word_at(at)));
        // `Nf3 e5` may be a wrong move and its answer.
        let is_fragment = |part: &&str| Spelling::parse(part, &self.alphabet).is_none();
        let (len, play) = (2..=parts.len()).rev().find_map(|len| {
            let word = parts[..len].iter().any(is_fragment).then(|| parts[..len].concat())?;
            Some((len, read_move(&word, self.builder.position(), &self.alphabet).ok()?))
        })?;
        let tokens = self.movetext.tokens;
        self.note_loose(tokens[index].range().start..tokens[index + len - 1].range().end);
        self.builder.play(play);
        Some(index + len)
    }

    /// `Nf3Nc6`: the space between two moves is lost.
    fn two_moves(&mut self, index: usize) -> Option<usize> {
        let word = self.word_at(index).filter(|word| word.len() <= MAX_PAIR_BYTES)?;
        let pos = self.builder.position();
        // `e4e5` may be one wrong move, unless the next number says that two were made.
        let next_number = self.written_number(index + 2).map(|(number, _)| number);
        if Spelling::parse(word, &self.alphabet).is_some()
            && next_number != Some(MoveNumber::of(pos).plus(2))
        {
            return None;
        }
        let starts = word.match_indices(|c: char| c != 'x' && (c.is_alphabetic() || !c.is_ascii()));
        let mut pairs = starts.filter_map(|(at, _)| {
            let first = read_move(&word[..at], pos, &self.alphabet).ok()?;
            let mut next = pos.clone();
            first.apply(&mut next);
            Some([first, read_move(&word[at..], &next, &self.alphabet).ok()?])
        });
        let pair = pairs.next().filter(|_| pairs.next().is_none())?;
        self.note_loose(self.movetext.tokens[index].range());
        pair.into_iter().for_each(|play| self.builder.play(play));
        Some(index + 1)
    }

    /// `1. e4 - e5`, or the rule of a table.
    fn separator(&mut self, index: usize) -> Option<usize> {
        self.word_at(index).filter(|word| matches!(*word, "-" | "–" | "|"))?;
        self.note_loose(self.movetext.tokens[index].range());
        Some(index + 1)
    }

    /// A final `0-0` that cannot be castling.
    fn double_forfeit(&mut self, index: usize) -> Option<usize> {
        let tokens = self.movetext.tokens;
        let is_result = self.word_at(index) == Some("0-0")
            && self.marker.is_none()
            && self.builder.depth() == 0
            && self.number_before(index).is_none()
            && tokens[index + 1..].iter().all(|token| token.kind == Kind::Comment);
        is_result.then(|| {
            self.marker = Some(("0-0", tokens[index].range().start));
            index + 1
        })
    }

    /// Words without braces, after which the moves go on with the right number.
    fn prose(&mut self, index: usize) -> Option<usize> {
        let tokens = self.movetext.tokens;
        let len = tokens[index..].iter().position(|token| match token.kind {
            Kind::Word => looks_like_move(self.text(*token)),
            kind => !matches!(kind, Kind::Number | Kind::Nag(_)),
        })?;
        if len == 0 || self.number_before(index).is_some() {
            return None;
        }
        let (_, end) = self.numbered_move(index + len, self.builder.position())?;
        let at = tokens[index].range().start;
        self.warn(at, "text outside braces was kept as a comment".to_owned());
        self.builder.comment(&self.movetext.text[at..end]);
        Some(index + len)
    }
}
