//! Keeping the repertoires, the counts of due cards and the game's departure in step.

use shakmaty::Color;

use crate::analysis::own_games;
use crate::analysis::practice::{Day, Deck, Memory};
use crate::analysis::repertoire::compare::Departure;
use crate::analysis::repertoire::{Chapter, Games, PositionKey, is_set_up, position_at};
use crate::collection::{Names, Progress, Stamp, is_analysis};
use crate::editor::commands::errands::run_errand;
use crate::editor::commands::lines::ENTER_MOVES;
use crate::editor::commands::practice::PRACTICE;
use crate::editor::files::practised::{assign, other_files, read_book, terms_of};
use crate::editor::files::repertoire::{named_files, named_paths, named_sides, read_shelf};
use crate::editor::jobs::Task;
use crate::editor::mode::Mode;
use crate::editor::study::{DueBasis, DueList, Need, Version};
use crate::editor::view::Moment;
use crate::editor::{Editor, Outcome};
use crate::game::NodeId;
use crate::settings::NamedFiles;

/// A larger file's cards are counted only when it is practised, and it is nobody's own.
const MOST_GAMES_COUNTED: usize = 20_000;
/// Another person's game that leaves the book this early is just another opening.
const MOST_COMMON_PLIES: usize = 4;

pub fn keep_in_step(editor: &mut Editor) {
    if editor.view().training.is_some() {
        return;
    }
    read_names(editor);
    read_books(editor);
    count_due(editor);
    find_owner(editor);
    follow_cursor(editor);
    resume_command(editor);
}

fn is_running(editor: &Editor, task: Task) -> bool {
    editor.tabs.documents().any(|document| document.jobs.is_running(task))
}

fn read_names(editor: &mut Editor) {
    let stamp = editor.folders.repertoires().and_then(|path| Stamp::at(&path));
    if std::mem::replace(&mut editor.study.repertoires.named_stamp, stamp) != stamp {
        match NamedFiles::load(&editor.folders) {
            Ok(named) => editor.study.repertoires.named = named,
            Err(why) => editor.notice.warn(why),
        }
    }
}

fn read_books(editor: &mut Editor) {
    let mut versions = Vec::new();
    for side in Color::ALL {
        versions.extend(named_paths(editor, side).iter().map(|path| {
            match editor.tabs.find(path).and_then(|id| editor.tabs.get(id).ok()) {
                Some(open) => (side, Version::Open(open.id, open.file.state())),
                None => (side, Version::OnDisk(Stamp::at(path))),
            }
        }));
    }
    if versions == editor.study.repertoires.shelved || is_running(editor, Task::Repertoire) {
        return;
    }
    let sides = Color::ALL.map(|side| (side, named_files(editor, side)));
    // What cannot be read is reported by the commands that need it.
    let work = move |progress: &Progress| {
        let named = sides.into_iter().filter(|(_, files)| !files.is_empty());
        Ok(named.flat_map(|(side, files)| read_shelf(files, Some(side), progress)).collect())
    };
    editor.spawn(editor.document().id, Task::Repertoire, work, move |editor, shelves| {
        let state = &mut editor.study.repertoires;
        (state.shelves, state.shelved, state.examined) = (shelves, versions, None);
        Ok(())
    });
}

fn count_due(editor: &mut Editor) {
    let (file, state) = (editor.file(), &editor.study.repertoires);
    let terms = terms_of(editor, file.path.as_deref())
        .filter(|_| file.is_indexed() && file.len() <= MOST_GAMES_COUNTED);
    if terms.is_none() && !(editor.document().has_samples && state.named.has_practice()) {
        editor.study.repertoires.due = None;
        return;
    }
    let (log, today, limits) =
        (editor.folders.practice_log(), Day::today(), editor.config.practice);
    let basis = DueBasis {
        document: editor.document().id,
        epoch: editor.view().moment(file).epoch,
        state: file.state(),
        stamps: [log.0.as_deref().and_then(Stamp::at), state.named_stamp],
        today,
        limits,
        shelved: state.shelved.clone(),
    };
    if state.due.as_ref().is_some_and(|(old, _)| *old == basis) || is_running(editor, Task::Due) {
        return;
    }
    let (games, others) = (Games::of(file), other_files(editor));
    let count = move |progress: &Progress| -> Outcome<DueList> {
        let (mut memory, mut list) = (Memory::replay(&log.read()?, today), DueList::default());
        if let Some(terms) = terms {
            let book = read_book(games, terms, &memory, progress)?;
            let deck = Deck::new(&book, &memory, limits, None);
            let tally = |(at, it): (usize, &Chapter)| {
                (it.source.id, deck.tally_of_chapter(&book, at, &memory))
            };
            list.chapters = book.chapters.iter().enumerate().map(tally).collect();
            list.today = memory.rehearse(&book, &deck, deck.allowance(&memory, limits));
        }
        let others = assign(others, memory, limits, progress).into_iter();
        list.elsewhere = others.filter(|it| it.today > 0).map(|it| (it.path, it.today)).collect();
        Ok(list)
    };
    let work = move |progress: &Progress| Ok(count(progress).unwrap_or_default());
    editor.spawn(basis.document, Task::Due, work, move |editor, list| {
        let is_first = editor.study.repertoires.due.is_none();
        if is_first && terms.is_none() && editor.notice.get().is_none() {
            let key = editor.key_for(&PRACTICE);
            editor.notice.say(match list.rest() {
                Some(rest) => format!("{key} practises today's positions: {rest}"),
                None => "Nothing is left to practise today".to_owned(),
            });
        }
        editor.study.repertoires.due = Some((basis, list));
        Ok(())
    });
}

/// In a file of one player's games, only the repertoire of their side applies.
fn find_owner(editor: &mut Editor) {
    let (id, state) = (editor.document().id, &editor.study.repertoires);
    let is_known = state.owner.as_ref().is_some_and(|(document, _)| *document == id);
    let can_tell = editor.file().is_indexed() && editor.file().len() <= MOST_GAMES_COUNTED;
    if is_known || !can_tell || state.shelves.is_empty() || is_running(editor, Task::Owner) {
        return;
    }
    let games = Games::of(editor.file());
    let find = move |progress: &Progress| {
        Ok(own_games::owner("", &Names::default(), &games, progress).unwrap_or_default())
    };
    editor.spawn(id, Task::Owner, find, move |editor, owner| {
        let state = &mut editor.study.repertoires;
        (state.owner, state.examined) = (Some((id, owner)), None);
        Ok(())
    });
}

fn follow_cursor(editor: &mut Editor) {
    let moment = editor.view().moment(editor.file());
    let before = editor.study.repertoires.examined.replace(moment);
    if before == Some(moment) {
        return;
    }
    let (file, state) = (&editor.tabs.document().file, &mut editor.study.repertoires);
    let game = editor.tabs.view().cursor.game_in(file);
    let own_side = state.assumed_side(editor.tabs.document().id, file);
    let books = state.shelves.iter().map(|shelf| &*shelf.book);
    let books = Vec::from_iter(books.filter(|book| own_side.is_none_or(|side| side == book.side)));

    if before.is_none_or(|before| Moment { node: moment.node, ..before } != moment) {
        // Of two repertoires, the game is held against the one that it follows longer.
        let is_game = own_side.is_none()
            && game.next(NodeId::ROOT).is_some()
            && !is_set_up(game)
            && moment.game.is_some_and(|id| !editor.tabs.document().is_sample(id))
            && !books.is_empty()
            && !is_analysis(game);
        let owner = state.owner.as_ref().filter(|(id, _)| *id == editor.tabs.document().id);
        let owners_side = || owner?.1.as_ref()?.side_in(&game.tags);
        let my_side = editor.config.me.side_in(&game.tags).or_else(owners_side);
        let books = books.iter().filter(|it| is_game && my_side.is_none_or(|side| side == it.side));
        let found = books.filter_map(|book| Some((book.side, Departure::of(book, game)?)));
        state.departure = found.max_by_key(|(_, departure)| departure.ply());
        let is_telling = |it: &Departure| my_side.is_some() || it.ply() > MOST_COMMON_PLIES;
        state.shows_departure = state.departure.as_ref().is_some_and(|(_, it)| is_telling(it));
    }
    (state.covered, state.disputed) = (Vec::new(), Vec::new());
    let Some(pos) = books.first().and_then(|_| position_at(game, moment.node)) else { return };
    for book in books {
        state.covered.extend(book.covered_moves(&pos));
        let entry =
            book.get(PositionKey::of(&pos)).filter(|it| it.is_disputed() && own_side.is_some());
        state.disputed.extend(entry.iter().flat_map(|it| it.main_moves()).map(|it| it.san));
    }
}

/// Runs the command that asked for a file, once the user has named one.
fn resume_command(editor: &mut Editor) {
    let is_asking = !matches!(editor.mode, Mode::Browse) || editor.tabs.is_any_exclusive();
    let Some((need, command)) = editor.study.repertoires.waiting.take_if(|_| !is_asking) else {
        return;
    };
    let is_met = match need {
        Need::Reference => editor.study.reference.is_some_and(|id| id != editor.document().id),
        Need::Repertoire(side) => {
            named_sides(editor).iter().any(|it| side.is_none_or(|side| side == *it))
        }
    };
    if is_met {
        let outcome = run_errand(editor, command);
        editor.notice.report(outcome);
    }
}

/// Once the explorer has counted the position of a gap, its move is the chosen one.
pub fn choose_gap(editor: &mut Editor) {
    let here = editor.view().moment(editor.file());
    let (is_over, state) = (
        editor.view().training.is_some() || editor.study.explorer.is_none(),
        &mut editor.study.repertoires,
    );
    if is_over {
        (state.bridge, state.to_choose, state.filled_in) = (None, None, None);
    }
    if let Some((document, key, answer)) = editor.study.repertoires.bridge
        && document == editor.document().id
        && editor.study.repertoires.bridged_at.replace(here) != Some(here)
        && editor.game().next(editor.node()).is_none()
        && editor.position().is_ok_and(|pos| PositionKey::of(&pos) == key)
    {
        editor.study.repertoires.to_choose = Some((here, answer));
    }
    let Some((moment, play)) = editor.study.repertoires.to_choose else { return };
    if moment == editor.view().moment(editor.file()) {
        let Some(found) = editor.study.exploration() else { return };
        let place = found.branches.iter().position(|it| it.play == play);
        editor.study.choice = place.unwrap_or(0);
        if let (None, Ok(pos)) = (place, editor.position()) {
            let (san, key) =
                (editor.config.notation.san(play.san(&pos)), editor.key_for(&ENTER_MOVES));
            editor.notice.warn(format!("None of the explorer's games has {san}; {key} enters it"));
        }
    }
    editor.study.repertoires.to_choose = None;
}
