//! How things look, the settings, and the help.

use std::collections::HashSet;

use crate::editor::command::{Call, Command, Group, anywhere, in_game, strings};
use crate::editor::files::reference;
use crate::editor::mode::{Action, Help, Item, Mode, Picker, Prompt};
use crate::editor::study::LiveEngine;
use crate::editor::view::{Filter, Graph};
use crate::editor::{Editor, Outcome, Request, Screen};
use crate::formats::counted;
use crate::game::NodeId;
use crate::notation::words;
use crate::settings::theme::Theme;
use crate::settings::{Config, OPTIONS};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "View", commands: &[
    anywhere("flip", "flip the board", flip).keys(&["f"]),
    FOLD,
    FOLD_ALL,
    FOLD_OTHERS,
    anywhere("describe", "say the position in words", describe).keys(&["b"]),
    THEME,
    anywhere("set", "change an option", set).takes("OPTION VALUE").suggests(options),
    COMMAND_LINE,
    HELP,
    CANCEL,
    anywhere("redraw", "draw the screen again", |e, _| ask(e, Request::Redraw)).keys(&["Ctrl+L"]),
    SUSPEND,
]};

pub const FOLD: Command = in_game("fold", "fold or unfold this variation", fold).keys(&["z"]);
pub const FOLD_ALL: Command = in_game("fold-all", "fold or unfold all", fold_all).keys(&["Z"]);
pub const FOLD_OTHERS: Command =
    in_game("fold-others", "fold all but the current line", fold_others).keys(&["Ctrl+F"]);
pub const GRAPH: Command = in_game("graph", "evaluation graph on or off", graph).keys(&["v"]);
pub const TIME_GRAPH: Command =
    in_game("time-graph", "graph the time spent", time_graph).keys(&["Ctrl+T"]);
pub const THEME: Command =
    anywhere("theme", "change the colours", theme).takes("[NAME]").suggests(themes);
pub const COMMAND_LINE: Command =
    anywhere("command-line", "command line", command_line).takes("[TEXT]").keys(&[":"]);
pub const HELP: Command = anywhere("help", "this help", help).keys(&["?", "F1"]);
pub const CANCEL: Command =
    anywhere("cancel", "cancel work, marks or the filter", cancel).keys(&["Esc", "Ctrl+C"]);
pub const SUSPEND: Command =
    anywhere("suspend", "back to the shell, until fg", |e, _| ask(e, Request::Suspend))
        .keys(&["Ctrl+Z"]);

fn ask(editor: &mut Editor, request: Request) -> Outcome {
    editor.requests.push(request);
    Ok(())
}

fn flip(editor: &mut Editor, _: Call) -> Outcome {
    editor.view_mut().is_flipped ^= true;
    Ok(())
}

/// On the main line, it is the alternatives to this move, or to the next, that fold.
fn fold(editor: &mut Editor, _: Call) -> Outcome {
    let (game, node) = (editor.game(), editor.node());
    let heads: Vec<NodeId> = match game.variation_heads(node).next() {
        Some(head) => vec![head],
        None => {
            let fork = game.parent(node).filter(|parent| game.is_fork(*parent)).unwrap_or(node);
            game.children(fork).skip(1).collect()
        }
    };
    toggle_folds(editor, &heads)
}

fn fold_all(editor: &mut Editor, _: Call) -> Outcome {
    let game = editor.game();
    let heads: Vec<NodeId> = game.nodes().filter(|node| game.starts_variation(*node)).collect();
    let is_shut =
        |node: NodeId| game.children(node).skip(1).all(|h| editor.view().move_list.is_folded(h));
    let are_shut =
        [NodeId::ROOT].into_iter().chain(game.mainline()).all(is_shut) && !heads.is_empty();
    if are_shut || editor.view().move_list.is_mostly_folded() {
        let (view, file) = editor.tabs.current_mut();
        view.move_list.set_folded(&heads, false);
        let back = view.before_folding.take().filter(|(then, _)| *then == view.moment(file));
        view.cursor.node = back.map_or(view.cursor.node, |(_, node)| node);
        return Ok(());
    }
    let node = editor.node();
    toggle_folds(editor, &heads)?;
    let (view, file) = editor.tabs.current_mut();
    view.before_folding = Some((view.moment(file), node));
    if view.cursor.node != node {
        let (key, label) =
            (editor.key_for(&FOLD_ALL), editor.config.notation.label(editor.game(), node));
        editor
            .notice
            .say(format!("Your line is folded too; {key} unfolds all and goes back to {label}"));
    }
    Ok(())
}

fn fold_others(editor: &mut Editor, _: Call) -> Outcome {
    let game = editor.game();
    let own: HashSet<NodeId> = game.variation_heads(editor.node()).collect();
    let heads = game.nodes().filter(|node| game.starts_variation(*node));
    let (own, others): (Vec<_>, Vec<_>) = heads.partition(|head| own.contains(head));
    others.first().ok_or("There is no other variation")?;
    let moves = &mut editor.view_mut().move_list;
    moves.set_folded(&others, true);
    moves.set_folded(&own, false);
    Ok(())
}

/// Folds them all, unless they all are folded. The cursor leaves the moves that are hidden.
fn toggle_folds(editor: &mut Editor, heads: &[NodeId]) -> Outcome {
    heads.first().ok_or("There is no variation here")?;
    let is_folding = !heads.iter().all(|head| editor.view().move_list.is_folded(*head));
    editor.view_mut().move_list.set_folded(heads, is_folding);
    let (game, node) = (editor.game(), editor.node());
    let hides = |up: &NodeId| editor.view().move_list.is_folded(*up);
    editor.view_mut().cursor.node = game.variation_heads(node).filter(hides).last().unwrap_or(node);
    Ok(())
}

fn graph(editor: &mut Editor, _: Call) -> Outcome {
    let (chart, wish) = (&editor.tabs.view().insights.findings.chart, &mut editor.study.graph);
    if !chart.has(Graph::Evaluations) && !chart.has(Graph::Time) {
        return Err("This game has no evaluations; :review adds them".into());
    }
    let was_shown = chart.graph(*wish).is_some();
    // Where it is enough, the choice goes back to the game, so that later flat graphs stay shut.
    wish.is_on = None;
    if was_shown || chart.graph(*wish).is_none() {
        wish.is_on = Some(!was_shown);
    }
    Ok(())
}

fn time_graph(editor: &mut Editor, _: Call) -> Outcome {
    let (chart, wish) = (&editor.tabs.view().insights.findings.chart, &mut editor.study.graph);
    if !chart.has(Graph::Time) {
        return Err("This game has no clocks".into());
    }
    wish.prefers_time = chart.graph(*wish) != Some(Graph::Time);
    wish.is_on = None;
    Ok(())
}

fn describe(editor: &mut Editor, _: Call) -> Outcome {
    editor.notice.say(words::spoken_position(&editor.game().setup(editor.spot()?.node)));
    Ok(())
}

fn themes(editor: &Editor, _: &str) -> Vec<String> {
    Theme::names(editor.folders.themes().as_deref())
}

fn theme(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    if !argument.is_empty() {
        editor.theme = Theme::load(argument, editor.folders.themes().as_deref())?;
        return Ok(());
    }
    let item = |name: String| Item {
        is_on: name == editor.theme.name,
        ..Item::new(name.clone(), Action::Theme(name))
    };
    let items: Vec<Item> = themes(editor, "").into_iter().map(item).collect();
    let current = items.iter().position(|item| item.is_on).unwrap_or(0);
    editor.mode = Mode::Picker(Picker::new("Theme", items, current));
    Ok(())
}

fn options(editor: &Editor, typed: &str) -> Vec<String> {
    let Some((name, _)) = typed.split_once(' ') else {
        return strings(OPTIONS.iter().map(|o| o.0));
    };
    let values = if name == "theme" { themes(editor, "") } else { Config::values(name) };
    values.iter().map(|value| format!("{name} {value}")).collect()
}

fn set(editor: &mut Editor, call: Call) -> Outcome {
    let (name, value) = call.argument.split_once([' ', '=']).unwrap_or((call.argument, ""));
    let value = value.trim_start_matches([' ', '=']);
    editor.config.set(name, value, &editor.folders)?;
    editor.study.repertoires.is_me_guessed &= name != "me";
    if name == "reference" {
        reference::set(editor, None);
    }
    if (name.starts_with("engine") || name == "tablebases") && editor.study.engine.take().is_some()
    {
        editor.study.engine = Some(LiveEngine::start(&editor.config, editor.inbox.wake.clone()));
    }
    if name == "theme" { theme(editor, Call { argument: value, ..call }) } else { Ok(()) }
}

fn command_line(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    editor.mode = Mode::Prompt(Prompt::command(&editor.theme, argument));
    Ok(())
}

fn help(editor: &mut Editor, _: Call) -> Outcome {
    editor.mode = Mode::Help(Help::default());
    Ok(())
}

/// One thing at a time, the most fleeting first.
fn cancel(editor: &mut Editor, _: Call) -> Outcome {
    editor.typing.shows_matches = false;
    let (view, document) = editor.tabs.parts_mut(editor.document().id)?;
    let Some(view) = view else { return Ok(()) };
    let (list, is_list) = (&mut view.list, view.screen == Screen::List);
    if document.jobs.shown().is_some() || document.is_reviewing() {
        if document.is_filtering() {
            list.set_order(None);
            list.set_filter(Filter::default());
        }
        document.jobs.interrupt();
        editor.notice.say("Cancelled");
    } else if is_list && !list.marked.is_empty() && !list.filter().is_from_report() {
        let marks = counted(std::mem::take(&mut list.marked).len(), "mark");
        editor.notice.say(format!("Cleared {marks}"));
    } else if is_list && list.is_filtered() {
        return super::narrowing::leave_filter(editor);
    } else if editor.study.repertoires.filled_in.take().is_none() && list.filter().is_from_report()
    {
        view.screen = Screen::List;
    }
    Ok(())
}
