//! The syntax of EPD operations: `opcode operand...;`.

use std::fmt;

use crate::formats::Problem;

/// Enough to tell a last operation without its semicolon from a remark in words.
#[rustfmt::skip]
const COMMON_OPCODES: [&str; 16] = [
    "acd", "acn", "acs", "am", "bm", "ce", "dm", "eco", "fmvn", "hmvc", "id", "nic", "pm", "pv",
    "sm", "variant",
];

pub struct Operation {
    pub opcode: String,
    /// As they were written, with any quotes.
    pub operands: String,
    pub offset: usize,
}

impl Operation {
    pub fn quoting(opcode: &str, text: &str) -> Operation {
        let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
        Operation { opcode: opcode.to_owned(), operands: format!("\"{escaped}\""), offset: 0 }
    }

    /// The operands as one text, without the quotes around it.
    pub fn text(&self) -> String {
        let Some(inner) = self.operands.strip_prefix('"').and_then(|text| text.strip_suffix('"'))
        else {
            return self.operands.clone();
        };
        let mut chars = inner.chars().peekable();
        let unescaped = || match chars.next()? {
            '\\' => chars.next_if(|c| matches!(c, '"' | '\\')).or(Some('\\')),
            c => Some(c),
        };
        std::iter::from_fn(unescaped).collect()
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gap = if self.operands.is_empty() { "" } else { " " };
        write!(f, "{}{gap}{};", self.opcode, self.operands)
    }
}

/// Reads the `text` that stands at `offset` of a line. A remark in words becomes `c0`.
pub fn parse(text: &str, offset: usize, problems: &mut Vec<Problem>) -> Vec<Operation> {
    let is_gap = |c: char| c == ';' || c.is_whitespace() || c.is_control();
    let mut operations = Vec::new();
    let mut rest = text.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let offset = offset + text.len() - rest.len();
        let (end, is_open) = end_of_operation(rest);
        let written = rest[..end].replace(char::is_control, " ");
        let written = written.trim();
        let (opcode, operands) = written.split_once(char::is_whitespace).unwrap_or((written, ""));
        if operations.is_empty() && end == rest.len() && !is_common(opcode) {
            let remark = Operation::quoting("c0", written.trim_start_matches('#').trim_start());
            return vec![Operation { offset, ..remark }];
        }
        let mut operation =
            Operation { opcode: opcode.to_owned(), operands: operands.trim().to_owned(), offset };
        if is_open {
            problems.push(Problem::warning(offset, "a string has no closing quote"));
            let text = written.replacen('"', "", 1);
            let (opcode, text) = text.split_once(char::is_whitespace).unwrap_or(("c0", &text));
            let opcode =
                if opcode.is_empty() || opcode.contains(['"', ';']) { "c0" } else { opcode };
            operation = Operation::quoting(opcode, text.trim_end_matches(';').trim());
        }
        operations.push(Operation { offset, ..operation });
        rest = rest[end..].trim_start_matches(is_gap);
    }
    operations
}

/// The first semicolon outside quotes, or the end; and whether a string is still open there.
fn end_of_operation(text: &str) -> (usize, bool) {
    let (mut in_string, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' if in_string => is_escaped = true,
            b'"' => in_string = !in_string,
            b';' if !in_string => return (at, false),
            _ => {}
        }
    }
    (text.len(), in_string)
}

/// The numbered ones are comments, variation names and perft depths.
fn is_common(opcode: &str) -> bool {
    let number = opcode.strip_prefix(['c', 'v', 'D']);
    COMMON_OPCODES.contains(&opcode) || number.is_some_and(|number| number.parse::<u8>().is_ok())
}
