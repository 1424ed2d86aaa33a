//! `:gaps`: the opponent's moves that a repertoire cannot answer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use shakmaty::Color;

use super::errands::errand_key;
use super::explorer::REFERENCE;
use super::practice::{sides, split_side};
use super::repertoire::{REPERTOIRE, doubt_of_side};
use super::{invoke, report};
use crate::analysis::own_games;
use crate::analysis::players::Person;
use crate::analysis::repertoire::gaps::{Gaps, Origin};
use crate::analysis::repertoire::{Games, Popularity, Repertoire};
use crate::analysis::summary::main_player;
use crate::collection::{Names, Progress};
use crate::editor::command::{Call, Command, Invocation, anywhere};
use crate::editor::files::repertoire::{Wanted, named_files, named_paths, named_sides, read_shelf};
use crate::editor::files::{browsing, reference};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Mode, Prompt, Purpose, RowKey};
use crate::editor::study::{Errand, GapSearch, Inspection, Need, Target};
use crate::editor::view::{self, Filter, Narrowing};
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::game::NodeId;
use crate::notation::repertoire::{Counted, GapRow, gaps_report};
use crate::notation::words::side_name;
use crate::settings::{NamedFiles, shown_path};

const UNFOLDED_ROWS: usize = 8;
const MOST_ROWS: usize = 200;

pub const GAPS: Command = anywhere("gaps", "moves that my repertoire cannot answer", gaps)
    .takes("[white|black] [QUERY]")
    .about("opponent holes missing")
    .suggests(sides);

/// With `!` from the start, wherever the cursor is.
fn gaps(editor: &mut Editor, Call { argument, is_forced, .. }: Call) -> Outcome {
    let argument = argument.to_owned();
    let again = Errand::Run(Invocation { is_forced, ..GAPS.with(&argument) });
    reference::with_explored(editor, move |editor, reference| {
        let (side, query) = split_side(&argument);
        let games = Arc::new(match query {
            "" => editor.tabs.filter_of(reference).off_the_board().clone(),
            query => Filter::parse(query, &editor.config.me)?,
        });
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
        let keeps_to_opening = games.is_empty();
        search(
            editor,
            GapSearch { unnamed, side, reference, games, cursor, keeps_to_opening, lately: None },
        )
    })
}

/// For a report on a player. It first asks for the repertoire, if there is none.
pub fn oppose(editor: &mut Editor, wanted: GapSearch) -> Outcome {
    match wanted.side.filter(|side| !named_sides(editor).contains(side)) {
        Some(side) => ask_for_repertoire(editor, Some(side), Errand::Oppose(wanted)),
        None => search(editor, wanted),
    }
}

/// Has the user pick a file, and then runs `again`.
pub fn ask_for_repertoire(editor: &mut Editor, side: Option<Color>, again: Errand) -> Outcome {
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
    // The other side's files are likely the most recent, and the least likely to be meant.
    let others = Vec::from_iter(
        side.into_iter().flat_map(|it| named_paths(editor, !it)).map(|it| shown_path(&it)),
    );
    if let Mode::Picker(picker) = &mut editor.mode {
        picker.items.retain(|item| !others.contains(&item.text));
        picker.narrow();
    }
    Ok(())
}

/// Such as `with elo:2600.. in masters.pgn`. A query for a player's spellings is told by the name.
fn source_of(games: &Games, filter: &Filter, me: &Names) -> String {
    let ids = games.chosen.as_deref().filter(|_| filter.query.player().is_some()).unwrap_or(&[]);
    let player = games.snapshot.with_catalogue(|it| main_player(it, ids, &filter.query, me));
    let is_spelt_out =
        |it: &Person| ["white:", "black:"].map(|key| it.term(key)).contains(&filter.text);
    match player.filter(|it| is_spelt_out(it) && !filter.is_narrowed()) {
        Some(player) => format!("by {} in {}", player.name, games.name),
        None if filter.is_empty() => format!("in {}", games.name),
        None if filter.is_narrowed() => format!("in {}: {}", games.name, filter.shown()),
        None => format!("with {} in {}", filter.shown(), games.name),
    }
}

pub fn search(editor: &mut Editor, search: GapSearch) -> Outcome {
    let GapSearch { unnamed, side, reference, games: filter, cursor, keeps_to_opening, .. } =
        search.clone();
    let mut files = match (unnamed, side) {
        (None, Some(side)) => named_files(editor, side),
        (id, _) => vec![Wanted::whole(editor.tabs.get(id.unwrap_or(editor.document().id))?)],
    };
    // A gap in a position that several files have is filled in the open one.
    files.sort_by_key(|it| !matches!(it, Wanted::Open(games) if games.path == editor.file().path));
    let mut games = Games::of(&editor.tabs.get(reference)?.file);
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
        let find = |origin: Option<&Origin>| Gaps::find(&shelf.book, &popularity, origin);
        let opening = only_opening(&shelf.book).filter(|_| origin.is_none() && keeps_to_opening);
        let within = opening.map(|it| (find(Some(&it)), Some(it))).filter(|(it, _)| it.games > 0);
        let (found, origin) = within.unwrap_or_else(|| (find(origin.as_ref()), origin));
        Ok((Arc::new(shelf), origin, found, source, games.ids(progress)?.len()))
    };
    editor.spawn(
        editor.document().id,
        Task::Gaps,
        work,
        move |editor, (shelf, origin, found, source, all)| {
            if !matches!(editor.mode, Mode::Browse | Mode::Report(_)) {
                return Ok(());
            }
            if found.games == 0 {
                return Err(format!("No game {source} reaches this position").into());
            }
            let (side, notation) = (shelf.book.side, editor.config.notation);
            let target = |place, play| Target {
                filter: Some(Arc::clone(&search.games)),
                reference: Some(reference),
                ..Target::at(&shelf, place, play)
            };
            let keys = |row| match row {
                GapRow::Gap(gap) => {
                    let bridge =
                        if gap.bridge.is_empty() { &gap.likely_bridge } else { &gap.bridge };
                    let target =
                        Target { bridge: bridge.clone(), ..target(gap.place, Some(gap.play)) };
                    let adds = if bridge.is_empty() { "add" } else { "add with the answer" };
                    vec![
                        errand_key(Key::ENTER, "go there", Errand::Visit(target.clone())),
                        errand_key(Key::Char('a'), adds, Errand::Add(target)),
                    ]
                }
                GapRow::Prepared(place) => {
                    vec![errand_key(Key::ENTER, "go there", Errand::Visit(target(place, None)))]
                }
                GapRow::More => Vec::new(),
            };
            let (source, files) = (&source, &shelf.names());
            let counted = Counted { origin: origin.as_ref(), source, all, files, is_narrowed };
            let found = gaps_report(&found, side, counted, (UNFOLDED_ROWS, MOST_ROWS), notation);
            let general = general_keys(&search, &shelf.book, origin.is_some());
            report::show(editor, found.map(keys), general);
            if let Some(since) = search.lately.as_ref().filter(|_| recent_games(&search).is_some())
            {
                editor.notice.say(format!(
                    "These are the games of all years; y keeps to those since {since}"
                ));
            }
            if let Some(doubt) = doubt_of_side(&shelf).filter(|_| unnamed.is_none()) {
                editor.notice.warn(doubt);
            } else if unnamed.is_some() {
                editor.notice.say(format!(
                    "Taken as {}'s file; :gaps {} is for the other side",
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

/// `None` if the games have been narrowed since the player's report.
fn recent_games(search: &GapSearch) -> Option<GapSearch> {
    let is_whole = matches!(search.games.wider(), (_, view::Origin::Command(_)));
    let since = search.lately.as_ref().filter(|_| is_whole)?;
    let (label, terms) = (format!("since {since}"), format!("date:{since}.."));
    let games = search.games.narrowed(Narrowing::new(label, terms, view::Origin::List)).ok()?;
    Some(GapSearch { games: Arc::new(games), ..search.clone() })
}

fn general_keys(search: &GapSearch, book: &Repertoire, has_origin: bool) -> Vec<RowKey> {
    let again = |search| Errand::Return(Inspection::Gaps(search));
    let mut keys = vec![errand_key(Key::Char('/'), "filter games", Errand::AskGames)];
    if let Some(recent) = recent_games(search) {
        keys.insert(0, errand_key(Key::Char('y'), "recent years", again(recent)));
    }
    if search.cursor.is_none() && only_opening(book).is_some() {
        let does = if has_origin { "all openings" } else { "only mine" };
        let other = GapSearch { keeps_to_opening: !has_origin, ..search.clone() };
        keys.push(errand_key(Key::Char('o'), does, again(other)));
    }
    let back = match search.games.wider() {
        (wider, view::Origin::Command(report)) => {
            Some(Action::Filtered(search.reference, Arc::new(wider), report))
        }
        (wider, _) if wider.is_from_report() => {
            let wider = GapSearch { games: Arc::new(wider), ..search.clone() };
            if recent_games(&wider).is_some_and(|recent| recent.games.text == search.games.text) {
                keys.insert(0, errand_key(Key::Char('y'), "all years", again(wider.clone())));
            }
            Some(Action::Repertoire(again(wider)))
        }
        _ => None,
    };
    keys.extend(back.map(|action| RowKey::new(Key::ESC, "back", action)));
    keys
}

/// The opponent's first move, if just one is prepared for, as in a file on the French.
fn only_opening(book: &Repertoire) -> Option<Origin> {
    let chapter = book.chapters.first()?;
    let game = chapter.game();
    let first = game.mainline().find(|node| game.number(*node).side != book.side)?;
    let has_one_way = |node: NodeId| {
        book.get(chapter.source.key(node)).is_some_and(|entry| entry.moves().count() == 1)
    };
    let is_only = book.starts().len() == 1 && game.ancestors(first).skip(1).all(has_one_way);
    Origin::at(book, game, first).filter(|_| is_only)
}

fn last_search(editor: &Editor) -> Option<GapSearch> {
    match editor.study.repertoires.last.clone()? {
        Inspection::Gaps(last) => Some(last),
        Inspection::Other(..) => None,
    }
}

/// What is typed narrows the games further, unless the old query is erased.
pub fn ask_for_games(editor: &mut Editor) {
    let old = last_search(editor).map(|last| last.games).unwrap_or_default();
    let is_within = old.is_from_report();
    let begun = match is_within || old.text.is_empty() {
        true => String::new(),
        false => Filter::enclosed(&old.text) + " ",
    };
    editor.mode = Mode::Prompt(Prompt { is_within, ..Prompt::new(Purpose::Games, &begun) });
}

/// The last search again, among the games of `query`.
pub fn narrow(editor: &mut Editor, query: &str) -> Outcome {
    let Some(last) = last_search(editor) else { return Ok(()) };
    let games = match last.games.is_from_report() {
        true => last.games.within(query, &editor.config.me)?,
        false => Filter::parse(query, &editor.config.me)?,
    };
    search(editor, GapSearch { games: Arc::new(games), ..last })
}
