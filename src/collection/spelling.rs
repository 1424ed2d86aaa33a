//! Whether two spellings may name one player: `Gelfand,B`, `Gelfand, Boris` and `Boris Gelfand`.

use super::fold;
use crate::game::Tags;

const TITLES: [&str; 9] = ["gm", "im", "fm", "cm", "nm", "wgm", "wim", "wfm", "dr"];

/// How German, French and English write the same sound. Applied in this order.
#[rustfmt::skip]
const TRANSCRIPTIONS: [(&str, &str); 15] = [
    ("tsch", "ch"), ("tch", "ch"), ("sch", "sh"), ("kh", "h"), ("ph", "f"), ("ff", "v"), ("w", "v"),
    ("x", "ks"), ("j", "i"), ("y", "i"), ("ae", "a"), ("oe", "o"), ("ue", "u"), ("ou", "u"),
    ("z", "s"),
];

/// Shorter words differ by little anyway: Li is not Ly.
const LEAST_TRANSCRIBED: usize = 4;
const LONGEST_ABBREVIATION: usize = 3;
const MOST_WORDS: usize = 6;

pub struct Spelling {
    /// Without a comma, either end may be the surname. Empty for an unknown player.
    readings: Vec<Reading>,
    has_comma: bool,
}

struct Reading {
    surname: String,
    given: Vec<Word>,
}

#[derive(Clone)]
struct Word {
    letters: String,
    sound: String,
}

fn sound(word: &str) -> String {
    if word.len() < LEAST_TRANSCRIBED || !word.chars().all(char::is_alphabetic) {
        return word.to_owned();
    }
    let transcribe = |word: String, (from, to): &(&str, &str)| match word.contains(from) {
        true => word.replace(from, to),
        false => word,
    };
    let mut letters =
        Vec::from_iter(TRANSCRIPTIONS.iter().fold(word.to_owned(), transcribe).chars());
    letters.dedup();
    String::from_iter(letters)
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

impl Reading {
    fn new(surname: &[&str], given: &[&str]) -> Reading {
        let word = |letters: &&str| Word { letters: (*letters).to_owned(), sound: sound(letters) };
        Reading { surname: sound(&surname.concat()), given: given.iter().map(word).collect() }
    }
}

impl Spelling {
    pub fn of(name: &str) -> Spelling {
        let folded = fold(name).replace(['\'', '’', '`'], "");
        // Such as a rating or a country.
        let bare = folded.split(['(', '[']).next().filter(|it| !it.is_empty()).unwrap_or(&folded);
        let mut readings = Vec::new();
        match bare.split_once(',') {
            // The standard joins the members of a team with colons.
            _ if Tags::is_unknown(name) || bare.contains([':', '&']) => {}
            Some((surname, given)) => readings.push(Reading::new(&words(surname), &words(given))),
            None => {
                let mut all = words(bare);
                if all.len() > 2 && TITLES.contains(&all[0]) {
                    all.remove(0);
                }
                readings.push(Reading::new(&all, &[]));
                for at in (1..all.len()).filter(|_| all.len() <= MOST_WORDS) {
                    let (first, last) = all.split_at(at);
                    // After a middle initial comes the surname: `Anatoly S Lutikov` is no Mr Anatoly.
                    let has_middle_initial = matches!(last, [one, .., end] if one.len() == 1 && end.len() > LONGEST_ABBREVIATION);
                    readings.extend((!has_middle_initial).then(|| Reading::new(first, last)));
                    readings.push(Reading::new(last, first));
                }
            }
        }
        let is_surname =
            |it: &Reading| it.surname.chars().filter(|c| c.is_alphabetic()).count() > 1;
        readings.retain(is_surname);
        if readings.is_empty() && !Tags::is_unknown(name) {
            readings.push(Reading { surname: folded.clone(), given: Vec::new() });
        }
        Spelling { readings, has_comma: bare.contains(',') }
    }

    pub fn is_unknown(&self) -> bool {
        self.readings.is_empty()
    }

    /// Spellings that may name one player share one of these.
    pub fn surnames(&self) -> impl Iterator<Item = &str> {
        self.readings.iter().map(|reading| reading.surname.as_str())
    }

    /// It is one word, and so fits all who have that surname.
    pub fn is_lone_surname(&self) -> bool {
        self.readings.iter().all(|reading| reading.given.is_empty())
    }

    pub fn may_be(&self, other: &Spelling) -> bool {
        // `John Smith` does not shorten `John Smithson`, but `Smith, Alex` does `Smith, Alexander`.
        let shortens = |short: &Word, long: &Word| {
            let is_given_name = self.has_comma && other.has_comma;
            (is_given_name || short.letters.len() <= LONGEST_ABBREVIATION)
                && long.letters.starts_with(&short.letters)
                && short.letters.chars().all(char::is_alphabetic)
        };
        let agree = |(a, b): (&Word, &Word)| a.sound == b.sound || shortens(a, b) || shortens(b, a);
        let fit = |a: &Reading, b: &Reading| {
            a.surname == b.surname && a.given.iter().zip(&b.given).all(agree)
        };
        self.readings.iter().any(|ours| other.readings.iter().any(|theirs| fit(ours, theirs)))
    }

    /// Greater for the spelling that is nearer to the standard's `Surname, Given names`, and among
    /// such for the one that more `games` have.
    pub fn merit(name: &str, games: usize) -> (bool, bool, usize, usize) {
        let letters = name.split('(').next().unwrap_or(name).chars().filter(|c| c.is_alphabetic());
        let is_written_out = words(name).iter().filter(|word| word.chars().count() > 2).count() > 1;
        (is_written_out, name.contains(", "), games, letters.count())
    }
}
