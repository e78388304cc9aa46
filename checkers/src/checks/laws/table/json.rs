//! JSON in which each value knows its path, and no key appears twice.

use std::fmt;

use itertools::Itertools;
use num_bigint::BigInt;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::{Problem, TableError};
use crate::engine::printable;

/// Reads any JSON and keeps nothing, but fails on a repeated key, which [`Value`] would let by.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(UniqueKeys)
    }
}

macro_rules! accept {
    ($($visit:ident($($scalar:ty)?))*) => {
        $(fn $visit<E>(self $(, _: $scalar)?) -> Result<Self, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    accept! { visit_unit() visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str) }

    fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<Self, S::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<M: MapAccess<'de>>(self, mut entries: M) -> Result<Self, M::Error> {
        let mut keys = std::collections::HashSet::new();
        while let Some(key) = entries.next_key::<String>()? {
            if let Some(key) = keys.replace(key) {
                return Err(de::Error::custom(excerpt(&key.into())));
            }
            entries.next_value::<Self>()?;
        }
        Ok(self)
    }
}

/// The text with a word processor's spaces and minus signs made plain, except inside strings.
fn plain(text: &str) -> String {
    let (mut quoted, mut escaped) = (false, false);
    let plain = |c: char| {
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        match c {
            '−' | '–' if !quoted => '-',
            _ if !quoted && !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')) => {
                ' '
            }
            _ => c,
        }
    };
    text.chars().map(plain).collect()
}

/// JSON with some numbers as strings: an integer beyond 64 bits and `-0.0`, which as floats would
/// equal others, and the infinities and NaNs that Python writes.
fn exact(json: &str) -> String {
    let (mut quoted, mut escaped) = (false, false);
    let runs = json.chars().chunk_by(|c| {
        quoted ^= *c == '"' && !escaped;
        escaped = quoted && *c == '\\' && !escaped;
        !quoted && (c.is_ascii_alphanumeric() || "+-.".contains(*c))
    });
    let runs = runs.into_iter().map(|(is_word, run)| {
        let run: String = run.collect();
        let is_integer = is_word && run.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
        let is_special = is_word && ["-0.0", "NaN", "Infinity", "-Infinity"].contains(&run.as_str());
        if is_special
            || is_integer
                && run.parse::<BigInt>().is_ok()
                && run.parse::<i64>().is_err()
                && run.parse::<u64>().is_err()
        {
            format!("\"{run}\"")
        } else {
            run
        }
    });
    runs.collect()
}

pub(super) fn parse(text: &str) -> Result<Value, TableError> {
    let text = &plain(text);
    let exact = exact(text);
    // The place of an error is that in the text as it was written.
    let same_length = || text.replace("Infinity", "1.000000").replace("NaN", "1.0");
    let placed = |error: serde_json::Error| match serde_json::from_str::<UniqueKeys>(&same_length()) {
        Err(other) if !error.is_data() => other,
        _ => error,
    };
    serde_json::from_str::<UniqueKeys>(&exact)
        .map_err(placed)
        .and_then(|_| serde_json::from_str(&exact))
        .map_err(|error| {
            let place = format!("line {} column {}", error.line(), error.column());
            let mut message = error.to_string().trim_end_matches(&format!(" at {place}")).to_owned();
            let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            let found = line.get(error.column().saturating_sub(1)..).and_then(|rest| rest.chars().next());
            if let Some(stray) = found.filter(|c| !c.is_ascii() && error.is_syntax()) {
                message += &format!(", found `{}` (U+{:04X})", printable(&stray.to_string()), stray as u32);
            }
            let problem =
                if error.is_data() { Problem::DuplicateKey(message) } else { Problem::Syntax(message) };
            TableError { place, problem }
        })
}

/// The start of `value`, for a message.
pub(super) fn excerpt(value: &Value) -> String {
    let text = value.to_string();
    let (end, rest) = text.char_indices().nth(60).map_or((text.len(), ""), |(end, _)| (end, "…"));
    format!("{}{rest}", printable(&text[..end]))
}

/// A value and its path.
pub(super) struct Node<'a> {
    pub value: &'a Value,
    path: String,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Self {
        Node { value, path: String::new() }
    }

    pub fn error(&self, problem: Problem) -> TableError {
        TableError {
            place: if self.path.is_empty() { "the table".into() } else { self.path.clone() },
            problem,
        }
    }

    pub fn expected(&self, expected: &'static str) -> TableError {
        self.error(Problem::Expected { expected, found: excerpt(self.value) })
    }

    pub fn at_most(&self, count: usize, limit: usize, what: &'static str) -> Result<(), TableError> {
        if count <= limit { Ok(()) } else { Err(self.error(Problem::TooLarge { what, limit })) }
    }

    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Node<'a>>, TableError> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(items.iter().enumerate().map(|(i, value)| Node { value, path: format!("{}[{i}]", self.path) }))
    }

    pub fn entries(&self) -> Result<impl ExactSizeIterator<Item = (&'a str, Node<'a>)>, TableError> {
        let entries = self.value.as_object().ok_or_else(|| self.expected("an object"))?;
        Ok(entries.iter().map(|(key, value)| (key.as_str(), self.child(key, value))))
    }

    /// Fails unless this is an object with no keys but `known`.
    pub fn only(&self, known: &'static [&'static str]) -> Result<(), TableError> {
        let stranger = self.entries()?.find(|(key, _)| !known.contains(key));
        stranger.map_or(Ok(()), |(_, node)| Err(node.error(Problem::UnknownKey(known))))
    }

    /// The value at `key`, unless it is absent, `null` or an empty list.
    pub fn optional(&self, key: &str) -> Option<Node<'a>> {
        let is_blank = |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        self.value.get(key).filter(|value| !is_blank(value)).map(|value| self.child(key, value))
    }

    pub fn required(&self, key: &'static str) -> Result<Node<'a>, TableError> {
        self.value
            .get(key)
            .map(|value| self.child(key, value))
            .ok_or_else(|| self.error(Problem::MissingKey(key)))
    }

    fn child(&self, key: &str, value: &'a Value) -> Node<'a> {
        let dot = if self.path.is_empty() { "" } else { "." };
        Node {
            value,
            path: format!("{}{dot}{}", self.path, key.chars().take(60).collect::<String>().escape_debug()),
        }
    }
}
