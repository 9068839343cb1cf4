//! The blocks and fields of a UST.

use ovpack_text::message::quoted;
use ovpack_text::number;

use crate::draft::Draft;
use crate::error::{Error, Result, unexpected_text};
use crate::limits;

/// `[#NAME]` and the `key=value` lines below it.
pub(super) struct Block<'a> {
    pub name: &'a str,
    pub line: usize,
    fields: Vec<Field<'a>>,
}

pub(super) struct Field<'a> {
    key: &'a str,
    pub value: &'a str,
    pub line: usize,
}

pub(super) fn blocks<'a>(text: &'a str, draft: &mut Draft) -> Result<Vec<Block<'a>>> {
    let mut blocks = Vec::<Block>::new();
    for (line, text) in (1..).zip(text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty())
    {
        if let Some(name) = text.strip_prefix("[#") {
            blocks.push(Block {
                name: name.trim_end_matches(']').trim(),
                line,
                fields: Vec::new(),
            });
            limits::check_count(blocks.len(), "notes and rests")?;
        } else if let (Some(block), Some((key, value))) = (blocks.last_mut(), text.split_once('='))
        {
            block.fields.push(Field { key: key.trim(), value: value.trim(), line });
        } else if blocks.last().is_some_and(Block::is_note) {
            let message = format!("{} is not key=value and is left out", quoted(text));
            draft.warnings.push(Error::new(message).on_line(line));
            limits::check_count(draft.warnings.len(), "stray lines")?;
        }
    }
    Ok(blocks)
}

impl Block<'_> {
    pub(super) fn is_note(&self) -> bool {
        self.name.bytes().all(|byte| byte.is_ascii_digit()) || self.name == "INSERT"
    }

    /// An empty value is as good as none.
    pub(super) fn field(&self, key: &str) -> Option<&Field<'_>> {
        self.fields
            .iter()
            .rfind(|field| field.key.eq_ignore_ascii_case(key) && !field.value.is_empty())
    }

    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.field(key).map(|field| field.value)
    }

    pub(super) fn checked(
        &self,
        key: &str,
        is_valid: impl Fn(&f64) -> bool,
        expected: &str,
    ) -> Result<Option<f64>> {
        let parse = |field: &Field| {
            let fault = || unexpected_text(key, field.value, expected).on_line(field.line);
            number::parse(field.value).filter(&is_valid).ok_or_else(fault)
        };
        self.field(key).map(parse).transpose()
    }

    pub(super) fn number(&self, key: &str) -> Result<Option<f64>> {
        self.checked(key, |_| true, "a number")
    }

    pub(super) fn ticks(&self, key: &str) -> Result<Option<f64>> {
        self.checked(
            key,
            |&ticks| ticks >= 0.0 && ticks.fract() == 0.0,
            "a whole number of ticks, 480 a beat",
        )
    }

    pub(super) fn lacks(&self, key: &str) -> Error {
        Error::new(format!("the note has no {key}")).on_line(self.line)
    }
}
