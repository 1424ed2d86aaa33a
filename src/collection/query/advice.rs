//! Why a query that is well formed may not find what was meant.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{ME, Query, TERMS, TagTest, Test, ValueTest, WHO_AM_I, value_of};
use crate::collection::{Column, Progress, Snapshot};
use crate::game::{KNOWN_TAGS, ROSTER, Tags};

/// Keys that people try, by the term that does it.
const SYNONYMS: [(&str, &[&str]); 11] = [
    ("date", &["year", "years", "month", "day", "when", "since", "after", "before"]),
    ("elo", &["rating", "ratings", "rated"]),
    ("player", &["name", "who", "opponent", "against", "vs", "by"]),
    ("won", &["win", "wins", "winner"]),
    ("lost", &["loss", "losses", "lose", "loser"]),
    ("event", &["tournament", "match"]),
    ("site", &["place", "city", "country", "where"]),
    ("played", &["move"]),
    ("moves", &["position", "line"]),
    ("text", &["comment", "comments", "note", "notes"]),
    ("plies", &["length", "plycount"]),
];

/// Finds out which of the tags that a query names any game has.
pub struct TagCensus<'a> {
    query: &'a Query,
    tags: Vec<(&'a TagTest, AtomicBool)>,
}

impl TagCensus<'_> {
    pub fn of(query: &Query) -> TagCensus<'_> {
        let tags = query.tests().into_iter().filter_map(|test| match test {
            Test::Tags(test) if !ROSTER.contains(&test.names[0].as_str()) => {
                Some((test, AtomicBool::new(false)))
            }
            _ => None,
        });
        TagCensus { query, tags: tags.collect() }
    }

    /// Takes note of a game. Says whether every tag has now been seen.
    pub fn note(&self, tags: &Tags) -> bool {
        for (test, is_seen) in self.tags.iter().filter(|(_, is_seen)| !is_seen.load(Relaxed)) {
            if value_of(tags, &test.names[0]).is_some_and(|value| !value.is_empty()) {
                is_seen.store(true, Relaxed);
            }
        }
        self.missing().is_none()
    }

    /// Takes note of a whole file, and reads no more of it than it must.
    pub fn note_all(&self, games: &Snapshot, progress: &Progress) -> io::Result<()> {
        if self.missing().is_none() {
            return Ok(());
        }
        let (ids, mut needs_reading) = (games.all(progress)?, false);
        for (test, is_seen) in &self.tags {
            let Some(column) = Column::of_tag(test.names[0].as_bytes()) else {
                needs_reading = true;
                continue;
            };
            let is_there = games.with_catalogue(|catalogue| {
                let is_empty = catalogue.column(column, str::is_empty);
                !ids.iter().all(is_empty)
            });
            is_seen.fetch_or(is_there, Relaxed);
        }
        if needs_reading {
            games.find_first(&games.in_order(&ids), progress, |tags| self.note(tags), |_| true)?;
        }
        Ok(())
    }

    /// Whether every tag has been seen, so that no more games need to be noted.
    pub fn is_complete(&self) -> bool {
        self.missing().is_none()
    }

    fn missing(&self) -> Option<&TagTest> {
        self.tags.iter().find(|(_, is_seen)| !is_seen.load(Relaxed)).map(|(test, _)| *test)
    }

    /// What to tell the user, once all games have been noted.
    pub fn advice(&self, has_found: bool) -> Option<String> {
        if let Some(test) = self.missing() {
            let other = suggestion(test).map(|term| format!("; try {term}")).unwrap_or_default();
            return Some(format!("No game has the tag {}{other}", test.names[0]));
        }
        let mut tests = self.query.tests().into_iter().filter(|_| !has_found);
        tests.find_map(|test| match test {
            Test::Tags(TagTest { value: ValueTest::Contains(text), names, .. }) => {
                match text.as_str() {
                    ME => Some(WHO_AM_I.to_owned()),
                    _ if names.len() > 1 && matches!(text.parse(), Ok(1400..2200)) => {
                        Some(format!("A word alone is sought in names; a year is date:{text}"))
                    }
                    _ if text.contains('|') => Some(
                        "| means either only between two terms, with a space on each side".into(),
                    ),
                    _ => None,
                }
            }
            _ => None,
        })
    }
}

/// The term that was probably meant.
fn suggestion(test: &TagTest) -> Option<String> {
    let ValueTest::Contains(value) = &test.value else { return None };
    let typed = test.names[0].to_ascii_lowercase();
    let value = match typed.as_str() {
        "opening" | "variation" => return Some("eco:B20..B99 or moves:\"1. e4 c5\"".to_owned()),
        "since" | "after" => format!("{value}.."),
        "before" => format!("..{value}"),
        _ if value.contains(' ') => format!("\"{value}\""),
        _ => value.clone(),
    };
    let synonym = SYNONYMS.iter().find(|(_, tried)| tried.contains(&typed.as_str()));
    let keys = TERMS.iter().filter_map(|(term, _)| term.strip_suffix(':'));
    let tags = ROSTER.iter().chain(KNOWN_TAGS).copied();
    let near = keys.chain(tags).filter(|known| *known != test.names[0]);
    let mut near = near.filter(|known| is_slip(&typed, &known.to_ascii_lowercase()));
    let key = synonym.map(|(key, _)| *key).or_else(|| near.next())?;
    Some(match key {
        // Their values have capitals that matter.
        "played" | "moves" | "pieces" | "fen" => format!("{key}:"),
        _ => format!("{key}:{value}"),
    })
}

/// Whether two ASCII words differ by at most a letter, or by two that are swapped.
fn is_slip(typed: &str, known: &str) -> bool {
    let same_start = typed.bytes().zip(known.bytes()).take_while(|(a, b)| a == b).count();
    let (typed, known) = (&typed.as_bytes()[same_start..], &known.as_bytes()[same_start..]);
    let same_end = typed.iter().rev().zip(known.iter().rev()).take_while(|(a, b)| a == b).count();
    match (&typed[..typed.len() - same_end], &known[..known.len() - same_end]) {
        ([] | [_], [] | [_]) => true,
        ([a, b], [c, d]) => (a, b) == (d, c),
        _ => false,
    }
}
