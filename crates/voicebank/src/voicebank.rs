//! A voicebank, whatever its layout.

use std::path::Path;

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;

use crate::audio::{Audio, AudioFile};
use crate::draft::Draft;
use crate::files::Files;
use crate::problem::{Error, Place, Problem};
use crate::{oddvoices, readme, utau, voice_toml};

/// How to read a voicebank.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding of text and file names that are not Unicode, in place of detection.
    pub encoding: Option<String>,
}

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
    pub(crate) audio_files: Vec<AudioFile>,
    pub(crate) setting_places: Vec<(String, Place)>,
}

/// The settings of `voice.toml`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// The MIDI note that was sung, also given by `database.json`.
    pub pitch: Option<f32>,
    /// The lowest and highest MIDI notes that were sung.
    pub range: Option<[f32; 2]>,
    /// The name of the phase treatment, unchecked.
    pub phase: Option<String>,
    /// The names of the engines to analyse for, unchecked.
    pub engines: Option<Vec<String>>,
    /// Whether to write a compact pack.
    pub compact: Option<bool>,
    /// The pack's sample rate in hertz.
    pub sample_rate: Option<u32>,
}

/// The takes of one pitch and colour.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subbank {
    /// Its prefix and suffix, or its folder.
    pub name: String,
    /// Empty for the ordinary voice.
    pub colour: String,
    /// The MIDI notes that it serves, rising; empty if the voicebank does not say.
    pub notes: Vec<u8>,
}

/// One audio file.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// Its path within the voicebank.
    pub name: String,
    /// In hertz.
    pub sample_rate: u32,
    /// Its length.
    pub seconds: f64,
}

/// One labelled stretch of a recording. Times are seconds in the recording, within
/// `start..=end`.
#[derive(Clone, Debug, PartialEq)]
pub struct Take {
    /// A held vowel, a pair, or the three phonemes of a VCV alias such as `a か`.
    pub phonemes: Vec<Phoneme>,
    /// The label or alias as written.
    pub label: String,
    /// An index into [`Voicebank::recordings`].
    pub recording: usize,
    /// An index into [`Voicebank::subbanks`].
    pub subbank: usize,
    /// Where it starts.
    pub start: f64,
    /// Where it ends.
    pub end: f64,
    /// UTAU's preutterance: where the last phoneme starts.
    pub boundary: Option<f64>,
    /// Where UTAU's crossfade from the unit before ends.
    pub overlap: Option<f64>,
    /// The end of the part that UTAU never stretches.
    pub fixed_end: Option<f64>,
    /// The line that labels it.
    pub place: Place,
}

impl Voicebank {
    /// Opens a folder or a zip. Of the audio it decodes only the headers.
    ///
    /// A bad line or recording goes to [`problems`](Self::problems). It is an error only if
    /// no take is left or a limit is passed.
    pub fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        let files = Files::open(path, options.encoding.as_deref())?;
        let mut draft = Draft::new(&files);
        let outcome = if files.named(utau::OTO).next().is_some() {
            utau::read(&mut draft)
        } else {
            oddvoices::read(&mut draft)
        };
        readme::read(&mut draft);
        voice_toml::read(&mut draft);
        draft.finish(outcome)
    }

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

    /// The line of `voice.toml` that holds a key such as `analysis.phase`, for a message
    /// about its value.
    pub fn setting_place(&self, key: &str) -> Option<&Place> {
        self.setting_places.iter().find(|(known, _)| known == key).map(|(_, place)| place)
    }
}
