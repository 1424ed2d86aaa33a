//! Writing games into a new file, wholly in the format's own layout.

use std::io;
use std::path::Path;

use super::store::Stored;
use super::{GameId, Progress, Replacement, Snapshot, Source, Stamp};
use crate::formats::export::{Entry, ExportError, Exporter, Losses, Rendered, Renderer, Report};
use crate::formats::{Format, counted};
use crate::game::{Game, NodeId};

pub struct Written {
    pub games: usize,
    pub stamp: Stamp,
    /// What the user should know of it.
    pub remarks: Vec<String>,
}

fn refusal(why: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, why)
}

fn not_one_game(count: usize) -> io::Error {
    let advice = if count > 1 { "; :export NAME writes the current one" } else { "" };
    refusal(format!("a PCN file holds one game, not {count}{advice}"))
}

pub(super) fn with_advice(error: ExportError) -> io::Error {
    match error {
        ExportError::Io(error) => error,
        ExportError::Loses { format, losses } => refusal(format!(
            "{} has no place for {losses:.3}; :export NAME writes what fits",
            format.name()
        )),
        ExportError::NoExercise => refusal(
            "these games have no exercise; :exercise makes one at the end of the list, to be \
             marked there. Failing that, diagrams are taken"
                .to_owned(),
        ),
        other => refusal(other.to_string()),
    }
}

/// Refuses a save that would drop something of `game`, which is one of `count`.
pub fn check_fits(format: Format, game: &Game, count: usize) -> io::Result<()> {
    if format.is_document() && count > 1 {
        return Err(not_one_game(count));
    }
    let losses = Losses::from(format.losses(game));
    if losses.is_empty() { Ok(()) } else { Err(with_advice(ExportError::Loses { format, losses })) }
}

pub(super) type PositionPicker<'a> = &'a (dyn Fn(&Game) -> NodeId + Sync);

impl Snapshot {
    /// Writes the games `ids` to `path`. With `positions`, this is an export: it writes what fits,
    /// and for FEN and EPD the position that `positions` picks. Without, it drops no part of a game.
    pub fn write_new(
        &self,
        ids: &[GameId],
        (path, format): (&Path, Format),
        positions: Option<PositionPicker>,
        progress: &Progress,
    ) -> io::Result<Written> {
        if format.is_document() && ids.len() != 1 {
            return Err(match positions {
                Some(_) => refusal(format!("a PCN file holds one game, not {}", ids.len())),
                None => not_one_game(ids.len()),
            });
        }
        let renderer = Renderer { is_lossless: positions.is_none(), ..Renderer::new(format) };
        let expected = Stamp::at(path);
        let mut exporter = Exporter::begin(Replacement::begin(path)?, renderer);
        let add = |out: &mut Rendered, id, source: Source| {
            if out.refusal.is_none()
                && let Err(error) = self.render(renderer, id, &source, positions, out)
            {
                out.refusal = Some(error.into());
            }
        };
        // The text above a deleted game stays, and a title stays on top, as in a save in place.
        let mut visited = ids.to_vec();
        if renderer.is_lossless {
            let is_written = |id: &GameId| id.row().is_some() || self.held.contains_key(id);
            visited = self.numbering.order.ids(self.store.counted()).filter(is_written).collect();
            exporter.batch(self.render_title(renderer)?).map_err(with_advice)?;
        }
        self.fold(&visited, progress, add, |batch| exporter.batch(batch).map_err(with_advice))?;
        if renderer.is_lossless {
            exporter.batch(self.render_tail(renderer)?).map_err(with_advice)?;
        }
        self.commit(exporter.finish().map_err(with_advice)?, (path, format), expected)
    }

    /// Puts the file in place, unless it has no game or another program has changed the old one.
    pub(super) fn commit(
        &self,
        (replacement, report): (Replacement, Report),
        (path, format): (&Path, Format),
        expected: Option<Stamp>,
    ) -> io::Result<Written> {
        if let (0, Some((_, why))) = (report.games, report.left_out.first()) {
            return Err(refusal(why.to_string()));
        }
        let mut remarks = remarks(&report, format);
        remarks.extend(replacement.remark());
        if let Some(failure) = self.store.failure() {
            remarks.push(format!("the source could not be read to its end: {failure}"));
        }
        let stamp = replacement.commit(|| Stamp::ensure_unchanged(path, expected))?;
        Ok(Written { games: report.games, stamp, remarks })
    }

    pub(super) fn render(
        &self,
        renderer: Renderer,
        id: GameId,
        source: &Source,
        positions: Option<PositionPicker>,
        out: &mut Rendered,
    ) -> io::Result<()> {
        let reader = self.store.reader;
        let number = self.numbering.number(id, self.store.counted());
        let is_deleted = self.absent.binary_search(&id).is_ok();
        if let (Source::Stored(stored), Some(row)) = (source, id.row())
            && !is_deleted
            && stored.is_oversized
            && [renderer.format, reader.format] == [Format::Pgn; 2]
        {
            let mut bytes = Vec::new();
            let range = self.store.index().range(row);
            self.store.copy(range, &mut bytes)?;
            bytes.extend(b"\n\n");
            out.push_game(&bytes);
            out.report.copied += 1;
            return Ok(());
        }
        if let Some(row) = id.row().filter(|row| renderer.is_lossless && *row > 0) {
            let text = match source {
                Source::Stored(stored) if stored.is_oversized => None,
                Source::Stored(stored) => reader.outside_text(stored.bytes, true),
                Source::Held(_) => {
                    self.store.with_game(row, |stored| reader.outside_text(stored.bytes, true))?
                }
            };
            if let Some(text) = text {
                renderer.outside_text(&text, number, renderer.holds_text_of(reader.format), out);
            }
        }
        if is_deleted {
            return Ok(());
        }
        let game = self.realise(source).ok_or_else(|| io::Error::other("a game cannot be read"))?;
        let node = positions.map(|pick| pick(&game));
        renderer.game(&game, Entry { number, source: reader.format, node }, out);
        Ok(())
    }

    /// The text above the first stored game, wherever that stands now.
    fn render_title(&self, renderer: Renderer) -> io::Result<Rendered> {
        let (reader, mut out) = (self.store.reader, Rendered::default());
        let title = |stored: Stored| {
            reader.outside_text(stored.bytes, true).filter(|_| !stored.is_oversized)
        };
        if self.store.counted() > 0
            && let Some(text) = self.store.with_game(0, title)?
        {
            renderer.outside_text(&text, 1, renderer.holds_text_of(reader.format), &mut out);
        }
        Ok(out)
    }

    /// The text after the last game.
    fn render_tail(&self, renderer: Renderer) -> io::Result<Rendered> {
        let (games, tail) = {
            let index = self.store.index();
            (index.len(), index.start(index.len())..index.total_bytes)
        };
        let (reader, mut out) = (self.store.reader, Rendered::default());
        if let Some(text) = reader.outside_text(&self.store.read(tail)?, false) {
            renderer.outside_text(&text, games, renderer.holds_text_of(reader.format), &mut out);
        }
        Ok(out)
    }
}

fn remarks(report: &Report, format: Format) -> Vec<String> {
    let mut remarks = Vec::new();
    if let Some((number, why)) = report.left_out.first() {
        let count = counted(report.left_out.len(), "game");
        remarks.push(format!("{count} left out, such as game {number}: {why}"));
    }
    if report.copied > 0 {
        remarks.push(format!("{} that cannot be played copied as written", report.copied));
    }
    remarks.extend(report.losses_in(format));
    remarks
}
