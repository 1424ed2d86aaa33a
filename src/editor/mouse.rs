//! The mouse. Each frame says what it drew where, and a click is looked up in that.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};
use shakmaty::{Bitboard, Color, Move, Position as _, Square};

use super::modes::{Mode, picker};
use super::{Editor, Key, Outcome, Screen};
use crate::game::{Ink, NodeId, Play, Shape};

const WHEEL_ROWS: isize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The 64 squares, and the side at the bottom.
    Board(Color),
    MovePane,
    Move(NodeId),
    Play(Play),
    /// Of the game list.
    Row(usize),
    Command(String),
    /// A pop-up, which keeps clicks from what is under it.
    Popup,
    /// A row of a pop-up.
    Item(usize),
}

#[derive(Default)]
pub struct Pointer {
    /// The topmost last.
    pub targets: Vec<(Rect, Target)>,
    /// The square of the piece in the hand.
    pub picked: Option<Square>,
    /// The arrow that is being drawn.
    pub arrow: Option<Shape>,
}

impl Pointer {
    pub(super) fn let_go(&mut self) {
        (self.picked, self.arrow) = (None, None);
    }
}

fn square_at(area: Rect, bottom: Color, at: Position) -> Option<Square> {
    let column = ((at.x - area.x) * 8).checked_div(area.width)?;
    let row = ((at.y - area.y) * 8).checked_div(area.height)?;
    let seen = Square::new(u32::from(8 * row + column));
    Some(bottom.fold_wb(seen.flip_vertical(), seen.flip_horizontal()))
}

/// Where the moved piece lands; for castling, the king.
pub fn landing(m: Move) -> Square {
    m.castling_side().map_or(m.to(), |side| Square::from_coords(side.king_to_file(), m.to().rank()))
}

/// The colours that these keys give on Lichess. Ctrl stands in for Shift, which terminals keep.
fn ink_of(held: KeyModifiers) -> Ink {
    let is_red = held.intersects(KeyModifiers::SHIFT | KeyModifiers::CONTROL);
    match (is_red, held.contains(KeyModifiers::ALT)) {
        (false, false) => Ink::Green,
        (true, false) => Ink::Red,
        (false, true) => Ink::Blue,
        (true, true) => Ink::Yellow,
    }
}

impl Editor {
    pub(super) fn point(&mut self, event: MouseEvent) -> Outcome {
        let at = Position::new(event.column, event.row);
        let hit = self.pointer.targets.iter().rfind(|(area, _)| area.contains(at)).cloned();
        let square = match hit {
            Some((area, Target::Board(bottom))) => square_at(area, bottom, at),
            _ => None,
        };
        let target = hit.map(|(_, target)| target);
        let is_editing = matches!(self.mode, Mode::Browse | Mode::Moves(_));
        match event.kind {
            MouseEventKind::ScrollDown => self.turn_wheel(target, 1),
            MouseEventKind::ScrollUp => self.turn_wheel(target, -1),
            MouseEventKind::Down(MouseButton::Left) => {
                self.notice = None;
                square.map_or(Ok(()), |square| self.touch(square))?;
                self.click(target)
            }
            MouseEventKind::Up(MouseButton::Left) => match self.pointer.picked.zip(square) {
                Some((from, to)) if from != to => self.drop_piece(from, to),
                _ => Ok(()),
            },
            MouseEventKind::Down(MouseButton::Right)
                if is_editing && self.screen == Screen::Game =>
            {
                let ink = ink_of(event.modifiers);
                self.pointer.picked = None;
                self.pointer.arrow = square.map(|from| Shape { from, to: from, ink });
                Ok(())
            }
            MouseEventKind::Drag(MouseButton::Right) => {
                self.pointer.arrow.iter_mut().zip(square).for_each(|(arrow, to)| arrow.to = to);
                Ok(())
            }
            MouseEventKind::Up(MouseButton::Right) => match self.pointer.arrow.take().zip(square) {
                Some((arrow, to)) => {
                    self.edit_notes(|n| n.after.toggle_shape(Shape { to, ..arrow }))
                }
                None => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn turn_wheel(&mut self, target: Option<Target>, by: isize) -> Outcome {
        match (&self.mode, self.screen, target) {
            (Mode::Browse | Mode::Moves(_), _, Some(Target::MovePane | Target::Move(_))) => {
                self.scroll_sheet(by * WHEEL_ROWS);
            }
            (Mode::Browse, Screen::List, _) => self.step_rows(by * WHEEL_ROWS),
            (Mode::Browse | Mode::Moves(_), ..) => {
                self.run(if by > 0 { "next" } else { "back" })?
            }
            (Mode::Picker(_) | Mode::Tags(_) | Mode::Help(_) | Mode::Comment(_), ..) => {
                self.press(if by > 0 { Key::DOWN } else { Key::UP })?;
            }
            _ => {}
        }
        Ok(())
    }

    fn click(&mut self, target: Option<Target>) -> Outcome {
        match (&self.mode, target) {
            (_, Some(Target::Item(item))) => self.click_in_mode(item)?,
            (_, Some(Target::Popup | Target::Board(_))) if self.screen == Screen::Game => {}
            (Mode::Browse | Mode::Moves(_), Some(target)) => match target {
                Target::Row(row) if self.current_row() != Some(row) => self.select_row(row),
                Target::Row(_) | Target::Board(_) => self.run("open-game")?,
                Target::Move(node) if self.game().contains(node) => {
                    (self.cursor.node, self.screen) = (node, Screen::Game);
                }
                Target::Play(play) if play.is_legal(&self.position()?) => self.play([play])?,
                Target::Command(line) => self.run(&line)?,
                _ => {}
            },
            (_, Some(Target::Popup)) => {}
            (Mode::Picker(_) | Mode::Help(_) | Mode::Tags(_), _) => self.press(Key::ESC)?,
            _ => {}
        }
        Ok(())
    }

    fn moves_from(&self, from: Square) -> Vec<Move> {
        let legal = self.position().map(|pos| pos.legal_moves()).unwrap_or_default();
        legal.into_iter().filter(|m| m.from() == Some(from)).collect()
    }

    /// Where the piece in the hand may go.
    pub fn drop_squares(&self) -> Bitboard {
        self.pointer.picked.iter().flat_map(|from| self.moves_from(*from)).map(landing).collect()
    }

    fn touch(&mut self, square: Square) -> Outcome {
        match (&mut self.mode, self.screen) {
            (Mode::Setup(setup), _) => setup.square = square,
            (Mode::Browse | Mode::Moves(_) | Mode::Training(_), Screen::Game) => {
                let before = self.pointer.picked.take();
                if let Some(from) = before.filter(|from| !self.moves_to(*from, square).is_empty()) {
                    return self.drop_piece(from, square);
                }
                let can_move = !self.moves_from(square).is_empty();
                self.pointer.picked = Some(square).filter(|_| can_move);
            }
            _ => {}
        }
        Ok(())
    }

    /// The king castles to its square, unless it can just step there, or onto its rook.
    fn moves_to(&self, from: Square, to: Square) -> Vec<Move> {
        let (exact, other): (Vec<Move>, _) =
            self.moves_from(from).into_iter().partition(|m| m.to() == to);
        if exact.is_empty() {
            other.into_iter().filter(|m| landing(*m) == to).collect()
        } else {
            exact
        }
    }

    fn drop_piece(&mut self, from: Square, to: Square) -> Outcome {
        self.pointer.picked = None;
        match &self.moves_to(from, to)[..] {
            [] => Ok(()),
            [only] => self.offer_move(Play::Move(*only)),
            several => picker::choose_promotion(self, several),
        }
    }
}
