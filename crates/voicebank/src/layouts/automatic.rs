//! Tells the labels that ovpack placed from the user's own.

use super::builder::Builder;
use crate::types::record::Record;

/// The voicebank's record of automatic labels, if it has one that can be read.
pub(super) fn read(builder: &mut Builder) -> Option<Record> {
    let (text, file) = builder.optional_text(Record::FILE)?;
    Record::parse(&text).map_err(|cause| builder.notice(file, cause)).ok()
}

pub(super) fn mark(builder: &mut Builder, record: &Record) {
    let voicebank = &mut builder.voicebank;
    for (index, recording) in voicebank.recordings.iter().enumerate() {
        let Some(labelled) = record.recordings.get(&recording.name) else { continue };
        for (label, automatic) in labelled.readings.iter().flat_map(|it| it.automatic()) {
            voicebank.automatic.insert((index, label.clone()), automatic);
        }
    }
}
