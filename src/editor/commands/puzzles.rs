//! `:puzzles`: the user's mistakes, as exercises in a file of their own.

use std::path::PathBuf;

use super::files::WRITE;
use super::practice::PRACTICE;
use crate::analysis::own_games;
use crate::analysis::players::Person;
use crate::analysis::puzzles::{PuzzleMaker, is_judged};
use crate::analysis::repertoire::{Drafts, Games};
use crate::collection::{Names, Progress, Spot};
use crate::editor::command::{Call, Command, anywhere};
use crate::editor::files::opening::with_document;
use crate::editor::files::repertoire::{Wanted, chosen_games};
use crate::editor::jobs::Task;
use crate::editor::mode::Mode;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};
use crate::game::Game;

pub const PUZZLES: Command =
    anywhere("puzzles", "make puzzles of my mistakes", puzzles).takes("[PLAYER]");

pub fn owner(
    typed: &str,
    me: &Names,
    command: &str,
    games: &Games,
    progress: &Progress,
) -> Outcome<Person> {
    own_games::owner(typed, me, games, progress)?.ok_or_else(|| match typed {
        "" => format!("Whose games are these? :{command} PLAYER names them").into(),
        _ => format!("No game here is by {typed}").into(),
    })
}

/// `games-puzzles.pgn`, beside `games.pgn`.
fn puzzle_path(editor: &Editor) -> PathBuf {
    let path = editor.file().path.clone().unwrap_or_else(|| "my".into());
    let stem = path.file_prefix().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!("{stem}-puzzles.pgn"))
}

fn puzzles(editor: &mut Editor, call: Call) -> Outcome {
    let (games, path) = (chosen_games(editor), puzzle_path(editor));
    let (typed, me) = (call.argument.to_owned(), editor.config.me.clone());
    let is_there = path.is_file() || editor.tabs.find(&path).is_some();
    let old = is_there.then(|| Wanted::at(editor, &path));
    let (engine, limit) = (editor.config.engines.current(), editor.config.review_limit);
    let is_forced = call.is_forced;
    let work = move |progress: &Progress| {
        let (games, mut maker) = (games(progress)?, PuzzleMaker::new(engine, limit));
        if let Some(old) = old {
            let old = Drafts::read(&[old.open()?], |_| true, progress)?.chapters;
            old.iter().for_each(|puzzle| maker.knows(&puzzle.game));
        }
        let (owner, ids) = (owner(&typed, &me, "puzzles", &games, progress)?, games.ids(progress)?);
        let own = games.snapshot.gather(&ids, progress, |id, source| {
            let side = owner.side_in(&games.snapshot.tags(&source))?;
            Some((id, side, is_judged(&*games.snapshot.realise(&source)?)))
        })?;
        // A file without any evaluation would give nothing, so there the engine looks unasked.
        maker.reviews = is_forced || own.iter().all(|(.., is_judged)| !is_judged);
        let chosen = Vec::from_iter(own.iter().filter(|(.., judged)| *judged || maker.reviews));
        for (done, (id, side, _)) in chosen.iter().enumerate() {
            let mut go_on = || progress.reach(done, chosen.len()).is_ok();
            maker.add(&*games.snapshot.game(*id)?, *side, &mut go_on);
            progress.reach(done + 1, chosen.len())?;
        }
        let remark = match (maker.shortfall(), own.len() - chosen.len()) {
            (Some(why), _) => format!(". {why}"),
            (None, 0) => String::new(),
            (None, left) => format!(
                ". Without evaluations: {}; :puzzles! has the engine look through them",
                counted(left, "game")
            ),
        };
        Ok((maker.puzzles, owner.name, remark))
    };
    editor.spawn(
        editor.document().id,
        Task::Puzzles,
        work,
        move |editor, (found, name, remark)| {
            if found.is_empty() {
                let new = if is_there { "new " } else { "" };
                editor.notice.warn(format!("No {new}puzzles from the mistakes of {name}{remark}"));
                return Ok(());
            }
            show_puzzles(editor, path, found, format!("from the mistakes of {name}"), remark)
        },
    );
    Ok(())
}

/// Adds them to their file, as edits. One who has turned to other work meanwhile is left there.
fn show_puzzles(
    editor: &mut Editor,
    path: PathBuf,
    puzzles: Vec<Game>,
    source: String,
    remark: String,
) -> Outcome {
    with_document(editor, path, Task::Read, move |editor, id| {
        let (id, count) = (id?, puzzles.len());
        let tab = editor.tabs.tab_of(id).unwrap_or_else(|| editor.tabs.add_view(id));
        if matches!(editor.mode, Mode::Browse) {
            editor.tabs.activate(tab);
        }
        let (view, file) = editor.tabs.pair_mut(id)?;
        let first = file.add(puzzles, None);
        if view.training.is_none() {
            view.list.show_all();
            view.go_to(file, Spot::start_of(first));
            view.screen = Screen::List;
        }
        let (name, noun) = (file.name.clone(), if count == 1 { "puzzle" } else { "puzzles" });
        let (practise, save) = (editor.key_for(&PRACTICE), editor.key_for(&WRITE));
        editor.notice.say(format!(
            "{} {noun} {source}: {practise} practises, {save} saves {name}{remark}",
            grouped(count)
        ));
        Ok(())
    })
}
