//! `sideline check`.

use std::io::{self, BufWriter, Write};

use serde_json::json;

use super::arguments::Check;
use super::batch::{Batch, File, Finding};
use super::{Status, Stop, say};
use crate::formats::{Block, Charset, Format, Located, Problem, counted, pgn, printable};

const JSON_VERSION: u32 = 1;

pub fn run(options: &Check, charset: Option<Charset>) -> Result<Status, Stop> {
    let mut batch = Batch::new(charset, false);
    let mut out = BufWriter::new(io::stdout());
    let (mut status, mut separator) = (Status::Fine, "");
    if options.json {
        write!(out, "{{\"version\":{JSON_VERSION},\"problems\":[")?;
    }
    let mut print = |file: &File, findings: Vec<Finding>| -> io::Result<()> {
        for finding in findings {
            if options.json {
                write!(
                    out,
                    "{}\n{}",
                    std::mem::replace(&mut separator, ","),
                    as_json(file, &finding)
                )?;
            } else {
                writeln!(out, "{}", printable(&finding.line(file)))?;
            }
        }
        out.flush()
    };
    for path in &options.files {
        let examine = |file: &File, block: &Block, findings: &mut _| {
            examine(file, block, options.strict, findings)
        };
        let outcome = batch.read(path, examine, |batch, file, (), findings| {
            if findings.is_empty() { Ok(()) } else { Ok(batch.aside(|| print(file, findings))?) }
        });
        match outcome {
            Err(Stop::Trouble(message)) => {
                batch.aside(|| say(&format!("sideline: {message}")));
                status = Status::Trouble;
            }
            other => other?,
        }
    }
    batch.clear_bar();

    let Batch { games, errors, warnings, .. } = batch;
    if options.json {
        writeln!(out, "\n],\"games\":{games},\"errors\":{errors},\"warnings\":{warnings}}}")?;
    } else if status == Status::Fine || games > 0 {
        writeln!(
            out,
            "{}, {}, {}",
            counted(games, "game"),
            counted(errors, "error"),
            counted(warnings, "warning")
        )?;
    }
    out.flush()?;
    let has_faults = errors > 0 || (options.strict && warnings > 0);
    Ok(status.max(if has_faults { Status::Faults } else { Status::Fine }))
}

fn examine(file: &File, block: &Block, is_strict: bool, findings: &mut Vec<Finding>) {
    let (mut place, mut counted) = (block.place, 0);
    block.read_each(&file.reader, |piece, game, mut problems| {
        let export = game
            .filter(|_| is_strict && file.reader.format == Format::Pgn && problems.is_empty())
            .map(|game| pgn::export(&game));
        // The standard's own character set is Latin-1, so a game is compared as text.
        let texts = export.map(|export| (file.reader.decoder.decode(piece.bytes).text, export));
        if let Some((text, export)) = texts.filter(|(text, export)| text != export) {
            let pairs = text.chars().zip(export.chars());
            let same = pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
            place = place.after(&block.bytes[counted..piece.start]);
            counted = piece.start;
            let message = "not in export format from here on; `sideline convert` rewrites it";
            problems = Located::all(vec![Problem::warning(same, message)], &text, place);
        }
        findings.extend(Finding::all(piece.number, problems));
    });
}

fn as_json(file: &File, Finding { game, problem }: &Finding) -> serde_json::Value {
    json!({
        "file": printable(&file.path.to_string_lossy()),
        "line": problem.place.line,
        "column": problem.place.column,
        "level": problem.level.to_string(),
        "game": game,
        "message": problem.message,
    })
}
