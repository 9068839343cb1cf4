//! The audio of one take, at the pack's rate, with some context on either side.

use std::ops::Range;

use ovpack_format::{Class, FRAME_RATE, Phoneme, note_to_hertz};
use ovpack_voicebank::{Problem, Take, Voicebank};

use crate::dsp::resample::resample;
use crate::dsp::vector::{LANES, sum_lanes};
use crate::input::pitch_range::PitchRange;

/// The frames before time 0 and after the end, for the analyses' windows to reach into.
pub(crate) const CONTEXT_FRAMES: usize = 4;
/// Grains reach a period beyond the take, and a little more where the pitch sags.
const MARGIN_PERIODS: f32 = 1.3;

/// No more than this is ever sung on either side of a boundary, or of a held vowel.
pub(crate) const LONGEST_LEAD: f32 = 0.4;
pub(crate) const LONGEST_VOWEL_TRAIL: f32 = 0.6;
pub(crate) const LONGEST_CONSONANT_TRAIL: f32 = 0.2;
const LONGEST_HOLD: f64 = 4.0;
const SHORTEST_GLIDE: f64 = 0.14;

/// What a label says. Times are seconds from the excerpt's time 0, a margin before the take.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    /// None, for audio that has no labels.
    pub phonemes: Vec<Phoneme>,
    pub start: f32,
    pub end: f32,
    /// Where the phoneme at `anchor` starts, if the label says.
    pub boundary: Option<f32>,
    pub anchor: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub label: Label,
    pub pitch_range: PitchRange,
    /// Where time 0 is in the recording.
    pub origin: f64,
    /// Where `samples` start in the recording, in its samples.
    pub first_sample: i64,
    /// As recorded, from [`CONTEXT_FRAMES`] before time 0.
    pub samples: Vec<f32>,
    pub sample_rate: u32,
}

impl Excerpt {
    pub(crate) fn read(
        voicebank: &Voicebank,
        take: &Take,
        pitch_range: PitchRange,
    ) -> Result<Self, Problem> {
        let take = singable_part(take);
        let sample_rate = voicebank.recordings[take.recording].sample_rate;
        let rate = f64::from(sample_rate);
        let context = CONTEXT_FRAMES as f64 / f64::from(FRAME_RATE);
        let padding = context + f64::from(margin(pitch_range));
        let audio = voicebank.read(&take, padding)?;

        // Silence stands in for context that lies outside the recording.
        let [first, end] =
            [take.start - padding, take.end + padding].map(|time| (time * rate).round());
        let missing = ((audio.start * rate).round() - first) as usize;
        let mut samples = audio.samples;
        remove_offset(&mut samples);
        samples.splice(..0, std::iter::repeat_n(0.0, missing));
        samples.resize((end - first) as usize, 0.0);

        // In whole samples, so that the same audio gives the same times wherever it lies.
        let time = |seconds: f64| (((seconds * rate).round() - first) / rate - context) as f32;
        let label = Label {
            start: time(take.start),
            end: time(take.end),
            boundary: take.boundary.map(time).filter(|_| take.anchor().is_some()),
            anchor: take.anchor().unwrap_or(0),
            phonemes: take.phonemes,
        };
        let (origin, first_sample) = (first / rate + context, first as i64);
        Ok(Self { label, pitch_range, origin, first_sample, samples, sample_rate })
    }

    /// Some frames of a recording that has no labels. Silence stands in for what lies outside it.
    pub(crate) fn unlabelled(
        recording: &[f32],
        sample_rate: u32,
        frames: Range<i64>,
        pitch_range: PitchRange,
    ) -> Self {
        let rate = f64::from(sample_rate) / f64::from(FRAME_RATE);
        let context = CONTEXT_FRAMES as i64;
        let [first, end] = [frames.start - context, frames.end + context]
            .map(|frame| (frame as f64 * rate).round() as i64);
        let sample =
            |index: i64| usize::try_from(index).ok().and_then(|index| recording.get(index));
        let mut samples: Vec<_> =
            (first..end).map(|index| *sample(index).unwrap_or(&0.0)).collect();
        remove_offset(&mut samples);
        let (margin, seconds) =
            (margin(pitch_range), (frames.end - frames.start) as f32 / FRAME_RATE);
        let label = Label {
            phonemes: Vec::new(),
            start: margin,
            end: seconds - margin,
            boundary: None,
            anchor: 0,
        };
        let origin = frames.start as f64 / f64::from(FRAME_RATE);
        Self { label, pitch_range, origin, first_sample: first, samples, sample_rate }
    }

    pub(crate) fn resampled(self, sample_rate: u32) -> Self {
        if sample_rate == self.sample_rate {
            return self;
        }
        Self {
            samples: resample(&self.samples, self.sample_rate, sample_rate),
            sample_rate,
            ..self
        }
    }

    /// The seconds that a clip keeps on either side of its takes.
    pub(crate) fn margin(&self) -> f32 {
        margin(self.pitch_range)
    }

    /// The frames from time 0 to the end of the margin, and one beyond.
    pub(crate) fn frame_count(&self) -> usize {
        ((self.label.end + self.margin()) * FRAME_RATE) as usize + 2
    }

    /// The place in `samples` of a time.
    pub(crate) fn position(&self, time: f32) -> f32 {
        (time + CONTEXT_FRAMES as f32 / FRAME_RATE) * self.sample_rate as f32
    }

    /// The sample nearest to a time, or the end.
    pub(crate) fn index(&self, time: f32) -> usize {
        ((self.position(time) + 0.5) as usize).min(self.samples.len())
    }
}

fn margin(pitch_range: PitchRange) -> f32 {
    MARGIN_PERIODS / note_to_hertz(pitch_range.middle())
}

/// UTAU labels often run on far past what is sung from them, and start after a diphthong has
/// begun to glide.
fn singable_part(take: &Take) -> Take {
    let longest_end = match (&take.phonemes[..], take.boundary) {
        ([_], _) => take.start + LONGEST_HOLD,
        ([.., last], Some(boundary)) if last.is_vowel() => {
            boundary + f64::from(LONGEST_VOWEL_TRAIL)
        }
        ([_, rest @ ..], Some(boundary)) => {
            boundary + f64::from(LONGEST_CONSONANT_TRAIL) * rest.len() as f64
        }
        _ => take.end,
    };
    let start = match (take.phonemes[0].class(), take.boundary) {
        (Class::Diphthong, Some(boundary)) if take.anchor() == Some(1) => {
            take.start.min(boundary - SHORTEST_GLIDE).max(0.0)
        }
        _ => take.start,
    };
    Take { start, end: take.end.min(longest_end), ..take.clone() }
}

fn remove_offset(samples: &mut [f32]) {
    let (blocks, rest) = samples.as_chunks::<LANES>();
    let add =
        |sums: [f32; LANES], block: &[f32; LANES]| std::array::from_fn(|i| sums[i] + block[i]);
    let sum = sum_lanes(blocks.iter().fold([0.0; LANES], add)) + rest.iter().sum::<f32>();
    let offset = sum / samples.len().max(1) as f32;
    samples.iter_mut().for_each(|sample| *sample -= offset);
}
