//! Narrowing a file's filter to a position or to what is like it, and widening it again.

use super::invoke;
use crate::analysis::openings;
use crate::analysis::similar::Likeness;
use crate::collection::GameId;
use crate::editor::command::{Call, Command, anywhere, in_game, strings};
use crate::editor::document::{Document, DocumentId};
use crate::editor::files::{recent, reference};
use crate::editor::view::{Filter, Narrowing, Origin, View};
use crate::editor::{Editor, Outcome, Screen};
use crate::game::{Game, NodeId};
use crate::notation::Notation;

/// A position after more half-moves is named by its opening and its last move.
const MOST_SHOWN_PLIES: u32 = 6;

pub const WIDEN: Command = anywhere("widen", "widen the filter by one step", widen).keys(&["W"]);
pub const SIMILAR: Command =
    in_game("similar", "list games with these pawns, or this ending", similar)
        .takes("[pawns|centre|endgame]")
        .suggests(|_, _| strings(Likeness::NAMED.map(|(name, _)| name)));

/// In a game, the file that the explorer counts; in the list, the list's.
pub fn filtered_document(editor: &Editor) -> &Document {
    match editor.screen() {
        Screen::Game if editor.study.explorer.is_some() => reference::explored(editor),
        _ => editor.document(),
    }
}

/// A reference file gets a tab for it, as the filter belongs to the list.
pub fn view_of(editor: &mut Editor, id: DocumentId) -> Outcome<&mut View> {
    if editor.tabs.tab_of(id).is_none() {
        editor.tabs.get(id)?;
        editor.tabs.add_view(id);
        let (view, file) = editor.tabs.pair_mut(id)?;
        view.screen = Screen::List;
        view.select_row(file, 0);
        recent::restore_folds(editor, id)?;
    }
    Ok(editor.tabs.pair_mut(id)?.0)
}

/// Makes a document's tab the current one.
pub fn go_to_tab(editor: &mut Editor, id: DocumentId) -> Outcome {
    view_of(editor, id)?;
    editor.tabs.activate(editor.tabs.tab_of(id).unwrap_or_default());
    Ok(())
}

/// Shows the list of a document with this filter.
pub fn list(editor: &mut Editor, document: DocumentId, filter: Filter) -> Outcome {
    go_to_tab(editor, document)?;
    let view = editor.view_mut();
    view.screen = Screen::List;
    view.list.set_filter(filter);
    Ok(())
}

/// Whether the moves up to `node` tell its position.
fn has_ordinary_start(game: &Game) -> bool {
    game.start().is_initial() && game.start().rules().is_standard()
}

fn moves_to(game: &Game, node: NodeId, notation: Notation) -> String {
    notation.line(game.start().first_number(), game.path(node).into_iter().map(|it| game.san(it)))
}

fn position_name(game: &Game, node: NodeId, notation: Notation) -> String {
    let last =
        format!("after {} {}", notation.number(game.number(node)), notation.san(game.san(node)));
    match game.depth(node) {
        0 if game.start().is_initial() => "the initial position".to_owned(),
        0 => "the position that was set up".to_owned(),
        ..=MOST_SHOWN_PLIES if game.start().is_initial() => moves_to(game, node, notation),
        _ => match openings::opening_at(game, node) {
            Some(opening) => format!("{last}, {}", opening.name),
            None => format!("the position {last}"),
        },
    }
}

/// Narrows the current file's filter to the position at `node` of `game`, or to some games there.
/// `in_trees` says that variations count.
pub fn list_position(
    editor: &mut Editor,
    (game, node): (&Game, NodeId),
    among: Option<Vec<GameId>>,
    in_trees: bool,
) -> Outcome {
    let setup = game.setup(node);
    let mut terms = match node != NodeId::ROOT && has_ordinary_start(game) {
        true => format!("moves:\"{}\"", moves_to(game, node, Notation::STANDARD)),
        false => format!("fen:\"{} {}\"", setup.board, setup.turn.char()),
    };
    terms += if in_trees { " in:variations" } else { "" };
    let label = position_name(game, node, editor.config.notation);
    let (origin, filter) = (Origin::Board(editor.spot()?), editor.view().list.filter());
    // The explorer's games are among those of the filter, while another position need not be.
    let wider = if among.is_some() { filter } else { filter.off_the_board() };
    let narrowed = wider.narrowed(Narrowing::new(label, terms, origin).among(among))?;
    list(editor, editor.document().id, narrowed)
}

/// Takes the last step of a document's filter back, and says where that was taken.
pub fn widen_filter(editor: &mut Editor, id: DocumentId) -> Outcome<Origin> {
    let filter = Some(editor.tabs.filter_of(id)).filter(|filter| !filter.is_empty());
    let (wider, origin) = filter.ok_or("There is no filter")?.wider();
    view_of(editor, id)?.list.set_filter(wider);
    Ok(origin)
}

/// Esc in a filtered list, which leads back to the report that it came from.
pub fn leave_filter(editor: &mut Editor) -> Outcome {
    match widen_filter(editor, editor.document().id)? {
        Origin::Command(report) => invoke(editor, report),
        Origin::List | Origin::Board(_) => Ok(()),
    }
}

/// From the list, it also goes back to where the filter was narrowed.
fn widen(editor: &mut Editor, _: Call) -> Outcome {
    let origin = widen_filter(editor, filtered_document(editor).id)?;
    let (view, file) = editor.tabs.current_mut();
    match (view.screen, origin) {
        (Screen::List, Origin::Command(report)) => invoke(editor, report)?,
        (Screen::List, Origin::Board(spot)) if file.contains(spot.game) => {
            view.go_to(file, spot);
            view.screen = Screen::Game;
        }
        _ => {}
    }
    Ok(())
}

/// Lists the games of the file that the explorer counts.
fn similar(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (spot, here) = (editor.view().cursor.editable_spot(editor.file())?, editor.document().id);
    let board = editor.game().setup(spot.node).board;
    let named = Likeness::NAMED.iter().find(|(name, _)| name.starts_with(argument));
    let likeness = match argument {
        "" => Likeness::of(&board),
        "center" => Likeness::Centre,
        _ => named.ok_or(format!("This is written {}", SIMILAR.synopsis()))?.1,
    };
    reference::with_explored(editor, move |editor, id| {
        let origin = if id == here { Origin::Board(spot) } else { Origin::List };
        let (label, terms) = (likeness.describe(&board), likeness.query(&board));
        let filter = editor.tabs.filter_of(id);
        let narrowing = Narrowing::new(label, terms, origin);
        list(editor, id, filter.widest().narrowed(narrowing)?)?;
        if likeness == Likeness::Pawns {
            editor
                .notice
                .say("Every pawn is the same; :similar centre lets those on the wings move");
        }
        Ok(())
    })
}
