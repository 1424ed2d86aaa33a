//! What the keys do on the rows of a report about a repertoire.

use std::sync::Arc;

use shakmaty::san::SanPlus;

use super::explorer::EXPLORER_MOVE;
use super::lines::ENTER_MOVES;
use super::narrowing::{go_to_tab, view_of};
use super::practice::log_event;
use super::repertoire::{LEARN, REPERTOIRE};
use super::{gaps, invoke};
use crate::analysis::own_games;
use crate::analysis::practice::Event;
use crate::analysis::repertoire::{Games, PositionKey};
use crate::collection::{Names, Progress, WHO_AM_I};
use crate::editor::command::Invocation;
use crate::editor::files::reference;
use crate::editor::files::repertoire::visit;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Mode, Question, RowKey, Topic};
use crate::editor::study::{Errand, Explorer, Inspection, Target};
use crate::editor::view::Filter;
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::game::Play;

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
        Errand::Review(document, games) => {
            super::narrowing::list(editor, document, Filter::default())?;
            editor.view_mut().list.marked = games.into_iter().collect();
            // The old filter's rows are still there, and would seem to hide some.
            let begun =
                invoke(editor, Invocation { is_forced: true, ..(&super::review::REVIEW).into() });
            // The user has not marked them, and later commands would keep to them.
            editor.view_mut().list.marked.clear();
            begun
        }
        Errand::Run(command) => invoke(editor, command),
        Errand::Oppose(search) => gaps::oppose(editor, search),
        Errand::AskGames => {
            gaps::ask_for_games(editor);
            Ok(())
        }
        Errand::Visit(target) => go_to(editor, target, false),
        Errand::Add(target) => go_to(editor, target, true),
        Errand::Log(event, card, label) => {
            log_event(editor, event, card)?;
            let what = match event {
                Event::Forgot => "is due today",
                Event::Pause => "is paused",
                _ => "is practised again",
            };
            editor.notice.say(format!("{label} {what}"));
            // The list of what is paused has changed.
            if event == Event::Forgot { Ok(()) } else { invoke(editor, &REPERTOIRE) }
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
        Errand::Return(Inspection::Gaps(again)) => gaps::search(editor, again),
        Errand::Return(Inspection::Other(document, again)) => {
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
    visit(editor, &Arc::clone(&target.shelf), target.place, move |editor| {
        let Some(play) = target.play else {
            editor.notice.say(way_back(editor));
            return Ok(());
        };
        // The gaps were counted with castling, and their answers will need it.
        if editor.game().start().lacks_castling() {
            let again = if is_added { Errand::Add(target) } else { Errand::Visit(target) };
            let text = "This chapter's FEN tag forbids castling, as some exporters write it by \
                        mistake. The gaps were counted with castling. Allow it here too? (y/n)";
            editor.mode =
                Mode::Question(Question { topic: Topic::Castling(again), text: text.into() });
            return Ok(());
        }
        explore_counted_games(editor, &target)?;
        editor.study.repertoires.filled_in = Some((editor.document().id, editor.spot()?.game));
        let news = fill(editor, play, &target, is_added)?;
        editor.notice.say(format!("{news}; {}", way_back(editor)));
        Ok(())
    })
}

fn explore_counted_games(editor: &mut Editor, target: &Target) -> Outcome {
    if let Some(id) = target.reference.filter(|id| editor.tabs.get(*id).is_ok()) {
        if editor.study.reference.is_none() {
            reference::set(editor, Some(id));
        }
        if let Some(filter) =
            target.filter.as_deref().filter(|it| editor.tabs.filter_of(id) != **it)
        {
            view_of(editor, id)?.list.set_filter(filter.clone());
        }
    }
    if editor.study.reference.is_some() || editor.config.reference.is_some() {
        editor.study.explorer.get_or_insert_with(Explorer::default);
    }
    Ok(())
}

/// Adds a gap's move with the moves that transpose, or has the explorer offer them, and says so.
fn fill(editor: &mut Editor, play: Play, target: &Target, is_added: bool) -> Outcome<String> {
    let (notation, mut pos) = (editor.config.notation, editor.position()?);
    let san = notation.san(play.apply_and_name(&mut pos));
    editor.study.forget_choice();
    let answer = target.bridge.first().and_then(|it| it.san.to_move(&pos).ok()).map(Play::Move);
    let (document, gap) = (editor.document().id, PositionKey::of(&pos));
    editor.study.repertoires.bridge = answer.map(|answer| (document, gap, answer));
    let next = |san: &SanPlus| {
        let play = Play::Move(san.san.to_move(&pos).ok()?);
        play.apply(&mut pos);
        Some(play)
    };
    let bridge = Vec::from_iter(target.bridge.iter().map_while(next));
    let key =
        editor.key_for(if editor.study.explorer.is_some() { &EXPLORER_MOVE } else { &ENTER_MOVES });
    if !is_added {
        editor.study.repertoires.to_choose = Some((editor.view().moment(editor.file()), play));
        return Ok(format!("{key} adds {san}, then your answer"));
    }
    let is_there = editor.game().child_playing(editor.node(), play).is_some();
    let (view, file) = editor.tabs.current_mut();
    view.cursor.play(file, [play].into_iter().chain(bridge.iter().copied()))?;
    if !bridge.is_empty() {
        // The line goes on elsewhere, and Enter would give it a second continuation here.
        editor.study.explorer = None;
    }
    let moves = Vec::from_iter(target.bridge.iter().map(|it| notation.san(*it))).join(" ");
    Ok(match (bridge.is_empty(), is_there) {
        (false, true) => format!("{moves} is added, and transposes into your lines"),
        (false, false) => format!("{san} {moves} is added, and transposes into your lines"),
        (true, true) => format!("{san} was there already; {key} plays your answer"),
        (true, false) => format!("{san} is added; {key} plays your answer"),
    })
}
