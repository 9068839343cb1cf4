//! The three JSON forms of OddVoices.

mod document;
mod events;
mod lists;
mod notes;

use self::document::Document;
use crate::draft::Draft;
use crate::error::Result;
use crate::options::Options;

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    let document = Document::parse(text)?;
    super::parts::require_only(options)?;
    if document.get("events").is_some() {
        events::read(&document)
    } else if document.get("notes").is_some_and(|notes| notes[0].is_object()) {
        notes::read(&document)
    } else {
        lists::read(&document, options)
    }
}
