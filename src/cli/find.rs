//! `sideline find`.

use std::io::{self, IsTerminal, Write};

use super::arguments::Find;
use super::batch::{Batch, File, Finding};
use super::convert::conclude;
use super::output::{Output, Rendered};
use super::{Status, Stop, say};
use crate::collection::Query;
use crate::formats::{Block, Charset, Format, Level, Piece};

pub fn run(options: &Find, charset: Option<Charset>) -> Result<Status, Stop> {
    let query = Query::parse(&options.query)?;
    let mut output = Output::open(&options.destination)?;
    let style = output.style;
    let writes_games = !options.count || options.destination.output.is_some();

    let examine = |file: &File, block: &Block, findings: &mut Vec<Finding>| {
        let (mut rendered, mut count) = (Rendered::default(), 0);
        let judges_by_tags = query.asks_about_tags() && file.reader.format == Format::Pgn;
        let is_candidate = |piece: &Piece| {
            piece.number.is_some()
                && (!judges_by_tags
                    || block.is_oversized
                    || query.admits(&file.reader.read_tags(piece.bytes)))
        };
        block.read_chosen(&file.reader, is_candidate, |piece, game, problems| {
            let has_errors = problems.iter().any(|problem| problem.level == Level::Error);
            findings.extend(Finding::all(piece.number, problems));
            if let Some(game) =
                game.filter(|game| !block.is_oversized && query.find_in(game, has_errors).is_some())
            {
                count += 1;
                if writes_games {
                    style.render(
                        &game,
                        piece.number.unwrap_or(0),
                        file.reader.format,
                        &mut rendered,
                    );
                }
            }
        });
        (rendered, count)
    };
    let mut found: usize = 0;
    let mut batch = Batch::new(charset, writes_games && output.is_stream());
    batch.read_all(&options.files, examine, |(rendered, count)| {
        found += count;
        output.write(&rendered)
    })?;
    if options.count {
        writeln!(io::stdout(), "{found}")?;
    }
    if found == 0 && !options.count && (!output.is_stream() || io::stdout().is_terminal()) {
        say("no game matches");
    }
    Ok(conclude(output, &batch, &options.files)?.max(if found == 0 {
        Status::Faults
    } else {
        Status::Fine
    }))
}
