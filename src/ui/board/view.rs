//! What a board shows.

use shakmaty::{Bitboard, Board, Color, Square};

use crate::game::{Ink, Shape};

#[derive(Clone, Copy, Debug)]
pub struct BoardView<'a> {
    pub board: &'a Board,
    pub bottom: Color,
    pub last_move: Option<(Square, Square)>,
    pub check: Option<Square>,
    /// Legal targets while a move is typed or dragged.
    pub lit: Bitboard,
    /// The picked-up piece, or the set-up cursor.
    pub selected: Option<Square>,
    pub shapes: &'a [Shape],
}

impl BoardView<'_> {
    pub(super) fn is_in_last_move(&self, square: Square) -> bool {
        self.last_move.is_some_and(|(from, to)| square == from || square == to)
    }

    pub(super) fn is_occupied(&self, square: Square) -> bool {
        self.board.occupied().contains(square)
    }

    pub(super) fn mark(&self, square: Square) -> Option<Ink> {
        let mark = self.shapes.iter().rfind(|shape| shape.from == square && shape.to == square);
        mark.map(|shape| shape.ink)
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().filter(|shape| shape.from != shape.to)
    }
}

/// Where a knight's arrow turns on a board of text, which draws a steep slant badly.
pub(super) fn bend_of(&Shape { from, to, .. }: &Shape) -> Option<Square> {
    match (from.file().distance(to.file()), from.rank().distance(to.rank())) {
        (1, 2) => Some(Square::from_coords(from.file(), to.rank())),
        (2, 1) => Some(Square::from_coords(to.file(), from.rank())),
        _ => None,
    }
}
