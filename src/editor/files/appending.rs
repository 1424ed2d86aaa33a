//! `:append` and `:collect`: some games to the end of another file, which may be open in a tab.

use std::path::PathBuf;
use std::sync::Arc;

use super::exporting::{not_written, other_tab};
use super::saving::tell_written;
use crate::analysis::repertoire::Games;
use crate::collection::{self, Progress, Twin};
use crate::editor::document::DocumentId;
use crate::editor::jobs::Task;
use crate::editor::selection::Selection;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};
use crate::game::Game;

#[derive(Clone, Copy)]
pub struct Manner {
    /// Also a game that the file has already, to the last note.
    pub is_forced: bool,
    /// Gathering a few at a time: a closed file gets no such copy either, and the list's marks are
    /// cleared once the games are there.
    pub is_collecting: bool,
}

fn clear_marks(editor: &mut Editor, of: Option<DocumentId>) {
    if let Some((view, _)) = of.and_then(|id| editor.tabs.pair_mut(id).ok()) {
        view.list.marked.clear();
    }
}

fn without_copies(
    games: Vec<Arc<Game>>,
    twins: &[Option<Twin>],
    keeps_all: bool,
) -> Vec<Arc<Game>> {
    let is_new = |twin: &Option<Twin>| keeps_all || !matches!(twin, Some(Twin::Identical(_)));
    games.into_iter().zip(twins).filter(|(_, twin)| is_new(twin)).map(|(game, _)| game).collect()
}

pub fn append(editor: &mut Editor, selection: Selection, path: PathBuf, manner: Manner) -> Outcome {
    let is_from_list = manner.is_collecting && editor.screen() == Screen::List;
    let marked_in = is_from_list.then_some(editor.document().id);
    if let Some(target) = other_tab(editor, &path)? {
        return append_to_tab(editor, selection, target, manner.is_forced, marked_in);
    }
    let name = path.display().to_string();
    let work = move |progress: &Progress| {
        let games = selection.games.games_for_pgn(&selection.ids(progress)?, progress);
        let games = games.map_err(|error| not_written(&path, &error))?;
        // A file that is new, or cannot be read, has no copies.
        let twins = Games::open(&path, None).and_then(|it| it.snapshot.twins(&games, progress));
        let twins = twins.unwrap_or_else(|_| vec![None; games.len()]);
        let new = without_copies(games, &twins, manner.is_forced || !manner.is_collecting);
        let (left_out, known) = (twins.len() - new.len(), twins.iter().flatten().count());
        let has_news = !new.is_empty() || left_out == 0;
        let written = has_news.then(|| collection::append(new, &path, progress)).transpose();
        Ok((written.map_err(|error| not_written(&path, &error))?, known - left_out, left_out))
    };
    editor.spawn(
        editor.document().id,
        Task::Export,
        work,
        move |editor, (written, doubled, left_out)| {
            clear_marks(editor, marked_in);
            let Some(written) = written else {
                let which = if left_out == 1 { "this game" } else { "these games" };
                editor.notice.warn(format!("{name} has {which} already"));
                return Ok(());
            };
            let added = counted(written.games, "game");
            tell_written(
                editor,
                format!("Appended {added} to {name}; :tab {name} opens it"),
                &written,
            );
            if left_out > 0 {
                editor
                    .notice
                    .add(format!("Left out {} that it has already", counted(left_out, "game")));
            }
            if doubled > 0 {
                let which = if written.games == 1 {
                    "this game".to_owned()
                } else {
                    format!("{} of them", grouped(doubled))
                };
                editor
                    .notice
                    .add(format!("It had {which} already; :duplicates there finds the copies"));
            }
            Ok(())
        },
    );
    Ok(())
}

/// An edit of that document. A game that it has already, to the last note, is left out.
fn append_to_tab(
    editor: &mut Editor,
    selection: Selection,
    target: DocumentId,
    is_forced: bool,
    marked_in: Option<DocumentId>,
) -> Outcome {
    let file = &editor.tabs.get(target)?.file;
    if !file.takes_appended_games() {
        return Err(format!("{} is no plain PGN file that can be written", file.name).into());
    }
    let theirs = file.snapshot();
    let work = move |progress: &Progress| {
        let games = selection.games.games_for_pgn(&selection.ids(progress)?, progress)?;
        Ok((theirs.twins(&games, progress)?, games))
    };
    // Both wait: the target must not change, and keys that were typed ahead expect the games there.
    editor.typing.awaited = Some(target);
    editor.spawn(target, Task::Read, work, move |editor, (twins, games)| {
        let (view, file) = editor.tabs.pair_mut(target)?;
        let new = without_copies(games, &twins, is_forced);
        let new: Vec<Game> = new.into_iter().map(Arc::unwrap_or_clone).collect();
        let (added, name) = (new.len(), file.name.clone());
        let known = twins.iter().flatten().count();
        let remark = match twins[..] {
            [Some(Twin::Identical(id))] => {
                Some(format!("{name} has this game already, as game {}", grouped(file.number(id))))
            }
            [Some(Twin::SameMoves(id))] => Some(format!(
                "it has this game already, with other notes or tags, as game {}",
                grouped(file.number(id))
            )),
            _ => (known > 0).then(|| format!("{name} has {} of them already", grouped(known))),
        };
        if added > 0 {
            file.add(new, view.cursor.spot().ok());
        }
        let news = format!("Appended {} to {name}, not saved yet", counted(added, "game"));
        clear_marks(editor, marked_in);
        match remark {
            Some(remark) if added == 0 => {
                editor.notice.warn(format!("{remark}; :append! adds a copy"))
            }
            Some(remark) => editor.notice.warn(format!("{news}; {remark}")),
            None => editor.notice.say(news),
        }
        Ok(())
    });
    Ok(())
}
