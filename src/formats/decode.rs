//! Deciding a game's encoding. It is done game by game, because people join files.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257, WINDOWS_1258,
};

const BOM: &[u8] = "\u{feff}".as_bytes();
/// The detector is slow, and no surer after this many bytes.
const ENOUGH_EVIDENCE: usize = 2048;
/// With fewer letters than this, one non-Latin script is easily taken for another.
const SURE_OF_SCRIPT: usize = 60;

#[derive(Clone, Copy, Debug, Default)]
pub struct Decoder {
    forced: Option<&'static Encoding>,
    /// The code page of the file's first games, for a game that says too little by itself.
    hint: Option<&'static Encoding>,
}

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: &'static Encoding,
    /// A guess or a loss that the user should hear of.
    pub doubt: Option<String>,
}

impl Decoder {
    pub fn new(forced: Option<&'static Encoding>, head: &[u8]) -> Decoder {
        let hint = forced.is_none().then(|| Evidence::of(head).clear_guess()).flatten();
        Decoder { forced, hint }
    }

    pub fn forced(&self) -> Option<&'static Encoding> {
        self.forced
    }

    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Decoded<'a> {
        let encoding = match (self.forced, str::from_utf8(bytes)) {
            (Some(forced), _) if forced != UTF_8 => forced,
            (_, Ok(text)) => return Decoded { text: text.into(), encoding: UTF_8, doubt: None },
            (Some(_), Err(_)) => return mixed(bytes),
            (None, Err(_)) if is_mostly_utf8(bytes) => return mixed(bytes),
            (None, Err(_)) => self.code_page(bytes),
        };
        // Windows programs put a byte-order mark even before text that is not UTF-8.
        let body = bytes.strip_prefix(BOM).unwrap_or(bytes);
        let (text, has_gaps) = encoding.decode_without_bom_handling(body);
        let text = if body.len() < bytes.len() { format!("\u{feff}{text}").into() } else { text };
        let name = encoding.name();
        let doubt = match self.forced {
            _ if has_gaps => {
                Some(format!("some bytes are not {name}; --input-encoding chooses another"))
            }
            None if encoding != WINDOWS_1252 || Evidence::of(body).is_other_script() => {
                Some(format!("the text was read as {name}; --input-encoding chooses another"))
            }
            _ => None,
        };
        Decoded { text, encoding, doubt }
    }

    fn code_page(&self, bytes: &[u8]) -> &'static Encoding {
        let evidence = Evidence::of(bytes);
        // A lone sign or letter fits any script.
        let fits = |hint: &&'static Encoding| match evidence.is_other_script() {
            true => !is_latin(hint),
            false => is_latin(hint) || evidence.latin_words == 0,
        };
        let hint = self.hint.filter(fits);
        match hint {
            Some(hint) if evidence.letters < SURE_OF_SCRIPT && !is_latin(hint) => hint,
            _ => evidence.clear_guess().or(hint).unwrap_or(WINDOWS_1252),
        }
    }
}

fn is_latin(encoding: &'static Encoding) -> bool {
    [
        WINDOWS_1252,
        WINDOWS_1250,
        WINDOWS_1254,
        WINDOWS_1257,
        WINDOWS_1258,
        ISO_8859_2,
        ISO_8859_4,
        ISO_8859_13,
    ]
    .contains(&encoding)
}

/// Code pages seldom form valid UTF-8 by chance, so a fair share of it means a spliced game.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.strip_prefix(BOM).unwrap_or(bytes).utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= invalid
}

fn mixed(bytes: &[u8]) -> Decoded<'static> {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    let doubt =
        "bytes that are not UTF-8 were read as windows-1252; --input-encoding chooses another";
    Decoded { text: text.into(), encoding: UTF_8, doubt: Some(doubt.to_owned()) }
}

/// The words of a text that are neither ASCII nor UTF-8.
#[derive(Default)]
struct Evidence {
    words: Vec<u8>,
    /// Bytes outside ASCII.
    letters: usize,
    /// Those of them in words with no ASCII letter.
    foreign_letters: usize,
    latin_words: usize,
}

impl Evidence {
    fn of(bytes: &[u8]) -> Evidence {
        let mut evidence = Evidence::default();
        if bytes.is_ascii() {
            return evidence;
        }
        // A word with a digit is a move, perhaps in one of ChessBase's figurine fonts.
        let words = bytes.split(|b| b.is_ascii() && !b.is_ascii_alphanumeric());
        for word in
            words.filter(|w| str::from_utf8(w).is_err() && !w.iter().any(u8::is_ascii_digit))
        {
            let high = word.iter().filter(|b| !b.is_ascii()).count();
            evidence.letters += high;
            evidence.foreign_letters +=
                if high >= 3 && high * 3 > word.len() * 2 { high } else { 0 };
            evidence.latin_words += usize::from(high < word.len());
            evidence.words.extend(word.iter().take(ENOUGH_EVIDENCE).chain(b" "));
            if evidence.words.len() > ENOUGH_EVIDENCE {
                break;
            }
        }
        evidence
    }

    fn is_other_script(&self) -> bool {
        self.foreign_letters * 2 > self.letters
    }

    fn clear_guess(&self) -> Option<&'static Encoding> {
        if self.letters < 2 {
            return None;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&self.words, true);
        let guess = detector.guess(None, Utf8Detection::Deny);
        if !is_latin(guess) {
            return self.is_other_script().then_some(guess);
        }
        let (ours, western) = (guess.decode(&self.words).0, WINDOWS_1252.decode(&self.words).0);
        let differences =
            ours.chars().zip(western.chars()).filter(|(a, b)| a != b && a.is_alphabetic());
        // A sign in the middle of a word, as in `Ma³gorzata`, says more than another letter.
        let mut differences: Vec<char> = differences.map(|(_, western)| western).collect();
        differences.sort_unstable();
        differences.dedup();
        let weight: usize = differences.iter().map(|c| if c.is_alphabetic() { 1 } else { 2 }).sum();
        (weight >= 2 || (guess == WINDOWS_1252 && self.letters >= SURE_OF_SCRIPT)).then_some(guess)
    }
}
