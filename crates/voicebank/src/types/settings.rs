//! What the user and the designer ask for.

/// How to read a voicebank.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding of text and file names that are not Unicode, in place of detection.
    pub encoding: Option<String>,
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
