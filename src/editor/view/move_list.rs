//! The move pane's text: a game's tree as rows, and the part of them that is in view.
//!
//! After an edit only a part of the `outline` is made again. A block of it gets its `rows` when it is
//! first looked at, so a key costs the same in a game of any size.

use std::collections::HashSet;
use std::iter::successors;

use super::current_line::CurrentLine;
use super::folds::{Folds, folded_at_first};
use super::list_page::is_puzzle;
use super::search::Search;
use crate::game::{Game, NodeId};
use crate::notation::{Block, Match, Notation, Outline, Row, Stretch, Tone, Typesetter};

/// So many are not made one by one.
const MANY_FOLDS: usize = 30;

/// A block, and a row within it.
type Place = (usize, usize);

/// The game that a move list shows, and the cursor in it.
#[derive(Clone, Copy)]
pub struct ShownGame<'a> {
    pub text: Typesetter<'a>,
    pub revision: u64,
    pub node: NodeId,
    /// Beside the list, a game that has not been opened shows its end, and a puzzle only its start.
    pub is_preview: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FoldsBy {
    /// The game has not been laid out yet.
    Nobody,
    Default,
    User,
}

pub struct MoveList {
    outline: Outline,
    /// The first moves of the folded variations.
    folded: HashSet<NodeId>,
    folds_by: FoldsBy,
    /// No variation of the main line is open, and some are folded.
    is_shut: bool,
    made_for: Option<(u64, u16, Notation)>,
    width: u16,
    height: usize,
    top: Place,
    /// The user has scrolled while the cursor was here, and may leave it out of view.
    scrolled_at: Option<NodeId>,
    visible: Vec<Place>,
    share: Option<(f32, f32)>,
    line: CurrentLine,
    search: Search,
    /// The last move of the main line, once a preview has needed it.
    end: Option<NodeId>,
    focus: NodeId,
    hides_solution: bool,
}

impl Default for MoveList {
    fn default() -> MoveList {
        MoveList {
            outline: Outline::default(),
            folded: HashSet::new(),
            folds_by: FoldsBy::Nobody,
            is_shut: false,
            made_for: None,
            width: 60,
            height: 20,
            top: (0, 0),
            scrolled_at: None,
            visible: Vec::new(),
            share: None,
            line: CurrentLine::default(),
            search: Search::default(),
            end: None,
            focus: NodeId::ROOT,
            hides_solution: false,
        }
    }
}

impl MoveList {
    /// An empty one of the same size, for another game.
    pub(super) fn emptied(&self) -> MoveList {
        MoveList { width: self.width, height: self.height, ..MoveList::default() }
    }

    /// Has the rows made again, for a change that is no edit.
    pub(super) fn forget_rows(&mut self) {
        self.outline.forget_rows();
        self.search.forget_rows();
    }

    /// `None` unless the user has folded or unfolded something.
    pub(super) fn folds(&self, game: &Game) -> Option<Folds> {
        (self.folds_by == FoldsBy::User).then(|| Folds::of(game, &self.folded))
    }

    pub(super) fn restore_folds(&mut self, game: &Game, folds: &Folds) {
        self.folded.clear();
        self.set_folded(&folds.heads_in(game), true);
    }

    /// Whether folding all would unfold instead, as of the last fit.
    pub fn is_shut(&self) -> bool {
        self.is_shut || self.is_mostly_folded()
    }

    pub fn is_mostly_folded(&self) -> bool {
        self.folded.len() >= if self.folds_by == FoldsBy::Default { 1 } else { MANY_FOLDS }
    }

    pub fn is_folded(&self, head: NodeId) -> bool {
        self.folded.contains(&head)
    }

    pub fn set_folded(&mut self, heads: &[NodeId], is_folded: bool) {
        for head in heads {
            _ = if is_folded { self.folded.insert(*head) } else { self.folded.remove(head) };
        }
        (self.made_for, self.folds_by) = (None, FoldsBy::User);
    }

    /// Lays the game out if it has changed, and unfolds what hides the cursor.
    fn lay_out(&mut self, ShownGame { text, revision, node, .. }: ShownGame) {
        if self.folds_by == FoldsBy::Nobody {
            (self.folded, self.folds_by) = (folded_at_first(text.game), FoldsBy::Default);
        }
        let wanted = Some((revision, self.width, text.notation));
        if self.made_for != wanted {
            // A change of the folds has cleared it.
            match self.made_for {
                Some(_) => self.outline.follow_edits(text.game, &self.folded),
                None => self.outline.remake(text.game, &self.folded),
            }
            self.follow_outline();
            self.search.forget_game();
            (self.made_for, self.scrolled_at, self.end) = (wanted, None, None);
        }
        if self.outline.block_of(node).is_none() {
            let hiding: HashSet<NodeId> = text.game.ancestors(node).skip(1).collect();
            self.folded.retain(|head| !hiding.contains(head));
            self.outline.remake(text.game, &self.folded);
            self.follow_outline();
        }
        self.line.follow(text.game, &self.outline, node);
    }

    fn follow_outline(&mut self) {
        let is_shut = |block: &Block| block.level == 0 || self.folded.contains(&block.head);
        self.is_shut = !self.folded.is_empty() && self.outline.blocks.iter().all(is_shut);
        self.line.forget();
        self.search.forget_rows();
    }

    /// The move that the pane and the board show. This and the next four are as of the last fit.
    pub fn focus(&self) -> NodeId {
        self.focus
    }

    pub fn hides_solution(&self) -> bool {
        self.hides_solution
    }

    /// The first move of each variation that the cursor is in, the outermost first.
    pub fn turns(&self) -> &[NodeId] {
        &self.line.turns
    }

    /// Whether `node` leads to the cursor, or follows it in its line.
    pub fn is_on_line(&self, game: &Game, node: NodeId) -> bool {
        self.line.holds(game, &self.outline, node)
    }

    pub fn is_in_variation(&self, node: NodeId) -> bool {
        self.outline.block_of(node).is_some_and(|block| self.outline.blocks[block].level > 0)
    }

    pub fn current_match(&self) -> Option<Match> {
        self.search.current
    }

    /// The next or previous match of a folded text, and its place among how many.
    pub fn find(
        &mut self,
        shown: ShownGame,
        wanted: &str,
        is_forward: bool,
    ) -> Option<(NodeId, [usize; 2])> {
        self.lay_out(shown);
        self.search.look_for(wanted);
        let place = self.search.step(shown.text, shown.node, is_forward)?;
        self.scrolled_at = None;
        Some((self.search.current?.node, place))
    }

    fn locate_matches(&mut self, text: Typesetter, block: usize) {
        let mut search = std::mem::take(&mut self.search);
        search.locate(text, block, self.block_rows(text, block));
        self.search = search;
    }

    /// Where the current match begins, if the cursor is still at it.
    fn place_of_match(&mut self, text: Typesetter, node: NodeId) -> Option<Place> {
        self.search.current.take_if(|current| current.node != node);
        let (current, block) = (self.search.current?, self.outline.block_of(node)?);
        self.locate_matches(text, block);
        Some((block, self.search.in_block(block).iter().find(|it| it.of == current)?.row))
    }

    fn block_rows(&self, text: Typesetter, block: usize) -> &[Row] {
        let Some(block) = self.outline.blocks.get(block) else { return &[] };
        block.rows.get_or_init(|| text.rows(block, self.width).into())
    }

    fn row_at(&self, text: Typesetter, (block, row): Place) -> Option<&Row> {
        self.block_rows(text, block).get(row)
    }

    /// `from`, and the places below or above it.
    fn places(&self, text: Typesetter, from: Place, is_down: bool) -> impl Iterator<Item = Place> {
        let blocks = self.outline.blocks.len();
        successors(Some(from), move |&(block, row)| match is_down {
            true if row + 1 < self.block_rows(text, block).len() => Some((block, row + 1)),
            true => (block + 1 < blocks).then_some((block + 1, 0)),
            false if row > 0 => Some((block, row - 1)),
            false => {
                let above = block.checked_sub(1)?;
                Some((above, self.block_rows(text, above).len().saturating_sub(1)))
            }
        })
    }

    fn place_from(&self, text: Typesetter, from: Place, by: isize) -> Place {
        self.places(text, from, by > 0).take(by.unsigned_abs() + 1).last().unwrap_or(from)
    }

    fn place_of(&self, text: Typesetter, node: NodeId) -> Place {
        let block = self.outline.block_of(node).unwrap_or(0);
        let row =
            self.block_rows(text, block).iter().position(|row| row.moves().any(|m| m == node));
        (block, row.unwrap_or(0))
    }

    /// Sets the pane's size, and scrolls so that the current move and its comment are in view.
    /// `sought` is the folded text of the last search.
    pub fn fit(&mut self, shown: ShownGame, (width, height): (u16, u16), sought: &str) {
        (self.width, self.height) = (width, height.into());
        let ShownGame { text, mut node, is_preview, .. } = shown;
        self.lay_out(shown);
        self.search.look_for(sought);
        self.hides_solution = is_preview && is_puzzle(text.game);
        if is_preview && !self.hides_solution {
            node = *self.end.get_or_insert_with(|| text.game.line_end(NodeId::ROOT));
        }
        self.focus = node;
        if self.hides_solution {
            let start = self.places(text, (0, 0), true).take_while(|(block, _)| *block == 0);
            self.visible = start.take(self.height).collect();
            return;
        }
        self.scroll_to_cursor(shown, node);
        let top = self.top;
        self.visible = self.places(text, top, true).take(self.height).collect();
        self.share = self.share_in_view(text);
        for block in top.0..=self.visible.last().map_or(top.0, |last| last.0) {
            self.locate_matches(text, block);
        }
    }

    /// What a frame would do to the view, for keys that come faster than frames.
    pub fn catch_up(&mut self, shown: ShownGame) {
        self.lay_out(shown);
        self.scroll_to_cursor(shown, shown.node);
        self.focus = shown.node;
        self.visible = self.places(shown.text, self.top, true).take(self.height).collect();
    }

    /// Brings `node` into view, unless the user has scrolled away from it.
    fn scroll_to_cursor(&mut self, shown: ShownGame, node: NodeId) {
        let text = shown.text;
        let span = self.height.max(1) as isize - 1;
        let last_block = self.outline.blocks.len() - 1;
        let block = self.top.0.min(last_block);
        let mut top = (block, self.top.1.min(self.block_rows(text, block).len() - 1));
        if self.scrolled_at != Some(shown.node) {
            self.scrolled_at = None;
            let (place, margin) = (self.place_of(text, node), span / 4);
            let is_its = |row: &Row| row.is_of(node);
            let rows = self.block_rows(text, place.0);
            let first = (place.0, rows.iter().position(is_its).unwrap_or(place.1));
            let last = (place.0, rows.iter().rposition(is_its).unwrap_or(place.1));
            let lowest =
                self.place_from(text, self.place_from(text, last, margin), -span).min(place);
            // After a jump, the move stands in the middle, with what led to it and what follows.
            if place < top || self.place_from(text, place, -span - margin) > top {
                top = self.place_from(text, first, -span / 2);
            }
            top = top.min(self.place_from(text, first, -margin)).max(lowest);
            // A match may lie deeper in a comment than the pane is tall.
            if let Some(found) = self.place_of_match(text, node)
                && (found < top || self.place_from(text, found, 1 - span) > top)
            {
                top = self.place_from(text, found, -span / 2);
            }
        }
        // Rows at the far end are not laid out only to learn that they are far.
        if last_block - top.0 <= span as usize {
            let end = (last_block, self.block_rows(text, last_block).len() - 1);
            top = top.min(self.place_from(text, end, -span));
        }
        self.top = top;
    }

    /// With the matches in each, as of the last [`MoveList::fit`].
    pub fn visible_rows(&self) -> impl Iterator<Item = (&Row, &[Stretch])> {
        self.visible.iter().filter_map(|&(block, row)| {
            let text = self.outline.blocks.get(block)?.rows.get()?.get(row)?;
            Some((text, self.search.in_row(block, row)))
        })
    }

    /// The share of the game above the pane and the share down to its end, if not all is in view.
    pub fn visible_share(&self) -> Option<(f32, f32)> {
        self.share
    }

    fn share_in_view(&self, text: Typesetter) -> Option<(f32, f32)> {
        let share = |(block, row): Place| {
            let within = row as f32 / self.block_rows(text, block).len().max(1) as f32;
            (block as f32 + within) / self.outline.blocks.len() as f32
        };
        let below = self.places(text, self.top, true).nth(self.height);
        (self.top != (0, 0) || below.is_some()).then(|| (share(self.top), below.map_or(1.0, share)))
    }

    pub fn scroll(&mut self, shown: ShownGame, by: isize) {
        let ShownGame { text, node, .. } = shown;
        self.lay_out(shown);
        self.top = self.place_from(text, self.top, by);
        self.scrolled_at = Some(node);
    }

    /// The move in the nearest row that is at least `by` rows away, or in the last one.
    pub fn step(&mut self, shown: ShownGame, by: isize) -> NodeId {
        let ShownGame { text, node, .. } = shown;
        self.lay_out(shown);
        let (game, here) = (text.game, self.place_of(text, node));
        let is_main = |(block, _): Place| self.outline.blocks[block].level == 0;
        let move_in = |place: Place| {
            let row = self.row_at(text, place)?;
            // Between rows of the main line, the cursor stays in its column.
            let in_column = row.moves().find(|m| game.number(*m).side == game.number(node).side);
            in_column.filter(|_| is_main(here) && is_main(place)).or(row.moves().next())
        };
        let mut target = node;
        for (distance, place) in self.places(text, here, by > 0).enumerate().skip(1) {
            if let Some(found) = move_in(place) {
                target = found;
                if distance >= by.unsigned_abs() {
                    break;
                }
            }
        }
        target
    }

    /// The move that is printed after or before `node`, as of the last layout.
    pub fn neighbour_in_text(&self, game: &Game, node: NodeId, is_after: bool) -> Option<NodeId> {
        let (place, blocks) = (self.outline.block_of(node)?, &self.outline.blocks);
        let near = &blocks[place.saturating_sub(1)..blocks.len().min(place + 2)];
        let moves = Vec::from_iter(near.iter().flat_map(|block| block.nodes(game)));
        let own = moves.iter().position(|it| *it == node)?;
        moves.get(if is_after { own + 1 } else { own.checked_sub(1)? }).copied()
    }

    pub fn has_variations(&self) -> bool {
        self.outline.blocks.iter().any(|block| block.level > 0)
    }

    /// Whether the comment of the move in focus goes on below the pane, as of the last fit.
    pub fn hides_rest_of_comment(&self) -> bool {
        let is_its = |row: &Row| row.is_of(self.focus);
        let row = |block: usize, row| self.outline.blocks.get(block)?.rows.get()?.get(row);
        self.visible.last().is_some_and(|&(block, last)| {
            [last, last + 1].into_iter().all(|at| row(block, at).is_some_and(is_its))
        })
    }

    /// Whether that move has been scrolled out at the top, while its comment is in view.
    pub fn hides_start_of_comment(&self) -> bool {
        let mut rows = self.visible_rows().map(|(row, _)| row).peekable();
        rows.peek().is_some_and(|first| first.is_of(self.focus))
            && !rows.any(|row| row.moves().any(|it| it == self.focus))
    }

    /// Ends a scrolling away from the cursor.
    pub fn follow_cursor(&mut self) {
        self.scrolled_at = None;
    }

    /// Scrolls by a page, so that no row is passed over, and gives a move that is then in view:
    /// of the cursor's line, if there is one.
    pub fn turn_page(&mut self, shown: ShownGame, direction: isize) -> NodeId {
        let ShownGame { text, node, .. } = shown;
        self.catch_up(shown);
        let (before, page) = (self.top, self.height.max(2) as isize - 1);
        self.top = self.place_from(text, before, direction * page);
        self.scrolled_at = Some(node);
        self.scroll_to_cursor(shown, node);
        if self.top == before {
            return self.step(shown, direction * self.height as isize);
        }
        // The board belongs to the comment that the page begins with.
        let mut cells = self.row_at(text, self.top).into_iter().flat_map(|row| &row.cells);
        let first = cells.find(|cell| cell.node.is_some());
        if let Some(owner) = first.filter(|cell| cell.tone == Tone::Prose).and_then(|it| it.node) {
            self.scrolled_at = Some(owner);
            return owner;
        }
        let rows = self.places(text, self.top, true).take(self.height);
        let moves =
            Vec::from_iter(rows.filter_map(|it| self.row_at(text, it)).flat_map(Row::moves));
        let on_line = moves.iter().find(|it| self.is_on_line(text.game, **it) && **it != node);
        let target = on_line.or(moves.iter().find(|it| **it != node)).copied().unwrap_or(node);
        self.scrolled_at = Some(target);
        target
    }
}
