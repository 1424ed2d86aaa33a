//! What the common comment commands mean: clocks and evaluations.

use std::fmt;
use std::time::Duration;

use super::engine_note::EngineNote;
use super::{Comment, Game, LineBreaks, NodeId};

const AT_DEPTH: &str = " at depth ";

/// An engine's judgement, always from White's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eval {
    Centipawns(i32),
    /// Mate in this many moves; negative when Black gives it.
    Mate(i32),
}

impl Eval {
    /// What `[%evp]` holds for a position that was not evaluated.
    pub const CHESSBASE_NONE: i32 = 32_767;

    /// Reads Lichess's `0.35` and `#-3`, ChessBase's `35,20` (centipawns, depth), Chess
    /// Forge's `-#3`, and `-M3`.
    pub fn parse(text: &str) -> Option<Eval> {
        let (score, depth) = text.split_once(',').unwrap_or((text, ""));
        let score = score.trim();
        if let Some((sign @ ("" | "+" | "-"), moves)) = score.split_once(['#', 'M']) {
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

fn is_score(paragraph: &str) -> bool {
    let parts = paragraph.split_once(AT_DEPTH);
    parts.is_some_and(|(score, depth)| Eval::parse(score).is_some() && depth.parse::<u32>().is_ok())
}

impl Comment {
    /// The time left after the move.
    pub fn clock(&self) -> Option<Duration> {
        self.arguments("clk").find_map(parse_clock)
    }

    pub fn set_clock(&mut self, time: Option<Duration>) {
        self.set_command("clk", time.map(format_clock).as_deref());
    }

    /// The time spent on the move.
    pub fn elapsed(&self) -> Option<Duration> {
        // chess.com counts tenths of a second.
        let tenths = |text: &str| Some(Duration::from_millis(100) * text.parse().ok()?);
        let own = self.arguments("emt").find_map(parse_clock);
        own.or_else(|| self.arguments("timestamp").find_map(tenths))
            .or_else(|| self.engine_notes().find_map(EngineNote::elapsed))
    }

    /// Sets `[%emt]`, which goes before any other spelling, or with `None` removes them all.
    pub fn set_elapsed(&mut self, time: Option<Duration>) {
        self.set_command("emt", time.map(format_clock).as_deref());
        if time.is_none() {
            self.set_command("timestamp", None);
            self.edit_engine_notes(|note| note.time = "");
        }
    }

    /// Sets `[%eval]`, which goes before an engine match's score, or with `None` removes both.
    pub fn set_eval(&mut self, eval: Option<Eval>) {
        self.set_command("eval", eval.map(|eval| eval.to_string()).as_deref());
        if eval.is_none() {
            self.edit_engine_notes(|note| note.score = "");
        }
    }

    /// Adds a paragraph such as `+0.85 at depth 22`, which every program shows.
    pub fn add_score_in_words(&mut self, eval: Eval, depth: u32) {
        let plus = if matches!(eval, Eval::Centipawns(1..)) { "+" } else { "" };
        self.push_text(&format!("{plus}{eval}{AT_DEPTH}{depth}"), LineBreaks::AreSpaces);
    }

    pub fn ends_in_score(&self) -> bool {
        self.paragraphs().last().is_some_and(|last| is_score(last))
    }

    /// Says whether there was such a paragraph.
    pub fn remove_score_in_words(&mut self) -> bool {
        let before = self.paragraphs().len();
        self.edit_paragraphs(|text| if is_score(text) { String::new() } else { text.to_owned() });
        self.paragraphs().len() < before
    }

    fn edit_engine_notes(&mut self, edit: fn(&mut EngineNote)) {
        self.edit_paragraphs(|paragraph| {
            let Some(mut note) = EngineNote::parse(paragraph) else { return paragraph.to_owned() };
            edit(&mut note);
            note.text()
        });
    }

    /// What `[%eval]` says. [`Game::eval`] knows the comments of engine matches too.
    pub fn eval(&self) -> Option<Eval> {
        self.arguments("eval").find_map(Eval::parse)
    }

    fn engine_notes(&self) -> impl Iterator<Item = EngineNote<'_>> {
        self.paragraphs().iter().filter_map(|paragraph| EngineNote::parse(paragraph))
    }
}

impl Game {
    /// The evaluation in the comment after `node`.
    pub fn eval(&self, node: NodeId) -> Option<Eval> {
        let comment = &self.notes_if_any(node)?.after;
        let mover = self.number(node).side;
        comment.eval().or_else(|| comment.engine_notes().find_map(|note| note.eval(mover)))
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
