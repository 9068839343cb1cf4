//! Reads and writes the record of automatic labels.

use std::io::Write;
use std::path::Path;

use ovpack_voicebank::Problem;
use ovpack_voicebank::record::Record;

use crate::text;

pub(super) fn read(voice: &Path, problems: &mut Vec<Problem>) -> Result<Record, Problem> {
    let path = voice.join(Record::FILE);
    let Some(bytes) = text::read_bytes(&path)? else { return Ok(Record::default()) };
    let record = Record::parse(&text::decode(&path, &bytes, None, None).unwrap_or_default());
    Ok(record.map_err(|cause| problems.push(text::notice(&path, cause))).unwrap_or_default())
}

/// Written after the labels: if it is lost, they only become the user's.
pub(super) fn write(voice: &Path, record: &Record) -> Result<(), Problem> {
    let path = voice.join(Record::FILE);
    ovpack_replace::replace(&path, |out| out.write_all(record.to_json().as_bytes()))
        .map_err(|error| text::fault(&path, format!("cannot write: {error}")))
}
