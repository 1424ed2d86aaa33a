//! `:export` and `:append`: some games into another file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::opening::ensure_ordinary;
use super::saving::tell_written;
use crate::analysis::repertoire::Games;
use crate::collection::{self, Progress, Twin};
use crate::editor::document::DocumentId;
use crate::editor::jobs::Task;
use crate::editor::selection::Selection;
use crate::editor::{Editor, Failure, Outcome, Screen};
use crate::formats::{Format, counted, describe, grouped};
use crate::game::{Game, NodeId};
use crate::publish::{self, Edition};

/// The tab in which `path` is open, unless that is the current one, which is an error.
fn other_tab(editor: &Editor, path: &Path) -> Outcome<Option<DocumentId>> {
    ensure_ordinary(path)?;
    let open = editor.tabs.find(path).filter(|id| editor.tabs.tab_of(*id).is_some());
    if open == Some(editor.document().id) {
        return Err(format!("{} is the open file; name another", path.display()).into());
    }
    Ok(open)
}

fn not_written(path: &Path, error: &std::io::Error) -> Failure {
    format!("{} is not written: {}", path.display(), describe(error)).into()
}

pub fn export(
    editor: &mut Editor,
    path: PathBuf,
    mut edition: Edition,
    is_forced: bool,
) -> Outcome {
    let format = Format::for_export(&path).map_err(|why| why.to_string())?;
    edition.check(format).map_err(|why| why.to_string())?;
    if other_tab(editor, &path)?.is_some() {
        return Err(format!(
            "{} is open in another tab; :append NAME adds games to it",
            path.display()
        )
        .into());
    }
    if path.exists() && !is_forced {
        let command = if edition.worksheet { "worksheet" } else { "export" };
        return Err(format!("{} exists; :{command}! NAME writes over it", path.display()).into());
    }
    let cursor = (editor.screen() == Screen::Game).then_some(editor.node());
    let lists_positions = editor.file().format().is_positions();
    let pick = move |game: &Game| match cursor {
        Some(node) => node,
        None if lists_positions => NodeId::ROOT,
        None => game.line_end(NodeId::ROOT),
    };
    if format.is_published() {
        // One game is seen as on the screen, where the user's own side may be at the bottom.
        let (view, game) = (editor.view(), editor.game());
        let is_turned = match cursor.is_some() || format.is_picture() {
            true => view.bottom(game) != game.tags.orientation(),
            false => view.is_flipped,
        };
        edition.flip ^= is_turned && !edition.worksheet;
        edition.set_source(Path::new(&editor.file().name));
        return publish(editor, Selection::of(editor)?, (path, format), edition, pick);
    }
    let (selection, name) = (Selection::of(editor)?, path.display().to_string());
    let work = move |progress: &Progress| {
        let ids = selection.ids(progress)?;
        let written = selection.games.write_new(&ids, (&path, format), Some(&pick), progress);
        written.map_err(|error| not_written(&path, &error))
    };
    editor.spawn(editor.document().id, Task::Export, work, move |editor, written| {
        let noun = if format.is_positions() { "position" } else { "game" };
        tell_written(
            editor,
            format!("Exported {} to {name}", counted(written.games, noun)),
            &written,
        );
        Ok(())
    });
    Ok(())
}

pub fn publish(
    editor: &mut Editor,
    selection: Selection,
    (path, format): (PathBuf, Format),
    edition: Edition,
    pick: impl Fn(&Game) -> NodeId + Send + Sync + 'static,
) -> Outcome {
    let name = path.display().to_string();
    // In the list too, a picture is of the game at the cursor.
    let only = editor.view().cursor.game.filter(|_| format.is_picture());
    let has_more = editor.screen() == Screen::Game
        && editor.file().len() > 1
        && only.is_none()
        && !selection.is_whole();
    let work = move |progress: &Progress| {
        let ids = only.map_or_else(|| selection.ids(progress), |id| Ok(vec![id]))?;
        let press = publish::press(format, &edition).ok_or("This format has no pages")?;
        let written = selection.games.publish(&ids, (&path, format), press, &pick, progress);
        written.map_err(|error| not_written(&path, &error))
    };
    editor.spawn(
        editor.document().id,
        Task::Export,
        work,
        move |editor, (written, [contents, remark])| {
            let advice = if has_more { "; from the list it takes several games" } else { "" };
            tell_written(editor, format!("Exported {contents} to {name}{advice}"), &written);
            if !remark.is_empty() {
                editor.notice.add(remark);
            }
            Ok(())
        },
    );
    Ok(())
}

/// What becomes of a game that a closed file has already, to the last note.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Copies {
    Added,
    LeftOut,
}

pub fn append(
    editor: &mut Editor,
    selection: Selection,
    path: PathBuf,
    copies: Copies,
    is_forced: bool,
) -> Outcome {
    if let Some(target) = other_tab(editor, &path)? {
        return append_to_tab(editor, selection, target, is_forced);
    }
    let name = path.display().to_string();
    let work = move |progress: &Progress| {
        let games = selection.games.games_for_pgn(&selection.ids(progress)?, progress);
        let games = games.map_err(|error| not_written(&path, &error))?;
        // A file that is new, or cannot be read, has no copies.
        let twins = Games::open(&path, None).and_then(|it| it.snapshot.twins(&games, progress));
        let twins = twins.unwrap_or_else(|_| vec![None; games.len()]);
        let is_added = |twin: &Option<Twin>| {
            copies == Copies::Added || !matches!(twin, Some(Twin::Identical(_)))
        };
        let (added, left_out): (Vec<_>, Vec<_>) =
            games.into_iter().zip(twins).partition(|(_, twin)| is_added(twin));
        let doubled = added.iter().filter(|(_, twin)| twin.is_some()).count();
        let written =
            collection::append(added.into_iter().map(|it| it.0).collect(), &path, progress);
        Ok((written.map_err(|error| not_written(&path, &error))?, doubled, left_out.len()))
    };
    editor.spawn(
        editor.document().id,
        Task::Export,
        work,
        move |editor, (written, doubled, left_out)| {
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
        let is_new = |twin: &Option<Twin>| is_forced || !matches!(twin, Some(Twin::Identical(_)));
        let new = games.into_iter().zip(&twins).filter(|(_, twin)| is_new(twin));
        let new: Vec<Game> = new.map(|(game, _)| Arc::unwrap_or_clone(game)).collect();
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
