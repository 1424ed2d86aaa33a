//! The keys that matter now, the most useful first.

use crate::editor::command::Command;
use crate::editor::commands::{
    annotating, explorer, files, games, handout, lines, moving, narrowing, practice, publishing,
    repertoire, report, study, tabs, tags, tidying, view,
};
use crate::editor::keymap::Binding;
use crate::editor::mode::{Action, Item, Mode, Prompt, Purpose};
use crate::editor::view::Graph;
use crate::editor::{Editor, Screen};
use crate::game::{Game, NodeId, Play};

/// In a file of so many games, the explorer and reports are worth a hint.
const FEWEST_DATABASE_GAMES: usize = 50;
/// Half-moves, so that a hint costs the same in a game of any length.
const MOST_LOOKED_AHEAD: usize = 200;

pub struct Hint {
    pub key: String,
    pub does: String,
    /// What a click on it runs.
    pub command: Option<&'static Command>,
}

pub fn of(editor: &Editor) -> Vec<Hint> {
    let arrows = editor.config.notation.sign("↓↑", "Down/Up");
    let has_ended = editor.view().training.as_ref().is_some_and(|t| t.line_has_ended());
    let is_finished = editor.view().training.as_ref().is_some_and(|t| t.is_finished);
    let is_practice = editor.view().training.as_ref().is_some_and(|t| t.sitting().is_some());
    let fixed: &[(&str, &str)] = match &editor.mode {
        _ if editor.document().jobs.shown().is_some() && editor.document().jobs.is_exclusive() => {
            let takes_escape = matches!(editor.mode, Mode::Browse) && !editor.typing.is_ahead();
            if takes_escape { &[("Esc", "cancel")] } else { &[("Ctrl+C", "cancel")] }
        }
        Mode::Browse => return bound(editor),
        Mode::Prompt(Prompt { subject: Some(games), .. }) => {
            &[("Enter", &format!("add {games}")), ("Tab", "complete"), ("Esc", "cancel")]
        }
        Mode::Report(screen) => return super::report::hints(screen, editor.config.notation),
        Mode::Moves(_) => &[
            ("Space", "play"),
            ("--", "illegible"),
            ("Backspace", "back"),
            ("Tab", "complete"),
            ("Esc", "done"),
        ],
        Mode::Drawing(_) => &[
            ("Space", "draw"),
            ("Backspace", "erase"),
            (editor.config.notation.sign("←→", "Left/Right"), "other move"),
            ("Esc", "done"),
        ],
        Mode::Training(_) if is_finished => &[("Enter", "leave")],
        Mode::Training(_) if has_ended => &[("Enter", "go on"), ("Esc", "stop")],
        Mode::Training(_) if is_practice => &[
            ("Space", "play"),
            ("?", "show the move"),
            ("Ctrl+P", "pause branch"),
            ("Esc", "stop"),
        ],
        Mode::Training(_) => &[("Space", "play"), ("?", "show the move"), ("Esc", "stop")],
        Mode::Comment(_) => {
            &[("Ctrl+J", "paragraph"), ("Ctrl+C", "drop"), ("Ctrl+G", "editor"), ("Enter", "keep")]
        }
        Mode::Tags(form) if form.entry.as_ref().is_some_and(|entry| entry.is_untouched) => {
            &[("Enter", "accept"), ("type", "to replace"), (arrows, "skip"), ("Esc", "close")]
        }
        Mode::Tags(form) if form.entry.as_ref().is_some_and(|entry| entry.goes_on) => {
            &[("Enter", "next field"), ("Tab", "complete"), ("Esc", "cancel")]
        }
        Mode::Tags(form) if form.entry.is_some() => {
            &[("Enter", "confirm"), ("Tab", "complete"), ("Esc", "cancel")]
        }
        Mode::Tags(_) => &[
            ("A-Z", "fill in"),
            ("Enter", "edit"),
            ("a", "add"),
            ("d", "remove"),
            ("u", "undo"),
            (arrows, "choose"),
            ("Esc", "close"),
        ],
        Mode::Prompt(prompt) => match prompt.purpose {
            Purpose::Command(_) => &[("Enter", "run"), ("Tab", "complete"), ("Esc", "cancel")],
            Purpose::Search => &[("Enter", "search"), ("Esc", "cancel")],
            Purpose::Answer(ref request) => &[("Enter", request.does), ("Esc", "cancel")],
            Purpose::Games => &[
                ("Enter", "count"),
                ("Tab", "complete"),
                ("try", "a name"),
                ("or", "elo:1600..2000"),
                ("Esc", "back"),
            ],
            Purpose::Filter(_) => &[
                ("Enter", "keep"),
                ("Tab", "complete"),
                ("try", "white:tal result:1-0"),
                ("or", "eco:B20..B99 date:1960.."),
                ("Esc", "cancel"),
            ],
        },
        Mode::Picker(picker)
            if matches!(picker.items[..], [Item { action: Action::Quote(_), .. }, ..]) =>
        {
            &[("Enter", "quote it here"), (arrows, "move"), ("Esc", "cancel")]
        }
        Mode::Picker(_) => &[("Enter", "choose"), (arrows, "move"), ("Esc", "cancel")],
        Mode::Question(question) => question.answers(),
        Mode::Setup(_) => &[("Enter", "accept"), ("Esc", "cancel")],
        Mode::Help(help) if help.search.is_some() => {
            &[("Enter", "run"), (arrows, "choose"), ("Esc", "close")]
        }
        Mode::Help(_) => &[("/", "search"), (arrows, "scroll"), ("Esc", "close")],
    };
    let hint = |(key, does): &(&str, &str)| Hint {
        key: (*key).into(),
        does: (*does).into(),
        command: None,
    };
    fixed.iter().map(hint).collect()
}

fn branches_much(game: &Game) -> bool {
    game.mainline().take(40).filter(|node| game.has_alternatives(*node)).count() > 2
}

/// Whether the game looks like a chapter of a repertoire, or like one's own from a server.
fn invites_learning(editor: &Editor) -> bool {
    let (game, state) = (editor.game(), &editor.study.repertoires);
    let is_chapter = game.tags.result() == "*"
        && (branches_much(game)
            || game.tags.get("StudyName").or(game.tags.get("Orientation")).is_some());
    let is_own = editor.screen() == Screen::List && game.tags.get("TimeControl").is_some();
    is_chapter || is_own || state.due_in(editor.document().id).is_some()
}

/// Hints with the user's own keys.
fn bound(editor: &Editor) -> Vec<Hint> {
    let (keymap, ascii, typed) =
        (&editor.keymap, editor.config.notation.ascii, &editor.typing.prefix);
    if !typed.is_empty() {
        let hint = |binding: &Binding| Hint {
            key: binding.keys[typed.len()].label(ascii),
            does: binding.invocation.line().replace('-', " "),
            command: None,
        };
        return keymap.continuing(editor.screen(), typed).into_iter().map(hint).collect();
    }
    let (node, findings) = (editor.node(), &editor.view().insights.findings);
    let has_errors =
        findings.evaluations.as_ref().is_some_and(|it| it.errors != Default::default());
    let has_other_graph = findings.chart.graph(editor.study.graph) == Some(Graph::Evaluations)
        && findings.chart.has(Graph::Time);
    let moves = &editor.view().move_list;
    let has_match = editor.typing.shows_matches && moves.current_match().is_some();
    let has_shut_graph = findings.chart.graph(editor.study.graph).is_none()
        && !branches_much(editor.game())
        && (findings.chart.has(Graph::Evaluations) || findings.chart.has(Graph::Time));
    let (is_list, is_game) = (editor.screen() == Screen::List, editor.screen() == Screen::Game);
    let is_narrowed = editor.view().list.is_filtered() || !editor.view().list.marked.is_empty();
    let has_marks = is_list && !editor.view().list.marked.is_empty();
    let has_explorer = is_game && editor.study.explorer.is_some();
    let counts_games = has_explorer && editor.study.lookup().is_none();
    let has_model = has_explorer && editor.study.chosen_model().is_some();
    let has_player = editor.view().list.verdict.summary.player.is_some();
    let is_stepped = editor.view().list.filter().is_narrowed();
    let is_database = editor.file().len() >= FEWEST_DATABASE_GAMES || has_player;
    let has_reference = editor.config.reference.is_some() || editor.study.reference.is_some();
    let counts_other = editor.study.reference.is_some_and(|id| id != editor.document().id);
    let has_engine = editor.study.engine.is_some();
    let due = editor.cards_for_today();
    let practise = format!("practise {due}");
    let handout = handout::document(editor).map(|it| it.id);
    let (is_filling, has_next) = (editor.is_filling_gap(), editor.game().next(node).is_some());
    let is_from_report = editor.view().list.filter().is_from_report();
    let game = editor.game();
    let (is_tree, is_in_variation) =
        (moves.is_shut() || branches_much(game), !moves.turns().is_empty());
    let has_fork_ahead = game.line(node).take(MOST_LOOKED_AHEAD).any(|it| game.is_fork(it));
    let reads_on =
        is_game && moves.has_variations() && moves.neighbour_in_text(game, node, true).is_some();
    let is_error = |node| is_game && editor.view().insights.unmarked_error(game, node).is_some();
    let (is_at_error, is_before_error) = (is_error(node), game.next(node).is_some_and(is_error));
    let wanted = [
        (editor.document().jobs.shown().is_some(), &view::CANCEL, "cancel"),
        (has_match, &moving::SEARCH_NEXT, "next match"),
        (has_explorer, &explorer::EXPLORER_MOVE, if has_model { "open" } else { "play" }),
        (is_filling, &moving::DOWN, "choose"),
        (is_filling && !has_model, &lines::ENTER_MOVES, "type a move"),
        (is_filling && !has_model, &repertoire::LEARN, "back"),
        (has_model, &explorer::QUOTE, "quote"),
        (has_model, &explorer::BEST_GAME, "next"),
        (has_model, &files::COLLECT, "to a file"),
        (has_explorer && !has_model && !is_filling, &study::NEXT_CHOICE, "next row"),
        (counts_games && !has_model && counts_other, &explorer::BEST_GAME, "best games"),
        (counts_games && !has_model && !counts_other, &explorer::EXPLORER_GAMES, "games"),
        (counts_games, &explorer::EXPLORER_FILTER, "whose"),
        (counts_games, &explorer::EXPLORER_SORT, "sort"),
        (has_explorer, &explorer::REFERENCE, "other file"),
        (has_engine, &study::ENGINE_MOVE, "play"),
        (has_engine, &study::ENGINE_LINE, "line"),
        (has_engine, &study::THREAT, "threat"),
        (is_at_error, &moving::BACK, if has_engine { "better move" } else { "before it" }),
        (
            !has_engine && (is_at_error || is_before_error),
            &study::ENGINE,
            if is_at_error { "engine" } else { "better move" },
        ),
        (due > 0, &practice::PRACTICE, &practise),
        (handout.is_some_and(|id| id != editor.document().id), &handout::HANDOUT, "to handout"),
        (handout::is_at_exercise(editor), &handout::HANDOUT, "task"),
        (handout.is_some(), &publishing::PUBLISH, "print"),
        (editor.tabs.count() > 1, &tabs::NEXT_TAB, "next file"),
        (is_game && node == NodeId::ROOT && has_next, &moving::NEXT, "next move"),
        (is_game && moves.is_folded(node) && has_next, &moving::NEXT, "open the line"),
        (is_list, &games::OPEN_GAME, "open"),
        (has_marks, &files::COLLECT, "to a file"),
        (is_list && is_stepped, &games::SELECT, "mark"),
        (is_list && has_player && !is_stepped, &report::REPORT, "report"),
        (is_game && is_from_report && !has_explorer, &files::COLLECT, "to a file"),
        (is_from_report && !is_filling, &view::CANCEL, "back"),
        (is_list && is_stepped && !is_from_report, &narrowing::WIDEN, "back"),
        (is_list && is_narrowed && !is_stepped, &view::CANCEL, "clear"),
        (has_marks && handout.is_none(), &publishing::PUBLISH, "publish"),
        (has_marks, &games::DELETE_GAME, "delete"),
        (is_list, &games::FIND, "filter"),
        (invites_learning(editor) && !is_filling, &repertoire::LEARN, "learn"),
        (is_game && !has_explorer && !has_engine && reads_on, &study::ENGINE_MOVE, "read on"),
        (is_game && is_tree && moves.is_shut(), &view::FOLD_ALL, "unfold all"),
        (is_game && is_tree && !moves.is_shut() && !is_in_variation, &view::FOLD_ALL, "fold all"),
        (
            is_game && is_tree && !moves.is_shut() && is_in_variation,
            &view::FOLD_OTHERS,
            "fold others",
        ),
        (editor.file().len() > 1 && !has_explorer, &games::LIST, "list"),
        (is_game && is_tree && has_fork_ahead, &moving::NEXT_FORK, "next fork"),
        (is_list && is_database && !has_player, &report::REPORT, "report"),
        (is_list, &games::SORT, "sort"),
        (is_list && !is_stepped, &games::SELECT, "mark"),
        (is_list && editor.file().len() > 1, &tidying::MOVE_DOWN, "reorder"),
        (is_list, &games::NEW, "new"),
        (
            is_game && node != NodeId::ROOT && editor.game().play(node) == Play::Null,
            &lines::REPLACE,
            "replace",
        ),
        (
            is_game && !has_explorer && (is_database || has_reference),
            &explorer::EXPLORER,
            "explorer",
        ),
        (!is_filling, &lines::ENTER_MOVES, "move"),
        (true, &annotating::COMMENT, "comment"),
        (true, &annotating::ANNOTATE, "annotate"),
        (is_game, &tags::TAGS, "tags"),
        (editor.file().is_modified(), &files::WRITE, "save"),
        (editor.view().insights.is_repeated(node), &study::TRANSPOSITION, "transposition"),
        (is_in_variation, &view::FOLD, "fold"),
        (has_errors, &study::NEXT_ERROR, "next error"),
        (has_shut_graph, &view::GRAPH, "graph"),
        (has_other_graph, &view::TIME_GRAPH, "time"),
        (!has_engine && !is_at_error && !is_before_error, &study::ENGINE, "engine"),
        (is_game, &annotating::DRAW_SHAPES, "arrows"),
        (!has_marks && handout.is_none(), &publishing::PUBLISH, "publish"),
        (handout.is_none(), &handout::HANDOUT, "handout"),
        (true, &tabs::LEAVE, "quit"),
        (true, &view::HELP, "help"),
    ];
    let hint = |(_, command, does): (bool, &'static Command, &str)| {
        let is_typed = *command == explorer::REFERENCE;
        let typed = is_typed.then(|| format!(":{}", command.name));
        let key = keymap.labels(editor.screen(), command, ascii).into_iter().next().or(typed)?;
        Some(Hint { key, does: does.into(), command: Some(command).filter(|_| !is_typed) })
    };
    wanted.into_iter().filter(|(is_wanted, ..)| *is_wanted).filter_map(hint).collect()
}
