//! Running a query over a file: by the index's columns, then by packed main lines, and only
//! then by reading games.

use std::io;

use super::query::{TagTest, Term, Test};
use super::{Column, GameId, GameSet, Progress, Query, Snapshot, Source};
use crate::formats::Level;

/// What it takes to tell whether a term holds, the quickest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Columns,
    PackedLines,
    Reading,
}

fn cost_of(term: &Term, in_variations: bool) -> Cost {
    match &term.test {
        Test::Tags(test) if columns_of(test).is_some() => Cost::Columns,
        Test::Reaches(_) if !in_variations => Cost::PackedLines,
        Test::Any(alternatives) => {
            let costs = alternatives.iter().flatten().map(|term| cost_of(term, in_variations));
            costs.max().unwrap_or(Cost::Columns)
        }
        _ => Cost::Reading,
    }
}

/// What the index leaves to do for a search that also reports the problems of the games whose tags
/// fit.
#[derive(Default)]
pub struct Sifted {
    /// How many games are known to match, and to have no problem.
    pub counted: usize,
    /// The others that may match, or have a problem to report.
    pub to_read: GameSet,
}

impl Snapshot {
    /// With `wants_games`, the games that match are left to be read, and not counted.
    pub fn sift(
        &self,
        query: &Query,
        wants_games: bool,
        progress: &Progress,
    ) -> io::Result<Sifted> {
        let terms_of = |cost| -> Vec<Term> {
            let terms = query.terms.iter();
            terms.filter(|term| cost_of(term, query.in_variations) == cost).cloned().collect()
        };
        let narrow = |ids, terms: &[Term]| self.narrow(ids, terms, query.in_variations, progress);
        let admitted = narrow(self.all(progress)?, &terms_of(Cost::Columns))?;
        let by_moves = terms_of(Cost::PackedLines);
        let reads_matches = wants_games || !terms_of(Cost::Reading).is_empty();
        // Packing costs as much as reading, so it repays only for a good part of the file.
        let are_few = admitted.len() < self.store.counted() / 8;
        if by_moves.is_empty() && (reads_matches || are_few) {
            return Ok(Sifted { counted: 0, to_read: admitted });
        }
        let faulty = self.with_problems(self.scope_of(&admitted), progress)?;
        let mut matches = narrow(admitted, &by_moves)?;
        matches.retain_by(&faulty, true);
        Ok(match reads_matches {
            true => Sifted { counted: 0, to_read: faulty.union(matches) },
            false => Sifted { counted: matches.len(), to_read: faulty },
        })
    }

    /// `None` if they are all the games.
    fn scope_of<'a>(&self, games: &'a GameSet) -> Option<&'a GameSet> {
        (games.len() < self.numbering.len(self.store.counted())).then_some(games)
    }

    /// The games that `query` holds for, in the order of the file.
    #[cfg(test)]
    pub fn search(&self, query: &Query, progress: &Progress) -> io::Result<Vec<GameId>> {
        Ok(self.in_order(&self.search_among(None, query, progress)?))
    }

    /// The games that `query` holds for; `None` if it asks nothing.
    pub fn scope(&self, query: &Query, progress: &Progress) -> io::Result<Option<GameSet>> {
        (!query.is_empty()).then(|| self.search_among(None, query, progress)).transpose()
    }

    /// The games that `query` holds for, of all or `among` some.
    pub fn search_among(
        &self,
        among: Option<&[GameId]>,
        query: &Query,
        progress: &Progress,
    ) -> io::Result<GameSet> {
        let mut games = self.all(progress)?;
        if let Some(among) = among {
            games.retain_by(&among.iter().copied().collect(), false);
        }
        self.narrow(games, &query.terms, query.in_variations, progress)
    }

    fn narrow(
        &self,
        mut ids: GameSet,
        terms: &[Term],
        in_variations: bool,
        progress: &Progress,
    ) -> io::Result<GameSet> {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_key(|term| cost_of(term, in_variations));
        let mut rest = Query { terms: Vec::new(), in_variations };
        for term in terms {
            let found: GameSet = match &term.test {
                Test::Tags(test) if let Some(columns) = columns_of(test) => {
                    self.retain_by_columns(&mut ids, term.is_negated, test, &columns);
                    continue;
                }
                Test::Reaches(target) if !in_variations => {
                    self.reaching(target, self.scope_of(&ids), progress)?
                }
                Test::Any(alternatives) => {
                    let mut found = GameSet::default();
                    for terms in alternatives {
                        found = found.union(self.narrow(
                            ids.clone(),
                            terms,
                            in_variations,
                            progress,
                        )?);
                    }
                    found
                }
                _ => {
                    rest.terms.push(term.clone());
                    continue;
                }
            };
            ids.retain_by(&found, term.is_negated);
        }
        if rest.is_empty() {
            return Ok(ids);
        }
        let needs_moves = rest.needs_moves();
        let found = self.gather(&Vec::from_iter(ids.iter()), progress, |id, source| {
            let holds = match source {
                Source::Held(game) => rest.find_in(game, !game.is_playable()).is_some(),
                Source::Stored(stored) if !needs_moves => {
                    rest.admits(&self.store.reader.read_tags(stored.bytes))
                }
                Source::Stored(stored)
                    if !stored.is_oversized
                        && let Some(holds) =
                            rest.holds_for_bytes(&self.store.reader, stored.bytes) =>
                {
                    holds
                }
                Source::Stored(stored) => {
                    let reading = self.store.parse(&stored);
                    rest.find_in(reading.game.as_ref()?, reading.worst() == Some(Level::Error))
                        .is_some()
                }
            };
            holds.then_some(id)
        });
        Ok(found?.into_iter().collect())
    }

    /// Each distinct value is tested once, however many games have it.
    fn retain_by_columns(
        &self,
        ids: &mut GameSet,
        is_negated: bool,
        test: &TagTest,
        columns: &[Column],
    ) {
        self.with_catalogue(|catalogue| {
            // One column at a time, each for the games that those before it have left open.
            let mut open = ids.clone();
            for column in columns {
                let passes = catalogue.column(*column, |it| test.value.passes(it));
                open.retain(
                    #[inline(always)]
                    |id| passes(id) == test.needs_all,
                );
            }
            ids.retain_by(&open, is_negated == test.needs_all);
        });
    }
}

fn columns_of(test: &TagTest) -> Option<Vec<Column>> {
    test.names.iter().map(|name| Column::of_tag(name.as_bytes())).collect()
}
