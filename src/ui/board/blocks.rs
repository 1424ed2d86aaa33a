//! The board as block art: each cell is four quarters in two colours.

use ratatui::buffer::Buffer;
use ratatui::style::Color;
use shakmaty::{ByRole, Square};

use super::BoardView;
use super::layout::Grid;
use super::palette::Palette;
use super::sprites::Sprite;
use super::view::bend_of;
use crate::game::Shape;

/// By the quarters that are inked: 1 top left, 2 top right, 4 bottom left, 8 bottom right.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

const TOP_HALF: usize = 3;
/// In squares.
const HALF_SHAFT: f32 = 0.09;

/// Later layers win when a cell has more colours than the two it can show.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Square,
    Ink,
    Piece,
}

type Quarter = (Layer, Color);

struct Canvas {
    grid: Grid,
    /// One square's size in quarters.
    across: usize,
    down: usize,
    quarters: Vec<Quarter>,
}

pub fn draw(
    view: &BoardView,
    palette: &Palette,
    sprites: &ByRole<Sprite>,
    grid: Grid,
    buffer: &mut Buffer,
) {
    let (across, down) = (2 * usize::from(grid.square.width), 2 * usize::from(grid.square.height));
    let quarters = vec![(Layer::Square, Color::Reset); 64 * across * down];
    let mut canvas = Canvas { grid, across, down, quarters };
    for square in Square::ALL {
        canvas.paint(square, (Layer::Square, palette.square(view, square)), |_, _| true);
    }
    for square in view.lit & !view.board.occupied() {
        let is_near_middle = |at: usize, size: usize| (2 * at + 1).abs_diff(size) <= size / 4;
        canvas.paint(square, (Layer::Ink, palette.target), |x, y| {
            is_near_middle(x, across) && is_near_middle(y, down)
        });
    }
    for arrow in view.arrows() {
        canvas.paint_arrow(arrow, palette.ink(arrow.ink), view.is_occupied(arrow.to));
    }
    for (square, piece) in view.board {
        let sprite = &sprites[piece.role];
        canvas.paint(square, (Layer::Piece, palette.pieces[piece.color]), |x, y| {
            let centred = (x + sprite[y].len() / 2).checked_sub(across / 2);
            centred.and_then(|x| sprite[y].get(x)) == Some(&true)
        });
    }
    canvas.print(buffer);
}

impl Canvas {
    fn paint(&mut self, square: Square, quarter: Quarter, covers: impl Fn(usize, usize) -> bool) {
        let (column, row) = self.grid.place_of(square);
        let (left, top) = (usize::from(column) * self.across, usize::from(row) * self.down);
        for y in 0..self.down {
            for x in (0..self.across).filter(|&x| covers(x, y)) {
                self.quarters[(top + y) * 8 * self.across + left + x] = quarter;
            }
        }
    }

    /// Arrows pass behind pieces, so one that points at a piece stops short to show its head.
    fn paint_arrow(&mut self, arrow: &Shape, colour: Color, hits_piece: bool) {
        let head = (2.5 / self.down as f32).max(0.4);
        let mut start = arrow.from;
        if let Some(bend) = bend_of(arrow) {
            self.paint_stretch(start, bend, HALF_SHAFT, 0.0, colour);
            start = bend;
        }
        self.paint_stretch(start, arrow.to, if hits_piece { -0.17 } else { 0.25 }, head, colour);
    }

    /// A straight line to `beyond` the middle of `to`, whose last `head` is a point.
    /// Measures are in squares.
    fn paint_stretch(&mut self, from: Square, to: Square, beyond: f32, head: f32, colour: Color) {
        let (across, down) = (self.across as f32, self.down as f32);
        // The middle of a line of quarters, so that a level shaft is one line thick.
        let [from, to] = [from, to].map(|square| {
            let (column, row) = self.grid.place_of(square);
            (f32::from(column) + 0.5, f32::from(row) + 0.5 - 0.5 / down)
        });
        let (run, rise) = (to.0 - from.0, to.1 - from.1);
        let length = run.hypot(rise);
        let tip = length + beyond;
        // Level heads are blunt, or the shaft's own line would stick out as a spike.
        let (flare, bluntness) = match (run == 0.0, rise == 0.0) {
            (true, _) => (0.85, 0.0),
            (_, true) => (1.0, 0.5 / down),
            _ => (1.0, 0.0),
        };
        // Ending on the edge of a quarter gives every head the same shape.
        let tip = if run == 0.0 { ((tip * down).floor() + 0.5) / down } else { tip };
        let tip = if rise == 0.0 { (tip * across).round() / across } else { tip };
        for (index, quarter) in self.quarters.iter_mut().enumerate() {
            let x = ((index % (8 * self.across)) as f32 + 0.5) / across - from.0;
            let y = ((index / (8 * self.across)) as f32 + 0.5) / down - from.1;
            let along = (x * run + y * rise) / length;
            let aside = (x * rise - y * run).abs() / length;
            let half_width = if along > tip - head - 0.01 {
                (tip - along) * flare + bluntness
            } else {
                HALF_SHAFT
            };
            if along > 0.0 && along < tip && aside < half_width {
                *quarter = (Layer::Ink, colour);
            }
        }
    }

    fn print(&self, buffer: &mut Buffer) {
        let area = self.grid.area();
        let line = 8 * self.across;
        for position in area.positions() {
            let first =
                2 * (usize::from(position.y - area.y) * line + usize::from(position.x - area.x));
            let four = [0, 1, line, line + 1].map(|offset| self.quarters[first + offset]);
            let topmost = |one: Quarter, other: Quarter| if other.0 > one.0 { other } else { one };
            let (_, ink) = four.into_iter().fold(four[0], topmost);
            let rest = four.into_iter().filter(|&(_, colour)| colour != ink).reduce(topmost);
            let cell = &mut buffer[position];
            match rest {
                // A background fills the cell in every font, where a full block may leave seams.
                None => cell.set_fg(ink).set_bg(ink),
                Some((_, paper)) => {
                    let inked: usize =
                        (0..4).filter(|&at| four[at].1 == ink).map(|at| 1 << at).sum();
                    // Fonts often stop short of a cell's top, so that is left to the background.
                    if inked & TOP_HALF == TOP_HALF {
                        cell.set_char(QUADRANTS[15 - inked]).set_fg(paper).set_bg(ink)
                    } else {
                        cell.set_char(QUADRANTS[inked]).set_fg(ink).set_bg(paper)
                    }
                }
            };
        }
    }
}
