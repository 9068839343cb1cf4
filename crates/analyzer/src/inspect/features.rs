//! What is measured of a take as it is labelled, since a clip keeps only the part that is sung.

use std::ops::Range;

use ovpack_format::FRAME_RATE;
use ovpack_voicebank::{Problem, Take};

use super::view::TakeView;
use crate::analysis::Analysis;
use crate::dsp::resample::{narrowband, resample};
use crate::features::mel::{MelFilterbank, MelSpectrum};
use crate::features::rms::RmsMeter;
use crate::features::tracks::{Tracks, time_of};
use crate::input::excerpt::{Excerpt, LONGEST_LEAD};
use crate::input::pitch_range::PitchRange;

/// The frames of [`Surroundings`] on either side of a label's own.
pub const SURROUNDING_FRAMES: usize = 20;
/// The audio beyond the outermost frames, for their windows.
const WINDOW_MARGIN_SECONDS: f64 = 0.046;
/// Beyond an octave, which a build would take for a slip of the pitch tracker.
const PITCH_RANGE_SEMITONES: f32 = 15.0;
/// Each phoneme of a label is taken to last at least this long.
const SHORTEST_SEGMENT: f32 = 0.025;

/// The features of one label.
#[non_exhaustive]
pub struct Features {
    /// For each phoneme, its frames: at least one.
    pub segments: Vec<Range<usize>>,
    /// For each frame, hertz, or 0 where unvoiced.
    pub f0: Vec<f32>,
    /// For each frame, the RMS amplitude.
    pub rms: Vec<f32>,
    /// The label's samples, as recorded.
    pub samples: Vec<f32>,
    /// How many of them are at full scale.
    pub clipped_samples: usize,
    /// The same frames, and more.
    pub surroundings: Surroundings,
}

/// A label's frames, with [`SURROUNDING_FRAMES`] before and after.
#[non_exhaustive]
pub struct Surroundings {
    /// The recording, as far as it goes.
    pub samples: Vec<f32>,
    /// The pack's, in hertz.
    pub sample_rate: u32,
    /// For each frame, the sample on which it is centred.
    pub centres: Vec<usize>,
    /// For each frame, its mel spectrum.
    pub spectra: Vec<MelSpectrum>,
}

impl TakeView<'_> {
    /// Reads its label again, and measures all of it.
    pub fn features(&self) -> Result<Features, Problem> {
        let (take, analysis) = (&self.voicebank.takes[self.label()], self.analysis());
        let [lowest, highest] =
            [-1.0, 1.0].map(|side| self.subbank_note() + side * PITCH_RANGE_SEMITONES);
        let excerpt = Excerpt::read(self.voicebank, take, PitchRange { lowest, highest })?;
        let labelled = excerpt.index(excerpt.label.start)..excerpt.index(excerpt.label.end);
        let samples = excerpt.samples[labelled].to_vec();

        let sample_rate = self.voice.settings.sample_rate;
        let (excerpt, filters) = (excerpt.resampled(sample_rate), MelFilterbank::new(sample_rate));
        let narrow = narrowband(&excerpt.samples, sample_rate);
        let tracks = Tracks::measure(&excerpt, &narrow, &RmsMeter::new(&excerpt.samples), &filters);
        Ok(Features {
            segments: segments(analysis, &excerpt, &tracks),
            f0: tracks.pitch,
            rms: tracks.levels,
            samples,
            clipped_samples: analysis.clip.summary.clipped_samples as usize,
            surroundings: self.surroundings(take, &excerpt, &filters)?,
        })
    }

    fn surroundings(
        &self,
        take: &Take,
        excerpt: &Excerpt,
        filters: &MelFilterbank,
    ) -> Result<Surroundings, Problem> {
        let (count, sample_rate) =
            (excerpt.frame_count() + 2 * SURROUNDING_FRAMES, excerpt.sample_rate);
        let start = excerpt.origin - f64::from(time_of(SURROUNDING_FRAMES));
        let span = Take { start, end: start + f64::from(time_of(count)), ..take.clone() };
        let audio = self.voicebank.read(&span, WINDOW_MARGIN_SECONDS)?;
        let samples = resample(&audio.samples, audio.sample_rate, sample_rate);
        let first = (start - audio.start) as f32;
        let centre = |frame| ((first + time_of(frame)) * sample_rate as f32) as usize;
        let centres: Vec<_> = (0..count).map(centre).collect();
        let spectra = filters.measure(&samples, centres.iter().copied());
        Ok(Surroundings { samples, sample_rate, centres, spectra })
    }
}

/// Divides a label where it says to, or else where the analysis found its boundaries.
fn segments(analysis: &Analysis, excerpt: &Excerpt, tracks: &Tracks) -> Vec<Range<usize>> {
    let label = &excerpt.label;
    let (offset, count) = ((analysis.origin - excerpt.origin) as f32, label.phonemes.len());
    let room = SHORTEST_SEGMENT.min(0.5 * (label.end - label.start));
    let found = analysis.clip.takes.iter().take(count - 1).map(|take| take.boundary + offset);
    let mut edges: Vec<_> = found.collect();
    let anchored = label.anchor.checked_sub(1).and_then(|index| edges.get_mut(index));
    if let (Some(edge), Some(labelled)) = (anchored, label.boundary) {
        *edge = labelled;
    }
    edges.iter_mut().for_each(|edge| *edge = edge.max(label.start + room).min(label.end - room));
    let start = edges.first().map_or(label.start, |first| label.start.max(first - LONGEST_LEAD));
    let edges = [&[start], &edges[..], &[label.end]].concat();
    edges.windows(2).map(|edges| tracks.frames(edges[0], edges[1] - 1.0 / FRAME_RATE)).collect()
}
