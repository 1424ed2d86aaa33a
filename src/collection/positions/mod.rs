//! The main lines of a whole file at a byte a move, replayed at a few nanoseconds a move.

mod chunk;
mod move_codes;
mod packed_move;
mod packing;
mod pattern_matcher;
mod position_matcher;
mod signature;

use std::io;
use std::sync::PoisonError;
use std::sync::atomic::{AtomicUsize, Ordering};

use shakmaty::Position;
use shakmaty::variant::Variant;

pub use chunk::is_analysis;
pub use packed_move::PackedMove;
pub use packing::Positions;

use super::parallel::on_each_core;
use super::{GameId, GameSet, Progress, Snapshot, Source, Target};
use crate::game::Pos;
use chunk::{Chunk, Edge, Line, key_of};
use pattern_matcher::{move_finder, placement_finder};
use position_matcher::PositionMatcher;
use signature::{Flag, Signature};

/// A core takes so many chunks at a time, so that a busy one holds no other up.
const CHUNKS_AT_ONCE: usize = 8;

/// A game's first arrival at a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub game: GameId,
    pub next: Option<PackedMove>,
    pub variant: Variant,
    /// The game's variations were searched too, and it has a visit for each move from there.
    pub is_in_tree: bool,
}

/// How a game begins.
pub struct MainLine {
    pub game: GameId,
    /// Empty unless it is ordinary chess from the initial position.
    pub moves: Vec<PackedMove>,
    pub may_have_notes: bool,
}

/// A line has reached what was sought.
#[derive(Clone, Copy)]
struct Arrival {
    next: Option<PackedMove>,
}

/// The games that a search is about. Each core that asks gets other chunks of them.
#[derive(Clone, Copy)]
struct Share<'a> {
    chunks: &'a [Chunk],
    taken: &'a AtomicUsize,
    /// `None` for all that the chunks have.
    scope: Option<&'a GameSet>,
}

impl<'a> Share<'a> {
    fn chunks(self) -> impl Iterator<Item = &'a Chunk> {
        let next = move || self.taken.fetch_add(1, Ordering::Relaxed);
        std::iter::from_fn(move || self.chunks.chunks(CHUNKS_AT_ONCE).nth(next())).flatten()
    }

    fn pick<T>(self, is_wanted: impl Fn(Signature) -> bool, of: impl Fn(Line<'a>) -> T) -> Vec<T> {
        let mut picked = Vec::new();
        for chunk in self.chunks() {
            chunk.for_each_line(self.scope, &is_wanted, |line| picked.push(of(line)));
        }
        picked
    }
}

/// Takes the visits of one chunk.
type Take<'a> = &'a mut dyn FnMut(&[Visit]);

#[derive(Clone, Copy)]
struct Search<'a> {
    target: &'a Target,
    /// With this, only games of its rules count, and those that are analysis as whole trees.
    exploring: Option<(Variant, u64)>,
}

impl Search<'_> {
    /// Gives `take` the visits of each chunk. Returns the games that have to be read to tell.
    fn run(self, share: Share, take: Take) -> Vec<GameId> {
        let by_matcher = |matcher: PositionMatcher, take| {
            self.run_with(share, take, |it| matcher.sieve.passes_at_first(it), matcher.finder())
        };
        match self.target {
            Target::Position(board, turn) => {
                by_matcher(PositionMatcher::of_position(board, *turn), take)
            }
            Target::Material(counts) => by_matcher(PositionMatcher::of_material(*counts), take),
            Target::Pieces(placements) => {
                self.run_with(share, take, |_| true, placement_finder(placements))
            }
            // Packed moves do not tell of checks.
            Target::Played(moves) if moves.iter().any(|it| it.suffix.is_some()) => {
                let mut likely = Vec::new();
                let note = &mut |visits: &[Visit]| likely.extend(visits.iter().map(|it| it.game));
                let undecided = self.run_with(share, note, |_| true, move_finder(moves));
                [likely, undecided].concat()
            }
            Target::Played(moves) => self.run_with(share, take, |_| true, move_finder(moves)),
        }
    }

    /// `find` is spared the ordinary games whose signature is not `is_possible`.
    fn run_with(
        self,
        share: Share,
        take: Take,
        is_possible: impl Fn(Signature) -> bool,
        mut find: impl FnMut(&Line) -> Option<Arrival>,
    ) -> Vec<GameId> {
        let (mut visits, mut undecided) = (Vec::new(), Vec::new());
        for chunk in share.chunks() {
            chunk.for_each_line(
                share.scope,
                |signature| signature.is_unusual() | is_possible(signature),
                #[inline(always)]
                |line| {
                    let (game, variant) = (line.game, line.variant());
                    match (self.exploring, line.details) {
                        (Some((rules, _)), _) if rules != variant => {}
                        (Some((_, key)), Some(details)) if !details.tree.is_empty() => {
                            let visit = |next| Visit { game, next, variant, is_in_tree: true };
                            visits.extend(moves_at(&details.tree, key).into_iter().map(visit));
                        }
                        _ if line.signature.has(Flag::IsUnplayable) => {}
                        _ if line.signature.has(Flag::IsIrregular) => undecided.push(game),
                        _ => {
                            if let Some(Arrival { next }) = find(&line) {
                                visits.push(Visit { game, next, variant, is_in_tree: false });
                            }
                        }
                    }
                },
            );
            take(&visits);
            visits.clear();
        }
        undecided
    }
}

/// Each once, although a tree may have the position in several places.
fn moves_at(edges: &[Edge], key: u64) -> Vec<Option<PackedMove>> {
    let from = edges.partition_point(|edge| edge.0 < key);
    let mut moves = Vec::new();
    for (_, next) in edges[from..].iter().take_while(|edge| edge.0 == key) {
        if !moves.contains(next) {
            moves.push(*next);
        }
    }
    moves
}

/// The visits that one core finds.
pub struct Visits<'a>(&'a mut dyn FnMut(Take));

impl Visits<'_> {
    /// Gives them a few hundred at a time, so that they are counted while the processor's cache
    /// has them. Those of one game come together.
    pub fn for_each_batch(self, mut take: impl FnMut(&[Visit])) {
        (self.0)(&mut take);
    }

    fn into_vec(self) -> Vec<Visit> {
        let mut all = Vec::new();
        self.for_each_batch(|visits| all.extend_from_slice(visits));
        all
    }
}

fn by_their_games(shares: Vec<Vec<Visit>>) -> Vec<Visit> {
    let mut visits = shares.concat();
    if !visits.is_sorted_by_key(|visit| visit.game) {
        visits.sort_by_key(|visit| visit.game);
    }
    visits
}

impl Snapshot {
    /// Gives `look` the packed games of `scope` as they are now, a share on each core.
    fn scan<T: Send>(
        &self,
        scope: Option<&GameSet>,
        progress: &Progress,
        look: impl Fn(Share) -> T + Sync,
    ) -> io::Result<Vec<T>> {
        self.store.wait_for_index(progress)?;
        let held = self.held.keys().copied().filter(|id| scope.is_none_or(|it| it.contains(*id)));
        let pack = |chunk: &mut Chunk, id, source: Source| chunk.pack(&self.store, id, &source);
        let mut edited = Vec::new();
        self.fold(&Vec::from_iter(held), progress, pack, |chunk| {
            edited.push(chunk);
            Ok(())
        })?;
        // Games may have been edited or deleted since they were packed.
        let changed = self.held.keys().chain(self.absent.iter()).filter(|id| id.row().is_some());
        let outdated = GameSet::from_iter(changed.copied());
        let current = (outdated.len() > 0).then(|| {
            let all = || GameSet::of_first_rows(self.store.counted());
            let mut current = scope.cloned().unwrap_or_else(all);
            current.retain_by(&outdated, true);
            current
        });
        let look_at = |chunks: &[Chunk], scope| {
            let share = Share { chunks, taken: &AtomicUsize::new(0), scope };
            on_each_core(chunks.len().div_ceil(CHUNKS_AT_ONCE), || look(share))
        };

        let mut positions = self.store.positions.lock().unwrap_or_else(PoisonError::into_inner);
        let chunks = positions.packed(&self.unedited(), scope, progress)?;
        let mut found = look_at(chunks, current.as_ref().or(scope));
        if !edited.is_empty() {
            found.extend(look_at(&edited, None));
        }
        Ok(found)
    }

    /// Has each core `count` the visits that it finds. Together they are all of them.
    fn seek<T: Send>(
        &self,
        search: Search,
        scope: Option<&GameSet>,
        progress: &Progress,
        count: impl Fn(Visits) -> T + Sync,
    ) -> io::Result<Vec<T>> {
        let shares = self.scan(scope, progress, |share| {
            let mut undecided = Vec::new();
            (count(Visits(&mut |take| undecided = search.run(share, take))), undecided)
        })?;
        let (mut counts, undecided): (Vec<T>, Vec<_>) = shares.into_iter().unzip();
        let read = self.gather(&undecided.concat(), progress, |id, source| {
            let game = self.realise(&source)?;
            let next = game.next(search.target.find_in(&game, false)?);
            let next = next.map(|next| PackedMove::of(game.play(next)));
            Some(Visit { game: id, next, variant: game.start().rules().variant, is_in_tree: false })
        })?;
        counts.extend((!read.is_empty()).then(|| count(Visits(&mut |take| take(&read)))));
        Ok(counts)
    }

    /// The games of `scope` whose main line reaches `target`, by their ids.
    pub fn visits(
        &self,
        target: &Target,
        scope: Option<&GameSet>,
        progress: &Progress,
    ) -> io::Result<Vec<Visit>> {
        let search = Search { target, exploring: None };
        self.seek(search, scope, progress, |visits| visits.into_vec()).map(by_their_games)
    }

    /// The games of [`Snapshot::visits`], at a bit each.
    pub(super) fn reaching(
        &self,
        target: &Target,
        scope: Option<&GameSet>,
        progress: &Progress,
    ) -> io::Result<GameSet> {
        let shares = self.seek(Search { target, exploring: None }, scope, progress, |visits| {
            let mut games = GameSet::default();
            visits.for_each_batch(|visits| games.extend(visits.iter().map(|visit| visit.game)));
            games
        })?;
        Ok(shares.into_iter().fold(GameSet::default(), GameSet::union))
    }

    /// How the games of `scope` go on from `pos`, if they have its rules. In a repertoire or a
    /// study, the variations count too.
    pub fn continuations(
        &self,
        pos: &Pos,
        scope: Option<&GameSet>,
        progress: &Progress,
    ) -> io::Result<Vec<Visit>> {
        self.count_continuations(pos, scope, progress, |visits| visits.into_vec())
            .map(by_their_games)
    }

    /// Has each core `count` its share of the [`Snapshot::continuations`], without a list of them.
    pub fn count_continuations<T: Send>(
        &self,
        pos: &Pos,
        scope: Option<&GameSet>,
        progress: &Progress,
        count: impl Fn(Visits) -> T + Sync,
    ) -> io::Result<Vec<T>> {
        let exploring = Some((pos.variant(), key_of(pos.board(), pos.turn())));
        self.seek(Search { target: &Target::of(pos), exploring }, scope, progress, count)
    }

    /// The first `plies` half-moves of each game of `scope`.
    pub fn main_lines(
        &self,
        scope: &GameSet,
        plies: usize,
        progress: &Progress,
    ) -> io::Result<Vec<MainLine>> {
        let beginning = |line: Line| {
            let is_ordinary = line.start().is_none()
                && line.variant() == Variant::Chess
                && !line.signature.has(Flag::IsIrregular);
            let mut moves = Vec::with_capacity(plies.min(32));
            for next in line.moves().take(if is_ordinary { plies } else { 0 }) {
                moves.push(next);
            }
            let may_have_notes = line.signature.has(Flag::MayHaveNotes);
            MainLine { game: line.game, moves, may_have_notes }
        };
        let shares = self.scan(Some(scope), progress, |share| share.pick(|_| true, beginning))?;
        let mut lines = Vec::from_iter(shares.into_iter().flatten());
        lines.sort_by_key(|line| line.game);
        Ok(lines)
    }

    /// The stored games of `scope` in which the reader finds a problem.
    pub(super) fn with_problems(
        &self,
        scope: Option<&GameSet>,
        progress: &Progress,
    ) -> io::Result<GameSet> {
        let faulty = |share: Share| share.pick(|it| it.has(Flag::HasProblems), |line| line.game);
        Ok(self.scan(scope, progress, faulty)?.into_iter().flatten().collect())
    }
}
