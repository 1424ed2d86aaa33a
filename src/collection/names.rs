//! Players' names, compared word by word.

use shakmaty::Color;

use super::fold;
use crate::game::Tags;

/// The words of a name, folded. A hyphen parts words only in `Family, Given`, not in a user name.
pub fn name_words(name: &str) -> Vec<String> {
    let has_comma = name.contains(',');
    let parts_words = |c: char| c.is_whitespace() || c == ',' || c == '.' || c == '-' && has_comma;
    fold(name).split(parts_words).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether `value` has the `folded` text in it, whatever its case or accents.
pub fn contains_folded(value: &str, folded: &str) -> bool {
    let Some(first) = folded.as_bytes().first() else { return true };
    if !value.is_ascii() {
        return fold(value).contains(folded);
    }
    value.as_bytes().windows(folded.len()).any(|part| {
        part[0].to_ascii_lowercase() == *first && part.eq_ignore_ascii_case(folded.as_bytes())
    })
}

/// The names that one person plays under, as the setting `me` has them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names(Vec<Vec<String>>);

impl Names {
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Names {
        Names(names.into_iter().map(name_words).filter(|words| !words.is_empty()).collect())
    }

    /// Reads names with `;` between them, since a name may hold a comma.
    pub fn parse(text: &str) -> Names {
        Names::of(text.split(';').map(|name| name.trim().trim_matches('"')))
    }

    pub fn add(&mut self, other: Names) {
        self.0.extend(other.0.into_iter().filter(|it| !self.0.contains(it)).collect::<Vec<_>>());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `name` has all the words of one of these, in any order.
    pub fn fits(&self, name: &str) -> bool {
        self.0.iter().filter(|own| contains_folded(name, &own[0])).any(|own| {
            let words = name_words(name);
            own.iter().all(|word| words.contains(word))
        })
    }

    /// The side that this person has in a game, unless it is both or neither.
    pub fn side_in(&self, tags: &Tags) -> Option<Color> {
        let [white, black] = ["White", "Black"].map(|tag| self.fits(tags.get(tag).unwrap_or("")));
        (white != black).then_some(Color::from_white(white))
    }
}
