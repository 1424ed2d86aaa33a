//! Tells the terminal's replies from the keys that are typed among them.
#![cfg_attr(not(unix), allow(dead_code))]

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Size;

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Replies {
    pub cell: Option<Size>,
    /// How many colours a sixel image may have.
    pub colours: Option<u16>,
    /// The device attributes, which come last.
    pub attributes: Option<Vec<u16>>,
}

/// Gives keys and pastes as crossterm would. Mouse reports are dropped.
#[derive(Default)]
pub struct Decoder {
    pub replies: Replies,
    pending: Vec<u8>,
}

impl Decoder {
    /// The start of a sequence whose end has not come yet.
    pub fn pending(&self) -> &[u8] {
        &self.pending
    }

    pub fn push(&mut self, byte: u8) -> Option<Event> {
        // Esc was pressed just before another sequence.
        if self.pending == b"\x1b" && byte == b'\x1b' {
            return Some(Event::Key(KeyCode::Esc.into()));
        }
        self.pending.push(byte);
        if !is_complete(&self.pending) {
            return None;
        }
        let sequence = std::mem::take(&mut self.pending);
        if let Some(pasted) = sequence.strip_prefix(PASTE_START) {
            let pasted = pasted.strip_suffix(PASTE_END)?;
            return Some(Event::Paste(String::from_utf8_lossy(pasted).into_owned()));
        }
        let key = match sequence.as_slice() {
            [b'\x1b', b'[' | b'O', parameters @ .., last] => self.control(parameters, *last),
            [b'\x1b', rest @ ..] => plain_key(rest)
                .map(|key| KeyEvent::new(key.code, key.modifiers | KeyModifiers::ALT)),
            plain => plain_key(plain),
        };
        key.map(Event::Key)
    }

    /// Nothing more came.
    pub fn give_up(&mut self) -> Option<Event> {
        (std::mem::take(&mut self.pending) == b"\x1b").then(|| Event::Key(KeyCode::Esc.into()))
    }

    fn control(&mut self, parameters: &[u8], last: u8) -> Option<KeyEvent> {
        let text = str::from_utf8(parameters).ok()?;
        let numbers = text.trim_start_matches('?').split(';');
        let numbers: Vec<u16> = numbers.map(|number| number.parse().unwrap_or(0)).collect();
        match (text.starts_with('?'), numbers.as_slice(), last) {
            (true, _, b'c') => self.replies.attributes = Some(numbers),
            (true, &[1, 0, colours], b'S') => self.replies.colours = Some(colours),
            (false, &[6, height @ 1..=u16::MAX, width @ 1..=u16::MAX], b't') => {
                self.replies.cell = Some(Size::new(width, height));
            }
            (false, ..) => return special_key(&numbers, last),
            (true, ..) => {}
        }
        None
    }
}

fn is_complete(sequence: &[u8]) -> bool {
    match sequence {
        _ if sequence.starts_with(PASTE_START) => sequence.ends_with(PASTE_END),
        [b'\x1b'] | [b'\x1b', b'[' | b'O'] => false,
        // The old form of mouse report has three bytes after its final letter.
        [b'\x1b', b'[', b'M', rest @ ..] => rest.len() == 3,
        [b'\x1b', b'[' | b'O', .., last] => (b'@'..=b'~').contains(last),
        [b'\x1b', text @ ..] | text => {
            str::from_utf8(text).err().is_none_or(|error| error.error_len().is_some())
        }
    }
}

fn plain_key(bytes: &[u8]) -> Option<KeyEvent> {
    let control = |byte: u8| KeyEvent::new(KeyCode::Char(byte.into()), KeyModifiers::CONTROL);
    Some(match str::from_utf8(bytes).ok()?.chars().next()? {
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x7f' => KeyCode::Backspace.into(),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(bytes[0] - 1 + b'a'),
        '\x1c'..='\x1f' => control(bytes[0] - 0x1c + b'4'),
        upper if upper.is_uppercase() => KeyEvent::new(KeyCode::Char(upper), KeyModifiers::SHIFT),
        other => KeyCode::Char(other).into(),
    })
}

fn special_key(numbers: &[u16], last: u8) -> Option<KeyEvent> {
    let code = match (last, *numbers.first()?) {
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'H', _) | (b'~', 1 | 7) => KeyCode::Home,
        (b'F', _) | (b'~', 4 | 8) => KeyCode::End,
        (b'Z', _) => return Some(KeyEvent::new(KeyCode::BackTab, KeyModifiers::SHIFT)),
        (b'P'..=b'S', _) => KeyCode::F(last - b'P' + 1),
        (b'~', 2) => KeyCode::Insert,
        (b'~', 3) => KeyCode::Delete,
        (b'~', 5) => KeyCode::PageUp,
        (b'~', 6) => KeyCode::PageDown,
        (b'~', number @ 11..=15) => KeyCode::F(number as u8 - 10),
        (b'~', number @ 17..=21) => KeyCode::F(number as u8 - 11),
        (b'~', number @ 23..=24) => KeyCode::F(number as u8 - 12),
        _ => return None,
    };
    let held = numbers.get(1).map_or(0, |number| number.saturating_sub(1));
    let modifiers = [(1, KeyModifiers::SHIFT), (2, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)];
    let modifiers = modifiers.into_iter().filter(|(bit, _)| held & bit != 0).map(|(_, it)| it);
    Some(KeyEvent::new(code, modifiers.collect()))
}
