//! What the common comment commands mean: clocks, evaluations, arrows and marked squares.

use std::fmt;
use std::time::Duration;

use shakmaty::Square;

use super::Comment;

/// An engine's judgement, always from White's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eval {
    Centipawns(i32),
    /// Mate in this many moves; negative when Black gives it.
    Mate(i32),
}

impl Eval {
    /// Reads Lichess's `0.35` and `#-3`, ChessBase's `35,20` (centipawns, depth), and
    /// Chess Forge's `-#3`.
    pub fn parse(text: &str) -> Option<Eval> {
        let (score, depth) = text.split_once(',').unwrap_or((text, ""));
        let score = score.trim();
        if let Some((sign @ ("" | "+" | "-"), moves)) = score.split_once('#') {
            format!("{sign}{moves}").parse().ok().map(Eval::Mate)
        } else if depth.is_empty() || score.contains('.') {
            let pawns = score.parse::<f64>().ok().filter(|pawns| pawns.is_finite())?;
            Some(Eval::Centipawns((pawns.clamp(-999.0, 999.0) * 100.0).round() as i32))
        } else {
            score.parse().ok().map(Eval::from_chessbase)
        }
    }

    /// ChessBase counts a mate's moves down from 30000 in `[%evp]`, and its half-moves down
    /// from 32767 in `[%eval]`.
    pub fn from_chessbase(score: i32) -> Eval {
        let moves = match score.unsigned_abs() {
            size @ 29_000..=30_000 => 30_000 - size,
            size @ 30_001.. => 32_767_u32.saturating_sub(size).div_ceil(2),
            _ => return Eval::Centipawns(score),
        };
        Eval::Mate(score.signum() * moves as i32)
    }
}

/// The argument of `[%eval]`.
impl fmt::Display for Eval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Eval::Centipawns(cp) => write!(f, "{:.2}", f64::from(*cp) / 100.0),
            Eval::Mate(moves) => write!(f, "#{moves}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Green,
    Red,
    Blue,
    Yellow,
}

impl Ink {
    pub const NAMED: [(Ink, &str); 4] =
        [(Ink::Green, "green"), (Ink::Red, "red"), (Ink::Blue, "blue"), (Ink::Yellow, "yellow")];

    /// A colour by its name or the start of it.
    pub fn from_name(name: &str) -> Option<Ink> {
        let name = name.to_ascii_lowercase();
        Ink::NAMED.iter().find(|(_, full)| full.starts_with(&name)).map(|(ink, _)| *ink)
    }

    fn letter(self) -> char {
        ['G', 'R', 'B', 'Y'][self as usize]
    }
}

/// An arrow, or a marked square when `from` is `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub from: Square,
    pub to: Square,
    pub ink: Ink,
}

impl Shape {
    /// Reads `e2e4` or `e4`.
    pub fn parse(squares: &str, ink: Ink) -> Option<Shape> {
        let from = squares.get(..2)?.parse().ok()?;
        let to = if squares.len() == 2 { from } else { squares.get(2..)?.parse().ok()? };
        Some(Shape { from, to, ink })
    }

    fn from_item(item: &str) -> Option<Shape> {
        let (colour, squares) = item.trim().split_at_checked(1)?;
        Shape::parse(squares, Ink::from_name(colour).unwrap_or(Ink::Green))
    }
}

impl Comment {
    /// The time left after the move.
    pub fn clock(&self) -> Option<Duration> {
        self.arguments("clk").find_map(parse_clock)
    }

    /// The time spent on the move.
    pub fn elapsed(&self) -> Option<Duration> {
        self.arguments("emt").find_map(parse_clock)
    }

    pub fn eval(&self) -> Option<Eval> {
        self.arguments("eval").find_map(Eval::parse)
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let lists = self.arguments("csl").chain(self.arguments("cal"));
        lists.flat_map(|list| list.split(',')).filter_map(Shape::from_item).collect()
    }

    /// Adds the shape, recolours it, or removes it if it is there in this colour.
    pub fn toggle_shape(&mut self, shape: Shape) {
        let Shape { from, to, ink } = shape;
        let (name, item) = if from == to {
            ("csl", format!("{}{to}", ink.letter()))
        } else {
            ("cal", format!("{}{from}{to}", ink.letter()))
        };
        let lists = self.arguments(name).flat_map(|list| list.split(','));
        let mut items: Vec<&str> = lists.map(str::trim).filter(|item| !item.is_empty()).collect();
        let was_there = items.contains(&item.as_str());
        items.retain(|old| old.get(1..) != item.get(1..));
        if !was_there {
            items.push(&item);
        }
        let list = items.join(",");
        self.set_command(name, (!list.is_empty()).then_some(&list));
    }
}

/// Reads `1:02:03.4`, `2:03` or a number of seconds.
pub fn parse_clock(text: &str) -> Option<Duration> {
    let mut seconds = 0.0;
    for part in text.splitn(3, ':') {
        seconds = seconds * 60.0 + part.trim().parse::<f64>().ok().filter(|n| *n >= 0.0)?;
    }
    (seconds < 1e12).then(|| Duration::from_millis((seconds * 1000.0).round() as u64))
}

/// `H:MM:SS`, with as many decimals as the milliseconds need.
pub fn format_clock(time: Duration) -> String {
    let seconds = time.as_secs();
    let fraction = format!(".{:03}", time.subsec_millis());
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
