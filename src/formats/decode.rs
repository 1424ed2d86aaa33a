//! Deciding a game's encoding. It is done game by game, because people join files.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

use super::Charset;
use super::code_page::Evidence;

const BOM: &[u8] = "\u{feff}".as_bytes();

#[derive(Clone, Copy, Debug, Default)]
pub struct Decoder {
    forced: Option<Charset>,
    /// The code page of the file's first games, for a game that says too little by itself.
    hint: Option<Charset>,
}

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: Charset,
    /// A guess or a loss that the user should hear of.
    pub doubt: Option<String>,
}

impl Decoder {
    pub fn new(forced: Option<Charset>, head: &[u8]) -> Decoder {
        let hint = forced.is_none().then(|| Evidence::of(head).clear_guess()).flatten();
        Decoder { forced: forced.map(Charset::for_reading), hint }
    }

    pub fn forced(&self) -> Option<Charset> {
        self.forced
    }

    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Decoded<'a> {
        let (encoding, is_guess) = match (self.forced, simdutf8::basic::from_utf8(bytes)) {
            (Some(forced), _) if forced != Charset::utf8() => (forced, false),
            (_, Ok(text)) => {
                return Decoded { text: text.into(), encoding: Charset::utf8(), doubt: None };
            }
            (Some(_), Err(_)) => return mixed(bytes),
            (None, Err(_)) if is_mostly_utf8(bytes) => return mixed(bytes),
            (None, Err(_)) => {
                let evidence = Evidence::of(bytes);
                let encoding = evidence.code_page(self.hint);
                (encoding, encoding != WINDOWS_1252.into() || !evidence.looks_western())
            }
        };
        // Windows programs put a byte-order mark even before text that is not UTF-8.
        let body = bytes.strip_prefix(BOM).unwrap_or(bytes);
        let (text, has_gaps) = encoding.decode(body);
        let text = if body.len() < bytes.len() { format!("\u{feff}{text}").into() } else { text };
        let name = encoding.name();
        let doubt = match has_gaps {
            true => Some(format!("some bytes are not {name}")),
            false => is_guess.then(|| format!("the text was read as {name}")),
        };
        let doubt = doubt.map(|doubt| doubt + "; --input-encoding chooses another");
        Decoded { text, encoding, doubt }
    }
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
    Decoded { text: text.into(), encoding: Charset::utf8(), doubt: Some(doubt.to_owned()) }
}
