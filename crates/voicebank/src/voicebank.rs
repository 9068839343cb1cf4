//! A voicebank, whatever its layout.

use std::collections::HashMap;
use std::path::PathBuf;

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_text::message::quoted;

use crate::audio::{Audio, AudioFile};
use crate::types::record::{Automatic, Label};
use crate::types::{Place, Problem, Recording, Settings, Subbank, Take};

/// A singer's labelled recordings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Voicebank {
    /// The singer's name, or else the folder's.
    pub name: String,
    /// Who made it; may be empty.
    pub credit: String,
    /// Its terms of use; may be empty.
    pub terms: String,
    /// What the designer asks of the analysis.
    pub settings: Settings,
    /// At least one, and each has takes.
    pub subbanks: Vec<Subbank>,
    /// The audio files that the labels name.
    pub recordings: Vec<Recording>,
    /// At least one, in an order that depends only on what the files hold.
    pub takes: Vec<Take>,
    /// All that was left out or looks wrong, by file and line.
    pub problems: Vec<Problem>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) label_files: Vec<(Place, PathBuf)>,
    pub(crate) audio_files: Vec<AudioFile>,
    pub(crate) setting_places: Vec<(String, Place)>,
    /// By recording and label.
    pub(crate) automatic: HashMap<(usize, Label), Automatic>,
    /// That of the first alias; `None` for Audacity labels.
    pub(crate) style: Option<Style>,
}

impl Voicebank {
    /// Decodes a take with a margin on each side, cut at the ends of the recording.
    /// Many threads may call it at once.
    pub fn read(&self, take: &Take, margin_seconds: f64) -> Result<Audio, Problem> {
        let fault = |cause: String| {
            Problem::fault(take.place.clone(), format!("{}: {cause}", quoted(&take.label)))
        };
        let (file, recording) = (self.audio_files.get(take.recording))
            .zip(self.recordings.get(take.recording))
            .ok_or_else(|| fault(format!("there is no recording {}", take.recording)))?;
        let margin = margin_seconds.max(0.0);
        file.read(take.start - margin, take.end + margin)
            .map_err(|error| fault(format!("cannot read {}: {error}", quoted(&recording.name))))
    }

    /// `None` for a label that a person placed or moved.
    pub fn automatic(&self, take: &Take) -> Option<Automatic> {
        self.automatic.get(&(take.recording, take.into())).copied()
    }

    /// The alias that a take of these phonemes would have; `None` if the voicebank has no aliases,
    /// or they cannot spell it.
    pub fn alias(&self, phonemes: &[Phoneme]) -> Option<String> {
        self.style?.spell(phonemes)
    }

    /// Every file on disk that the voicebank is read from: settings, terms, character files,
    /// maps, labels and recordings, or else the zip. The paths continue the one that was opened,
    /// and their links are not followed.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Each `labels.txt` and `oto.ini` that was read, as messages name it and as it lies on disk.
    /// A zip has none.
    #[doc(hidden)]
    pub fn label_files(&self) -> &[(Place, PathBuf)] {
        &self.label_files
    }

    /// The line of `voice.toml` that holds a key such as `analysis.phase`, for a message
    /// about its value.
    pub fn setting_place(&self, key: &str) -> Option<&Place> {
        self.setting_places.iter().find(|(known, _)| known == key).map(|(_, place)| place)
    }
}
