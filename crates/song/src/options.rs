//! What to sing, and how.

use ovpack_effects::{Chain, Effect};
use ovpack_runtime::{Control, EngineKind, Pack, Settings};
use ovpack_score::Setting;
use ovpack_text::kana;

use crate::warning::Warning;

/// What [`Options::flat`] sets to zero.
const EXPRESSION: [Control; 5] = [
    Control::VibratoDepth,
    Control::Drift,
    Control::Jitter,
    Control::Overshoot,
    Control::Preparation,
];
const USUAL_RATE: u32 = 44_100;

/// The options of `ovpack sing`, with the same defaults.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The lyrics, part, encoding and pronunciations. Whether a word such as "made" is read as
    /// romaji follows the voice's language, unless `english` is set.
    pub reading: ovpack_score::Options,
    /// Reads all Latin words as English, for a Japanese voice too.
    pub english: bool,
    /// How the sound is made.
    pub engine: EngineKind,
    /// Semitones to add to every note.
    pub transpose: f32,
    /// In hertz. By default, the pack's or 44,100, whichever is higher.
    pub sample_rate: Option<u32>,
    /// Seeds all that is random: the same seed gives the same samples.
    pub seed: u64,
    /// No vibrato, drift, jitter, overshoot or preparation, and none of a UST's or USTX's tuning.
    pub flat: bool,
    /// Sings the bare notes: no tuning of a UST or USTX, no expression marks of MusicXML, and no
    /// volume of MIDI.
    pub untuned: bool,
    /// Sings every part, in stereo. A score of one part is sung by three in unison.
    pub choir: bool,
    /// Controls to set, overriding the score. Of two values for one, the later wins.
    pub controls: Vec<(Control, f32)>,
    /// One of the voice's colours for every note, overriding the score.
    pub colour: Option<String>,
    /// What follows each singer, in order. For a keyboard, see [`Options::chain_for`].
    pub effects: Vec<Effect>,
    /// Has a keyboard delay everything by its [`latency`](crate::Keyboard::latency), and use that
    /// time for the consonants, so that each vowel lands just so long after its key.
    pub look_ahead: bool,
}

impl Options {
    /// The effects for the singer of a [`Keyboard`](crate::Keyboard). A song has its own.
    pub fn chain_for(&self, pack: &Pack) -> Chain {
        Chain::new(&self.effects, self.rate_for(pack), self.seed)
    }

    pub(crate) fn rate_for(&self, pack: &Pack) -> u32 {
        self.sample_rate.unwrap_or(pack.sample_rate().max(USUAL_RATE))
    }

    pub(crate) fn settings_for(&self, pack: &Pack) -> Settings {
        Settings::new(self.rate_for(pack)).with_engine(self.engine).with_seed(self.seed)
    }

    pub(crate) fn reading_for(&self, pack: &Pack) -> ovpack_score::Options {
        let mut reading = self.reading.clone();
        let phonemes = pack.view().takes.iter().flat_map(|take| take.unit);
        reading.lexicon.prefer_romaji(!self.english && kana::is_japanese(phonemes));
        reading.ignore_tuning |= self.untuned || self.flat;
        reading.ignore_expression |= self.untuned;
        reading
    }

    /// The controls that the score may not change, the one that wins last.
    pub(crate) fn fixed_controls(&self) -> impl Iterator<Item = (Control, f32)> {
        let flat = EXPRESSION.into_iter().filter(|_| self.flat).map(|control| (control, 0.0));
        flat.chain(self.controls.iter().copied())
    }

    pub(crate) fn fixes(&self, control: Control) -> bool {
        self.fixed_controls().any(|fixed| fixed.0 == control)
    }

    /// The control and value for a setting, unless the options override it. A volume among the
    /// options scales the score's, which would otherwise lose its dynamics.
    pub(crate) fn control_for(&self, setting: Setting) -> Option<(Control, f32)> {
        let (control, value) = match setting {
            Setting::FormantShift(ratio) => (Control::FormantShift, ratio),
            Setting::PhonemeSpeed(ratio) => (Control::PhonemeSpeed, ratio),
            Setting::PitchBend(semitones) => (Control::PitchBend, semitones),
            Setting::Volume(ratio) => {
                return Some((Control::Volume, ratio * self.value_of(Control::Volume)));
            }
            _ => return None,
        };
        (!self.fixes(control)).then_some((control, value))
    }

    /// The value with which a control starts.
    pub(crate) fn value_of(&self, control: Control) -> f32 {
        let fixed = self.fixed_controls().filter(|fixed| fixed.0 == control).last();
        fixed.map_or(control.default_value(), |fixed| fixed.1)
    }

    pub(crate) fn idle_controls(&self) -> impl Iterator<Item = Warning> {
        let idle = self.controls.iter().filter(|(control, _)| !control.affects(self.engine));
        idle.map(|&(control, _)| Warning::IdleControl(control, self.engine))
    }
}
