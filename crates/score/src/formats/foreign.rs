//! Scores of other programs, which are named so that the user can convert them.

use crate::error::{Error, Result};

const UTAFORMATIX: &str = "convert it to USTX with UtaFormatix";

/// What a file starts with, what else it holds, what it is, and what to do.
const KINDS: [(&str, &[&str], &str, &str); 11] = [
    ("{", &["\"formatVersion\"", "\"project\""], "an UtaFormatix file (.ufdata)", UTAFORMATIX),
    ("{", &["\"tracks\"", "\"mainGroup\""], "a Synthesizer V project (.svp)", UTAFORMATIX),
    (
        "{",
        &["\"tracks\"", "\"meter\"", "\"tempo\""],
        "a Synthesizer V project (.svp, .s5p)",
        UTAFORMATIX,
    ),
    ("<", &["<vsq3"], "a VOCALOID project (.vsqx)", UTAFORMATIX),
    ("<", &["<vsq4"], "a VOCALOID project (.vsqx)", UTAFORMATIX),
    ("<", &["<Scenario"], "a CeVIO project (.ccs)", UTAFORMATIX),
    ("<", &["<museScore"], "a MuseScore file (.mscx)", "export it as MusicXML"),
    ("PK", &["sequence.json"], "a VOCALOID project (.vpr)", UTAFORMATIX),
    ("PK", &[".mscx"], "a MuseScore file (.mscz)", "export it as MusicXML"),
    ("MThd", &["DM:0000:"], "a VOCALOID sequence (.vsq)", UTAFORMATIX),
    (
        "",
        &["X:", "\nK:"],
        "ABC notation",
        "convert it to MusicXML with abc2xml, or to MIDI with abc2midi",
    ),
];

/// For a file that could not be read: what it is, if that is known, in place of the `error`.
pub(super) fn explain<T>(bytes: &[u8], error: Error) -> Result<T> {
    let text = match bytes.starts_with(b"PK") || bytes.starts_with(b"MThd") {
        true => None,
        false => ovpack_text::decode(bytes, None).ok(),
    };
    let text = text.map_or_else(|| String::from_utf8_lossy(bytes), Into::into);
    let is_kind = |(start, parts, ..): &&(&str, &[&str], _, _)| {
        text.trim_start().starts_with(start) && parts.iter().all(|part| text.contains(part))
    };
    Err(KINDS.iter().find(is_kind).map_or(error, |(.., kind, advice)| {
        Error::new(format!("this is {kind}, which is not read; {advice}"))
    }))
}
