//! The opening explorer, the file that it counts, and citing that file's games.

use std::path::PathBuf;

use super::narrowing::{self, SIMILAR, WIDEN, list_position};
use super::report::REPORT;
use super::tabs::PREVIOUS_TAB;
use crate::analysis::explorer::{Branch, BranchOrder, games_of_move};
use crate::analysis::polyglot::Book;
use crate::analysis::quotation::{self, Novelty, find_novelty, junction};
use crate::collection::{GameId, Spot};
use crate::editor::command::{Call, Command, Group, anywhere, in_game, strings};
use crate::editor::files::opening::with_document;
use crate::editor::files::{browsing, reference};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, Prompt, Purpose};
use crate::editor::study::{Answer, Explorer, Lookup};
use crate::editor::view::Filter;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, describe, grouped};
use crate::game::{Game, Nag, NodeId, Play};
use crate::notation::figures::{credit, short_title};
use crate::notation::words;
use crate::notation::words::side_name;
use crate::settings::typed_path;

const MOST_REFERENCE_GAMES: usize = 5000;
const NO_MOVE: &str = "The explorer has no move here";
const NOVELTY: Nag = Nag(146);

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Explorer", commands: &[
    EXPLORER,
    EXPLORER_MOVE,
    EXPLORER_GAMES,
    EXPLORER_FILTER,
    WIDEN,
    EXPLORER_SORT,
    BEST_GAME,
    QUOTE,
    REFERENCE,
    REPORT,
    SIMILAR,
    in_game("novelty", "mark the first move new to the reference", novelty),
]};

pub const EXPLORER: Command = in_game("explorer", "explorer on or off", toggle).keys(&["o"]);
pub const EXPLORER_MOVE: Command =
    in_game("explorer-move", "play the explorer's move, open its game", play).keys(&["Enter"]);
pub const EXPLORER_GAMES: Command =
    in_game("explorer-games", "list that move's games", list_games).keys(&["O"]);
pub const EXPLORER_FILTER: Command =
    in_game("explorer-filter", "choose whose games it counts", filter)
        .takes("[QUERY]")
        .keys(&["w"]);
pub const EXPLORER_SORT: Command =
    in_game("explorer-sort", "sort it by games, score or recency", sort)
        .takes("[ORDER]")
        .suggests(|_, _| strings(BranchOrder::NAMED.map(|(name, _)| name)))
        .keys(&["S"]);
pub const BEST_GAME: Command =
    in_game("best-game", "next of the best games from here", choose_game).takes("[N]").keys(&[";"]);
pub const QUOTE: Command =
    in_game("quote", "quote that game into this one", quote_chosen).keys(&["Q"]);
pub const REFERENCE: Command =
    anywhere("reference", "have it count this or another file", set_reference)
        .takes("[NAME|none]")
        .suggests(browsing::paths);

fn toggle(editor: &mut Editor, _: Call) -> Outcome {
    editor.study.explorer = editor.study.explorer.take().xor(Some(Explorer::default()));
    editor.study.choice = 0;
    let counted = reference::explored(editor).id;
    editor.tabs.get_mut(counted)?.jobs.cancel(|task| task == Task::Explore);
    // A repertoire goes on with the games in which its gaps were last sought.
    let state = &editor.study.repertoires;
    let lacks_games = editor.study.reference.is_none() && editor.config.reference.is_none();
    let is_wanted =
        editor.study.explorer.is_some() && lacks_games && state.side_of(editor.file()).is_some();
    match state.named.reference.clone().filter(|path| is_wanted && path.is_file()) {
        Some(path) => super::invoke(editor, REFERENCE.with(path.to_string_lossy())),
        None => Ok(()),
    }
}

fn ensure_on(editor: &Editor) -> Outcome {
    match editor.study.explorer {
        Some(_) => Ok(()),
        None => Err(format!("The explorer is off; {} opens it", editor.key_for(&EXPLORER)).into()),
    }
}

/// With one of the best games chosen, the move that it made.
fn chosen_branch(editor: &Editor) -> Outcome<&Branch> {
    ensure_on(editor)?;
    if editor.study.lookup().is_some() {
        return Err("A book or a table has moves, but no games".into());
    }
    let (study, branches) = (&editor.study, editor.study.exploration().map(|it| &it.branches));
    let branch = branches.and_then(|branches| match study.chosen_model() {
        Some(model) => branches.iter().find(|branch| Some(&branch.san) == model.moves.first()),
        None => branches.get(study.choice),
    });
    Ok(branch.ok_or(NO_MOVE)?)
}

/// Enter is often pressed for no reason, so without the explorer it is no mistake. It then opens
/// a folded variation.
fn play(editor: &mut Editor, _: Call) -> Outcome {
    if editor.study.explorer.is_none() {
        let node = editor.node();
        if editor.view().move_list.is_folded(node) {
            editor.view_mut().move_list.set_folded(&[node], false);
        }
        return Ok(());
    }
    if let Some(model) = editor.study.chosen_model() {
        return open_game(editor, model.id);
    }
    let play = match editor.study.lookup().and_then(Lookup::entries) {
        Some(entries) => *entries.plays().get(editor.study.choice).ok_or(NO_MOVE)?,
        None => chosen_branch(editor)?.play,
    };
    let (view, file) = editor.tabs.current_mut();
    view.cursor.play(file, [play])
}

/// Opens a game of the counted file at the position on the board.
fn open_game(editor: &mut Editor, game: GameId) -> Outcome {
    let (pos, here) = (editor.position()?, editor.document().id);
    let (counted, left) =
        (reference::explored(editor).id, editor.file().number(editor.spot()?.game));
    narrowing::go_to_tab(editor, counted)?;
    let (view, file) = editor.tabs.current_mut();
    view.select(file, game);
    let node = junction(view.cursor.game_in(file), &pos).unwrap_or_default();
    view.go_to(file, Spot { game, node });
    view.screen = Screen::Game;
    let back =
        if here == counted { format!(":game {left}") } else { editor.key_for(&PREVIOUS_TAB) };
    let add = editor.key_for(&super::files::COLLECT);
    editor.notice.say(format!("{add} adds this game to a file; {back} goes back"));
    Ok(())
}

/// After the last of them, the choice is back among the moves. Naming the chosen one opens it.
fn choose_game(editor: &mut Editor, call: Call) -> Outcome {
    ensure_on(editor)?;
    let answer = editor.study.answer().filter(|answer| !answer.models.is_empty());
    let answer = answer.ok_or("No game goes on from here")?;
    let (first, count, old) =
        (answer.exploration.branches.len(), answer.models.len(), editor.study.choice);
    editor.study.choice = match call.argument.parse().ok().filter(|it| (1..=count).contains(it)) {
        Some(number) if first + number - 1 == old => return play(editor, call),
        Some(number) => first + number - 1,
        None if call.argument.is_empty() => (old + 1).max(first) % (first + count),
        None => return Err(format!("The best games are numbered from 1 to {count}").into()),
    };
    Ok(())
}

fn sort(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let mut orders = BranchOrder::NAMED.into_iter();
    let found = match argument {
        "" => orders.cycle().skip_while(|it| it.1 != editor.study.branch_order).nth(1),
        _ => orders.find(|(name, _)| name.starts_with(argument)),
    };
    let (name, order) = found.ok_or("The explorer sorts by games, score or recency")?;
    editor.study.explorer.get_or_insert_with(Explorer::default);
    editor.study.sort_branches(order);
    editor.study.choice = 0;
    editor.notice.say(format!("The moves are sorted by {name}"));
    Ok(())
}

/// For a filter whose player has both colours: the query with that player as the side to move.
fn with_one_colour(answer: &Answer) -> Option<String> {
    answer.scope.player().filter(|(_, sides)| sides.len() > 1)?;
    let filter = &answer.scope.filter;
    let (name, typed) = (&filter.query.player()?.name, &filter.widest().text);
    let value = if name.contains(' ') { format!("\"{name}\"") } else { name.clone() };
    let term = format!("{}:{value}", answer.next_number.side);
    Some(match typed.trim_start_matches("player:") {
        only_name if only_name.is_empty() || only_name == value => term,
        _ if typed.contains(" | ") => format!("({typed}) {term}"),
        _ => format!("{typed} {term}"),
    })
}

/// Without a query it asks for one.
fn filter(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    editor.study.explorer.get_or_insert_with(Explorer::default);
    let argument = argument.to_owned();
    reference::with_explored(editor, move |editor, id| {
        if argument.is_empty() {
            let offer = editor.study.answer().and_then(with_one_colour).unwrap_or_default();
            editor.mode =
                Mode::Prompt(Prompt::new(Purpose::Filter(editor.tabs.filter_of(id)), &offer));
        } else {
            let filter = Filter::parse(&argument, &editor.config.me)?;
            narrowing::view_of(editor, id)?.list.set_filter(filter);
        }
        Ok(())
    })
}

/// Finds the games of the chosen move, the best first, and gives them to `then`.
fn with_chosen_games(
    editor: &mut Editor,
    then: fn(&mut Editor, Play, Vec<GameId>) -> Outcome,
) -> Outcome {
    let (play, pos) = (chosen_branch(editor)?.play, editor.position()?);
    let scope = editor.study.answer().ok_or(NO_MOVE)?.scope.clone();
    let games = reference::explored(editor).file.snapshot();
    let find = move |progress: &_| {
        Ok(games_of_move(&games, (&pos, play), scope.games.as_ref(), progress)?)
    };
    editor
        .spawn(editor.document().id, Task::Read, find, move |editor, ids| then(editor, play, ids));
    Ok(())
}

fn list_games(editor: &mut Editor, _: Call) -> Outcome {
    with_chosen_games(editor, show_games)
}

/// The current file's games go into the list; those of another can be quoted.
fn show_games(editor: &mut Editor, play: Play, games: Vec<GameId>) -> Outcome {
    let mut pos = editor.position()?;
    let counted = reference::explored(editor);
    if counted.id == editor.document().id {
        let game = editor.game();
        let mut line = Game::new(Default::default(), game.start().clone());
        let copy = |end, node| line.push_named(end, game.play(node), game.san(node));
        let end = game.path(editor.node()).into_iter().fold(NodeId::ROOT, copy);
        let end = line.push(end, play, &mut pos);
        let in_trees = editor.study.exploration().is_some_and(|found| found.has_trees);
        return list_position(editor, (&line, end), Some(games), in_trees);
    }
    let item = |id: &GameId| {
        let tags = counted.file.summary(*id);
        Item {
            sign: editor.config.notation.result(&tags),
            aside: words::date(&tags).unwrap_or_default().to_owned(),
            ..Item::new(words::title(&tags).unwrap_or_default(), Action::Quote(*id))
        }
    };
    let items: Vec<Item> = games.iter().take(MOST_REFERENCE_GAMES).map(item).collect();
    let title = format!("Quote a game ({} of {})", grouped(items.len()), grouped(games.len()));
    editor.mode = Mode::Picker(Picker::new(title, items, 0));
    Ok(())
}

/// The chosen game, or else the best one with the chosen move.
fn quote_chosen(editor: &mut Editor, _: Call) -> Outcome {
    match editor.study.chosen_model() {
        Some(model) => quote(editor, model.id),
        None => {
            with_chosen_games(editor, |editor, _, ids| quote(editor, *ids.first().ok_or(NO_MOVE)?))
        }
    }
}

/// Adds how a game of the counted file goes on from the cursor, and names it after its last move.
pub fn quote(editor: &mut Editor, id: GameId) -> Outcome {
    let quoted = reference::explored(editor).file.snapshot().game(id)?;
    let (title, mut first) = (short_title(&quoted.tags), None);
    editor.edit(|game, start| {
        first = quotation::quote(game, start, &quoted, &credit(&quoted.tags));
        first.unwrap_or(start)
    })?;
    let first = first.ok_or(format!("This game has the moves of {title} already"))?;
    let heads = Vec::from_iter(editor.game().variation_heads(first));
    editor.view_mut().move_list.set_folded(&heads, false);
    let (game, notation) = (editor.game(), editor.config.notation);
    let end = game.line_end(first);
    let is_whole = game.position(end) == quoted.position(quoted.line_end(NodeId::ROOT));
    let reach = match is_whole {
        true => "to its end".to_owned(),
        false => format!("up to {}", notation.label(game, end)),
    };
    match editor.study.repertoires.side_of(editor.file()) {
        Some(side) => editor.notice.warn(format!(
            "Quoted {title} {reach}. {}'s moves in it are your repertoire now; {} cuts off what you would \
             not play",
            side_name(side),
            editor.key_for(&super::lines::DELETE)
        )),
        None => editor.notice.say(format!("Quoted {title} {reach}")),
    }
    Ok(())
}

fn novelty(editor: &mut Editor, _: Call) -> Outcome {
    let (id, here) =
        (editor.view().cursor.editable_spot(editor.file())?.game, editor.document().id);
    let game = editor.file().game(id).filter(|game| game.next(NodeId::ROOT).is_some());
    let game = game.ok_or("This game has no moves")?.clone();
    reference::with_explored(editor, move |editor, counted| {
        let file = &editor.tabs.get(counted)?.file;
        let (games, name, own) =
            (file.snapshot(), file.name.clone(), (counted == here).then_some(id));
        let work = move |progress: &_| Ok(find_novelty(&game, own, &games, progress)?);
        editor.spawn(here, Task::Novelty, work, move |editor, found| {
            mark_novelty(editor, found, &name)
        });
        Ok(())
    })
}

/// The job was exclusive, so the cursor is still in the game.
fn mark_novelty(editor: &mut Editor, found: Novelty, file: &str) -> Outcome {
    let (node, predecessor, games) = match found {
        Novelty::Found { node, predecessor, games } => (node, predecessor, games),
        Novelty::AllKnown => {
            return Err(format!("There is no novelty: {file} has every move").into());
        }
        Novelty::NoReference => {
            let advice = ":reference NAME chooses another file";
            return Err(format!("{file} has no earlier game to compare with; {advice}").into());
        }
    };
    let mut cited = None;
    editor.edit(|game, _| {
        game.edit_notes(node, |notes| notes.add_nag(NOVELTY));
        if let Some((earlier, fork)) = predecessor.as_ref().zip(game.parent(node)) {
            cited = quotation::quote(game, fork, earlier, &credit(&earlier.tags));
        }
        node
    })?;
    editor.view_mut().move_list.set_folded(cited.as_slice(), false);
    let label = editor.config.notation.label(editor.game(), node);
    let best = predecessor.map(|it| format!("; the best is {}", short_title(&it.tags)));
    let (games, best) = (counted(games, "earlier game"), best.unwrap_or_default());
    editor.notice.say(format!("{label} is new: {games} in {file} came this far{best}"));
    Ok(())
}

fn set_reference(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let adopt = |editor: &mut Editor, id| {
        let file = &editor.tabs.get(id)?.file;
        let news = format!("The explorer counts {}; :reference none undoes that", file.name);
        editor.config.reference = file.path.clone();
        editor.notice.say(news);
        reference::set(editor, Some(id));
        Ok(())
    };
    match argument {
        "" => adopt(editor, editor.document().id),
        "none" => {
            editor.config.reference = None;
            reference::set(editor, None);
            editor.notice.say("The explorer counts the current file");
            Ok(())
        }
        name => {
            let path = typed_path(name);
            if !path.is_file() && editor.tabs.find(&path).is_none() {
                return Err(format!("{}: no such file", path.display()).into());
            }
            if Book::is_named(&path) {
                return adopt_book(editor, path);
            }
            with_document(editor, path, Task::Read, move |editor, id| adopt(editor, id?))
        }
    }
}

fn adopt_book(editor: &mut Editor, path: PathBuf) -> Outcome {
    Book::open(&path).map_err(|error| format!("{}: {}", path.display(), describe(&error)))?;
    editor
        .notice
        .say(format!("The explorer shows {}; :reference none undoes that", path.display()));
    editor.config.reference = Some(path);
    reference::set(editor, None);
    Ok(())
}
