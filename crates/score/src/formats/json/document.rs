//! A JSON object whose values know their lines.

use std::collections::HashMap;

use ovpack_text::message::quoted;
use ovpack_text::number;
use serde_json::{Map, Value, value::RawValue};

use crate::draft::Draft;
use crate::error::{Error, Result, unexpected_text};
use crate::input::Lines;

pub(super) struct Document<'a> {
    text: &'a str,
    lines: Lines,
    fields: Map<String, Value>,
    /// The fields as slices of the text, from which their lines are found.
    sources: HashMap<String, &'a RawValue>,
}

/// An item of a list, with its line.
pub(super) struct Item<'a> {
    pub value: &'a Value,
    pub line: Option<usize>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let fields: Map<String, Value> = serde_json::from_str(text).map_err(|error| {
            let cause = error.to_string().replace(&format!(" line {}", error.line()), "");
            Error::new(format!("not valid JSON: {cause}")).on_line(error.line())
        })?;
        let sources = serde_json::from_str(text).unwrap_or_default();
        Ok(Self { text, lines: Lines::new(text), sources, fields })
    }

    pub(super) fn get(&self, key: &str) -> Option<&Value> {
        self.fields.get(key).filter(|value| !value.is_null())
    }

    pub(super) fn line(&self, key: &str) -> Option<usize> {
        self.sources.get(key).map(|source| self.line_of(source))
    }

    fn line_of(&self, source: &RawValue) -> usize {
        self.lines.number_at(source.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    /// A value that is not a list counts as a list of one.
    pub(super) fn list(&self, key: &str) -> Result<Vec<Item<'_>>> {
        let values = match self.get(key) {
            Some(Value::Array(values)) if !values.is_empty() => values,
            Some(Value::Array(_)) | None => {
                return Err(
                    Error::new(format!("\"{key}\" is missing or empty")).on_line(self.line(key))
                );
            }
            Some(value) => return Ok(vec![Item { value, line: self.line(key) }]),
        };
        let sources = self.sources.get(key).and_then(|list| serde_json::from_str(list.get()).ok());
        let sources: Vec<&RawValue> = sources.unwrap_or_default();
        let item = |(value, source)| Item { value, line: Some(self.line_of(source)) };
        Ok(values.iter().zip(sources).map(item).collect())
    }

    pub(super) fn lyrics(&self, key: &str) -> Result<Option<String>> {
        let text = |value: &Value| {
            value
                .as_str()
                .map(String::from)
                .ok_or_else(|| unexpected(key, value, "text").on_line(self.line(key)))
        };
        self.get(key).map(text).transpose()
    }

    /// A misspelt key would otherwise change the song unnoticed.
    pub(super) fn warn_of_unknown_keys(&self, known: &[&str], draft: &mut Draft) {
        let unknown = self.fields.keys().filter(|key| !known.contains(&key.as_str()));
        for key in unknown.take(crate::limits::WARNINGS) {
            let message = format!("unknown key {}; the keys are {}", quoted(key), known.join(", "));
            draft.warnings.push(Error::new(message).on_line(self.line(key)));
        }
    }
}

/// A number, which may be in quotes.
pub(super) fn as_number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| number::parse(value.as_str()?))
}

pub(super) fn positive(what: &str, value: &Value) -> Result<f64> {
    as_number(value)
        .filter(|&number| number > 0.0)
        .ok_or_else(|| unexpected(what, value, "a number above 0"))
}

/// A ratio for a control, which the runtime clamps further.
pub(super) fn ratio(what: &str, value: &Value) -> Result<f32> {
    Ok(positive(what, value)?.min(f32::MAX.into()) as f32)
}

pub(super) fn unexpected(what: &str, value: &Value, expected: &str) -> Error {
    let written = value.as_str().map_or_else(|| value.to_string(), String::from);
    unexpected_text(what, &written, expected)
}
