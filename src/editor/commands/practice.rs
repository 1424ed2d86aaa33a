//! `:practice`, `:pause` and `:puzzles`.

use std::path::PathBuf;
use std::sync::Arc;

use shakmaty::Color;

use crate::analysis::own_games;
use crate::analysis::players::Person;
use crate::analysis::practice::{Card, Day, Deck, Event, Memory, Record, Sitting};
use crate::analysis::puzzles::{PuzzleMaker, is_judged};
use crate::analysis::repertoire::{
    Draft, Drafts, Games, Kind, Popularity, Repertoire, Terms, is_set_up,
};
use crate::collection::{Names, Progress, Spot};
use crate::editor::command::{Call, Command, anywhere, in_game, strings};
use crate::editor::files::opening::with_document;
use crate::editor::files::repertoire::{Wanted, chosen_games};
use crate::editor::jobs::Task;
use crate::editor::mode::Mode;
use crate::editor::view::{Exercise, Training};
use crate::editor::{Editor, Outcome, Screen, training};
use crate::formats::{counted, grouped};
use crate::game::Game;
use crate::notation::words::side_name;
use crate::settings::NamedFiles;

use super::files::WRITE;

pub const PRACTICE: Command = anywhere("practice", "practise what is due in this file", practice)
    .takes("[white|black]")
    .suggests(sides)
    .game_keys(&["Y"])
    .list_keys(&["Y", "p"]);
pub const PAUSE: Command = in_game("pause", "pause or resume this branch in practice", pause);
pub const PUZZLES: Command =
    anywhere("puzzles", "make puzzles of my mistakes", puzzles).takes("[PLAYER]");
pub const GUESS: Command = in_game("guess", "guess one side's moves, for a score", guess)
    .takes("[white|black]")
    .suggests(sides);

pub fn sides(_: &Editor, _: &str) -> Vec<String> {
    strings(["white", "black"])
}

/// A side that opens an argument, and the rest.
pub fn split_side(argument: &str) -> (Option<Color>, &str) {
    let (first, rest) = argument.split_once(' ').unwrap_or((argument, ""));
    first.to_lowercase().parse().map_or((None, argument), |side| (Some(side), rest.trim()))
}

pub fn only_side(command: &str, argument: &str) -> Outcome<Option<Color>> {
    match split_side(argument) {
        (side, "") => Ok(side),
        _ => Err(format!(":{command} takes white or black").into()),
    }
}

fn guess(editor: &mut Editor, call: Call) -> Outcome {
    training::start_guessing(editor, only_side("guess", call.argument)?)
}

/// The explorer's reference, unless that is the current file.
pub fn other_reference(editor: &Editor) -> Option<Wanted> {
    let open = editor.study.reference.and_then(|id| editor.tabs.get(id).ok());
    let configured = editor.config.reference.as_ref();
    let id = open.map(|it| it.id).or_else(|| editor.tabs.find(configured?));
    let wanted = || open.map(Wanted::whole).or(configured.map(|path| Wanted::at(editor, path)));
    (id != Some(editor.document().id)).then(wanted).flatten()
}

fn practice(editor: &mut Editor, call: Call) -> Outcome {
    training::ensure_no_review(editor)?;
    let side = only_side("practice", call.argument)?;
    let (path, game) = (editor.file().path.clone(), editor.game());
    let known = path.as_ref().and_then(|path| editor.study.repertoires.named.terms(path));
    let is_turned = editor.view().bottom(game).is_black() && !is_set_up(game);
    let Terms { side: old_side, is_repertoire } = known.unwrap_or_default();
    let terms =
        Terms { side: side.or(old_side).or(is_turned.then_some(Color::Black)), is_repertoire };

    let (games, reference) = (chosen_games(editor), other_reference(editor));
    let (log, limits, wants_more) =
        (editor.folders.practice_log(), editor.config.practice, call.is_forced);
    let work = move |progress: &Progress| {
        let memory = Memory::replay(&log.read()?, Day::today());
        let drafts = Drafts::read(&[games(progress)?], |key| memory.has_seen(key), progress)?;
        let book = Repertoire::new(drafts.chapters, terms);
        if book.card_count() == 0 {
            return Err(
                format!("There is no move of {}'s to practise", side_name(book.side)).into()
            );
        }
        let mut deck = Deck::new(&book, &memory, limits, None);
        let most_new =
            if wants_more { limits.new_per_day.max(1) } else { deck.allowance(&memory, limits) };
        let has_lines = book.chapters.iter().any(|chapter| chapter.kind == Kind::Lines);
        // The reference only decides which new cards come first, so practice can do without it.
        if has_lines
            && most_new > 0
            && deck.tally(&memory).new > 0
            && let Some(reference) = reference.and_then(|wanted| wanted.open().ok())
        {
            let popularity = Popularity::count(&book, &reference, progress)?;
            deck = Deck::new(&book, &memory, limits, Some(&popularity));
        }
        let sitting = Sitting::new(&book, deck, memory, limits, most_new);
        Ok((book, sitting, has_lines))
    };
    editor.spawn(
        editor.document().id,
        Task::Read,
        work,
        move |editor, (book, mut sitting, has_lines)| {
            if let Some(path) = path.filter(|_| known.is_none() || terms.side != old_side) {
                let noted =
                    NamedFiles::change(&editor.folders, |it| it.note_practice(&path, terms.side));
                noted.unwrap_or_else(|why| editor.notice.warn(why));
            }
            if sitting.cards_left() == 0 {
                editor.folders.practice_log().append(&sitting.take_unwritten())?;
                editor.notice.say(nothing_due(editor, &sitting));
                return Ok(());
            }
            if terms.side.is_none() && known.is_none() && has_lines {
                editor.notice.say(format!(
                    "Not {}? Esc, :practice {}",
                    side_name(book.side),
                    !book.side
                ));
            }
            let exercise = Exercise::Practice(Box::new(sitting));
            training::begin(editor, Training::new(Arc::new(book), exercise));
            Ok(())
        },
    );
    Ok(())
}

fn nothing_due(editor: &Editor, Sitting { deck, memory, .. }: &Sitting) -> String {
    if let Some(rest) =
        editor.study.repertoires.due_in(editor.document().id).and_then(|it| it.rest())
    {
        return format!(
            "Nothing is due here, but {rest}; {} opens it",
            editor.key_for(&super::repertoire::LEARN)
        );
    }
    let next = match deck.days_to_next(memory) {
        Some(1) => " until tomorrow".to_owned(),
        Some(days) => format!(" for {days} days"),
        None => String::new(),
    };
    match deck.tally(memory).new {
        0 => format!("Nothing is due{next}"),
        new => format!(
            "Nothing is due{next}; :practice! goes on with the {}",
            counted(new, "new position")
        ),
    }
}

pub fn log_event(editor: &Editor, event: Event, card: Card) -> Outcome {
    Ok(editor.folders.practice_log().append(&[Record { day: Day::today(), event, card }])?)
}

fn pause(editor: &mut Editor, _: Call) -> Outcome {
    let (node, id) = (editor.view().cursor.current_move()?, editor.spot()?.game);
    let draft = editor.file().game(id).and_then(|game| Draft::new(Arc::clone(game), id));
    let (draft, game) = (draft.ok_or("This game cannot be practised")?, editor.game());
    let card = Card::new(draft.key(game.parent(node).unwrap_or_default()), game.play(node));
    let label = editor.config.notation.label(game, node);
    let memory = Memory::replay(&editor.folders.practice_log().read()?, Day::today());
    let (event, news) = match memory.is_paused(card) {
        true => (Event::Resume, format!("{label} is practised again")),
        false => {
            (Event::Pause, format!("{label} and what follows are paused; :pause resumes them"))
        }
    };
    log_event(editor, event, card)?;
    editor.notice.say(news);
    Ok(())
}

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
