//! The main lines of some hundred games, packed.

use std::ops::Range;

use shakmaty::variant::Variant;
use shakmaty::{Bitboard, Board, Color, Position, Role};

use super::move_codes::{Encoder, Moves, split_opening};
use super::packed_move::{PackedMove, code};
use super::signature::{Flag, Signature};
use crate::collection::cache::{Decode, Encode};
use crate::collection::game_set::ones;
use crate::collection::store::{Store, Stored};
use crate::collection::{GameId, GameSet, Source};
use crate::formats::Reading;
use crate::formats::pgn::Skimmed;
use crate::game::{Game, Play, Tags};

/// A position of a tree by its key, and a move from it; `None` where a line ends.
pub type Edge = (u64, Option<PackedMove>);

/// The pieces and the side to move, hashed.
pub fn key_of(board: &Board, turn: Color) -> u64 {
    let sets = Role::ALL.map(|role| board.by_role(role)).into_iter().chain([board.white()]);
    sets.fold(u64::from(turn.is_white()), |key, set| {
        let product =
            u128::from(key ^ u64::from(set) ^ 0xa076_1d64_78bd_642f) * 0xe703_7ed1_a0b4_28db;
        product as u64 ^ (product >> 64) as u64
    })
}

/// Whether the variations are what a game is about, as in a repertoire or a study. Those of a
/// game that was played are only an annotator's remarks.
pub fn is_analysis(game: &Game) -> bool {
    !was_played(&game.tags) && game.nodes().any(|node| game.is_fork(node))
}

fn was_played(tags: &Tags) -> bool {
    let has = |name| tags.known(name).is_some();
    let is_study = has("ChapterName") || tags.get("Site").is_some_and(|it| it.contains("/study/"));
    tags.result() != "*" && (has("White") || has("Black")) && !is_study
}

/// Sorted by key, and within that as the game has them.
fn edges_of(game: &Game) -> Box<[Edge]> {
    let mut edges = Vec::new();
    game.for_each_position(|node, pos| {
        let key = key_of(pos.board(), pos.turn());
        edges.extend(game.children(node).map(|next| (key, Some(PackedMove::of(game.play(next))))));
        edges.extend(game.next(node).is_none().then_some((key, None)));
    });
    edges.sort_by_key(|(key, _)| *key);
    edges.into()
}

/// What few games have.
#[derive(Clone)]
pub struct Details {
    /// `None` for the initial position.
    pub start: Option<(Board, Color)>,
    pub variant: Variant,
    /// The whole tree of a game that is analysis; else empty.
    pub tree: Box<[Edge]>,
}

/// One game of a chunk.
pub struct Line<'a> {
    pub game: GameId,
    pub signature: Signature,
    /// Lines that have the same bytes here begin with the same moves.
    pub opening: u64,
    /// The codes from some earlier line on, and the lengths from that line to this one.
    rests: &'a [u8],
    lens: &'a [u16],
    pub details: Option<&'a Details>,
}

impl<'a> Line<'a> {
    #[inline]
    pub fn start(&self) -> Option<&'a (Board, Color)> {
        self.details?.start.as_ref()
    }

    #[inline]
    pub fn variant(&self) -> Variant {
        self.details.map_or(Variant::Chess, |details| details.variant)
    }

    #[inline]
    pub fn moves(&self) -> Moves<'a> {
        let end = total(self.lens);
        let rest = &self.rests[end - usize::from(self.lens[self.lens.len() - 1])..end];
        Moves::new(self.opening, rest, self.start().map_or(Color::White, |start| start.1))
    }
}

/// Reads a word of each cache line, so that their misses overlap. A chunk is too short for the
/// processor to see the pattern in time.
#[inline]
fn prefetch<T: Copy>(words: &[T]) {
    for word in words.iter().step_by(64 / size_of::<T>()) {
        std::hint::black_box(*word);
    }
}

#[inline]
fn total(lens: &[u16]) -> usize {
    lens.iter().map(|len| u32::from(*len)).sum::<u32>() as usize
}

#[derive(Clone, Default)]
pub struct Chunk {
    /// The games, unless they are the rows from `first_row` on.
    games: Vec<GameId>,
    first_row: usize,
    signatures: Vec<Signature>,
    openings: Vec<u64>,
    /// How many codes each line has in `rests`.
    lens: Vec<u16>,
    rests: Vec<u8>,
    /// With the places of their lines.
    details: Vec<(usize, Details)>,
}

impl Chunk {
    /// The chunk as it is kept, of neighbours in the file. A fresh copy has no spare room.
    pub fn of_rows_from(mut self, first_row: usize) -> Chunk {
        self.games = Vec::new();
        Chunk { first_row, ..self.clone() }
    }

    /// Visits the lines of `scope` whose signature `is_wanted`. They are chosen 64 at a time into
    /// a bit mask, since a branch for each would be mispredicted half of the time.
    #[inline(always)]
    pub fn for_each_line<'a>(
        &'a self,
        scope: Option<&GameSet>,
        is_wanted: impl Fn(Signature) -> bool,
        mut visit: impl FnMut(Line<'a>),
    ) {
        if scope.is_none() {
            prefetch(&self.signatures);
            prefetch(&self.openings);
        }
        let mut rests = &self.rests[..];
        let groups = self.signatures.chunks(64).zip(self.lens.chunks(64));
        for (first, (signatures, lens)) in (0..).step_by(64).zip(groups) {
            let in_scope = scope.map_or(u64::MAX, |it| self.in_scope(it, first));
            let mut wanted = 0;
            if in_scope != 0 {
                wanted = signatures.iter().fold(0, |bits, it| 2 * bits + u64::from(is_wanted(*it)));
                wanted = wanted.reverse_bits() >> (64 - signatures.len());
            }
            for bit in ones(wanted & in_scope) {
                let (at, signature) = (first + bit, signatures[bit]);
                visit(Line {
                    game: self
                        .games
                        .get(at)
                        .copied()
                        .unwrap_or(GameId::stored(self.first_row + at)),
                    signature,
                    opening: self.openings[at],
                    rests,
                    lens: &lens[..=bit],
                    details: signature.has(Flag::HasDetails).then(|| self.details_at(at)),
                });
            }
            rests = &rests[total(lens)..];
        }
    }

    /// Which of the 64 lines from `first` on are in `scope`, from the lowest bit.
    fn in_scope(&self, scope: &GameSet, first: usize) -> u64 {
        if self.games.is_empty() {
            return scope.rows_from(self.first_row + first);
        }
        let games = self.games[first..].iter().take(64).rev();
        games.fold(0, |bits, game| bits << 1 | u64::from(scope.contains(*game)))
    }

    fn details_at(&self, line: usize) -> &Details {
        &self.details[self.details.partition_point(|(at, _)| *at < line)].1
    }

    pub fn pack(&mut self, store: &Store, id: GameId, source: &Source) {
        self.games.push(id);
        match source {
            Source::Held(game) => self.add(Some(game), false),
            Source::Stored(stored) if self.add_skimmed(store, stored) => {}
            Source::Stored(stored) => {
                let Reading { game, problems } = store.parse(stored);
                self.add(game.as_ref(), !problems.is_empty());
            }
        }
    }

    /// The quick way, which builds no tree. `false` if the game has to be read.
    fn add_skimmed(&mut self, store: &Store, stored: &Stored) -> bool {
        if stored.is_oversized {
            return false;
        }
        let (mut signature, from) = (Signature::default(), self.rests.len());
        let mut encoder = Encoder::new(Color::White);
        let skimmed = store.reader.skim(stored.bytes, |m, after| {
            encoder.push(Play::Move(m), &mut self.rests);
            signature.count(Play::Move(m), !after.turn());
        });
        let needs_tree =
            |it: &Skimmed| it.has_variations && !was_played(&store.reader.read_tags(stored.bytes));
        let Some(skimmed) = skimmed.filter(|it| !needs_tree(it)) else {
            self.rests.truncate(from);
            return false;
        };
        signature.set(Flag::MayHaveNotes, skimmed != Skimmed::default());
        self.end_line(signature, from);
        true
    }

    fn add(&mut self, game: Option<&Game>, has_problems: bool) {
        let (mut signature, from) = (Signature::default(), self.rests.len());
        signature.set(Flag::MayHaveNotes, true);
        signature.set(Flag::HasProblems, has_problems);
        let Some(game) = game.filter(|game| game.is_playable()) else {
            signature.set(Flag::IsUnplayable, true);
            return self.end_line(signature, from);
        };
        let (setup, variant) = (game.start().setup(), game.start().rules().variant);
        let is_initial = setup.board == Board::new() && setup.turn.is_white();
        let is_analysis = is_analysis(game);
        if !is_initial || is_analysis || variant != Variant::Chess {
            let start = (!is_initial).then(|| (setup.board.clone(), setup.turn));
            let tree = if is_analysis { edges_of(game) } else { Box::default() };
            self.details.push((self.signatures.len(), Details { start, variant, tree }));
            signature.set(Flag::HasDetails, true);
        }
        if matches!(variant, Variant::Atomic | Variant::Crazyhouse | Variant::Horde) {
            signature.set(Flag::IsIrregular, true);
            return self.end_line(signature, from);
        }
        let (mut encoder, mut turn) = (Encoder::new(setup.turn), setup.turn);
        for play in game.mainline().map(|node| game.play(node)) {
            encoder.push(play, &mut self.rests);
            if is_initial {
                signature.count(play, turn);
            }
            turn = !turn;
        }
        self.end_line(signature, from);
    }

    /// Makes a line of the codes at the end of `rests`, which begin at `from`.
    fn end_line(&mut self, mut signature: Signature, from: usize) {
        let (opening, rest) = split_opening(&self.rests[from..]);
        signature.set(Flag::IsIrregular, rest.len() > u16::MAX.into());
        let len = u16::try_from(rest.len()).unwrap_or(0);
        self.rests.drain(from..self.rests.len() - usize::from(len));
        self.signatures.push(signature);
        self.openings.push(opening);
        self.lens.push(len);
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        out.put_all(&self.signatures, |signature| signature.0.to_le_bytes());
        out.put_all(&self.openings, u64::to_le_bytes);
        out.put_all(&self.lens, u16::to_le_bytes);
        out.put_bytes(&self.rests);
        self.details.iter().for_each(|(_, details)| details.encode(out));
    }

    /// `None` unless the bytes are a chunk of just so many `rows`.
    pub fn decode(mut bytes: &[u8], rows: Range<usize>) -> Option<Chunk> {
        let signatures = bytes.take_all(|word| Signature(u64::from_le_bytes(word)))?;
        let openings = bytes.take_all(u64::from_le_bytes)?;
        let lens = bytes.take_all(u16::from_le_bytes)?;
        let rests = bytes.take_bytes()?.to_vec();
        let detailed = (0..signatures.len()).filter(|at| signatures[*at].has(Flag::HasDetails));
        let details =
            detailed.map(|at| Some((at, Details::decode(&mut bytes)?))).collect::<Option<_>>()?;
        let is_whole = [signatures.len(), openings.len(), lens.len()] == [rows.len(); 3]
            && lens.iter().map(|len| usize::from(*len)).sum::<usize>() == rests.len();
        let (games, first_row) = (Vec::new(), rows.start);
        is_whole.then_some(Chunk { games, first_row, signatures, openings, lens, rests, details })
    }
}

impl Details {
    fn encode(&self, out: &mut Vec<u8>) {
        let variant = Variant::ALL.iter().position(|variant| *variant == self.variant);
        out.push(variant.unwrap_or(0) as u8);
        out.push(self.start.as_ref().map_or(0, |(_, turn)| turn.fold_wb(1, 2)));
        if let Some((board, _)) = &self.start {
            out.put_u64(board.occupied().into());
            out.extend(board.occupied().into_iter().filter_map(|at| board.piece_at(at)).map(code));
        }
        out.put_u32(self.tree.len() as u32);
        for (key, next) in &self.tree {
            out.put_u64(*key);
            out.push(next.is_some().into());
            out.extend(next.map_or([0; 2], PackedMove::to_bytes));
        }
    }

    fn decode(bytes: &mut &[u8]) -> Option<Details> {
        let [variant, turn] = bytes.take_array()?;
        let mut start = (turn > 0).then(|| (Board::empty(), Color::from_white(turn == 1)));
        if let Some((board, _)) = &mut start {
            for square in Bitboard(bytes.take_u64()?) {
                let [piece] = bytes.take_array()?;
                let role = Role::try_from(piece & 7).ok()?;
                board.set_piece_at(square, role.of(Color::from_white(piece > 7)));
            }
        }
        let edges = (0..bytes.take_u32()?).map(|_| {
            let (key, [goes_on, next @ ..]) = (bytes.take_u64()?, bytes.take_array::<3>()?);
            Some((key, (goes_on == 1).then(|| PackedMove::from_bytes(next))))
        });
        let tree = edges.collect::<Option<_>>()?;
        Some(Details { start, variant: *Variant::ALL.get(usize::from(variant))?, tree })
    }
}
