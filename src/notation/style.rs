//! Moves, glyphs and results as they are shown. Files always get English SAN.

use std::time::Duration;

use shakmaty::san::SanPlus;

use crate::game::{
    Alphabet, EXTRA_RESULTS, Eval, Game, MoveNumber, Nag, NodeId, Tags, format_clock,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub alphabet: Alphabet,
    pub ascii: bool,
    /// Whether the font has the glyphs that most terminal fonts lack.
    pub rare_glyphs: bool,
}

impl Notation {
    /// As in a file.
    pub const STANDARD: Notation =
        Notation { alphabet: Alphabet::ENGLISH, ascii: true, rare_glyphs: false };

    pub fn glyph(self, nag: Nag) -> String {
        if nag == Nag::DIAGRAM {
            return Sign::Diagram.text(self).to_owned();
        }
        let glyph = nag.glyph(self.ascii);
        let stand_ins = [("⩲", "+="), ("⩱", "=+"), ("⟳", "↻")];
        let stand_in = stand_ins.iter().find(|(rare, _)| *rare == glyph && !self.rare_glyphs);
        stand_in.map_or(glyph, |(_, common)| (*common).to_owned())
    }

    pub fn san(self, san: SanPlus) -> String {
        let local = self.alphabet.translate(&san.to_string());
        if self.ascii && !local.is_ascii() { san.to_string() } else { local }
    }

    /// `fine`, or `plain` where only ASCII may be drawn.
    pub fn sign(self, fine: &'static str, plain: &'static str) -> &'static str {
        if self.ascii { plain } else { fine }
    }

    pub fn number(self, number: MoveNumber) -> String {
        format!("{}{}", number.number, number.side.fold_wb(".", self.sign("…", "...")))
    }

    /// `Nf6!?`
    pub fn judged(self, game: &Game, node: NodeId) -> String {
        let glyphs = game.notes(node).nags.iter().filter(|nag| nag.judges_move());
        self.san(game.san(node)) + &glyphs.map(|nag| self.glyph(*nag)).collect::<String>()
    }

    /// `12… Nf6!?`
    pub fn label(self, game: &Game, node: NodeId) -> String {
        match node {
            NodeId::ROOT => "start".to_owned(),
            _ => format!("{} {}", self.number(game.number(node)), self.judged(game, node)),
        }
    }

    /// `12… Nf6 13. c4`, for moves of which the first has the number `first`.
    pub fn line(self, first: MoveNumber, moves: impl Iterator<Item = SanPlus>) -> String {
        let words = moves.zip(0..).map(|(san, ply)| match first.plus(ply) {
            number if ply == 0 || number.side.is_white() => {
                format!("{} {}", self.number(number), self.san(san))
            }
            _ => self.san(san),
        });
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn result(self, tags: &Tags) -> String {
        let result = full_result(tags);
        if self.ascii { result.to_owned() } else { result.replace("1/2", "½").replace('-', "–") }
    }
}

/// What stands after a move in the pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Arrows,
    Marks,
    Transposition,
    DrawOffer,
    Diagram,
    Fold,
}

impl Sign {
    pub const ALL: [Sign; 6] = [
        Sign::Arrows,
        Sign::Marks,
        Sign::Transposition,
        Sign::DrawOffer,
        Sign::Diagram,
        Sign::Fold,
    ];

    pub fn text(self, notation: Notation) -> &'static str {
        match self {
            Sign::Arrows => notation.sign("↗", "(>)"),
            Sign::Marks => notation.sign("■", "(o)"),
            Sign::Transposition => notation.sign("↪", "<>"),
            Sign::DrawOffer => "(=)",
            Sign::Diagram => notation.sign("▦", "[#]"),
            Sign::Fold => "▸",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Sign::Arrows => "the move has arrows",
            Sign::Marks => "it has marked squares",
            Sign::Transposition => "its position occurs elsewhere",
            Sign::DrawOffer => "a draw offer",
            Sign::Diagram => "a diagram is printed here",
            Sign::Fold => "a folded variation",
        }
    }
}

/// The result, also if it is one that PGN lacks.
pub fn full_result(tags: &Tags) -> &str {
    let extra = tags.get("OriginalResult").filter(|result| EXTRA_RESULTS.contains(result));
    extra.filter(|_| tags.result() == "*").unwrap_or(tags.result())
}

/// `+0.35` or `#-3`.
pub fn score(eval: Eval) -> String {
    if matches!(eval, Eval::Centipawns(1..)) { format!("+{eval}") } else { eval.to_string() }
}

/// `1:02:03`, or `2:03` below an hour. Tenths are shown only below ten seconds.
pub fn clock(time: Duration) -> String {
    let step = if time.as_secs() < 10 { 100 } else { 1000 };
    let full = format_clock(Duration::from_millis((time.as_millis() / step * step) as u64));
    full.strip_prefix("0:0").or(full.strip_prefix("0:")).unwrap_or(&full).to_owned()
}

/// `0.4s`, `12s`, `1:05`, `14m` or `2h`, for a narrow column.
pub fn brief_time(time: Duration) -> String {
    match time.as_secs() {
        0 if time.as_millis() >= 100 => format!("0.{}s", time.as_millis() / 100),
        seconds @ ..60 => format!("{seconds}s"),
        60..600 => clock(time),
        seconds @ ..60_000 => format!("{}m", seconds / 60),
        seconds => format!("{}h", seconds / 3600),
    }
}
