//! The last look at a frame's characters.

use std::borrow::Cow;

use ratatui::buffer::Buffer;

use crate::formats::printable;

/// The signs that the editor draws, by their ASCII stand-ins.
const STAND_INS: [(&str, char); 14] = [
    ("─━–−—", '-'),
    ("│", '|'),
    ("├╭╮╰╯", '+'),
    ("└", '`'),
    ("▸▶›", '>'),
    ("‹", '<'),
    ("…·░", '.'),
    ("●•✓", '*'),
    ("▁▂▃", '_'),
    ("▄▅▒", '='),
    ("▆▇█┃", '#'),
    ("▲", '^'),
    ("▼", 'v'),
    ("✗", 'x'),
];

fn stand_in(c: char) -> char {
    let known = || STAND_INS.iter().find(|(signs, _)| signs.contains(c));
    if c.is_ascii() { c } else { known().map_or('?', |(_, plain)| *plain) }
}

pub fn to_ascii(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// Whichever widget drew it, no cell keeps a character that a terminal would act on.
pub fn make_harmless(buffer: &mut Buffer, ascii: bool) {
    for cell in &mut buffer.content {
        if let Cow::Owned(_) = printable(cell.symbol()) {
            cell.set_char('\u{fffd}');
        }
        if ascii && !cell.symbol().is_ascii() {
            let first = cell.symbol().chars().next().unwrap_or(' ');
            cell.set_char(if first.is_ascii() { '?' } else { stand_in(first) });
        }
    }
}
