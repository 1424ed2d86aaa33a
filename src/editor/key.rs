//! A key press, and its name in `config.toml` and in the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Alt(char),
    /// A key that types no character.
    Plain(KeyCode),
    Held(KeyModifiers, KeyCode),
}

/// Each key's name, and its shorter sign.
const NAMES: [(KeyCode, &str, &str); 15] = [
    (KeyCode::Left, "Left", "←"),
    (KeyCode::Right, "Right", "→"),
    (KeyCode::Up, "Up", "↑"),
    (KeyCode::Down, "Down", "↓"),
    (KeyCode::Home, "Home", "Home"),
    (KeyCode::End, "End", "End"),
    (KeyCode::PageUp, "PgUp", "PgUp"),
    (KeyCode::PageDown, "PgDn", "PgDn"),
    (KeyCode::Enter, "Enter", "Enter"),
    (KeyCode::Esc, "Esc", "Esc"),
    (KeyCode::Tab, "Tab", "Tab"),
    (KeyCode::Backspace, "Backspace", "Backspace"),
    (KeyCode::Delete, "Delete", "Delete"),
    (KeyCode::Insert, "Insert", "Insert"),
    (KeyCode::Char(' '), "Space", "Space"),
];

const MODIFIERS: [(KeyModifiers, &str); 3] = [
    (KeyModifiers::CONTROL, "Ctrl+"),
    (KeyModifiers::ALT, "Alt+"),
    (KeyModifiers::SHIFT, "Shift+"),
];

impl From<KeyEvent> for Key {
    fn from(KeyEvent { code, modifiers, .. }: KeyEvent) -> Key {
        let has = |modifier| modifiers.contains(modifier);
        match (code, has(KeyModifiers::CONTROL), has(KeyModifiers::ALT)) {
            (KeyCode::Char('h'), true, false) => Key::Plain(KeyCode::Backspace),
            (KeyCode::Char(c), true, false) => Key::Ctrl(c.to_ascii_lowercase()),
            (KeyCode::Char(c), false, true) => Key::Alt(c),
            // Both at once is how Windows reports AltGr.
            (KeyCode::Char(c), ..) if !c.is_ascii_alphabetic() || !has(KeyModifiers::ALT) => {
                Key::Char(c)
            }
            (KeyCode::BackTab, ..) => Key::BACK_TAB,
            _ if modifiers.is_empty() => Key::Plain(code),
            _ => Key::Held(modifiers, code),
        }
    }
}

impl From<Key> for KeyEvent {
    fn from(key: Key) -> KeyEvent {
        match key {
            Key::Char(c) => KeyCode::Char(c).into(),
            Key::Ctrl(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
            Key::Alt(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::ALT),
            Key::Plain(code) => code.into(),
            Key::Held(modifiers, code) => KeyEvent::new(code, modifiers),
        }
    }
}

impl Key {
    pub const ENTER: Key = Key::Plain(KeyCode::Enter);
    pub const ESC: Key = Key::Plain(KeyCode::Esc);
    pub const TAB: Key = Key::Plain(KeyCode::Tab);
    pub const BACK_TAB: Key = Key::Held(KeyModifiers::SHIFT, KeyCode::Tab);
    pub const BACKSPACE: Key = Key::Plain(KeyCode::Backspace);
    pub const UP: Key = Key::Plain(KeyCode::Up);
    pub const DOWN: Key = Key::Plain(KeyCode::Down);
    pub const INTERRUPT: Key = Key::Ctrl('c');

    /// Reads `l`, `Right`, `F5`, `Ctrl+S` or `Shift+Down`.
    pub fn parse(name: &str) -> Option<Key> {
        let (mut rest, mut modifiers) = (name, KeyModifiers::NONE);
        while let Some((modifier, prefix)) = MODIFIERS.iter().find(|(_, prefix)| {
            rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }) {
            modifiers |= *modifier;
            rest = &rest[prefix.len()..];
        }
        let named = NAMES.iter().find(|(_, name, _)| name.eq_ignore_ascii_case(rest));
        let code = match (named, rest.parse::<char>()) {
            (Some((code, ..)), _) => *code,
            (_, Ok(c)) if modifiers == KeyModifiers::SHIFT => KeyCode::Char(c.to_ascii_uppercase()),
            (_, Ok(c)) => KeyCode::Char(c),
            _ => KeyCode::F(rest.strip_prefix(['F', 'f'])?.parse().ok()?),
        };
        Some(KeyEvent::new(code, modifiers).into())
    }

    pub fn label(self, ascii: bool) -> String {
        let KeyEvent { code, mut modifiers, .. } = self.into();
        if let Key::Char(_) = self {
            modifiers = KeyModifiers::NONE;
        }
        let name = match (NAMES.iter().find(|(named, ..)| *named == code), code) {
            (Some((_, name, sign)), _) => (*if ascii { name } else { sign }).to_owned(),
            (_, KeyCode::Char(c)) if modifiers == KeyModifiers::CONTROL => {
                c.to_ascii_uppercase().to_string()
            }
            _ => code.to_string(),
        };
        let held = MODIFIERS.iter().filter(|(modifier, _)| modifiers.contains(*modifier));
        held.map(|(_, prefix)| *prefix).collect::<String>() + &name
    }

    /// How far this key moves a selection in a list that shows `page` rows.
    pub fn list_step(self, page: isize) -> Option<isize> {
        match self {
            Key::DOWN | Key::Ctrl('n') => Some(1),
            Key::UP | Key::Ctrl('p') => Some(-1),
            Key::Plain(KeyCode::PageDown) => Some(page),
            Key::Plain(KeyCode::PageUp) => Some(-page),
            _ => None,
        }
    }

    /// The arrow key that a vi key stands for, where letters are not typed.
    pub fn as_arrow(self) -> Key {
        match self {
            Key::Char('j') => Key::DOWN,
            Key::Char('k') => Key::UP,
            _ => self,
        }
    }
}
