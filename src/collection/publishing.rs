//! Handing games to a press, which makes a file for readers of them.

use std::io;
use std::path::Path;

use super::compose::{PositionPicker, with_advice};
use super::{GameId, Progress, Replacement, Snapshot, Source, Stamp, Written};
use crate::formats::Format;
use crate::formats::export::{Exporter, Press, Rendered, Renderer};

impl Snapshot {
    /// Also returns what the file holds, in words, and the press's remark. A picture shows the
    /// position that `pick` picks.
    pub fn publish(
        &self,
        ids: &[GameId],
        (path, format): (&Path, Format),
        press: Box<dyn Press>,
        pick: PositionPicker,
        progress: &Progress,
    ) -> io::Result<(Written, [String; 2])> {
        let (renderer, expected) = (Renderer::new(format), Stamp::at(path));
        let mut exporter =
            Exporter::begin(Replacement::begin(path)?, renderer).with_press(Some(press));
        let add = |out: &mut Rendered, id, source: Source| {
            if let Err(error) = self.render(renderer, id, &source, Some(pick), out) {
                out.refusal.get_or_insert(error.into());
            }
        };
        // The last step is the file itself.
        let watch = |games| progress.reach(games, ids.len() + 1);
        let print = |batch| exporter.batch_watched(batch, &watch).map_err(with_advice);
        self.fold(ids, progress, add, print)?;
        let (replacement, mut report) = exporter.finish_watched(&watch).map_err(with_advice)?;
        watch(ids.len())?;
        let words = [&mut report.contents, &mut report.remark].map(std::mem::take);
        Ok((self.commit((replacement, report), (path, format), expected)?, words))
    }
}
