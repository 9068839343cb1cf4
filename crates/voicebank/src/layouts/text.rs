//! The text files of a voicebank: their encodings, lines and fields.

use ovpack_text::DecodeError;
use ovpack_text::garbling::is_suspect;
use ovpack_text::message::quoted;

use super::builder::Builder;
use crate::files::Entry;
use crate::types::Place;

impl Builder<'_> {
    /// The text of a file at the top of the voicebank, if it is there and can be read.
    pub(crate) fn optional_text(&mut self, name: &str) -> Option<(String, Place)> {
        let entry = self.files.find(name)?;
        Some((self.text(entry)?, self.files.place(entry)))
    }

    /// As [`Self::text`], for a file of labels.
    pub(crate) fn label_text(&mut self, entry: &Entry) -> Option<String> {
        let text = self.text(entry)?;
        let place = self.files.place(entry);
        self.voicebank.label_files.extend(entry.path.clone().map(|path| (place, path)));
        Some(text)
    }

    /// The text of a file. What cannot be read or decoded is reported.
    pub(crate) fn text(&mut self, entry: &Entry) -> Option<String> {
        let place = self.files.place(entry);
        let bytes = self.files.read_small(entry);
        let bytes = bytes.map_err(|error| self.fault(place.clone(), error.to_string())).ok()?;
        let error = match self.decode(&bytes) {
            Ok(text) => {
                if str::from_utf8(&bytes).is_err() && self.files.encoding().is_none() {
                    self.report_garbling(&text, &place);
                }
                return Some(text);
            }
            Err(error) => error,
        };
        let place = Place { line: error.line(), ..place };
        self.fault(place, format!("{error}, or name its encoding with --encoding"));
        match error {
            DecodeError::Malformed { salvaged, .. } => Some(salvaged),
            _ => ovpack_text::decode(&bytes, None).ok(),
        }
    }

    fn decode(&self, bytes: &[u8]) -> Result<String, DecodeError> {
        if let Some(forced) = self.files.encoding() {
            return ovpack_text::decode(bytes, Some(forced));
        }
        if let Some(declared) = declared_charset(bytes) {
            return ovpack_text::decode(bytes, Some(&declared));
        }
        // One file, often the readme, may differ from the rest.
        ovpack_text::decode(bytes, self.usual_encoding.as_deref())
            .or_else(|_| ovpack_text::decode(bytes, None))
    }

    /// Any bytes are valid Windows-1252, so a wrong guess shows only in what comes out.
    fn report_garbling(&mut self, text: &str, file: &Place) {
        /// Western words seldom have so many accents in a row.
        const RUN: usize = 3;
        let is_garbled = |line: &str| {
            line.split(|symbol| !is_suspect(symbol)).any(|run| run.chars().count() >= RUN)
        };
        if let Some((number, line)) = lines(text).find(|(_, line)| is_garbled(line)) {
            let message = format!("if {} looks garbled, try --encoding", quoted(line));
            self.notice(file.at(number), message);
        }
    }
}

/// The name in UTAU's `#Charset:NAME`, which stands within the first ten lines.
fn declared_charset(bytes: &[u8]) -> Option<String> {
    const KEY: &[u8] = b"#charset:";
    let lines = bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    lines.take(10).find_map(|line| {
        let (key, name) = line.trim_ascii().split_at_checked(KEY.len())?;
        key.eq_ignore_ascii_case(KEY).then(|| String::from_utf8_lossy(name).into_owned())
    })
}

/// The lines that are not blank, trimmed, with their numbers.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    // Files joined with `cat` keep their byte-order marks.
    let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// A field without the quotes that a spreadsheet puts round it.
pub(crate) fn unquoted(field: &str) -> &str {
    let field = field.trim();
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field)
}
