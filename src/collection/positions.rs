//! The main lines of a whole file at two bytes a move, replayed at a few nanoseconds a move.
//!
//! A position is found exactly, by counting the squares that differ from it. Most games are
//! never replayed: pawns do not return to their first squares, nor pieces from a capture.

use std::io;
use std::sync::PoisonError;

use shakmaty::variant::Variant;
use shakmaty::{Bitboard, Board, ByColor, ByRole, Color, Move, Piece, Rank, Role, Square};

use super::{GameId, Progress, Snapshot, Source, Target};
use crate::formats::{Format, pgn};
use crate::game::{Game, NodeId, Play};

/// From (6 bits), to (6 bits), and a kind: 0 for a plain move, a promotion's role, or these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedMove(u16);

const EN_PASSANT: u16 = 7;
const CASTLE: u16 = 8;
const NULL: u16 = 9;
const DROP: u16 = 10;

impl PackedMove {
    pub const COUNT: usize = 1 << 16;

    /// Below [`PackedMove::COUNT`], for tables with an entry a move.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn of(play: Play) -> PackedMove {
        let (from, to, kind) = match play {
            Play::Move(Move::Normal { from, to, promotion, .. }) => {
                (from.into(), to, promotion.map_or(0, u16::from))
            }
            Play::Move(Move::EnPassant { from, to }) => (from.into(), to, EN_PASSANT),
            Play::Move(Move::Castle { king, rook }) => (king.into(), rook, CASTLE),
            Play::Move(Move::Put { role, to }) => (u16::from(role), to, DROP),
            Play::Null => (0, Square::A1, NULL),
        };
        PackedMove(from | u16::from(to) << 6 | kind << 12)
    }

    fn parts(self) -> (usize, usize, u16) {
        (usize::from(self.0 & 63), usize::from(self.0 >> 6 & 63), self.0 >> 12)
    }
}

/// A game's first arrival at a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub game: GameId,
    pub next: Option<PackedMove>,
}

/// A piece on each square: 0, or its role, plus 8 for White.
type Squares = [u8; 64];

fn code(piece: Piece) -> u8 {
    u8::from(piece.role) | u8::from(piece.color.is_white()) << 3
}

fn squares_of(board: &Board) -> Squares {
    let mut squares = [0; 64];
    for (square, piece) in board {
        squares[usize::from(square)] = code(piece);
    }
    squares
}

/// One bit for each pawn on its first square.
fn home_pawns(board: &Board) -> u16 {
    let on = |color: Color, rank: Rank| {
        u64::from(board.by_piece(color.pawn()) & Bitboard::from_rank(rank))
    };
    (on(Color::White, Rank::Second) >> 8 | on(Color::Black, Rank::Seventh) >> 40) as u16
}

fn home_bit(square: Square, color: Color) -> Option<u8> {
    (square.rank() == color.relative_rank(Rank::Second))
        .then(|| u8::from(square.file()) + color.fold_wb(0, 8))
}

#[derive(Clone, Copy)]
enum Kind {
    FromInitial,
    /// Its start is the next one in the chunk's `starts`.
    FromSetUp,
    /// Pieces may explode or return, so it is read and played the plain way.
    Irregular,
    Unplayable,
}

#[derive(Clone, Copy)]
struct Line {
    /// The first squares of pawns, four bits each, in the order in which they were left.
    departures: u64,
    len: u32,
    departure_count: u8,
    captures: u8,
    kind: Kind,
}

#[derive(Default)]
struct Chunk {
    lines: Vec<Line>,
    moves: Vec<PackedMove>,
    starts: Vec<(Board, Color)>,
}

impl Line {
    fn new(kind: Kind) -> Line {
        Line { departures: 0, len: 0, departure_count: 0, captures: 0, kind }
    }

    #[inline]
    fn count(&mut self, play: Play, first_turn: Color) {
        let turn = first_turn ^ (self.len % 2 == 1);
        self.len += 1;
        self.captures += u8::from(play.as_move().is_some_and(Move::is_capture));
        if let Play::Move(Move::Normal { role, from, capture, to, .. }) = play {
            let moved = home_bit(from, turn).filter(|_| role == Role::Pawn);
            let taken = home_bit(to, !turn).filter(|_| capture == Some(Role::Pawn));
            if let Some(bit) = moved.or(taken) {
                self.departures |= u64::from(bit) << (4 * self.departure_count);
                self.departure_count += 1;
            }
        }
    }
}

impl Chunk {
    /// The quick way for PGN that is just moves. `false` if the game has to be read.
    fn add_bare(&mut self, bytes: &[u8]) -> bool {
        let (mut line, len) = (Line::new(Kind::FromInitial), self.moves.len());
        let replayed = pgn::replay_bare(bytes, |m| {
            self.moves.push(PackedMove::of(Play::Move(m)));
            line.count(Play::Move(m), Color::White);
        });
        match replayed {
            Some(()) => self.lines.push(line),
            None => self.moves.truncate(len),
        }
        replayed.is_some()
    }

    fn add(&mut self, game: Option<&Game>) {
        let Some(game) = game.filter(|game| game.verbatim.is_none()) else {
            return self.lines.push(Line::new(Kind::Unplayable));
        };
        let start = game.start().setup();
        let mut line = Line::new(match game.start().rules().variant {
            Variant::Atomic | Variant::Crazyhouse | Variant::Horde => {
                return self.lines.push(Line::new(Kind::Irregular));
            }
            _ if start.board == Board::new() && start.turn.is_white() => Kind::FromInitial,
            _ => {
                self.starts.push((start.board.clone(), start.turn));
                Kind::FromSetUp
            }
        });
        for play in game.mainline().map(|node| game.play(node)) {
            self.moves.push(PackedMove::of(play));
            line.count(play, start.turn);
        }
        self.lines.push(line);
    }
}

/// Filled at the first search. A cancelled one leaves its chunks for the next.
#[derive(Default)]
pub struct Positions {
    chunks: Vec<Chunk>,
    len: usize,
}

/// The count of each kind of piece, in five bits each.
fn material_key(counts: ByColor<ByRole<u8>>) -> u64 {
    let pieces = Color::ALL.into_iter().flat_map(|color| Role::ALL.map(|role| role.of(color)));
    pieces
        .map(|piece| {
            u64::from(*counts.get(piece.color).get(piece.role)).wrapping_mul(unit(code(piece)))
        })
        .fold(0, u64::wrapping_add)
}

/// What one piece adds to a material key.
#[inline]
fn unit(code: u8) -> u64 {
    const UNITS: [u64; 16] = {
        let (mut units, mut role) = ([0; 16], 1);
        while role <= 6 {
            (units[role], units[role + 8]) = (1 << (5 * (role - 1)), 1 << (5 * (role + 5)));
            role += 1;
        }
        units
    };
    UNITS[usize::from(code & 15)]
}

/// A target in the form that replay compares with.
struct Quarry {
    squares: Squares,
    pieces: usize,
    /// The side to move, for a position; both keys, for material.
    turn: Option<Color>,
    material: [u64; 2],
    /// The pawns that must have left their first squares, and no others.
    departed: u16,
}

/// A board under replay, and how far it is from the quarry.
#[derive(Clone)]
struct Replay {
    squares: Squares,
    turn: Color,
    pieces: usize,
    differences: i32,
    material: u64,
}

impl Quarry {
    fn new(target: &Target) -> Quarry {
        match target {
            Target::Position(board, turn) => Quarry {
                squares: squares_of(board),
                pieces: board.occupied().count(),
                turn: Some(*turn),
                material: [0; 2],
                departed: !home_pawns(board),
            },
            Target::Material(counts) => Quarry {
                squares: [0; 64],
                pieces: counts
                    .iter()
                    .flat_map(|side| side.iter())
                    .map(|count| usize::from(*count))
                    .sum(),
                turn: None,
                material: [material_key(*counts), material_key(counts.into_swapped())],
                departed: 0,
            },
        }
    }

    fn start(&self, board: &Board, turn: Color) -> Replay {
        let squares = squares_of(board);
        let differences = squares.iter().zip(&self.squares).filter(|(a, b)| a != b).count() as i32;
        Replay {
            squares,
            turn,
            pieces: board.occupied().count(),
            differences,
            material: material_key(board.material()),
        }
    }

    /// Whether a game from the initial position can pass through the quarry at all.
    #[inline]
    fn is_possible(&self, line: &Line) -> bool {
        let count = self.departed.count_ones();
        let first_departed =
            || (0..count).fold(0, |set, nth| set | 1_u16 << (line.departures >> (4 * nth) & 15));
        32 - usize::from(line.captures) <= self.pieces
            && (self.turn.is_none()
                || (count <= line.departure_count.into() && first_departed() == self.departed))
    }

    /// The number of moves after which the quarry is reached.
    #[inline]
    fn hunt(&self, mut replay: Replay, moves: &[PackedMove]) -> Option<usize> {
        for (ply, packed) in moves.iter().enumerate() {
            if self.is_met(&replay) {
                return Some(ply);
            }
            let (from, to, kind) = packed.parts();
            let (mover, victim) = (replay.squares[from], replay.squares[to]);
            // A pawn that the quarry has on its first square cannot come back to it.
            let is_home = (mover == 9 && from >> 3 == 1) | (mover == 1 && from >> 3 == 6);
            if replay.pieces < self.pieces
                || (is_home && kind != NULL && self.squares[from] == mover)
            {
                return None;
            }
            replay.turn = !replay.turn;
            let taken = match kind {
                NULL => 0,
                CASTLE => {
                    let (king, rook) = if to > from { (6, 5) } else { (2, 3) };
                    for (square, piece) in
                        [(from, 0), (to, 0), (from & 56 | king, mover), (from & 56 | rook, victim)]
                    {
                        self.put(&mut replay, square, piece);
                    }
                    0
                }
                EN_PASSANT => {
                    for (square, piece) in [(from, 0), (from & 56 | to & 7, 0), (to, mover)] {
                        self.put(&mut replay, square, piece);
                    }
                    mover ^ 8
                }
                _ => {
                    let arrival = if kind == 0 { mover } else { mover & 8 | kind as u8 };
                    self.put(&mut replay, from, 0);
                    self.put(&mut replay, to, arrival);
                    if kind != 0 {
                        replay.material =
                            replay.material.wrapping_add(unit(arrival)).wrapping_sub(unit(mover));
                    }
                    victim
                }
            };
            replay.pieces -= usize::from(taken != 0);
            replay.material = replay.material.wrapping_sub(unit(taken));
        }
        self.is_met(&replay).then_some(moves.len())
    }

    #[inline]
    fn put(&self, replay: &mut Replay, square: usize, piece: u8) {
        let (old, wanted) =
            (std::mem::replace(&mut replay.squares[square], piece), self.squares[square]);
        replay.differences += i32::from(old == wanted) - i32::from(piece == wanted);
    }

    #[inline]
    fn is_met(&self, replay: &Replay) -> bool {
        match self.turn {
            Some(turn) => replay.differences == 0 && replay.turn == turn,
            None => self.material.contains(&replay.material),
        }
    }

    /// Searches chunks whose first game is in `row`. Also returns the games that it cannot judge.
    fn search(&self, chunks: &[Chunk], mut row: usize) -> (Vec<Visit>, Vec<GameId>) {
        let (mut visits, mut irregular) = (Vec::new(), Vec::new());
        let initial = self.start(&Board::new(), Color::White);
        // Most games come the way that the last one did, and then need no replay.
        let mut last_way: Option<&[PackedMove]> = None;
        for chunk in chunks {
            let (mut rest, mut starts) = (&chunk.moves[..], chunk.starts.iter());
            for line in &chunk.lines {
                let (game, moves);
                (game, (moves, rest)) = (GameId::stored(row), rest.split_at(line.len as usize));
                row += 1;
                let ply = match line.kind {
                    Kind::FromInitial if !self.is_possible(line) => None,
                    Kind::FromInitial => {
                        let is_known = |way: &&[PackedMove]| {
                            way.len() <= moves.len() && way.iter().zip(moves).all(|(a, b)| a == b)
                        };
                        let way = last_way
                            .filter(is_known)
                            .or_else(|| Some(&moves[..self.hunt(initial.clone(), moves)?]));
                        last_way = way.or(last_way);
                        way.map(<[_]>::len)
                    }
                    Kind::FromSetUp => starts
                        .next()
                        .and_then(|(board, turn)| self.hunt(self.start(board, *turn), moves)),
                    Kind::Irregular => {
                        irregular.push(game);
                        None
                    }
                    Kind::Unplayable => None,
                };
                if let Some(ply) = ply {
                    visits.push(Visit { game, next: moves.get(ply).copied() });
                }
            }
        }
        (visits, irregular)
    }
}

impl Snapshot {
    /// The games whose main line reaches `target`, in the order of the file.
    pub fn visits(&self, target: &Target, progress: &Progress) -> io::Result<Vec<Visit>> {
        self.store.wait_for_index(progress)?;
        let mut positions = self.store.positions.lock().unwrap_or_else(PoisonError::into_inner);
        let missing: Vec<GameId> =
            (positions.len..self.store.index().len()).map(GameId::stored).collect();
        if !missing.is_empty() {
            let is_pgn = self.store.reader.format == Format::Pgn;
            let add = |chunk: &mut Chunk, _, source: Source| match &source {
                Source::Stored(stored)
                    if is_pgn && !stored.is_oversized && chunk.add_bare(stored.bytes) => {}
                _ => chunk.add(self.realise(&source).as_deref()),
            };
            self.unedited().fold(&missing, progress, add, |chunk| {
                // Fresh copies have no spare room, and leave none between them.
                positions.len += chunk.lines.len();
                positions.chunks.push(Chunk {
                    lines: chunk.lines.clone(),
                    moves: chunk.moves.clone(),
                    starts: chunk.starts,
                });
                Ok(())
            })?;
        }

        let quarry = &Quarry::new(target);
        let workers = std::thread::available_parallelism().map_or(1, usize::from);
        let (mut visits, mut by_plain_replay) = (Vec::new(), Vec::new());
        std::thread::scope(|scope| {
            let mut row = 0;
            let shares = positions.chunks.chunks(positions.chunks.len().div_ceil(workers).max(1));
            let searches = Vec::from_iter(shares.map(|share| {
                let first = row;
                row += share.iter().map(|chunk| chunk.lines.len()).sum::<usize>();
                scope.spawn(move || quarry.search(share, first))
            }));
            for (found, irregular) in searches.into_iter().flat_map(|search| search.join()) {
                visits.extend(found);
                by_plain_replay.extend(irregular);
            }
        });
        drop(positions);

        if self.held.keys().chain(self.absent.iter()).any(|id| id.row().is_some()) {
            let is_as_stored =
                |id: &GameId| !self.held.contains_key(id) && self.absent.binary_search(id).is_err();
            visits.retain(|visit| is_as_stored(&visit.game));
            by_plain_replay.retain(is_as_stored);
        }
        by_plain_replay.extend(self.held.keys());
        if !by_plain_replay.is_empty() {
            let visit = |id, game: &Game, node: NodeId| Visit {
                game: id,
                next: game.next(node).map(|next| PackedMove::of(game.play(next))),
            };
            visits.extend(self.gather(&by_plain_replay, progress, |id, source| {
                let game = self.realise(&source)?;
                target.find_in(&game, false).map(|node| visit(id, &game, node))
            })?);
            if !visits.is_sorted_by_key(|visit| visit.game) {
                visits.sort_by_key(|visit| visit.game);
            }
        }
        Ok(visits)
    }
}
