//! A move that is being typed, into a game or as an answer in training.

use shakmaty::{CastlingMode, Move, Position};

use super::field::Field;
use crate::editor::notice::Outcome;
use crate::game::{Alphabet, MoveNumber, Nag, Play, Pos, read_move};

#[derive(Default)]
pub struct MoveEntry {
    pub field: Field,
    /// The field was refused at the last key, so what is typed next is another word.
    pub is_refused: bool,
    /// The move at which the typed numbers began to differ from the game's.
    pub miscounted_from: Option<MoveNumber>,
}

/// `12...Nf6` as `Nf6`. Castling written with zeros has no number.
pub fn without_number(word: &str) -> &str {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_number = rest.starts_with(['.', '…']) || (rest.is_empty() && !word.starts_with('0'));
    if is_number { rest.trim_start_matches(['.', '…']) } else { word }
}

/// Only what tells moves apart, in lower case.
fn bare(spelling: &str) -> String {
    let letters = spelling.chars().filter(|c| !"x-=+#!?".contains(*c));
    letters.map(|c| if c == '0' { 'o' } else { c.to_ascii_lowercase() }).collect()
}

impl MoveEntry {
    /// A typed move and its glyph: `Nf3!?`.
    pub fn read(word: &str, pos: &Pos) -> Outcome<(Play, Option<Nag>)> {
        let word = without_number(word);
        let spelling = word.trim_end_matches(['!', '?']);
        let play = read_move(spelling, pos, &Alphabet::ENGLISH)
            .map_err(|error| format!("{word} {error}"))?;
        match &word[spelling.len()..] {
            "" => Ok((play, None)),
            glyph => Ok((play, Some(Nag::parse(glyph).ok_or(format!("{glyph} is no glyph"))?))),
        }
    }

    /// Keeps `words` in the field, for more to be typed after them.
    pub fn refuse(&mut self, words: &[&str]) {
        (self.field, self.is_refused) = (Field::new(&words.join(" ")), true);
    }

    /// Compares the number that `word` begins with, if it does, with that of the move that is `due`.
    pub fn note_number(&mut self, word: &str, due: MoveNumber) {
        if let Some(typed) = MoveNumber::parse(&word[..word.len() - without_number(word).len()]) {
            let first = self.miscounted_from.unwrap_or(due);
            self.miscounted_from = (typed.number != due.number).then_some(first);
        }
    }

    /// The legal moves that what is typed could become, with their SAN.
    pub fn completions(&self, pos: &Pos) -> Vec<(Move, String)> {
        let text = self.field.text();
        let word = without_number(text.trim());
        let typed = bare(word);
        let fits = |(m, san): &(Move, String)| {
            let squares = m.to_uci(CastlingMode::Standard).to_string();
            let long = format!("{}{squares}", m.role().char());
            let is_same_piece = !word.starts_with('B') || san.starts_with('B');
            // One letter is the start of SAN; only a whole square says where a piece comes from.
            let is_long = (typed.len() > 1 && squares.starts_with(&typed))
                || (typed.len() > 2 && long.starts_with(&typed));
            is_same_piece && (bare(san).starts_with(&typed) || is_long)
        };
        let legal = pos.legal_moves().into_iter().filter(|_| !typed.is_empty());
        let mut moves: Vec<_> =
            legal.map(|m| (m, Play::Move(m).san(pos).to_string())).filter(fits).collect();
        moves.sort_by_key(|(m, san)| (!bare(san).starts_with(&typed), m.role(), san.clone()));
        moves
    }

    pub fn complete(&mut self, pos: &Pos) {
        if let Some((_, san)) = self.completions(pos).first() {
            self.field = Field::new(san);
        }
    }
}
