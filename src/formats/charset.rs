//! Character sets by name, and writing text in them without a silent `?`.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset {
    pub encoding: &'static Encoding,
    /// The web reads "latin1" as Windows-1252. In writing, we hold to the smaller set.
    is_latin1: bool,
}

impl From<&'static Encoding> for Charset {
    fn from(encoding: &'static Encoding) -> Charset {
        Charset { encoding, is_latin1: false }
    }
}

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Charset, String> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        let bare = name.replace('-', "");
        let label = match bare.as_str() {
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "macroman" => "macintosh",
            _ => &name,
        };
        let encoding =
            [label, &bare].iter().find_map(|l| Encoding::for_label_no_replacement(l.as_bytes()));
        let encoding = encoding.filter(|_| !bare.contains("ascii")).ok_or(
            "no such encoding; try utf-8, latin1, windows-1250, windows-1251, koi8-r or utf-16",
        )?;
        Ok(Charset { encoding, is_latin1: encoding == WINDOWS_1252 && !bare.contains("1252") })
    }
}

impl Charset {
    pub fn utf8() -> Charset {
        UTF_8.into()
    }

    pub fn name(self) -> &'static str {
        if self.is_latin1 { "Latin-1" } else { self.encoding.name() }
    }

    pub fn is_utf16(self) -> bool {
        self.encoding == UTF_16LE || self.encoding == UTF_16BE
    }

    /// The bytes of `text`, or the first character that this set lacks.
    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, char> {
        if self.is_utf16() {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, has_gaps) = self.encoding.encode(text);
        if !has_gaps && !self.is_latin1 {
            return Ok(bytes);
        }
        let is_lacking = |c: &char| match self.is_latin1 {
            true => *c > 'ÿ',
            false => self.encoding.encode(c.encode_utf8(&mut [0; 4])).2,
        };
        text.chars().find(is_lacking).map_or(Ok(bytes), Err)
    }
}
