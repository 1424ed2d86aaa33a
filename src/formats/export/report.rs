//! What an export could not write, and why it stopped.

use std::{fmt, io};

use crate::formats::{Charset, Format, WriteError, describe};

/// The names of things that were not written, each once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Losses(Vec<String>);

impl Losses {
    /// More names than this are not kept, so that memory stays constant.
    const MOST: usize = 100;
    const SHOWN: usize = 8;

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, name: &str) {
        if self.0.len() < Losses::MOST && self.0.iter().all(|known| known != name) {
            self.0.push(name.to_owned());
        }
    }

    pub fn merge(&mut self, other: &Losses) {
        other.0.iter().for_each(|name| self.add(name));
    }
}

impl From<Vec<String>> for Losses {
    fn from(names: Vec<String>) -> Losses {
        let mut losses = Losses::default();
        names.iter().for_each(|name| losses.add(name));
        losses
    }
}

/// The precision, as in `{:.3}`, is the number of names to show.
impl fmt::Display for Losses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.0.len().min(f.precision().unwrap_or(Losses::SHOWN));
        f.write_str(&self.0[..shown].join(", "))?;
        match self.0.len() {
            Losses::MOST => f.write_str(" and many more"),
            all if all > shown => write!(f, " and {} more", all - shown),
            _ => Ok(()),
        }
    }
}

#[derive(Debug, Default)]
pub struct Report {
    /// Those that were written. Only the exporter counts them.
    pub games: usize,
    /// Those of them that cannot be played, and were copied as they stood.
    pub copied: usize,
    /// Each game that could not be written: its number, and why.
    pub left_out: Vec<(usize, WriteError)>,
    /// Parts of games that the format has no place for.
    pub lost: Losses,
    /// Words that are no part of a game: titles, `%` lines and `#` comments.
    pub lost_text: Losses,
    /// What the user asked to leave out, by reduced export format or by choosing a position.
    pub omitted: Losses,
    /// Characters that none of our fonts has.
    pub unprintable: Losses,
    /// What a press has made, such as `6 exercises on 2 pages`.
    pub contents: String,
    /// What a press has done that the user may not expect.
    pub remark: String,
}

impl Report {
    pub fn add(&mut self, other: Report) {
        self.copied += other.copied;
        self.left_out.extend(other.left_out);
        self.lost.merge(&other.lost);
        self.lost_text.merge(&other.lost_text);
        self.omitted.merge(&other.omitted);
        self.unprintable.merge(&other.unprintable);
        self.remark += &other.remark;
    }

    /// A sentence for each kind of loss that the user did not ask for.
    pub fn losses_in(&self, format: Format) -> Vec<String> {
        let mut sentences = Vec::new();
        if !self.lost.is_empty() {
            sentences.push(format!("{} has no place for {}", format.name(), self.lost));
        }
        if !self.lost_text.is_empty() {
            sentences.push(format!("{} was left out", self.lost_text));
        }
        if !self.unprintable.is_empty() {
            sentences
                .push(format!("no font has {:.4}; a web page can show them", self.unprintable));
        }
        sentences
    }
}

/// Why nothing may be written at all.
#[derive(Debug)]
pub enum ExportError {
    Io(io::Error),
    /// A PCN document holds one game.
    SecondGame,
    SecondPicture,
    /// None of the games gives a worksheet anything to ask.
    NoExercise,
    Unencodable {
        game: usize,
        charset: Charset,
        lacking: char,
    },
    /// A lossless export met something that its format has no place for.
    Loses {
        format: Format,
        losses: Losses,
    },
    /// A lossless export met a game that it cannot write.
    Unwritable {
        game: usize,
        why: WriteError,
    },
}

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExportError::Io(error) => f.write_str(&describe(error)),
            ExportError::SecondGame => f.write_str("PCN has no place for a second game"),
            ExportError::SecondPicture => f.write_str("a picture shows one game"),
            ExportError::NoExercise => f.write_str(
                "a worksheet needs set-up positions, or games with diagram marks, and there are none",
            ),
            ExportError::Unencodable { game, charset, lacking } => {
                let code = u32::from(*lacking);
                write!(f, "game {game}: {} has no {lacking} (U+{code:04X})", charset.name())
            }
            ExportError::Loses { format, losses } => {
                write!(f, "{} has no place for {losses}", format.name())
            }
            ExportError::Unwritable { game, why } => write!(f, "game {game}: {why}"),
        }
    }
}

impl std::error::Error for ExportError {}

impl From<io::Error> for ExportError {
    fn from(error: io::Error) -> ExportError {
        ExportError::Io(error)
    }
}
