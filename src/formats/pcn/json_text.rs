//! JSON text to a value with places, and back.

use serde::de::IgnoredAny;
use serde_json::Value;

use super::report::{Places, quoted};
use super::{MAX_NESTING, literal, too_deep};
use crate::formats::Problem;
use crate::game::Properties;

pub fn parse(text: &str) -> Result<(Value, Places), Problem> {
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| syntax_error(text, 0, &error))?;
    Walk { text, at: 0 }.value(0)
}

/// `error` came from reading `text` from `start` on.
fn syntax_error(text: &str, start: usize, error: &serde_json::Error) -> Problem {
    let lines_above = text[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = start + lines_above.map(str::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let offset = text.floor_char_boundary(offset.saturating_sub(1));
    Problem::error(offset, format!("not valid JSON: {cause}"))
}

/// Goes through text that serde_json has accepted. That crate tells no places, rounds long
/// numbers and drops a repeated key in silence.
struct Walk<'a> {
    text: &'a str,
    at: usize,
}

impl Walk<'_> {
    fn next_token(&mut self) -> Option<u8> {
        let rest = self.text[self.at..].trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        self.at = self.text.len() - rest.len();
        rest.bytes().next()
    }

    fn skip(&mut self, token: u8) -> bool {
        let is_there = self.next_token() == Some(token);
        self.at += usize::from(is_there);
        is_there
    }

    fn value(&mut self, depth: usize) -> Result<(Value, Places), Problem> {
        let token = self.next_token();
        let mut places = Places { offset: self.at, children: Vec::new() };
        let value = if depth > MAX_NESTING {
            return Err(too_deep(self.at));
        } else if self.skip(b'[') {
            let mut items = Vec::new();
            while !self.skip(b']') {
                let (item, place) = self.value(depth + 1)?;
                items.push(item);
                places.children.push(place);
            }
            Value::Array(items)
        } else if self.skip(b'{') {
            let mut object = Properties::new();
            while !self.skip(b'}') {
                let (offset, key) = (self.at, self.string()?);
                if object.contains_key(&key) {
                    let message = format!("the property {} is given twice", quoted(&key));
                    return Err(Problem::error(offset, message));
                }
                let (value, place) = self.value(depth + 1)?;
                object.insert(key, value);
                places.children.push(place);
            }
            Value::Object(object)
        } else if token == Some(b'"') {
            Value::String(self.string()?)
        } else {
            self.word()
        };
        Ok((value, places))
    }

    fn string(&mut self) -> Result<String, Problem> {
        let mut stream = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let string = stream.next().transpose();
        let string = string.map_err(|error| syntax_error(self.text, self.at, &error))?;
        self.at += stream.byte_offset();
        Ok(string.unwrap_or_default())
    }

    fn word(&mut self) -> Value {
        let rest = &self.text[self.at..];
        let word = rest.split([' ', '\t', '\r', '\n', ',', ']', '}']).next().unwrap_or(rest);
        self.at += word.len();
        let value = match word {
            "null" => Some(Value::Null),
            "true" | "false" => Some(Value::Bool(word == "true")),
            _ if word.contains(['.', 'e', 'E']) => {
                word.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from)
            }
            _ => word.parse::<i64>().ok().map(Value::from),
        };
        value.unwrap_or_else(|| literal::json(word))
    }
}

pub fn print(document: &Value) -> String {
    let mut out = String::new();
    print_value(document, 0, &mut out);
    out + "\n"
}

fn print_value(value: &Value, depth: usize, out: &mut String) {
    if let Some(text) = literal::as_json(value) {
        return out.push_str(text);
    }
    if let Some((_, text)) = literal::as_datetime(value) {
        return out.push_str(&Value::from(text).to_string());
    }
    match value {
        Value::Array(items) if !items.is_empty() => {
            print_entries(['[', ']'], items.iter().map(|item| (None, item)), depth, out);
        }
        Value::Object(object) if !object.is_empty() => {
            let entries = object.iter().map(|(key, value)| (Some(key.as_str()), value));
            print_entries(['{', '}'], entries, depth, out);
        }
        _ => out.push_str(&value.to_string()),
    }
}

fn print_entries<'a>(
    [open, close]: [char; 2],
    entries: impl Iterator<Item = (Option<&'a str>, &'a Value)>,
    depth: usize,
    out: &mut String,
) {
    let new_line = |depth, out: &mut String| {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", depth));
    };
    for (index, (key, value)) in entries.enumerate() {
        out.push(if index == 0 { open } else { ',' });
        new_line(depth + 1, out);
        if let Some(key) = key {
            out.push_str(&Value::from(key).to_string());
            out.push_str(": ");
        }
        print_value(value, depth + 1, out);
    }
    new_line(depth, out);
    out.push(close);
}
