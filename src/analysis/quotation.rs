//! Citing one game in another, and finding where a game leaves what has been played.

use std::io;
use std::sync::Arc;

use crate::collection::{GameId, Progress, Snapshot, Target, name_words};
use crate::game::{Change, Comment, Date, Game, NodeId, Play, Pos, Tags};

/// A quotation has so many half-moves that the game lacks.
pub const QUOTED_PLIES: usize = 20;
/// Rather than stop just short of the end, it takes up to so many more.
const GRACE_PLIES: usize = 6;
/// A game that is back in a known position within so many half-moves has only transposed.
const TRANSPOSING_PLIES: u32 = 8;

/// Where `game` goes on from `pos`: in its main line, or else in a variation.
pub fn junction(game: &Game, pos: &Pos) -> Option<NodeId> {
    Target::of(pos).find_in(game, true)
}

/// Adds how `quoted` goes on from the position at `start`, with `credit` after its last move.
/// Returns the first new move, if there is any.
pub fn quote(game: &mut Change, start: NodeId, quoted: &Game, credit: &Comment) -> Option<NodeId> {
    let mut pos = game.position(start)?;
    let plays: Vec<Play> = quoted.line(junction(quoted, &pos)?).map(|it| quoted.play(it)).collect();
    let (mut fork, mut rest) = (start, &plays[..]);
    while let [play, later @ ..] = rest
        && let Some(known) = game.child_playing(fork, *play)
    {
        play.apply(&mut pos);
        (fork, rest) = (known, later);
    }
    // It has been quoted before, and was cut there.
    if game.notes(fork).after.paragraphs().ends_with(credit.paragraphs()) && !credit.is_empty() {
        return None;
    }
    let len = if rest.len() <= QUOTED_PLIES + GRACE_PLIES { rest.len() } else { QUOTED_PLIES };
    let end = game.add_line(fork, rest[..len].iter().copied(), &mut pos);
    let first = game.child_playing(fork, *rest.first()?)?;
    game.edit_notes(end, |notes| notes.after.merge(credit));
    Some(first)
}

pub enum Novelty {
    /// The reference has no game from this start.
    NoReference,
    /// It has the whole main line.
    AllKnown,
    /// The new move, and the best game that went on otherwise, of so many that came this far.
    Found { node: NodeId, predecessor: Option<Arc<Game>>, games: usize },
}

/// Whether a game is known to be after another's date, as far as both dates are known.
fn is_later(theirs: Date, ours: Date) -> bool {
    let parts = |date: Date| [date.year, date.month.into(), date.day.into()];
    let known = parts(theirs).into_iter().zip(parts(ours)).take_while(|(a, b)| *a > 0 && *b > 0);
    known.map(|(a, b)| a.cmp(&b)).find(|order| order.is_ne()).is_some_and(|order| order.is_gt())
}

/// The copies of `game` in the reference: the same families of players, to the same last position.
fn copies(game: &Game, reference: &Snapshot, progress: &Progress) -> io::Result<Vec<GameId>> {
    let families =
        |tags: &Tags| ["White", "Black"].map(|tag| name_words(tags.known(tag)?).into_iter().next());
    let own = families(&game.tags);
    let end =
        game.position(game.line_end(NodeId::ROOT)).filter(|_| own.iter().all(Option::is_some));
    let Some(end) = end else { return Ok(Vec::new()) };
    let visits = reference.visits(&Target::of(&end), None, progress)?;
    let ids = Vec::from_iter(visits.iter().filter(|it| it.next.is_none()).map(|it| it.game));
    reference.gather(&ids, progress, |id, it| (families(&reference.tags(&it)) == own).then_some(id))
}

/// The game itself, which is `own_id` if it stands in the reference, and later games do not count.
pub fn find_novelty(
    game: &Game,
    own_id: Option<GameId>,
    reference: &Snapshot,
    progress: &Progress,
) -> io::Result<Novelty> {
    let mut excluded = copies(game, reference, progress)?;
    excluded.extend(own_id);
    let date = game.tags.known("Date").and_then(Date::parse_loosely).unwrap_or_default();
    let mut last_known = None;
    for node in [NodeId::ROOT].into_iter().chain(game.mainline()) {
        let known_depth = last_known.as_ref().map_or(0, |(known, _, _)| game.depth(*known));
        let pos =
            game.position(node).filter(|_| game.depth(node) <= known_depth + TRANSPOSING_PLIES);
        let Some(pos) = pos else { break };
        let mut visits = reference.continuations(&pos, None, progress)?;
        let best = reference.with_catalogue(|catalogue| {
            let is_earlier =
                |id| catalogue.facts(id).date().is_none_or(|theirs| !is_later(theirs, date));
            visits.retain(|visit| !excluded.contains(&visit.game) && is_earlier(visit.game));
            let going_on = visits.iter().filter(|visit| visit.next.is_some());
            going_on.map(|visit| visit.game).max_by_key(|id| catalogue.facts(*id).merit())
        });
        if !visits.is_empty() {
            last_known = Some((node, best, visits.chunk_by(|a, b| a.game == b.game).count()));
        }
        progress.reach(0, 1)?;
    }
    let Some((known, best, games)) = last_known else { return Ok(Novelty::NoReference) };
    let Some(node) = game.next(known) else { return Ok(Novelty::AllKnown) };
    Ok(Novelty::Found { node, predecessor: best.map(|id| reference.game(id)).transpose()?, games })
}
