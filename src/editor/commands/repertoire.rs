//! Naming a repertoire, and the menu of all that can be done with one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use shakmaty::Color;

use super::compare::COMPARE;
use super::errands::errand_key;
use super::games::FILTER;
use super::gaps::GAPS;
use super::practice::{GUESS, PAUSE, PRACTICE, sides, split_side};
use super::puzzles::PUZZLES;
use super::report::{self, REPORT};
use super::study::TRAIN;
use crate::analysis::practice::{Day, Event, Memory};
use crate::analysis::repertoire::{Place, is_set_up};
use crate::collection::Progress;
use crate::editor::command::{Call, Command, Group, Invocation, anywhere, in_game};
use crate::editor::files::browsing;
use crate::editor::files::opening::ensure_ordinary;
use crate::editor::files::practised::{leads_to_others, other_files};
use crate::editor::files::repertoire::{Wanted, named_files, named_paths, named_sides, read_shelf};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, RowKey};
use crate::editor::study::{DueList, Errand, GapSearch, Inspection, Shelf, Target};
use crate::editor::{Editor, Key, Outcome};
use crate::formats::counted;
use crate::notation::Notation;
use crate::notation::figures::or_blank;
use crate::notation::repertoire::{ShelfRow, shelf_sections};
use crate::notation::report::{Report, Row, Section};
use crate::notation::words::side_name;
use crate::settings::{NamedFiles, shown_path, typed_path};

pub const GROUP: Group = Group {
    title: "Repertoire and practice",
    commands: &[LEARN, REPERTOIRE, GAPS, COMPARE, DEPARTURE, PRACTICE, PAUSE, PUZZLES, GUESS],
};

pub const LEARN: Command =
    anywhere("learn", "menu: repertoire, practice, my games", menu).keys(&["M"]);
pub const REPERTOIRE: Command = anywhere("repertoire", "name a file as my repertoire", name)
    .takes("[white|black] [NAME|none]")
    .suggests(suggest);
pub const DEPARTURE: Command =
    in_game("departure", "go to where the repertoire was left", go_to_departure).keys(&["V"]);

fn suggest(editor: &Editor, typed: &str) -> Vec<String> {
    match split_side(typed) {
        (Some(side), name) if typed.contains(' ') => {
            let names = browsing::paths(editor, name).into_iter().chain(["none".to_owned()]);
            names.map(|name| format!("{side} {name}")).collect()
        }
        _ => sides(editor, typed),
    }
}

fn remember(editor: &mut Editor, change: impl FnOnce(&mut NamedFiles)) -> Outcome {
    NamedFiles::change(&editor.folders, change)?;
    editor.study.repertoires.named = NamedFiles::load(&editor.folders)?;
    // The last report was on another repertoire.
    (editor.study.repertoires.examined, editor.study.repertoires.last) = (None, None);
    Ok(())
}

pub fn take_out(editor: &mut Editor, path: &Path) -> Outcome {
    remember(editor, |named| {
        named.remove(path);
        named.forget_practice(path);
    })?;
    let name = path.file_name().unwrap_or_default().display();
    editor.notice.say(format!("{name} is in no repertoire now"));
    Ok(())
}

pub fn doubt_of_side(shelf: &Shelf) -> Option<String> {
    let (side, name) = (shelf.book.side, &shelf.files.last()?.name);
    shelf.book.seems_other_sides().then(|| {
        format!(
            "{name} is taken as {}'s, but looks like {}'s: it branches at {0}'s moves. \
                 :repertoire lists the files, and d there takes one out",
            side_name(side),
            side_name(!side)
        )
    })
}

fn name(editor: &mut Editor, call: Call) -> Outcome {
    let own = editor.file().path.clone();
    let unsaved = "A repertoire is a file; :write NAME saves this one";
    let (side, path) = match split_side(call.argument) {
        (None, "") => return overview(editor),
        (None, "none") => return take_out(editor, &own.ok_or(unsaved)?),
        (Some(side), "none") => {
            remember(editor, |named| named.clear(side))?;
            editor.notice.say(format!("There is no repertoire for {} now", side_name(side)));
            return Ok(());
        }
        (side, "") => (side, own.ok_or(unsaved)?),
        (side, name) => (side, typed_path(name)),
    };
    ensure_ordinary(&path)?;
    let known = side.filter(|side| editor.study.repertoires.named.side_of(&path) == Some(*side));
    let mut files = side.map(|side| named_files(editor, side)).unwrap_or_default();
    files.extend(known.is_none().then(|| Wanted::at(editor, &path)));
    let work = move |progress: &Progress| read_shelf(files, side, progress);
    editor.spawn(editor.document().id, Task::Read, work, move |editor, shelf| {
        let side = shelf.book.side;
        if known.is_none() {
            // A report that took this file for the other side's no longer holds.
            let holds = |last: &Inspection| match last {
                Inspection::Gaps(GapSearch { unnamed: Some(id), side: taken, .. }) => {
                    *taken == Some(side) || editor.tabs.find(&path) != Some(*id)
                }
                _ => true,
            };
            let last = editor.study.repertoires.last.clone().filter(holds);
            remember(editor, |named| named.add(side, &path))?;
            editor.study.repertoires.last = last;
        }
        if editor.tabs.find(&path) == Some(editor.document().id) {
            let (view, file) = editor.tabs.current_mut();
            view.is_flipped ^= view.bottom(view.cursor.game_in(file)) != side;
        }
        if let Some(doubt) = doubt_of_side(&shelf) {
            editor.notice.warn(doubt);
            return Ok(());
        }
        let names = shelf.names();
        let (positions, menu) =
            (counted(shelf.book.card_count(), "position"), editor.key_for(&LEARN));
        let next = match shelf.book.disputes().len() {
            0 => format!("{menu} shows what to do with it"),
            count => format!(
                "Its lines disagree about your move in {}; :repertoire lists where",
                counted(count, "position")
            ),
        };
        editor
            .notice
            .say(format!("Your {} repertoire is {names}: {positions}. {next}", side_name(side)));
        Ok(())
    });
    Ok(())
}

/// The files, the disagreements and the paused branches; of the current file, if none is named.
fn overview(editor: &mut Editor) -> Outcome {
    let sides = named_sides(editor).into_iter();
    let mut books = Vec::from_iter(sides.map(|side| (Some(side), named_files(editor, side))));
    let practised =
        editor.file().path.as_ref().and_then(|it| editor.study.repertoires.named.terms(it));
    let unnamed = practised.filter(|terms| !terms.is_repertoire);
    books.extend(unnamed.map(|terms| (terms.side, vec![Wanted::whole(editor.document())])));
    let practised = editor.study.repertoires.named.only_practised();
    let practised = practised.filter(|it| editor.tabs.find(it) != Some(editor.document().id));
    let row = |path: &Path| Row::new(shown_path(path), Vec::new(), file_keys(path.to_owned()));
    let practised = Vec::from_iter(practised.map(row));
    if books.is_empty() && practised.is_empty() {
        return Err("There is no repertoire yet; :repertoire white|black names this file".into());
    }
    let (log, notation) = (editor.folders.practice_log(), editor.config.notation);
    let work = move |progress: &Progress| {
        let (memory, mut sections) = (Memory::replay(&log.read()?, Day::today()), Vec::new());
        for (side, files) in books {
            let shelf = Arc::new(read_shelf(files, side, progress)?);
            let names = Vec::from_iter(shelf.files.iter().map(|file| file.name.clone()));
            let own = shelf_sections(&shelf.book, &names, &memory, notation);
            let report = Report { title: String::new(), summary: String::new(), sections: own };
            sections.extend(report.map(|row| row_keys(&shelf, row, notation)).sections);
        }
        sections.extend(
            (!practised.is_empty()).then(|| Section::new("Also practised", &[], practised)),
        );
        Ok(Report { title: "Your repertoires".to_owned(), summary: String::new(), sections })
    };
    editor.spawn(editor.document().id, Task::Read, work, |editor, found| {
        report::show(editor, found, Vec::new());
        let again = Inspection::Other(editor.document().id, (&REPERTOIRE).into());
        editor.study.repertoires.last = Some(again);
        Ok(())
    });
    Ok(())
}

fn file_keys(path: PathBuf) -> Vec<RowKey> {
    vec![
        RowKey::new(Key::ENTER, "open", Action::OpenTab(path.clone())),
        errand_key(Key::Char('d'), "take out", Errand::Unname(path)),
    ]
}

fn row_keys(shelf: &Arc<Shelf>, row: ShelfRow, notation: Notation) -> Vec<RowKey> {
    let visit = |place| {
        let target = Target::at(shelf, place, None);
        errand_key(Key::ENTER, "go there", Errand::Visit(target))
    };
    let log = |key, does, event, place: Place, card| {
        let label = notation.label(shelf.book.game(place), place.node);
        errand_key(Key::Char(key), does, Errand::Log(event, card, label)).staying()
    };
    match row {
        ShelfRow::File(place) => shelf.files[place].path.clone().map(file_keys).unwrap_or_default(),
        ShelfRow::Rival(place, card) => {
            vec![visit(place), log('p', "pause", Event::Pause, place, card)]
        }
        ShelfRow::Paused(place, card) => {
            vec![visit(place), log('r', "resume", Event::Resume, place, card)]
        }
    }
}

fn go_to_departure(editor: &mut Editor, _: Call) -> Outcome {
    let state = &editor.study.repertoires;
    let Some((_, departure)) = &state.departure else {
        return Err(match state.side_of(editor.file()) {
            Some(_) => "This is the repertoire itself".into(),
            None if state.shelves.is_empty() => {
                "There is no repertoire; :repertoire black NAME names one".into()
            }
            None => "This game was never in the repertoire".into(),
        });
    };
    editor.view_mut().cursor.node = departure.node;
    Ok(())
}

/// What suits the file comes first.
fn menu(editor: &mut Editor, _: Call) -> Outcome {
    let run = |text: &str, invocation: Invocation| {
        let key = editor.key_for(invocation.command);
        let aside = if invocation.is_bare() { key } else { format!(":{}", invocation.line()) };
        let names = vec![invocation.command.name.to_owned()];
        Item { aside, names, ..Item::new(text, Action::Run(invocation)) }
    };
    let (state, game) = (&editor.study.repertoires, editor.game());
    let (own_side, due) = (state.side_of(editor.file()), state.due_in(editor.document().id));
    let today = |count: Option<usize>| or_blank(count.map(|count| format!(": {count} today")));
    let (has_others, leads_on) = (!other_files(editor).is_empty(), leads_to_others(editor));
    let here = if has_others && leads_on { PRACTICE.with("here") } else { (&PRACTICE).into() };
    let count = due.filter(|_| !editor.document().has_samples).map(|it| it.today);
    let mut of_file = vec![run(&format!("Practise this file{}", today(count)), here)];
    if has_others {
        let text = format!("Practise all my files{}", today(due.map(DueList::in_all_files)));
        let all = if leads_on { (&PRACTICE).into() } else { PRACTICE.with("all") };
        of_file.insert(usize::from(!leads_on), run(&text, all));
    }
    for side in [Color::White, Color::Black].into_iter().filter(|_| own_side.is_none()) {
        let text = format!("This is my {} repertoire", side_name(side));
        of_file.push(run(&text, REPERTOIRE.with(side.to_string())));
    }
    let is_inside = editor.is_inside_game();
    of_file.push(run("Find the gaps", Invocation { is_forced: true, ..GAPS.with("") }));
    of_file.extend(is_inside.then(|| run("Find the gaps after this move only", (&GAPS).into())));
    let of_owner = |text: &str, aside: &str, command| Item {
        aside: aside.to_owned(),
        ..Item::new(text, Action::Repertoire(Errand::OfOwner(command)))
    };
    let mut of_games = vec![
        of_owner("My losses", "lost:NAME", |me| FILTER.with(me.term("lost:"))),
        of_owner("My results, recurring mistakes and time trouble", ":report", |me| {
            REPORT.with(format!("\"{}\"", me.name))
        }),
        run("Where my games left my repertoire", (&COMPARE).into()),
        run("Make puzzles of my mistakes", (&PUZZLES).into()),
        run("Have the engine review this game, or the marked", (&super::review::REVIEW).into()),
    ];
    of_games.retain(|_| own_side.is_none());
    let is_practised = has_others && editor.document().has_samples;
    let is_games =
        own_side.is_none() && !is_practised && game.tags.result() != "*" && !is_set_up(game);
    let mut items = if is_games { [of_games, of_file] } else { [of_file, of_games] }
        .into_iter()
        .flatten()
        .collect::<Vec<_>>();
    if let Some(last) = state.last.clone() {
        items.insert(
            0,
            Item::new("Back to the last report", Action::Repertoire(Errand::Return(last))),
        );
    }
    if state.named.has_practice() {
        items.push(run("Files, disagreements, paused lines", (&REPERTOIRE).into()));
    }
    items.push(run("Drill the lines from here", (&TRAIN).into()));
    items.push(run("Guess the moves of this game", (&GUESS).into()));
    if is_inside && due.is_some() {
        items.push(run("Pause or resume this branch", (&PAUSE).into()));
    }
    let named = [Color::White, Color::Black].into_iter().flat_map(|side| {
        let what = format!("my {} repertoire", side_name(side));
        named_paths(editor, side).into_iter().map(move |path| (path, what.clone()))
    });
    let practised =
        state.named.only_practised().map(|path| (path.to_owned(), "which I practise".to_owned()));
    let others = named
        .chain(practised)
        .filter(|(path, _)| editor.tabs.find(path) != Some(editor.document().id));
    let open = |(path, what): (PathBuf, String)| {
        let waiting = due.and_then(|due| due.elsewhere.iter().find(|it| it.0 == path));
        let count = waiting.map(|(_, count)| format!(": {count} today")).unwrap_or_default();
        let text =
            format!("Open {}, {what}{count}", path.file_name().unwrap_or_default().display());
        Item::new(text, Action::OpenTab(path))
    };
    let place = if editor.file().path.is_none() { 1 } else { items.len() };
    items.splice(place..place, others.map(open));
    editor.mode = Mode::Picker(Picker::new("Learn", items, 0));
    Ok(())
}
