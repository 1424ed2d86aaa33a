//! Moving about a game.

use super::{invoke, study};
use crate::collection::fold;
use crate::editor::command::{Call, Command, Group, Reach, Run, in_game};
use crate::editor::mode::{Mode, Prompt, Purpose};
use crate::editor::view::{MoveList, ShownGame};
use crate::editor::{Editor, Outcome};
use crate::game::{Game, MoveNumber, NodeId};

/// The rows by which a comment that goes on beyond the pane is scrolled.
const COMMENT_STEP: isize = 4;

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Moving", commands: &[
    NEXT,
    BACK,
    DOWN,
    motion("up", "row up", |e, _| step(e, -1)).keys(&["Up", "k"]),
    READ_ON,
    motion("read-back", "the move printed before", |e, _| read(e, -1)).keys(&["Backspace"]),
    NEXT_ALTERNATIVE,
    PREVIOUS_ALTERNATIVE,
    ENTER_VARIATION,
    LEAVE_VARIATION,
    NEXT_FORK,
    PREVIOUS_FORK,
    motion("start", "start of the game", |e, _| go(e, |_, _| Some(NodeId::ROOT)))
        .keys(&["Home", "g"]),
    motion("end", "end of this line", |e, _| go(e, |game, node| game.line(node).last()))
        .keys(&["End", "G"]),
    motion("page-down", "a page down", |e, _| page(e, 1)).keys(&["PgDn"]),
    motion("page-up", "a page up", |e, _| page(e, -1)).keys(&["PgUp"]),
    MOVE,
    SEARCH,
    SEARCH_NEXT,
    motion("search-previous", "previous match", |e, _| find(e, false)).keys(&["N"]),
]};

pub const NEXT: Command = motion("next", "next move", next).keys(&["Right", "l"]);
pub const BACK: Command =
    motion("back", "previous move", |e, _| go(e, Game::parent)).keys(&["Left", "h"]);
/// Its key is that of the engine's move, while no engine runs.
pub const READ_ON: Command = motion("read-on", "the move printed next", |e, _| read(e, 1));
pub const DOWN: Command =
    motion("down", "row down, into variations", |e, _| step(e, 1)).keys(&["Down", "j"]);
pub const NEXT_FORK: Command =
    motion("next-fork", "next fork", go_to_next_fork).keys(&["L", "Shift+Right"]);
const PREVIOUS_FORK: Command =
    motion("previous-fork", "previous fork", |e, _| go(e, previous_fork))
        .keys(&["H", "Shift+Left"]);
pub const NEXT_ALTERNATIVE: Command =
    motion("next-alternative", "next alternative", |e, _| go_to_alternative(e, next_alternative))
        .keys(&["J", "Shift+Down"]);
pub const PREVIOUS_ALTERNATIVE: Command =
    motion("previous-alternative", "previous alternative", |e, _| {
        go_to_alternative(e, previous_alternative)
    })
    .keys(&["K", "Shift+Up"]);
pub const ENTER_VARIATION: Command =
    motion("enter-variation", "into the next sideline", enter_variation).keys(&["s"]);
pub const LEAVE_VARIATION: Command =
    motion("leave-variation", "leave this variation", leave_variation).keys(&["B"]);
pub const MOVE: Command =
    in_game("move", "go to a move; also :12 or :12...", go_to_move).takes("MOVE");
pub const SEARCH: Command =
    in_game("search", "search moves and notes", search).takes("[TEXT]").keys(&["/"]);

pub const SEARCH_NEXT: Command =
    motion("search-next", "next match", |e, _| find(e, true)).keys(&["n"]);

const fn motion(name: &'static str, help: &'static str, run: Run) -> Command {
    in_game(name, help, run).reaches(Reach::Cursor)
}

fn go(editor: &mut Editor, find: fn(&Game, NodeId) -> Option<NodeId>) -> Outcome {
    editor.view_mut().cursor.node = find(editor.game(), editor.node()).unwrap_or(editor.node());
    editor.view_mut().move_list.follow_cursor();
    Ok(())
}

fn go_to_alternative(editor: &mut Editor, find: fn(&Game, NodeId) -> Option<NodeId>) -> Outcome {
    let (game, node) = (editor.game(), editor.node());
    if find(game, node).is_none() {
        let [forth, back, fork] =
            [&NEXT_ALTERNATIVE, &PREVIOUS_ALTERNATIVE, &PREVIOUS_FORK].map(|it| editor.key_for(it));
        let news = match (next_alternative(game, node), previous_alternative(game, node)) {
            (Some(_), _) => format!("No alternative comes before this; {forth} goes to the next"),
            (_, Some(_)) => format!("This is the last alternative; {back} goes to the one before"),
            _ => format!("This move has no alternative; {fork} goes back to the last fork"),
        };
        editor.notice.say(news);
    }
    go(editor, find)
}

/// At the end of a line, says where to go from there.
fn next(editor: &mut Editor, _: Call) -> Outcome {
    let (game, node) = (editor.game(), editor.node());
    if game.next(node).is_some() || node == NodeId::ROOT {
        return go(editor, Game::next);
    }
    let label = |node| editor.config.notation.label(game, node);
    let sequel = editor.view().insights.sequel(game, node).and_then(|other| game.next(other));
    let text = match (sequel, branching_point(game, node)) {
        (Some(next), _) => {
            let key = editor.key_for(&study::TRANSPOSITION);
            format!("The line ends; {key} goes to where {} follows", label(next))
        }
        (_, Some(fork)) => {
            format!(
                "The line ends; {} reads on, {} goes back to {}",
                editor.key_for(if editor.study.engine.is_some() {
                    &DOWN
                } else {
                    &study::ENGINE_MOVE
                }),
                editor.key_for(&LEAVE_VARIATION),
                place_in_words(editor, fork)
            )
        }
        _ => "The main line ends here".to_owned(),
    };
    editor.notice.say(text);
    Ok(())
}

/// `9. a4 in the line with 5. g3`, as one move may stand in several lines.
pub fn place_in_words(editor: &Editor, node: NodeId) -> String {
    let label = |node| editor.config.notation.label(editor.game(), node);
    match editor.game().variation_heads(node).next() {
        _ if node == NodeId::ROOT => label(node),
        Some(head) if head == node => label(node),
        Some(head) => format!("{} in the line with {}", label(node), label(head)),
        None => format!("{} in the main line", label(node)),
    }
}

/// The last move that the variation shares with the line around it.
fn branching_point(game: &Game, node: NodeId) -> Option<NodeId> {
    game.parent(game.variation_heads(node).next()?)
}

fn go_to_next_fork(editor: &mut Editor, _: Call) -> Outcome {
    go(editor, next_fork)?;
    if editor.game().next(editor.node()).is_none() {
        let key = editor.key_for(&PREVIOUS_FORK);
        editor.notice.say(format!(
            "No fork is left, so this is the line's end; {key} goes back to the last fork"
        ));
    }
    Ok(())
}

fn enter_variation(editor: &mut Editor, _: Call) -> Outcome {
    let game = editor.game();
    let node = editor.node();
    // The alternatives to a main move are printed right below it.
    let own = Some(node).filter(|it| !game.starts_variation(*it) && !game.is_fork(*it));
    let head = own.into_iter().chain(game.line(node)).find_map(|it| game.next_sibling(it));
    editor.view_mut().cursor.node = head.ok_or("No sideline branches off the rest of this line")?;
    Ok(())
}

fn leave_variation(editor: &mut Editor, _: Call) -> Outcome {
    let fork = branching_point(editor.game(), editor.node());
    editor.view_mut().cursor.node = fork.ok_or("This is the main line")?;
    Ok(())
}

fn step(editor: &mut Editor, by: isize) -> Outcome {
    if editor.is_filling_gap() {
        return invoke(editor, if by > 0 { &study::NEXT_CHOICE } else { &study::PREVIOUS_CHOICE });
    }
    step_by(editor, by, |moves, shown| Some(moves.step(shown, by)));
    Ok(())
}

fn read(editor: &mut Editor, by: isize) -> Outcome {
    let neighbour = |moves: &mut MoveList, shown: ShownGame| {
        let (game, node) = (shown.text.game, shown.node);
        let in_fold = game.next(node).filter(|_| by > 0 && moves.is_folded(node));
        in_fold.or_else(|| moves.neighbour_in_text(game, node, by > 0))
    };
    if !step_by(editor, by, neighbour) && by > 0 {
        editor.notice.say("The text ends here");
    }
    Ok(())
}

/// Scrolls through a comment that goes on beyond the pane, or else goes to the move that `find`
/// gives. Says whether there was either.
fn step_by(
    editor: &mut Editor,
    by: isize,
    find: impl FnOnce(&mut MoveList, ShownGame) -> Option<NodeId>,
) -> bool {
    let (view, file) = editor.tabs.current_mut();
    let (moves, shown) = view.moves(file, editor.config.notation);
    moves.catch_up(shown);
    let is_in_comment =
        if by > 0 { moves.hides_rest_of_comment() } else { moves.hides_start_of_comment() };
    if is_in_comment {
        moves.scroll(shown, by * COMMENT_STEP);
        return true;
    }
    let found = find(moves, shown);
    view.cursor.node = found.unwrap_or(view.cursor.node);
    found.is_some()
}

fn page(editor: &mut Editor, direction: isize) -> Outcome {
    let (view, file) = editor.tabs.current_mut();
    let (moves, shown) = view.moves(file, editor.config.notation);
    view.cursor.node = moves.turn_page(shown, direction);
    Ok(())
}

/// From a move that has none, the first alternative to the next move.
fn next_alternative(game: &Game, node: NodeId) -> Option<NodeId> {
    game.next_sibling(if game.has_alternatives(node) { node } else { game.next(node)? })
}

fn previous_alternative(game: &Game, node: NodeId) -> Option<NodeId> {
    game.children(game.parent(node)?).take_while(|sibling| *sibling != node).last()
}

fn next_fork(game: &Game, node: NodeId) -> Option<NodeId> {
    game.line(node).find(|later| game.is_fork(*later) || game.next(*later).is_none())
}

fn previous_fork(game: &Game, node: NodeId) -> Option<NodeId> {
    game.ancestors(node).skip(1).find(|earlier| game.is_fork(*earlier) || *earlier == NodeId::ROOT)
}

fn go_to_move(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let game = editor.game();
    editor.view_mut().cursor.node = match argument {
        "0" => NodeId::ROOT,
        "end" => game.line_end(NodeId::ROOT),
        _ => {
            let number = MoveNumber::parse(argument).ok_or("A move is written 12, 12... or end")?;
            game.mainline_move(number).ok_or(format!("The main line has no move {argument}"))?
        }
    };
    Ok(())
}

fn search(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    if argument.is_empty() {
        editor.mode = Mode::Prompt(Prompt::new(Purpose::Search, ""));
        return Ok(());
    }
    editor.typing.search = fold(argument);
    find(editor, true)
}

fn find(editor: &mut Editor, is_forward: bool) -> Outcome {
    if editor.typing.search.is_empty() {
        return Err(format!("{} starts a search", editor.key_for(&SEARCH)).into());
    }
    let (wanted, (view, file)) = (&editor.typing.search, editor.tabs.current_mut());
    let (moves, shown) = view.moves(file, editor.config.notation);
    let (node, [place, count]) = moves
        .find(shown, wanted, is_forward)
        .ok_or_else(|| format!("No comment or move has \"{wanted}\""))?;
    view.cursor.node = node;
    editor.notice.say(format!("Match {} of {count}", place + 1));
    editor.typing.shows_matches = true;
    Ok(())
}
