//! How often the games of a reference file played each move in the positions of a repertoire.

use std::cmp::Reverse;
use std::io;

use hashbrown::{HashMap, HashSet};
use shakmaty::variant::Variant;
use shakmaty::{Bitboard, Color, Position};

use super::{Games, PositionKey, Repertoire, position_at};
use crate::collection::{PackedMove, Progress, Source};
use crate::game::{NodeId, Play, Pos};

/// A game may lose so many half-moves on its way into the repertoire's deepest position.
const DETOUR_PLIES: i64 = 8;
/// A sequel that fewer than one in so many games have is no advice.
const RAREST_SEQUEL: usize = 20;

#[derive(Default)]
pub struct Popularity {
    /// The most played first. A game counts once in a position.
    moves: HashMap<PositionKey, Vec<(Play, usize)>>,
    /// For the moves that the repertoire lacks: how often each answer and reply followed.
    sequels: HashMap<(PositionKey, Play), HashMap<[PackedMove; 2], usize>>,
}

/// What rules most positions out before they are hashed.
#[derive(Default)]
struct Sieve {
    pawns: HashSet<Bitboard>,
    /// By the sixteen squares that pawns start on: whether a position has pawns on just some of them.
    is_ahead: Vec<bool>,
    deepest: i64,
}

/// The pawns that have not moved, which can only become fewer.
fn home_pawns(pos: &Pos) -> usize {
    let at_home = |side: Color| {
        let pawns = pos.board().by_piece(side.pawn());
        usize::from((pawns.0 >> side.fold_wb(8, 48)) as u8)
    };
    at_home(Color::White) | at_home(Color::Black) << 8
}

impl Sieve {
    fn of(book: &Repertoire) -> Sieve {
        let mut sieve = Sieve { is_ahead: vec![false; 1 << 16], ..Sieve::default() };
        for chapter in &book.chapters {
            chapter.game().for_each_position(|node, pos| {
                sieve.pawns.insert(pos.board().pawns());
                sieve.is_ahead[home_pawns(pos)] = true;
                sieve.deepest = sieve.deepest.max(chapter.game().number(node).ply() + 1);
            });
        }
        for bit in (0..16).map(|place| 1 << place) {
            for home in (0..1 << 16).filter(|home| home & bit != 0) {
                sieve.is_ahead[home] |= sieve.is_ahead[home ^ bit];
            }
        }
        sieve
    }

    /// In some variants a pawn can come to a square that pawns start on.
    fn may_come_back(&self, pos: &Pos) -> bool {
        pos.variant() != Variant::Chess || self.is_ahead[home_pawns(pos)]
    }
}

impl Popularity {
    /// One pass over the games, however many positions the repertoire has.
    pub fn count(book: &Repertoire, games: &Games, progress: &Progress) -> io::Result<Popularity> {
        type Counts = HashMap<(PositionKey, Play), usize>;
        let (sieve, ids) = (Sieve::of(book), games.ids(progress)?);
        let plies = (sieve.deepest + DETOUR_PLIES) as usize;
        let (mut all, mut found) = (Counts::new(), Popularity::default());
        let mut follow = |mut pos: Pos, moves: &[PackedMove]| {
            let (mut seen, mut is_known) = (Vec::new(), (Bitboard::FULL, false));
            for (ply, packed) in moves.iter().enumerate() {
                let (play, pawns) = (packed.play_on(pos.board()), pos.board().pawns());
                if pawns != is_known.0 {
                    is_known = (pawns, sieve.pawns.contains(&pawns));
                    if !is_known.1 && !sieve.may_come_back(&pos) {
                        break;
                    }
                }
                if is_known.1 && pos.turn() != book.side && play != Play::Null {
                    let key = PositionKey::of(&pos);
                    if let Some(entry) = book.get(key).filter(|_| !seen.contains(&key)) {
                        seen.push(key);
                        *all.entry((key, play)).or_default() += 1;
                        if let Some(sequel) = moves[ply + 1..].first_chunk()
                            && !entry.find(play).is_some_and(|it| book.has_answer(it.to))
                        {
                            let sequels = found.sequels.entry((key, play)).or_default();
                            *sequels.entry(*sequel).or_default() += 1;
                        }
                    }
                }
                play.apply(&mut pos);
            }
        };
        let lines = games.snapshot.main_lines(&ids.into_iter().collect(), plies, progress)?;
        for (done, line) in lines.iter().enumerate() {
            progress.reach(done, lines.len())?;
            follow(Pos::new(Variant::Chess), &line.moves);
        }
        // Games from other starts, and under other rules, come without their moves.
        let others =
            Vec::from_iter(lines.iter().filter(|it| it.moves.is_empty()).map(|it| it.game));
        let others = games.snapshot.gather(&others, progress, |_, source: Source| {
            let game = games.snapshot.realise(&source)?;
            let moves = game.mainline().take(plies).map(|node| PackedMove::of(game.play(node)));
            Some((position_at(&game, NodeId::ROOT)?, Vec::from_iter(moves)))
        })?;
        others.into_iter().for_each(|(start, moves)| follow(start, &moves));

        for ((key, play), games) in all {
            found.moves.entry(key).or_default().push((play, games));
        }
        for moves in found.moves.values_mut() {
            moves.sort_by_key(|(play, games)| {
                (Reverse(*games), play.as_move().map(|m| (m.from(), m.to(), m.promotion())))
            });
        }
        Ok(found)
    }

    /// Only the opponent's moves are counted.
    pub fn moves(&self, key: PositionKey) -> &[(Play, usize)] {
        self.moves.get(&key).map_or(&[], Vec::as_slice)
    }

    /// After a move without an answer, which leads to `after`: each common answer with the reply
    /// that most of its games have, the most played first.
    pub fn usual_sequels(&self, key: PositionKey, play: Play, after: &Pos) -> Vec<[Play; 2]> {
        let Some(sequels) = self.sequels.get(&(key, play)) else { return Vec::new() };
        let with_answer = |answer: PackedMove| -> usize {
            sequels.iter().filter(|(it, _)| it[0] == answer).map(|(_, games)| games).sum()
        };
        let fewest = (self.of(key, play) / RAREST_SEQUEL).max(2);
        let is_usual = |(sequel, games): &(&[PackedMove; 2], &usize)| {
            **games >= fewest && 2 * **games > with_answer(sequel[0])
        };
        let mut usual = Vec::from_iter(sequels.iter().filter(is_usual));
        usual.sort_by_key(|(sequel, games)| (Reverse(**games), sequel[0].index()));
        let unpack = |([answer, reply], _): (&[PackedMove; 2], _)| {
            let (answer, mut pos) = (answer.play_on(after.board()), after.clone());
            answer.apply(&mut pos);
            [answer, reply.play_on(pos.board())]
        };
        usual.into_iter().map(unpack).collect()
    }

    pub fn total(&self, key: PositionKey) -> usize {
        self.moves(key).iter().map(|(_, games)| games).sum()
    }

    pub fn of(&self, key: PositionKey, play: Play) -> usize {
        self.moves(key).iter().find(|(other, _)| *other == play).map_or(0, |(_, games)| *games)
    }
}
