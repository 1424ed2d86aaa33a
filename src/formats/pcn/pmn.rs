//! PMN, the move notation of PCN: `e2-e4`, `e4+d5`, `e1~g1`, `e7-e8=Q`, `P*e5`, `...`.

use shakmaty::{Color, Move, Position, Role, Square};

use super::feen::Token;
use crate::game::{Play, Pos};

const PASS: &str = "...";

/// A move of any game. A part that the form lacks is empty.
struct Pmn<'a> {
    /// The piece that is dropped or placed.
    piece: Option<char>,
    from: &'a str,
    operator: char,
    to: &'a str,
    becomes: Option<char>,
}

impl Pmn<'_> {
    fn parse(text: &str) -> Option<Pmn<'_>> {
        let (mut piece, mut from) = (None, "");
        let (operator, rest) = if let Some(at) = text.find(['*', '.']) {
            if at > 0 {
                piece =
                    Some(Token::strip(&text[..at]).filter(|(_, rest)| rest.is_empty())?.0.letter);
            }
            (char::from(text.as_bytes()[at]), &text[at + 1..])
        } else if let Some(rest) = text.strip_prefix('+') {
            ('+', rest)
        } else {
            let rest;
            (from, rest) = strip_square(text)?;
            match rest.chars().next()? {
                // A piece changes where it stands.
                '=' => ('=', text),
                operator @ ('-' | '+' | '~') => (operator, &rest[1..]),
                _ => return None,
            }
        };
        let (to, rest) = strip_square(rest)?;
        let (becomes, rest) = strip_suffix('=', rest)?;
        let (_captured, rest) = strip_suffix('/', rest)?;
        rest.is_empty().then_some(Pmn { piece, from, operator, to, becomes })
    }
}

/// A square of any board: letters, then a number, then capitals, and so on by turns.
fn strip_square(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
    let class = |b: &u8| u8::from(b.is_ascii_digit()) + 2 * u8::from(b.is_ascii_uppercase());
    let parts = text.as_bytes()[..end].chunk_by(|a, b| class(a) == class(b));
    let is_square = (parts.zip((0..3).cycle()))
        .all(|(part, expected)| class(&part[0]) == expected && part[0] != b'0');
    (end > 0 && is_square).then(|| text.split_at(end))
}

fn strip_suffix(sign: char, text: &str) -> Option<(Option<char>, &str)> {
    let Some(rest) = text.strip_prefix(sign) else { return Some((None, text)) };
    Token::strip(rest).map(|(token, rest)| (Some(token.letter), rest))
}

/// Whether `text` is a move of any game. The error completes "... is not".
pub fn check_syntax(text: &str) -> Result<(), String> {
    let is_valid = text == PASS || Pmn::parse(text).is_some();
    is_valid.then_some(()).ok_or_else(|| "PMN, such as e2-e4, e4+d5 or e7-e8=Q".to_owned())
}

/// Finds the legal move by its squares and promotion. The operator only breaks a tie.
pub fn read(text: &str, pos: &Pos) -> Option<Play> {
    if text == PASS {
        return Some(Play::Null).filter(|pass| pass.is_legal(pos));
    }
    let pmn = Pmn::parse(text)?;
    let to: Square = pmn.to.parse().ok()?;
    let from: Option<Square> = match pmn.operator {
        '*' | '.' => None,
        _ => Some(pmn.from.parse().ok()?),
    };
    let is_role = |letter: char, role| Role::from_char(letter) == Some(role);
    let mut moves = pos.legal_moves();
    moves.retain(|m| {
        m.from() == from
            && (m.to() == to || m.castling_side().is_some_and(|s| s.king_to(pos.turn()) == to))
            && pmn.piece.is_none_or(|letter| is_role(letter, m.role()))
            && pmn.becomes.map_or(!m.is_promotion(), |letter| {
                is_role(letter, m.promotion().unwrap_or(m.role()))
            })
    });
    if from.is_none() && moves.len() > 1 {
        return None;
    }
    let misfit =
        |m: &Move| (m.is_castle() != (pmn.operator == '~'), destination(*m, pos.turn()) != to);
    moves.into_iter().min_by_key(misfit).map(Play::Move)
}

/// The side that a drop's letter names. Its square alone would fit either side.
pub fn dropper(text: &str) -> Option<Color> {
    Some(Color::from_white(Pmn::parse(text)?.piece?.is_ascii_uppercase()))
}

pub fn write(play: Play, side: Color) -> String {
    let Play::Move(m) = play else { return PASS.to_owned() };
    let to = destination(m, side);
    let Some(from) = m.from() else { return format!("{}*{to}", m.role().of(side).char()) };
    let operator = match m {
        Move::Castle { .. } | Move::EnPassant { .. } => '~',
        _ if m.is_capture() => '+',
        _ => '-',
    };
    match m.promotion() {
        Some(role) => format!("{from}{operator}{to}={}", role.of(side).char()),
        None => format!("{from}{operator}{to}"),
    }
}

/// PMN needs two squares, so a Chess960 king that castles without moving names its rook's.
fn destination(m: Move, side: Color) -> Square {
    let king_to = m.castling_side().map(|wing| wing.king_to(side));
    king_to.filter(|to| Some(*to) != m.from()).unwrap_or(m.to())
}
