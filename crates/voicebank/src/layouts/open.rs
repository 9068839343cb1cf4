//! Chooses the layout of a voicebank, and reads it.

use std::path::Path;

use super::builder::Builder;
use super::{automatic, oddvoices, terms, utau, voice_toml};
use crate::files::{Files, names};
use crate::types::record::Record;
use crate::types::{Error, Options, Place, Settings};
use crate::voicebank::Voicebank;

impl Voicebank {
    /// Opens a folder or a zip. Of the audio it decodes only the headers.
    ///
    /// A bad line or recording goes to [`problems`](Self::problems). It is an error only if
    /// no take is left or a limit is passed.
    pub fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        let files = Files::open(path, options.encoding.as_deref())
            .map_err(|error| Error::new(Place::whole(path.display()), error))?;
        let mut builder = Builder::new(&files);
        let record = automatic::read(&mut builder);
        let outcome = read_labels(&mut builder, record.as_ref());
        if let Some(record) = &record {
            automatic::mark(&mut builder, record);
        }
        terms::read(&mut builder);
        voice_toml::read(&mut builder);
        builder.finish(outcome)
    }

    /// The name and settings of a voice that may have no takes yet.
    #[doc(hidden)]
    pub fn name_and_settings(path: &Path) -> Option<(String, Settings)> {
        let files = Files::open(path, None).ok()?;
        let mut builder = Builder::new(&files);
        voice_toml::read(&mut builder);
        Some((builder.voicebank.name, builder.voicebank.settings))
    }
}

fn read_labels(builder: &mut Builder, record: Option<&Record>) -> Result<(), Error> {
    let files = builder.files;
    let long_recording = record.and_then(|record| record.long_recording.as_deref());
    if files.otos().next().is_none() {
        return oddvoices::read(builder, long_recording);
    }
    utau::read(builder, record.is_some())?;
    match (files.find(names::LABELS), long_recording) {
        // A voice that ovpack labels may have a long recording, and retakes in files of their own.
        (Some(_), Some(_)) => oddvoices::read(builder, long_recording)?,
        (Some(labels), None) => {
            builder.notice(files.place(labels), "not read, since the voicebank has an oto.ini");
        }
        (None, _) => {}
    }
    Ok(())
}
