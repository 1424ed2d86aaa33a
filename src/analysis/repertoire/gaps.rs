//! The opponent's moves for which a repertoire has no answer, and the lines that nobody plays.

use std::cmp::Reverse;

use shakmaty::Position;
use shakmaty::san::SanPlus;

use super::{BookMove, Edge, Entry, Place, Popularity, PositionKey, Repertoire, Routes};
use super::{is_set_up, position_at};
use crate::game::{Game, MoveNumber, NodeId, Play, Pos};

/// Transpositions are sought for so many of the most likely gaps.
const MOST_BRIDGED: usize = 200;
/// In a position with fewer games, a move that nobody played says nothing.
const FEWEST_GAMES_TO_JUDGE: usize = 10;
/// The coverage is that of so many moves of the player's.
const COVERED_MOVES: u32 = 5;

/// Moves from a start position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub first: MoveNumber,
    pub moves: Vec<SanPlus>,
}

impl Line {
    pub fn to(game: &Game, node: NodeId) -> Line {
        let moves = game.path(node).into_iter().map(|step| game.san(step)).collect();
        Line { first: game.start().first_number(), moves }
    }

    pub fn next_number(&self) -> MoveNumber {
        self.first.plus(self.moves.len() as u32)
    }
}

/// The position from which gaps are sought, and the moves that led to it.
pub struct Origin {
    pub key: PositionKey,
    pub line: Line,
}

impl Origin {
    /// `None` if the repertoire lacks the position after `node`.
    pub fn at(book: &Repertoire, game: &Game, node: NodeId) -> Option<Origin> {
        let key = PositionKey::of(&position_at(game, node)?);
        book.get(key).map(|_| Origin { key, line: Line::to(game, node) })
    }
}

pub struct Gap {
    /// The position before the move.
    pub place: Place,
    pub line: Line,
    pub play: Play,
    /// The position after it.
    pub to: PositionKey,
    pub san: SanPlus,
    pub games: usize,
    /// Those with any move in its position.
    pub sample: usize,
    /// To meet it, for one who plays their own moves.
    pub chance: f64,
    /// The repertoire has no move at all here: its line has ended.
    pub is_past_end: bool,
    /// An answer, perhaps with a reply, that leads back into the repertoire.
    pub bridge: Vec<SanPlus>,
    /// Failing that, a common answer and the usual reply to it, if those do.
    pub likely_bridge: Vec<SanPlus>,
}

/// A move of the opponent's that is prepared for.
pub struct Prepared {
    pub place: Place,
    pub line: Line,
    pub san: SanPlus,
    /// The moves that the repertoire spends on it.
    pub size: usize,
    pub games: usize,
    /// Those with any move in its position.
    pub sample: usize,
    pub chance: f64,
}

pub struct Gaps {
    /// The most likely first.
    pub gaps: Vec<Gap>,
    /// Those that no game has, the longest first.
    pub unplayed: Vec<Prepared>,
    /// Those that are played where the repertoire branches, the most likely first.
    pub met: Vec<Prepared>,
    /// The chance that the repertoire still has a move at the number `horizon`. Measured to the
    /// ends of the lines, it would fall whenever one grows.
    pub coverage: f64,
    pub horizon: u32,
    /// How many of the player's moves it supplies in the average game.
    pub depth: f64,
    /// Those that reach the start.
    pub games: usize,
}

/// The opponent's moves that are played or prepared for, and their shares.
fn replies(book: &Repertoire, popularity: &Popularity, entry: &Entry) -> Vec<Edge> {
    let key = book.key(entry.place);
    let total = popularity.total(key).max(1) as f64;
    let share = |play| popularity.of(key, play) as f64 / total;
    let mut edges = Vec::from_iter(entry.moves().map(|it| Edge::of(it, share(it.play))));
    if !popularity.moves(key).is_empty() {
        let pos = book.position(entry.place);
        let others = popularity.moves(key).iter().map(|(play, _)| *play);
        edges.extend(
            others.filter(|play| !entry.covers(*play) && play.is_legal(&pos)).map(|play| Edge {
                play,
                to: PositionKey::after(&pos, play),
                share: share(play),
            }),
        );
    }
    edges
}

/// Whether the move reaches a position that the repertoire goes on from, but none of `way`.
fn leads_back(book: &Repertoire, way: &[PositionKey], pos: &Pos, play: Play) -> bool {
    let key = PositionKey::after(pos, play);
    // A position that the repertoire reaches sooner would take moves back, as Ng8 and Ng1 do.
    let loses_no_time = |next: &BookMove| {
        book.game(next.place).number(next.place.node).ply() > MoveNumber::of(pos).ply()
    };
    !way.contains(&key) && book.get(key).is_some_and(|entry| entry.moves().any(loses_no_time))
}

/// One or two moves from `pos` that lead back.
/// Only a recapture is likely enough as the reply.
fn bridge(book: &Repertoire, pos: &Pos, way: &[PositionKey]) -> Vec<SanPlus> {
    let leads_back = |pos: &Pos, play: &Play| leads_back(book, way, pos, *play);
    let plays = |pos: &Pos| pos.legal_moves().into_iter().map(Play::Move);
    if let Some(answer) = plays(pos).find(|play| leads_back(pos, play)) {
        return vec![answer.san(pos)];
    }
    let exchange = |answer: Play| {
        let m = answer.as_move().filter(|m| m.is_capture())?;
        let mut after = pos.clone();
        let san = answer.apply_and_name(&mut after);
        let is_likely = |it: &Play| it.as_move().is_some_and(|reply| reply.to() == m.to());
        let reply = plays(&after).filter(is_likely).find(|play| leads_back(&after, play))?;
        Some(vec![san, reply.san(&after)])
    };
    plays(pos).find_map(exchange).unwrap_or_default()
}

struct Survey<'a> {
    book: &'a Repertoire,
    routes: Routes,
    origin: Option<&'a Origin>,
}

impl Survey<'_> {
    /// In the order of its chapter, where the user will find it; if that starts elsewhere, by the
    /// likeliest way there.
    fn line_to(&self, entry: &Entry) -> Line {
        let game = self.book.game(entry.place);
        let own = Line::to(game, entry.place.node);
        if !is_set_up(game) && self.origin.is_none_or(|it| own.moves.starts_with(&it.line.moves)) {
            return own;
        }
        let key = self.book.key(entry.place);
        let way = self.routes.way_to(key);
        let start = way.first().and_then(|(start, _)| self.book.get(*start)).unwrap_or(entry);
        let mut pos = self.book.position(start.place);
        let empty = Line { first: MoveNumber::of(&pos), moves: Vec::new() };
        let mut line = self.origin.map_or(empty, |origin| origin.line.clone());
        line.moves.extend(way.iter().map(|(_, play)| play.apply_and_name(&mut pos)));
        line
    }

    fn add_bridge(&self, gap: &mut Gap, popularity: &Popularity) {
        let mut pos = self.book.position(gap.place);
        let here = PositionKey::of(&pos);
        let way = self.routes.way_to(here).into_iter().map(|(key, _)| key).chain([here]);
        gap.play.apply(&mut pos);
        let way = Vec::from_iter(way);
        gap.bridge = bridge(self.book, &pos, &way);
        let likely = |[answer, reply]: [Play; 2]| {
            let mut pos = pos.clone();
            let san = answer.apply_and_name(&mut pos);
            leads_back(self.book, &way, &pos, reply).then(|| vec![san, reply.san(&pos)])
        };
        if gap.bridge.is_empty() {
            let mut sequels = popularity.usual_sequels(here, gap.play, &pos).into_iter();
            gap.likely_bridge = sequels.find_map(likely).unwrap_or_default();
        }
    }
}

impl Gaps {
    /// Without an origin, from where the chapters start.
    pub fn find(book: &Repertoire, popularity: &Popularity, origin: Option<&Origin>) -> Gaps {
        let starts = origin.map_or_else(|| book.starts(), |origin| vec![origin.key]);
        // Chapters that begin in unconnected positions share the games.
        let games_at = |key: &PositionKey| {
            let own = book.get(*key).into_iter().flat_map(Entry::right_moves);
            own.map(|it| popularity.total(it.to)).sum::<usize>().max(popularity.total(*key)) as f64
        };
        let games = starts.iter().map(games_at).fold(0.0, f64::max);
        let starts =
            Vec::from_iter(starts.iter().map(|key| (*key, games_at(key) / games.max(1.0))));
        let edges_of = |key| match book.get(key) {
            Some(entry) if entry.turn == book.side => Edge::of_player(entry),
            Some(entry) => replies(book, popularity, entry),
            None => Vec::new(),
        };
        let survey = Survey { book, routes: Routes::spread(&starts, edges_of), origin };

        let (mut gaps, mut unplayed, mut met) = (Vec::new(), Vec::new(), Vec::new());
        for key in survey.routes.order.iter().copied().filter(|key| popularity.total(*key) > 0) {
            let Some(entry) = book.get(key) else { continue };
            let (line, pos) = (survey.line_to(entry), book.position(entry.place));
            let sample = popularity.total(key);
            for edge in replies(book, popularity, entry) {
                let (games, san) = (popularity.of(key, edge.play), edge.play.san(&pos));
                let chance = survey.routes.chance(key) * edge.share;
                let is_mate = san.suffix.is_some_and(|suffix| suffix.char() == '#');
                if games > 0 && !book.has_answer(edge.to) && !is_mate {
                    gaps.push(Gap {
                        place: entry.place,
                        line: line.clone(),
                        play: edge.play,
                        to: edge.to,
                        san,
                        games,
                        sample,
                        chance,
                        is_past_end: !entry.moves().any(|it| book.has_answer(it.to)),
                        bridge: Vec::new(),
                        likely_bridge: Vec::new(),
                    });
                }
                let prepared = || {
                    let (it, line) = (entry.find(edge.play)?, line.clone());
                    Some(Prepared {
                        place: it.place,
                        line,
                        san,
                        size: it.size,
                        games,
                        sample,
                        chance,
                    })
                };
                if games == 0 && sample >= FEWEST_GAMES_TO_JUDGE {
                    unplayed.extend(prepared());
                } else if games > 0 && book.has_answer(edge.to) && entry.moves().count() > 1 {
                    met.extend(prepared());
                }
            }
        }
        gaps.sort_by(|a, b| b.chance.total_cmp(&a.chance).then(b.games.cmp(&a.games)));
        gaps.iter_mut().take(MOST_BRIDGED).for_each(|gap| survey.add_bridge(gap, popularity));
        met.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        unplayed.sort_by_key(|line| Reverse(line.size));

        let roots = starts.iter().filter(|(key, _)| survey.routes.way_to(*key).is_empty());
        let all = roots.map(|(_, chance)| chance).sum::<f64>().max(f64::MIN_POSITIVE);
        let answers = Vec::from_iter(survey.routes.order.iter().filter_map(|key| {
            let Place { chapter, node } = book.get(*key)?.right_moves().next()?.place;
            let number: u32 = book.chapters[chapter].game().number(node).number.try_into().ok()?;
            Some((number, survey.routes.chance(*key) / all))
        }));
        let horizon = answers.first().map_or(1, |(number, _)| *number) + COVERED_MOVES - 1;
        let at_horizon = answers.iter().filter(|(number, _)| *number == horizon);
        let coverage = at_horizon.fold(0.0, |sum, (_, chance)| sum + chance).min(1.0);
        let depth = answers.iter().fold(0.0, |sum, (_, chance)| sum + chance);
        Gaps { gaps, unplayed, met, coverage, horizon, depth, games: games as usize }
    }
}
