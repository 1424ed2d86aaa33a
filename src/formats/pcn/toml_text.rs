//! TOML text to a value with places, and back.
//!
//! The printer is our own, to keep to TOML 1.0 and to keep the sections in their order.

use serde_json::Value;
use toml::de::{DeTable, DeValue};
use toml::value::Datetime;

use super::report::Places;
use super::{MAX_NESTING, MAX_VARIATION_DEPTH, items, literal, too_deep};
use crate::formats::Problem;
use crate::game::Properties;

/// Enough for the deepest ply. Tables below that are written inline.
const MAX_HEADER_KEYS: usize = 2 * MAX_VARIATION_DEPTH + 2;

pub fn parse(text: &str) -> Result<(Value, Places), Problem> {
    let table = DeTable::parse(text).map_err(|error| {
        let offset = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
        match error.message() {
            cause if cause.contains("recurs") => too_deep(offset),
            cause => Problem::error(offset, format!("not valid TOML: {cause}")),
        }
    })?;
    convert(0, DeValue::Table(table.into_inner()), 0)
}

fn convert(offset: usize, value: DeValue, depth: usize) -> Result<(Value, Places), Problem> {
    let mut children = Vec::new();
    let mut child = |item: toml::Spanned<DeValue>| {
        let (value, places) = convert(item.span().start, item.into_inner(), depth + 1)?;
        children.push(places);
        Ok::<Value, Problem>(value)
    };
    let out_of_range = || Problem::error(offset, "not valid TOML: the number needs over 64 bits");
    let value = match value {
        _ if depth > MAX_NESTING => return Err(too_deep(offset)),
        DeValue::String(text) => Value::from(text),
        DeValue::Boolean(flag) => Value::from(flag),
        DeValue::Datetime(datetime) => literal::toml(&with_seconds(datetime)),
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
            .map_err(|_| out_of_range())?
            .into(),
        DeValue::Float(float) => match float.as_str().parse::<f64>() {
            Ok(number) if number.is_finite() => number.into(),
            Ok(number) if float.as_str().contains('n') => {
                literal::toml(&number.to_string().to_lowercase())
            }
            _ => return Err(out_of_range()),
        },
        DeValue::Array(array) => array.into_iter().map(child).collect::<Result<_, _>>()?,
        DeValue::Table(table) => {
            let mut object = Properties::with_capacity(table.len());
            for (key, value) in table {
                object.insert(key.into_inner().into_owned(), child(value)?);
            }
            Value::Object(object)
        }
    };
    Ok((value, Places { offset, children }))
}

/// Only TOML 1.1 may leave the seconds out.
fn with_seconds(mut datetime: Datetime) -> String {
    if let Some(time) = &mut datetime.time {
        time.second.get_or_insert(0);
    }
    datetime.to_string()
}

pub fn print(document: &Value) -> String {
    let mut out = String::new();
    print_table(document, &mut Vec::new(), &mut out);
    out
}

fn entries(table: &Value) -> impl Iterator<Item = (&String, &Value)> {
    table.as_object().into_iter().flatten()
}

/// Whether `value`, in a table under a header of so many keys, gets headers of its own.
fn has_header(value: &Value, keys: usize) -> bool {
    let rows = items(Some(value));
    keys < MAX_HEADER_KEYS
        && (literal::is_object(value) || (!rows.is_empty() && rows.iter().all(literal::is_object)))
}

fn print_table(table: &Value, header: &mut Vec<String>, out: &mut String) {
    let (sections, pairs): (Vec<_>, Vec<_>) =
        entries(table).partition(|(_, value)| has_header(value, header.len()));
    for (name, value) in pairs {
        let value = match value.as_str() {
            Some(text) if text.contains('\n') => multi_line_string(text),
            _ => inline(value),
        };
        out.extend([&key(name), " = ", &value, "\n"]);
    }
    for (name, value) in sections {
        header.push(key(name));
        let print_header = |[open, close]: [&str; 2], header: &[String], out: &mut String| {
            let gap = if out.is_empty() { "" } else { "\n" };
            out.extend([gap, open, &header.join("."), close, "\n"]);
        };
        for row in items(Some(value)) {
            print_header(["[[", "]]"], header, out);
            print_table(row, header, out);
        }
        if let Some(table) = value.as_object() {
            if table.is_empty() || table.values().any(|value| !has_header(value, header.len())) {
                print_header(["[", "]"], header, out);
            }
            print_table(value, header, out);
        }
        header.pop();
    }
}

fn inline(value: &Value) -> String {
    if let Some((datetime, _)) = literal::as_datetime(value) {
        return with_seconds(datetime);
    }
    if let Some(text) = literal::as_non_finite(value) {
        return text.to_owned();
    }
    match value {
        Value::String(text) => format!("\"{}\"", escaped(text)),
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(inline)).join(", ")),
        Value::Object(object) if !object.is_empty() => {
            let pairs = object.iter().map(|(k, v)| format!("{} = {}", key(k), inline(v)));
            format!("{{ {} }}", Vec::from_iter(pairs).join(", "))
        }
        Value::Null => inline(&literal::json("null")),
        _ if value.is_u64() && !value.is_i64() => inline(&literal::json(&value.to_string())),
        _ => value.to_string(),
    }
}

pub fn key(name: &str) -> String {
    let is_bare = name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-');
    if is_bare && !name.is_empty() { name.to_owned() } else { format!("\"{}\"", escaped(name)) }
}

fn multi_line_string(text: &str) -> String {
    format!("\"\"\"\n{}\"\"\"", Vec::from_iter(text.split('\n').map(escaped)).join("\n"))
}

fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c.is_control() => out.push_str(&format!("\\u{:04X}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out
}
