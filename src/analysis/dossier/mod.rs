//! All that some files tell of one player.

mod findings;
mod lines;
mod quality;
mod slips;

use std::collections::BTreeMap;
use std::io;
use std::panic::resume_unwind;

use hashbrown::{HashMap, HashSet};
use shakmaty::{ByColor, Color};

pub use findings::{Lately, WeakSpot};
pub use lines::Line;
pub use quality::{MoveQuality, Phase, Quality};
pub use slips::Slips;

use super::players::{self, Person};
use super::score::Score;
use crate::collection::{Facts, GameId, GameSet, Names, PackedMove, Progress, ScopedGames};
use crate::game::Date;
use quality::GameQuality;

/// One in so many.
const NOTABLE_SHARE_OF_COPIES: usize = 20;

/// A game of the player.
struct Played {
    id: GameId,
    side: Color,
    facts: Facts,
    /// Its first moves.
    moves: Vec<PackedMove>,
    quality: Option<GameQuality>,
    /// An earlier game has the same date, ratings, result and opening.
    is_copy: bool,
}

/// Some of the player's games. Their ids are of use only where there was one file.
#[derive(Clone, Debug, Default)]
pub struct Games {
    pub ids: Vec<GameId>,
    pub score: Score,
    /// The half-move, from 1, at which a game shows what these have in common.
    pub stops: Vec<(GameId, usize)>,
}

impl Games {
    fn add(&mut self, game: &Played) {
        self.ids.push(game.id);
        self.score.add(&game.facts, game.side);
    }

    /// Adds a game once, with the first such half-move.
    fn add_at(&mut self, game: &Played, ply: usize) {
        if self.ids.last() != Some(&game.id) {
            self.add(game);
            self.stops.push((game.id, ply));
        }
    }

    fn of<'a>(games: impl IntoIterator<Item = &'a Played>) -> Games {
        let mut all = Games::default();
        games.into_iter().for_each(|game| all.add(game));
        all
    }

    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Games>) -> Games {
        let mut all = Games::default();
        for part in parts {
            all.ids.extend(&part.ids);
            all.score.absorb(&part.score);
        }
        all
    }
}

pub struct Dossier {
    pub person: Person,
    /// The other people whom the name fits.
    pub namesakes: Vec<Person>,
    pub colours: ByColor<Games>,
    pub years: BTreeMap<u16, ByColor<Games>>,
    /// In the order of time.
    pub ratings: Vec<(Date, u16)>,
    /// The openings with each colour, every line before those that go on from it.
    pub openings: ByColor<Vec<Line>>,
    pub lately: Option<Lately>,
    pub weak_spots: Vec<WeakSpot>,
    pub quality: Quality,
    pub slips: Slips,
    /// How many of the games seem to be copies of others; 0 if too few to matter.
    pub copies: usize,
}

impl Dossier {
    /// `None` if nobody in the files has that name. Of several, it takes the likeliest.
    pub fn compile(
        files: &[ScopedGames],
        name: &str,
        me: &Names,
        progress: &Progress,
    ) -> io::Result<Option<Dossier>> {
        let mut ids = Vec::new();
        for ScopedGames { games, scope } in files {
            ids.push(match scope {
                Some(scope) => scope.clone(),
                None => games.all(progress)?,
            });
        }
        let mut people = find_people(files, &ids, name, me).into_iter();
        let Some(person) = people.next() else { return Ok(None) };
        let mut played = Vec::new();
        for (file, ids) in files.iter().zip(&ids) {
            played.extend(gather(file, ids, &person, progress)?);
        }
        note_copies(&mut played);
        Ok(Some(Dossier::of(person, people.collect(), &played)))
    }

    fn of(person: Person, namesakes: Vec<Person>, played: &[Played]) -> Dossier {
        let by_colour =
            ByColor::new_with(|side| Vec::from_iter(played.iter().filter(|it| it.side == side)));
        let mut years: BTreeMap<u16, ByColor<Games>> = BTreeMap::new();
        let mut ratings = Vec::new();
        for game in played {
            let Some(date) = game.facts.date() else { continue };
            years.entry(date.year).or_default().get_mut(game.side).add(game);
            ratings.extend(game.facts.rating(game.side).map(|rating| (date, rating)));
        }
        ratings.sort_by_key(|(date, _)| *date);
        let trees = opening_trees(&by_colour);
        let copies = played.iter().filter(|game| game.is_copy).count();
        let copies = if copies * NOTABLE_SHARE_OF_COPIES > played.len() { copies } else { 0 };
        // Ten copies of one loss would pass for a weak spot.
        let weak_spots = match copies {
            0 => findings::weak_spots(&by_colour, &trees),
            _ => {
                let mut originals = by_colour.clone();
                originals.iter_mut().for_each(|games| games.retain(|game| !game.is_copy));
                findings::weak_spots(&originals, &opening_trees(&originals))
            }
        };
        Dossier {
            person,
            namesakes,
            colours: by_colour.as_ref().map(|games| Games::of(games.iter().copied())),
            years,
            ratings,
            lately: findings::lately(&by_colour),
            weak_spots,
            openings: trees.map(|tree| tree.into_iter().map(|(line, _)| line).collect()),
            quality: Quality::of(played),
            slips: Slips::of(played),
            copies,
        }
    }
}

fn opening_trees<'a>(games: &ByColor<Vec<&'a Played>>) -> ByColor<lines::Tree<'a>> {
    std::thread::scope(|threads| {
        let white = threads.spawn(|| lines::tree(&games.white));
        let black = lines::tree(&games.black);
        ByColor { white: white.join().unwrap_or_else(|panic| resume_unwind(panic)), black }
    })
}

/// Short games are played again, and undated ones tell too little.
fn note_copies(played: &mut [Played]) {
    let mut seen = HashSet::new();
    for Played { side, facts, moves, is_copy, .. } in played {
        let is_telling = moves.len() == lines::DEEPEST_PLY && facts.date().is_some();
        *is_copy = is_telling && !seen.insert((*side, &*facts, &*moves));
    }
}

fn find_people(files: &[ScopedGames], ids: &[GameSet], name: &str, me: &Names) -> Vec<Person> {
    if let ([file], [ids]) = (files, ids) {
        return file
            .games
            .with_catalogue(|it| players::find(players::spellings(it, ids.iter()), name, me));
    }
    let mut owned = Vec::new();
    for (file, ids) in files.iter().zip(ids) {
        file.games.with_catalogue(|catalogue| {
            let spellings = players::spellings(catalogue, ids.iter()).into_iter();
            owned.extend(spellings.map(|(name, games)| (name.to_owned(), games)));
        });
    }
    players::find(owned.iter().map(|(name, games)| (name.as_str(), *games)).collect(), name, me)
}

/// Only the games with notes are read, for their evaluations and clocks.
fn gather(
    ScopedGames { games, .. }: &ScopedGames,
    ids: &GameSet,
    person: &Person,
    progress: &Progress,
) -> io::Result<Vec<Played>> {
    let mut scope = ids.clone();
    let mut played: Vec<Played> = games.with_catalogue(|catalogue| {
        let side_of = person.side_reader(catalogue);
        scope.retain(|id| side_of(id).is_some());
        let own = games.in_order(&scope).into_iter().filter_map(|id| Some((id, side_of(id)?)));
        own.map(|(id, side)| Played {
            id,
            side,
            facts: catalogue.facts(id),
            moves: Vec::new(),
            quality: None,
            is_copy: false,
        })
        .collect()
    });
    let places: HashMap<GameId, usize> = played.iter().map(|game| game.id).zip(0..).collect();
    let mut annotated = Vec::new();
    for line in games.main_lines(&scope, lines::DEEPEST_PLY, progress)? {
        annotated.extend(line.may_have_notes.then_some(line.game));
        played[places[&line.game]].moves = line.moves;
    }
    if !annotated.is_empty() {
        let judged = games.gather(&annotated, progress, |id, source| {
            let (game, place) = (games.realise(&source)?, places[&id]);
            Some((place, GameQuality::of(&game, played[place].side)))
        })?;
        for (place, quality) in judged {
            played[place].quality = Some(quality);
        }
    }
    Ok(played)
}
