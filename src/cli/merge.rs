//! `sideline merge`.

use super::arguments::Merge;
use super::batch::{Batch, games_of};
use super::convert::conclude;
use super::output::{Output, Rendered};
use super::{Status, Stop};
use crate::analysis::merge::Merger;
use crate::formats::{Charset, Format};

pub fn run(options: &Merge, charset: Option<Charset>) -> Result<Status, Stop> {
    let mut output = Output::open(&options.destination)?;
    let (mut batch, mut merger) = (Batch::new(charset, false), Merger::new(options.plies));
    batch.read_all(&options.files, games_of, |games| {
        games.iter().for_each(|(_, game)| merger.add(game));
        Ok(())
    })?;
    let mut rendered = Rendered::default();
    for (tree, number) in merger.finish().iter().zip(1..) {
        output.style.render(tree, number, Format::Pgn, &mut rendered);
    }
    output.write(&rendered)?;
    conclude(output, &batch, &options.files)
}
