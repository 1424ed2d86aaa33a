//! `:gaps`, and the way from a row of it or of `:compare` into the repertoire.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use shakmaty::Color;

use super::explorer::{EXPLORER_MOVE, REFERENCE};
use super::narrowing::{go_to_tab, view_of};
use super::practice::{log_event, sides, split_side};
use super::repertoire::{LEARN, REPERTOIRE, doubt_of_side};
use super::tags::CASTLING;
use super::{invoke, report};
use crate::analysis::own_games;
use crate::analysis::players::Person;
use crate::analysis::practice::Event;
use crate::analysis::repertoire::gaps::{Gaps, Origin};
use crate::analysis::repertoire::{Games, Popularity, Repertoire};
use crate::analysis::summary::main_player;
use crate::collection::{Names, Progress, WHO_AM_I};
use crate::editor::command::{Call, Command, Invocation, anywhere};
use crate::editor::files::repertoire::{Wanted, named_files, named_sides, read_shelf, visit};
use crate::editor::files::{browsing, reference};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Mode, Prompt, Purpose, RowKey};
use crate::editor::study::{Errand, Explorer, GapSearch, Inspection, Need, Target};
use crate::editor::view::Filter;
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::game::{Game, NodeId, Play};
use crate::notation::repertoire::{Counted, GapRow, gaps_report};
use crate::notation::words::side_name;
use crate::settings::NamedFiles;

const UNFOLDED_ROWS: usize = 8;
const MOST_ROWS: usize = 200;

pub const GAPS: Command = anywhere("gaps", "moves that my repertoire cannot answer", gaps)
    .takes("[white|black] [QUERY]")
    .about("opponent holes missing")
    .suggests(sides);

/// With `!` from the start, wherever the cursor is.
fn gaps(editor: &mut Editor, Call { argument, is_forced, .. }: Call) -> Outcome {
    let argument = argument.to_owned();
    let again = Invocation { is_forced, ..GAPS.with(&argument) };
    reference::with_explored(editor, move |editor, reference| {
        let (side, query) = split_side(&argument);
        Filter::parse(query, &editor.config.me)?;
        let (here, named) = (editor.document().id, named_sides(editor));
        let own_side = editor.study.repertoires.side_of(editor.file());
        let looks_like_games = editor.game().tags.result() != "*" && own_side.is_none();
        let takes_named = own_side.is_some() || (looks_like_games && !named.is_empty());
        if reference == here && !looks_like_games {
            editor.study.repertoires.waiting = Some((Need::Reference, again));
            let last = editor.study.repertoires.named.reference.clone();
            if let Some(last) = last.filter(|it| it.is_file() && editor.tabs.find(it) != Some(here))
            {
                return invoke(editor, REFERENCE.with(last.to_string_lossy()));
            }
            let choose = |path: PathBuf| Action::Run(REFERENCE.with(path.to_string_lossy()));
            browsing::pick_file(editor, "Which games say what is played?", choose);
            return Ok(());
        }
        if reference == here && named.is_empty() {
            return ask_for_repertoire(editor, side, again);
        }
        let turned = Some(Color::Black).filter(|it| editor.view().bottom(editor.game()) == *it);
        let side = match side.or(own_side) {
            Some(side) if takes_named && !named.contains(&side) => {
                return ask_for_repertoire(editor, Some(side), again);
            }
            None if takes_named && named.len() > 1 => {
                return Err("Which repertoire? :gaps white, or :gaps black".into());
            }
            None if takes_named => named.first().copied(),
            side => side.or(turned),
        };
        let spot = editor
            .spot()
            .ok()
            .filter(|it| !is_forced && editor.screen() == Screen::Game && it.node != NodeId::ROOT);
        let cursor = spot.and_then(|it| Some((Arc::clone(editor.file().game(it.game)?), it.node)));
        let unnamed = (!takes_named).then_some(here);
        search(editor, GapSearch { unnamed, side, reference, query: query.to_owned(), cursor })
    })
}

/// Has the user pick a file, and then runs `again`.
pub fn ask_for_repertoire(editor: &mut Editor, side: Option<Color>, again: Invocation) -> Outcome {
    fn name(side: &str, path: &Path) -> Action {
        Action::Run(REPERTOIRE.with(format!("{side}{}", path.display())))
    }
    editor.study.repertoires.waiting = Some((Need::Repertoire(side), again));
    let whose = side.map(|side| format!("{} ", side_name(side))).unwrap_or_default();
    browsing::pick_file(
        editor,
        &format!("Which file is your {whose}repertoire?"),
        match side {
            Some(Color::White) => |path| name("white ", &path),
            Some(Color::Black) => |path| name("black ", &path),
            None => |path| name("", &path),
        },
    );
    Ok(())
}

/// Such as `with elo:2600.. in masters.pgn`. A query for a player's spellings is told by the name.
fn source_of(games: &Games, filter: &Filter, me: &Names) -> String {
    let ids = games.chosen.as_deref().filter(|_| filter.query.player().is_some()).unwrap_or(&[]);
    let player = games.snapshot.with_catalogue(|it| main_player(it, ids, &filter.query, me));
    let is_spelt_out =
        |it: &Person| ["white:", "black:"].map(|key| it.term(key)).contains(&filter.text);
    match player.filter(is_spelt_out) {
        Some(player) => format!("by {} in {}", player.name, games.name),
        None if filter.is_empty() => format!("in {}", games.name),
        None => format!("with {} in {}", filter.shown(), games.name),
    }
}

fn search(editor: &mut Editor, search: GapSearch) -> Outcome {
    let GapSearch { unnamed, side, reference, query, cursor } = search.clone();
    let mut files = match (unnamed, side) {
        (None, Some(side)) => named_files(editor, side),
        (id, _) => vec![Wanted::whole(editor.tabs.get(id.unwrap_or(editor.document().id))?)],
    };
    // A gap in a position that several files have is filled in the open one.
    files.sort_by_key(|it| !matches!(it, Wanted::Open(games) if games.path == editor.file().path));
    let filter = match query.as_str() {
        "" => editor.tabs.filter_of(reference).off_the_board().clone(),
        query => Filter::parse(query, &editor.config.me)?,
    };
    let mut games = Games::of(&editor.tabs.get(reference)?.file);
    let counted_games = Arc::new(filter.clone());
    let (me, is_narrowed) = (editor.config.me.clone(), !filter.is_empty());
    let work = move |progress: &Progress| {
        let shelf = read_shelf(files, side, progress)?;
        let outside =
            format!("This position is not in your {} repertoire", side_name(shelf.book.side));
        // After one of the user's errors, the gaps are those from the last position before it.
        let origin = cursor.map(|(game, node)| {
            let mut way = game.ancestors(node).filter(|node| *node != NodeId::ROOT);
            way.find_map(|node| Origin::at(&shelf.book, &game, node)).ok_or(outside)
        });
        let origin = origin.transpose()?;
        games.chosen = Some(filter.search(&games.snapshot, progress)?);
        own_games::keep_one_colour(&mut games, &filter.query, &me, shelf.book.side);
        let source = source_of(&games, &filter, &me);
        let popularity = Popularity::count(&shelf.book, &games, progress)?;
        let found = Gaps::find(&shelf.book, &popularity, origin.as_ref());
        Ok((Arc::new(shelf), origin, found, source))
    };
    editor.spawn(
        editor.document().id,
        Task::Report,
        work,
        move |editor, (shelf, origin, found, source)| {
            if !matches!(editor.mode, Mode::Browse | Mode::Report(_)) {
                return Ok(());
            }
            if found.games == 0 {
                return Err(format!("No game {source} reaches this position").into());
            }
            let (side, notation) = (shelf.book.side, editor.config.notation);
            let target = |place, play| Target {
                filter: Some(Arc::clone(&counted_games)),
                reference: Some(reference),
                ..Target::at(&shelf, place, play)
            };
            let keys = |row| match row {
                GapRow::Gap(gap) => {
                    let bridge = gap.bridge.first().copied();
                    let target = Target { bridge, ..target(gap.place, Some(gap.play)) };
                    vec![
                        errand_key(Key::ENTER, "go there", Errand::Visit(target.clone())),
                        errand_key(Key::Char('a'), "add the move", Errand::Add(target)),
                    ]
                }
                GapRow::Prepared(place) => {
                    vec![errand_key(Key::ENTER, "go there", Errand::Visit(target(place, None)))]
                }
                GapRow::More => Vec::new(),
            };
            let counted = Counted { origin: origin.as_ref(), source: &source, is_narrowed };
            let found = gaps_report(&found, side, counted, (UNFOLDED_ROWS, MOST_ROWS), notation);
            let mut general = vec![errand_key(Key::Char('/'), "only some games", Errand::AskGames)];
            if let Some(cursor) = only_opening(&shelf.book).filter(|_| origin.is_none()) {
                let again = Inspection::Gaps(GapSearch { cursor: Some(cursor), ..search.clone() });
                general.push(errand_key(
                    Key::Char('o'),
                    "only this opening",
                    Errand::Return(again),
                ));
            }
            report::show(editor, found.map(keys), general);
            if let Some(doubt) = doubt_of_side(&shelf).filter(|_| unnamed.is_none()) {
                editor.notice.warn(doubt);
            } else if unnamed.is_some() {
                editor.notice.say(format!(
                    "Taken as {}'s file; :gaps {} is for the other side. With :repertoire {side}, \
                     the explorer marks what it covers",
                    side_name(side),
                    !side
                ));
            }
            let state = &mut editor.study.repertoires;
            (state.last, state.examined) =
                (Some(Inspection::Gaps(GapSearch { side: Some(side), ..search })), None);
            let path = editor.tabs.get(reference)?.file.path.clone();
            if let Some(path) = path.filter(|it| !state.named.has_reference(it)) {
                // Forgetting it only costs a question next time.
                let _ = NamedFiles::change(&editor.folders, |named| named.note_reference(&path));
            }
            Ok(())
        },
    );
    Ok(())
}

/// The opponent's first move, if just one is prepared for, as in a file on the French.
fn only_opening(book: &Repertoire) -> Option<(Arc<Game>, NodeId)> {
    let chapter = book.chapters.first()?;
    let game = chapter.game();
    let first = game.mainline().find(|node| game.number(*node).side != book.side)?;
    let replies = book.get(chapter.source.key(game.parent(first)?))?.moves().count();
    (replies == 1 && Origin::at(book, game, first).is_some())
        .then(|| (Arc::clone(&chapter.source.game), first))
}

/// The last search again, among the games of `query`.
pub fn narrow(editor: &mut Editor, query: &str) -> Outcome {
    match editor.study.repertoires.last.clone() {
        Some(Inspection::Gaps(last)) => {
            search(editor, GapSearch { query: query.to_owned(), ..last })
        }
        _ => Ok(()),
    }
}

pub fn errand_key(key: Key, does: &'static str, errand: Errand) -> RowKey {
    RowKey::new(key, does, Action::Repertoire(errand))
}

pub fn run_errand(editor: &mut Editor, errand: Errand) -> Outcome {
    match errand {
        Errand::InList(document, command) => {
            go_to_tab(editor, document)?;
            editor.view_mut().screen = Screen::List;
            invoke(editor, command)
        }
        Errand::Unname(path) => super::repertoire::take_out(editor, &path),
        Errand::AskGames => {
            // What is typed narrows the games further, unless the old query is erased.
            let old = match &editor.study.repertoires.last {
                Some(Inspection::Gaps(last)) if last.query.is_empty() => {
                    editor.tabs.filter_of(last.reference).off_the_board().text.clone()
                }
                Some(Inspection::Gaps(last)) => last.query.clone(),
                _ => String::new(),
            };
            let begun = if old.is_empty() { old } else { Filter::enclosed(&old) + " " };
            editor.mode = Mode::Prompt(Prompt::new(Purpose::Games, &begun));
            Ok(())
        }
        Errand::Visit(target) => go_to(editor, target, false),
        Errand::Add(target) => go_to(editor, target, true),
        Errand::Log(event, card, label) => {
            log_event(editor, event, card)?;
            let what = if event == Event::Forgot { "is due today" } else { "is practised again" };
            editor.notice.say(format!("{label} {what}"));
            Ok(())
        }
        Errand::Open(spot) => {
            let (view, file) = editor.tabs.current_mut();
            view.go_to(file, spot);
            view.screen = Screen::Game;
            editor.notice.say(way_back(editor));
            Ok(())
        }
        Errand::OfOwner(command) => {
            let (games, me) = (Games::of(editor.file()), editor.config.me.clone());
            let find = move |progress: &Progress| Ok(own_games::owner("", &me, &games, progress)?);
            editor.spawn(editor.document().id, Task::Read, find, move |editor, owner| {
                let owner = owner.ok_or(WHO_AM_I)?;
                editor.study.repertoires.is_me_guessed |= editor.config.me.is_empty();
                if editor.study.repertoires.is_me_guessed {
                    editor.config.me.add(Names::of(owner.spellings.iter().map(String::as_str)));
                }
                editor.view_mut().list.set_filter(Filter::default());
                invoke(editor, command(&owner))
            });
            Ok(())
        }
        Errand::Return(Inspection::Gaps(again)) => search(editor, again),
        Errand::Return(Inspection::Comparison(document, again)) => {
            go_to_tab(editor, document)?;
            invoke(editor, again)
        }
    }
}

fn way_back(editor: &Editor) -> String {
    format!("{} Enter returns to the report", editor.key_for(&LEARN))
}

/// With a move, the explorer opens: on that move, or after it if it `is_added`.
fn go_to(editor: &mut Editor, target: Target, is_added: bool) -> Outcome {
    let Target { shelf, place, play, bridge, filter, reference } = target;
    visit(editor, &shelf, place, move |editor| {
        let Some(play) = play else { return Ok(()) };
        if let Some(id) =
            reference.filter(|id| editor.study.reference.is_none() && editor.tabs.get(*id).is_ok())
        {
            reference::set(editor, Some(id));
        }
        // The explorer has to show the games in which the gap was found.
        if let Some((id, filter)) = reference.zip(filter)
            && editor.tabs.filter_of(id) != *filter
        {
            view_of(editor, id)?.list.set_filter(Arc::unwrap_or_clone(filter));
        }
        let has_games = editor.study.reference.is_some() || editor.config.reference.is_some();
        if has_games {
            editor.study.explorer.get_or_insert_with(Explorer::default);
        }
        // The gaps were counted with castling, and their answers will need it.
        let is_mended = editor.game().start().lacks_castling() && invoke(editor, &CASTLING).is_ok();
        let pos = editor.position()?;
        let (san, enter) =
            (editor.config.notation.san(play.san(&pos)), editor.key_for(&EXPLORER_MOVE));
        let mut after = pos.clone();
        play.apply(&mut after);
        let answer = bridge.and_then(|it| it.san.to_move(&after).ok()).map(Play::Move);
        editor.study.repertoires.bridge = answer.map(|answer| (after, answer));
        let news = if is_added {
            let is_there = editor.game().child_playing(editor.node(), play).is_some();
            let added = if is_there { "was there already" } else { "is added" };
            let (view, file) = editor.tabs.current_mut();
            view.cursor.play(file, [play])?;
            let key = if has_games { enter } else { editor.key_for(&super::lines::ENTER_MOVES) };
            match bridge {
                Some(bridge) => {
                    let bridge = editor.config.notation.san(bridge);
                    format!("{san} {added}, and {bridge} transposes; {key} plays your answer")
                }
                None => format!("{san} {added}; {key} plays your answer"),
            }
        } else {
            editor.study.repertoires.to_choose = Some((editor.view().moment(editor.file()), play));
            format!("{enter} adds {san}, then your answer")
        };
        editor.notice.say(format!("{news}; {}", way_back(editor)));
        if is_mended {
            editor.notice.add("The FEN tag forbade castling, and was removed".to_owned());
        }
        Ok(())
    })
}
