//! How long each segment of a reading is expected to last.

use ovpack_format::Class;

use super::reading::Segment;
use super::state::State;

/// The spread of the log of a length.
const CONSONANT_SPREAD: f32 = 0.45;
const VOWEL_SPREAD: f32 = 0.45;
const DEGREES_OF_FREEDOM: f32 = 15.0;
/// In frames.
const SILENT_CLOSURE: f32 = 4.0;
const OFFGLIDE: f32 = 3.0;
const APPROXIMANT: f32 = 8.0;

/// Student's t over the log of the length, or no preference at all.
#[derive(Clone, Copy, Debug)]
pub(super) enum Duration {
    Any,
    About { frames: f32, spread: f32 },
}

impl Duration {
    pub(super) fn frames(self) -> f64 {
        match self {
            Self::Any => 0.0,
            Self::About { frames, .. } => f64::from(frames),
        }
    }

    /// The probability of a length, but for a constant factor.
    pub(super) fn weight(self, length: usize) -> f64 {
        match self {
            Self::Any => 1.0,
            Self::About { .. } if length == 0 => 0.0,
            Self::About { frames, spread } => {
                let deviation = (length as f32 / frames).ln() / spread;
                let base = 1.0 + deviation * deviation / DEGREES_OF_FREEDOM;
                f64::from(base.powf(-(DEGREES_OF_FREEDOM + 1.0) / 2.0))
            }
        }
    }
}

/// One for each segment. A vowel is expected to last as long as those around it do.
pub(super) fn expected(segments: &[Segment]) -> Vec<Duration> {
    const NEIGHBOURS: usize = 16;
    let expect = |(index, segment): (usize, &Segment)| {
        let state = segment.state;
        let near =
            &segments[index.saturating_sub(NEIGHBOURS)..segments.len().min(index + NEIGHBOURS)];
        let vowels = near.iter().filter(|each| each.state.phoneme().is_vowel());
        let count = vowels.clone().filter(|each| !each.state.is_glide()).count().max(1);
        let vowel =
            (vowels.map(|each| each.end - each.start).sum::<f64>() as f32 / count as f32).max(5.0);
        let phoneme = state.phoneme();
        let follows_silence = index > 0 && segments[index - 1].state == State::SILENCE;
        let (frames, spread) = match phoneme.class() {
            Class::Silence => return Duration::Any,
            Class::Vowel => (vowel, VOWEL_SPREAD),
            Class::Diphthong if state.is_glide() => (0.35 * vowel, 1.4 * VOWEL_SPREAD),
            Class::Diphthong => (0.7 * vowel, 1.2 * VOWEL_SPREAD),
            _ if phoneme.is_tap() => (4.0, CONSONANT_SPREAD),
            _ if phoneme.name() == "?" => (10.0, 2.0 * CONSONANT_SPREAD),
            // Nothing shows where it starts.
            _ if state.is_closure() && follows_silence => (SILENT_CLOSURE, 0.5 * CONSONANT_SPREAD),
            _ if state.is_closure() => (6.0, 1.4 * CONSONANT_SPREAD),
            Class::Stop => (if phoneme.is_voiced() { 2.0 } else { 5.0 }, 1.4 * CONSONANT_SPREAD),
            Class::Approximant if segment.continues => (OFFGLIDE, 0.5 * CONSONANT_SPREAD),
            Class::Fricative => (11.0, CONSONANT_SPREAD),
            _ => (APPROXIMANT, CONSONANT_SPREAD),
        };
        Duration::About { frames, spread }
    };
    segments.iter().enumerate().map(expect).collect()
}
