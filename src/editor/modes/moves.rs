//! Typing moves, into a game or as answers in training.

use crossterm::event::KeyCode;
use shakmaty::{CastlingMode, Move, Position};

use super::{Field, Next};
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::game::{Alphabet, Nag, NodeId, Play, Pos, read_move};

#[derive(Default)]
pub struct MoveEntry {
    pub field: Field,
}

/// `12...Nf6` as `Nf6`. Castling written with zeros has no number.
fn without_number(word: &str) -> &str {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_number = rest.starts_with(['.', '…']) || (rest.is_empty() && !word.starts_with('0'));
    if is_number { rest.trim_start_matches(['.', '…']) } else { word }
}

/// Only what tells moves apart, in lower case.
fn bare(spelling: &str) -> String {
    let letters = spelling.chars().filter(|c| !"x-=+#!?".contains(*c));
    letters.map(|c| if c == '0' { 'o' } else { c.to_ascii_lowercase() }).collect()
}

/// Helps one who copies a score sheet, after a new move.
fn advise(editor: &mut Editor) {
    let (game, node) = (editor.game(), editor.cursor.node);
    let main = game.parent(node).and_then(|parent| game.next(parent));
    let is_last = || game.line_end(NodeId::ROOT) == node && game.tags.result() == "*";
    let outcome = game.position(node).and_then(|pos| pos.outcome().known());
    if game.next(node).is_none()
        && main.is_some_and(|main| main != node && game.next(main).is_none())
    {
        let (promote, replace) = (editor.key_for("make-main"), editor.key_for("replace"));
        editor
            .say(format!("A variation. After Esc, {promote} promotes it; {replace} mends a move"));
    } else if let Some(result) = outcome.filter(|_| is_last()) {
        editor.say(format!("The game is over; typing {result} sets the result"));
    }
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

    fn complete(&mut self, editor: &Editor) -> Outcome {
        if let Some((_, san)) = self.completions(&editor.position()?).first() {
            self.field = Field::new(san);
        }
        Ok(())
    }

    /// Acts on a word of a score sheet: a move, its number, a glyph or the result.
    pub fn enter(editor: &mut Editor, word: &str) -> Outcome {
        let mut pos = editor.position()?;
        match (MoveEntry::read(word, &pos), Nag::parse(word)) {
            _ if without_number(word).is_empty() => Ok(()),
            (Ok((play, nag)), _) => editor.edit(|game, node| {
                let node = game.add_move(node, play, &mut pos);
                game.edit_notes(node, |notes| notes.judge(nag));
                node
            }),
            _ if ["1-0", "0-1", "1/2-1/2", "½-½"].contains(&word) => {
                editor.run(&format!("tag Result {word}"))
            }
            (_, Some(Nag(number))) if word != "N" && word != "RR" => {
                editor.run(&format!("nag {number}"))
            }
            (Err(why), _) => Err(why),
        }
    }

    pub(super) fn press(&mut self, editor: &mut Editor, key: Key) -> Outcome<Next> {
        let is_empty = self.field.is_empty();
        match key {
            Key::ESC | Key::INTERRUPT => return Ok(Next::Close),
            Key::ENTER | Key::Char(' ') => {
                let state = editor.file.state();
                MoveEntry::enter(editor, self.field.text().trim())?;
                self.field = Field::default();
                if editor.file.state() != state {
                    advise(editor);
                }
            }
            Key::TAB => self.complete(editor)?,
            Key::BACKSPACE if is_empty => editor.run("back")?,
            Key::Char(':') | Key::Ctrl(_) | Key::Held(..) | Key::Plain(_) if is_empty => {
                editor.press_bound(key)?;
                if editor.screen != Screen::Game {
                    return Ok(Next::Close);
                }
            }
            _ => drop(self.field.press(key)),
        }
        Ok(Next::Stay)
    }

    pub(super) fn press_in_training(&mut self, editor: &mut Editor, key: Key) -> Outcome<Next> {
        let has_ended = editor.study.training.as_ref().is_none_or(|t| t.drill.line_has_ended());
        match key {
            Key::ESC | Key::INTERRUPT => editor.stop_training(),
            Key::ENTER | Key::Char(' ') | Key::Plain(KeyCode::Right) if has_ended => {
                editor.next_training_line();
            }
            Key::Char('?') if has_ended => {}
            Key::Char(_) if has_ended => {
                editor.next_training_line();
                self.field.press(key);
            }
            Key::Char('?') if self.field.is_empty() => editor.reveal_move(),
            Key::ENTER | Key::Char(' ') => {
                let word = self.field.text();
                if !without_number(word.trim()).is_empty() {
                    editor.offer_move(MoveEntry::read(word.trim(), &editor.position()?)?.0)?;
                }
                self.field = Field::default();
            }
            Key::TAB => self.complete(editor)?,
            _ => drop(self.field.press(key)),
        }
        Ok(if editor.study.training.is_some() { Next::Stay } else { Next::Close })
    }
}
