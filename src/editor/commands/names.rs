//! The spellings of players' names, and making one of them.

use std::collections::HashSet;
use std::sync::Arc;

use super::history::UNDO;
use super::view::COMMAND_LINE;
use crate::collection::{Column, Players, Progress, fold};
use crate::editor::command::{Call, Command, Reach, anywhere};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker};
use crate::editor::selection::edit_games;
use crate::editor::{Editor, Outcome, Screen};
use crate::formats::{counted, grouped};
use crate::game::{Change, Tags};

const MOST_SUGGESTED: usize = 50;

/// A spelling with so many times the games goes before one that is nearer to the standard.
const FAR_MORE_USUAL: usize = 5;

pub const NAMES: Command = anywhere("names", "list players' spellings, and unify them", names);
pub const RENAME: Command = anywhere("rename", "rename a player, with both colours", rename)
    .takes("OLD = NEW")
    .suggests(suggest)
    .reaches(Reach::MarkedGames);

fn names(editor: &mut Editor, _: Call) -> Outcome {
    let games = editor.file().snapshot();
    let count = move |progress: &Progress| {
        let players = games.players(progress)?;
        Ok((players.groups(), Arc::new(players)))
    };
    editor.spawn(editor.document().id, Task::Read, count, |editor, (groups, players)| {
        if groups.is_empty() {
            return Err("No game in this file names its players".into());
        }
        let like = editor.config.notation.sign("≈", "~");
        let item = |(rank, place): (usize, &usize)| {
            let player = &players.0[*place];
            Item {
                sign: if rank > 0 { like.to_owned() } else { String::new() },
                aside: counted(player.games, "game"),
                ..Item::new(&player.name, Action::Spelling(Arc::clone(&players), *place))
            }
        };
        let items = groups.iter().flat_map(|group| group.iter().enumerate().map(item)).collect();
        let title = match groups.iter().filter(|group| group.len() > 1).count() {
            0 => format!("{}, no likely twins", counted(groups.len(), "name")),
            twins => format!("{} may have several spellings", counted(twins, "player")),
        };
        editor.mode = Mode::Picker(Picker::new(title, items, 0));
        Ok(())
    });
    Ok(())
}

/// Offers the ways to unify a spelling with its twins, the likeliest first.
pub fn offer(editor: &mut Editor, players: &Players, chosen: usize) -> Outcome {
    let (all, arrow) = (&players.0, editor.config.notation.sign("→", "->"));
    let by_hand = COMMAND_LINE.with(format!("{} {} =", RENAME.name, all[chosen].name));
    let twins = &all[chosen].twins;
    let Some(best) = twins.first().map(|twin| chosen.min(*twin)) else {
        return super::invoke(editor, by_hand);
    };
    let item = |old: &[usize], new: usize| {
        let names = Vec::from_iter(old.iter().map(|place| all[*place].name.clone()));
        let games = counted(old.iter().map(|place| all[*place].games).sum(), "game");
        let doubt = old.iter().any(|old| players.is_doubtful(*old, new));
        let what = match &names[..] {
            [name] => name.clone(),
            _ => names.join(" + "),
        };
        let text = format!("{what} {arrow} {}", all[new].name);
        Item {
            aside: if doubt { format!("may be somebody else; {games}") } else { games },
            ..Item::new(text, Action::Rename(names, all[new].name.clone()))
        }
    };
    let mut sure = all[best].twins.clone();
    sure.retain(|twin| !players.is_doubtful(*twin, best));
    let is_among = best == chosen || sure.contains(&chosen);
    let group = [vec![best], sure].concat();
    let usual = group.iter().copied().find(|it| all[*it].games >= FAR_MORE_USUAL * all[best].games);
    let all_into =
        |new: usize| (Vec::from_iter(group.iter().copied().filter(|it| *it != new)), new);
    let targets = usual.into_iter().chain([best, chosen]).filter(|_| is_among && group.len() > 1);
    let into_better = twins.iter().map(|twin| (vec![chosen.max(*twin)], chosen.min(*twin)));
    let into_worse = twins.iter().map(|twin| (vec![chosen.min(*twin)], chosen.max(*twin)));
    let mut seen = HashSet::new();
    let ways = targets.map(all_into).chain(into_better).chain(into_worse);
    let ways = ways.filter(|way| seen.insert(way.clone()));
    let mut items = Vec::from_iter(ways.map(|(old, new)| item(&old, new)));
    items.push(Item::new("Type another spelling", Action::Run(by_hand)));
    editor.mode = Mode::Picker(Picker::new("Unify", items, 0));
    Ok(())
}

/// In the whole file. The list of names then comes back, for the next player.
pub fn unify(editor: &mut Editor, old: Vec<String>, new: String) -> Outcome {
    replace_names(editor, old, new, false);
    editor.typing.deferred = Some((&NAMES).into());
    Ok(())
}

fn rename(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let sides = argument.split_once(" = ").or(argument.split_once('='));
    let sides = sides.map(|(old, new)| [old, new].map(|name| name.trim().trim_matches('"')));
    let Some([old, new]) = sides.filter(|sides| sides.iter().all(|name| !name.is_empty())) else {
        return Err(
            format!("This is written {}; :names lists the spellings", RENAME.synopsis()).into()
        );
    };
    replace_names(editor, vec![old.to_owned()], Tags::checked_value("White", new)?, true);
    Ok(())
}

/// A name that no game has is looked for again, whatever its case and accents.
fn replace_names(editor: &mut Editor, old: Vec<String>, new: String, heeds_marks: bool) {
    let marks = &editor.view().list.marked;
    let has_marks = heeds_marks && editor.screen() == Screen::List && !marks.is_empty();
    let (games, marks) = (editor.file().snapshot(), has_marks.then(|| marks.clone()));
    let is_meant = |old: Vec<String>, is_exact: bool| {
        let old = Vec::from_iter(old.iter().map(|it| if is_exact { it.clone() } else { fold(it) }));
        move |name: &str| match is_exact {
            true => old.iter().any(|it| it == name),
            false => old.contains(&fold(name)),
        }
    };
    let [exactly, loosely] = [true, false].map(|is_exact| is_meant(old.clone(), is_exact));
    let find = move |progress: &Progress| {
        let ids = games.games_of(&exactly, progress)?;
        Ok(if ids.is_empty() {
            (games.games_of(&loosely, progress)?, loosely)
        } else {
            (ids, exactly)
        })
    };
    editor.spawn(editor.document().id, Task::Read, find, move |editor, (mut ids, is_meant)| {
        let old = old.join(" and ");
        ids.retain(|id| marks.as_ref().is_none_or(|marks| marks.contains(id)));
        if ids.is_empty() {
            let game = if has_marks { "marked game" } else { "game" };
            return Err(format!("No {game} has a player {old}; :names lists the spellings").into());
        }
        let (found, undo, name) = (ids.len(), editor.key_for(&UNDO), new.clone());
        let change = move |game: &mut Change| {
            for side in ["White", "Black"] {
                if is_meant(game.tags.get(side).unwrap_or("")) {
                    game.set_tag(side, Some(&name));
                }
            }
        };
        edit_games(editor, ids, change, move |changed| {
            let games = counted(changed, if has_marks { "marked game" } else { "game" });
            match found - changed {
                _ if old == new => "That is the same name".to_owned(),
                0 => format!("Renamed {old} to {new} in {games}; {undo} undoes it"),
                rest => {
                    format!("Renamed {old} to {new} in {games}; {} stayed as before", grouped(rest))
                }
            }
        })
    });
}

/// The names in the file that hold what has been typed of either side.
fn suggest(editor: &Editor, typed: &str) -> Vec<String> {
    let (old, part) =
        typed.split_once('=').map_or((None, typed), |(old, new)| (Some(old.trim()), new));
    let (file, part) = (editor.file(), fold(part.trim()));
    let is_meant =
        |name: &str| !Tags::is_unknown(name) && Some(name) != old && fold(name).contains(&part);
    let sides = [Column::White, Column::Black];
    let mut names = sides.map(|side| file.values_where(side, is_meant, MOST_SUGGESTED)).concat();
    names.sort();
    names.dedup();
    let line = |name: String| old.map_or(format!("{name} = "), |old| format!("{old} = {name}"));
    names.into_iter().map(line).collect()
}
