//! The people behind a file's names. One person is often spelled in several ways.

use std::cmp::Reverse;
use std::io;

use compact_str::CompactString;
use shakmaty::Color;

use crate::collection::{
    Catalogue, Column, GameId, ME, Names, Progress, Snapshot, contains_folded, fold, name_words,
};
use crate::game::Tags;

/// Spellings, and how many games have each. One may come more than once.
pub type Spellings<'a> = Vec<(&'a str, usize)>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Person {
    /// The fullest of the usual spellings.
    pub name: String,
    /// The most frequent first.
    pub spellings: Vec<String>,
    pub games: usize,
}

pub fn spellings<'a>(
    catalogue: &'a Catalogue,
    ids: impl Iterator<Item = GameId> + Clone,
) -> Spellings<'a> {
    let mut all = catalogue.frequencies(Column::White, ids.clone());
    all.extend(catalogue.frequencies(Column::Black, ids));
    all.retain(|(name, _)| !Tags::is_unknown(name));
    all
}

/// Whether one name is the other cut short, as `Gelfand,B` is of `Gelfand, Boris`.
fn may_be_one(one: (&str, &[String]), other: (&str, &[String])) -> bool {
    let abbreviates = |(name, short): (&str, &[String]), full: &[String]| match short {
        [family @ .., given] if !family.is_empty() && full.len() >= short.len() => {
            let is_cut = name.contains(',') || given.chars().count() == 1;
            is_cut && full.starts_with(family) && full[family.len()].starts_with(given)
        }
        _ => false,
    };
    one.1 == other.1 || abbreviates(one, other.1) || abbreviates(other, one.1)
}

/// Each spelling once, the most frequent first.
fn merged(mut spellings: Spellings) -> Spellings {
    spellings.sort_unstable();
    spellings.dedup_by(|later, kept| {
        let is_same = later.0 == kept.0;
        kept.1 += if is_same { later.1 } else { 0 };
        is_same
    });
    spellings.sort_by_key(|(_, games)| Reverse(*games));
    spellings
}

/// Those with the most games first. A spelling joins the first person whose others it all fits.
pub fn people(spellings: Spellings) -> Vec<Person> {
    let spellings = merged(spellings);
    // One family at a time, as the words of all names at once would take megabytes.
    let family_of = |name| name_words(name).first().map(CompactString::new);
    let mut by_family = Vec::from_iter(spellings.iter().map(|it| family_of(it.0)).zip(0_usize..));
    by_family.sort_unstable();
    let mut people = Vec::with_capacity(spellings.len());
    for family in by_family.chunk_by(|one, other| one.0 == other.0) {
        let mut groups: Vec<Vec<(usize, Vec<String>)>> = Vec::new();
        for &(_, at) in family {
            let (name, words) = (spellings[at].0, name_words(spellings[at].0));
            let fits = |other: &(usize, Vec<String>)| {
                may_be_one((name, &words), (spellings[other.0].0, &other.1))
            };
            match groups.iter_mut().find(|group| group.iter().all(fits)) {
                Some(group) => group.push((at, words)),
                None => groups.push(vec![(at, words)]),
            }
        }
        people.extend(groups.iter().map(|group| {
            (group[0].0, Person::of(&Vec::from_iter(group.iter().map(|it| spellings[it.0]))))
        }));
    }
    people.sort_unstable_by_key(|(first, person)| (Reverse(person.games), *first));
    people.into_iter().map(|(_, person)| person).collect()
}

/// All who play in a file.
pub fn everyone(games: &Snapshot, progress: &Progress) -> io::Result<Vec<Person>> {
    let ids = games.all(progress)?;
    Ok(games.with_catalogue(|catalogue| people(spellings(catalogue, ids.iter()))))
}

/// The people whom `typed` may mean, the likeliest first. Whole words go before parts of words,
/// and a whole name goes first if it has several words or stands in quotes.
pub fn find(mut spellings: Spellings, typed: &str, me: &Names) -> Vec<Person> {
    if typed.eq_ignore_ascii_case(ME) {
        spellings.retain(|(name, _)| me.fits(name));
        return Vec::from_iter((!spellings.is_empty()).then(|| Person::of(&merged(spellings))));
    }
    let text = typed.trim_matches('"');
    let (sought, words, folded) = (Names::of([text]), name_words(text), fold(text));
    let Some(longest) = words.iter().max_by_key(|word| word.len()) else { return Vec::new() };
    let mut fitting = spellings.clone();
    fitting.retain(|(name, _)| contains_folded(name, longest));
    match fitting.iter().any(|(name, _)| sought.fits(name)) {
        true => fitting.retain(|(name, _)| sought.fits(name)),
        false => fitting.retain(|(name, _)| contains_folded(name, &folded)),
    }

    // Their other spellings need not have the text, but begin with the same word.
    let mut families: Vec<String> =
        fitting.iter().filter_map(|(name, _)| name_words(name).into_iter().next()).collect();
    families.sort_unstable();
    families.dedup();
    let initials = Vec::from_iter(families.iter().map(|family| family.as_bytes()[0]));
    spellings.retain(|(name, _)| {
        let initial = name.as_bytes()[0].to_ascii_lowercase();
        let may_be_kin = !initial.is_ascii_alphabetic() || initials.binary_search(&initial).is_ok();
        may_be_kin
            && match &families[..] {
                [only] => contains_folded(name, only),
                _ => name_words(name).first().is_some_and(|it| families.binary_search(it).is_ok()),
            }
    });
    let mut found = people(spellings);
    fitting.sort_unstable();
    let fits = |own: &String| fitting.binary_search_by_key(&own.as_str(), |it| it.0).is_ok();
    found.retain(|person| person.spellings.iter().any(fits));
    if words.len() > 1 || text != typed {
        found.sort_by_key(|person| !person.spellings.iter().any(|own| name_words(own) == words));
    }
    found
}

impl Person {
    /// `spellings` are not empty, and the most frequent is first.
    fn of(spellings: &[(&str, usize)]) -> Person {
        let usual = spellings.iter().rev().filter(|(_, games)| games * 10 >= spellings[0].1);
        Person {
            name: usual.map(|it| it.0).max_by_key(|name| name.len()).unwrap_or_default().to_owned(),
            spellings: spellings.iter().map(|(name, _)| (*name).to_owned()).collect(),
            games: spellings.iter().map(|(_, games)| games).sum(),
        }
    }

    /// Looks up the side that this person has in a game.
    pub fn side_reader(&self, catalogue: &Catalogue) -> impl Fn(GameId) -> Option<Color> {
        let is_own = |name: &str| self.spellings.iter().any(|own| own == name);
        let white = catalogue.column(Column::White, is_own);
        let black = catalogue.column(Column::Black, is_own);
        #[inline(always)]
        move |id| if white(id) { Some(Color::White) } else { black(id).then_some(Color::Black) }
    }

    /// A query for every spelling, where `key` is such as `black:`.
    pub fn term(&self, key: &str) -> String {
        let term = |name: &String| {
            // A query cannot hold a quote.
            let part = name.split('"').max_by_key(|part| part.len()).unwrap_or_default();
            format!("{key}\"{part}\"")
        };
        match &self.spellings[..] {
            [only] => term(only),
            several => format!("({})", Vec::from_iter(several.iter().map(term)).join(" | ")),
        }
    }

    /// Like [`Person::term`], but by the family name if nobody else of `everyone` has it.
    pub fn shortest_term(&self, key: &str, everyone: &[Person]) -> String {
        let family = self.name.split([',', ' ']).next().unwrap_or_default();
        let folded = fold(family);
        let names = everyone.iter().flat_map(|person| &person.spellings);
        let is_telling = family.starts_with(char::is_alphanumeric)
            && !family.contains(['"', ':', '(', ')'])
            && self.spellings.iter().all(|name| contains_folded(name, &folded))
            && names
                .filter(|name| contains_folded(name, &folded))
                .nth(self.spellings.len())
                .is_none();
        if is_telling { format!("{key}{family}") } else { self.term(key) }
    }
}
