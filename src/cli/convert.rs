//! `sideline convert`.

use super::arguments::Convert;
use super::arrange::{Arranger, Traits};
use super::batch::{Batch, File, Finding};
use super::output::{Output, Rendered, Style};
use super::{Status, Stop, say};
use crate::formats::pgn::Detail;
use crate::formats::{Block, Charset, Format, Piece, counted};

pub fn run(options: &Convert, charset: Option<Charset>) -> Result<Status, Stop> {
    let mut output = Output::open(&options.destination)?;
    output.style = style(options, output.style.format)?;
    let (style, wanted) = (output.style, options.game.map(usize::from));
    let mut arranger = (options.sort || options.unique)
        .then(|| Arranger::new(options.sort, options.unique))
        .transpose()?;
    let is_arranged = arranger.is_some();

    let examine = |file: &File, block: &Block, findings: &mut Vec<Finding>| {
        let (mut rendered, mut traits) = (Rendered::default(), Vec::new());
        let overall = |piece: &Piece| piece.number.map(|number| file.games_before + number);
        let is_wanted = |piece: &Piece| wanted.is_none() || overall(piece) == wanted;
        let is_copied = block.is_oversized
            && [style.format, file.reader.format] == [Format::Pgn; 2]
            && wanted.is_none();
        rendered.bytes.reserve(if wanted.is_none() { block.bytes.len() * 9 / 8 } else { 0 });
        block.read_chosen(&file.reader, is_wanted, |piece, game, problems| {
            findings.extend(Finding::all(piece.number, problems));
            if is_copied {
                rendered.bytes.extend_from_slice(piece.bytes);
                rendered.ends.extend(piece.number.map(|_| piece.bytes.len()));
            }
            if let Some(game) = game {
                if !is_copied {
                    style.render(
                        &game,
                        piece.number.unwrap_or(0),
                        file.reader.format,
                        &mut rendered,
                    );
                }
                traits.extend(
                    (is_arranged && rendered.ends.len() > traits.len())
                        .then(|| Traits::of(&game, options.sort)),
                );
            }
        });
        (rendered, traits, wanted.is_some() && block.pieces().any(|piece| is_wanted(&piece)))
    };
    let mut batch = Batch::new(charset, output.is_stream());
    batch.read_all(&options.files, examine, |(rendered, traits, is_last)| {
        match &mut arranger {
            Some(arranger) => {
                output.hear(&rendered).and_then(|()| arranger.add(&rendered, traits))?
            }
            None => output.write(&rendered)?,
        }
        if is_last { Err(Stop::Done) } else { Ok(()) }
    })?;
    if let Some(number) = wanted.filter(|number| *number > batch.games) {
        return Err(format!(
            "there is no game {number}: the input has {}",
            counted(batch.games, "game")
        )
        .into());
    }
    if let Some(arranger) = arranger {
        let dropped = arranger.write(&mut output)?;
        if options.unique {
            say(&format!("{} dropped", counted(dropped, "duplicate")));
        }
    }
    conclude(output, &batch, &options.files)
}

/// The end of every command that writes games.
pub fn conclude(
    output: Output,
    batch: &Batch,
    inputs: &[std::path::PathBuf],
) -> Result<Status, Stop> {
    let left_out = if output.skipped > 0 { Status::Faults } else { Status::Fine };
    output.finish(inputs, batch)?;
    Ok(batch.conclude().max(left_out))
}

fn style(options: &Convert, format: Format) -> Result<Style, String> {
    let charset = options.encoding.unwrap_or(Charset::utf8());
    let detail = if options.reduced { Detail::Reduced } else { Detail::Full };
    match format {
        _ if options.at.is_some() && !format.is_positions() => {
            Err("--at chooses a position, so it needs --to fen or --to epd")
        }
        Format::Toml | Format::Json if options.reduced => {
            Err("--reduced is a form of PGN, not of PCN")
        }
        Format::Toml | Format::Json if charset != Charset::utf8() => {
            Err("PCN is always UTF-8, so --encoding does not apply")
        }
        _ => Ok(Style { format, detail, at: options.at, charset }),
    }
    .map_err(str::to_owned)
}
