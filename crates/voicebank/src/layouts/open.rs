//! Chooses the layout of a voicebank, and reads it.

use std::path::Path;

use super::builder::Builder;
use super::{oddvoices, terms, utau, voice_toml};
use crate::files::{Files, names};
use crate::types::{Error, Options, Place};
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
        let outcome = if files.named(names::OTO).next().is_some() {
            utau::read(&mut builder)
        } else {
            oddvoices::read(&mut builder)
        };
        terms::read(&mut builder);
        voice_toml::read(&mut builder);
        builder.finish(outcome)
    }
}
