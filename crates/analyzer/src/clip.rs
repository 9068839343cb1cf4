//! The analysis of one labelled take: all that can be known of it without the rest of the voice.

use bytemuck::{Pod, Zeroable};
use ovpack_format::mdct::HOP;
use ovpack_format::{FRAME_RATE, Mark, Take};
use serde::{Deserialize, Serialize};

use crate::Phase;
use crate::dsp::resample::{NARROW_RATE, narrowband};
use crate::dsp::vector::ROUNDER;
use crate::features::landmarks;
use crate::features::mel::MelFilterbank;
use crate::features::rms::{RmsMeter, peak};
use crate::features::tracks::{Tracks, time_of};
use crate::input::excerpt::{CONTEXT_FRAMES, Excerpt};
use crate::options::{AnalysisSettings, Coding};
use crate::psola::coding::Blocks;
use crate::psola::dps::{LONG_SMOOTHING_SECONDS, Reference, SMOOTHING_SECONDS, align};
use crate::psola::marks;
use crate::psola::phase;
use crate::spectral::engine_frames::{self, EngineFrames};
use crate::spectral::signal::PitchedSignal;
use crate::storage::pod_array;

/// Within a step or two of full scale, where a recorder clips.
const CLIPPING_LEVEL: f32 = 0.999;
/// The window of an unvoiced mark's level reaches this far either side.
const UNVOICED_HALF_WINDOW_SECONDS: f32 = 0.005;

/// Times and positions count from the clip's first sample, on which its first frame is centred.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct AnalysedClip {
    pub summary: ClipSummary,
    /// One for each pair of its label. They lack subbank, clip and cost.
    #[serde(with = "pod_array")]
    pub takes: Vec<Take>,
    #[serde(with = "pod_array")]
    pub frames: Vec<ClipFrame>,
    #[serde(with = "pod_array")]
    pub marks: Vec<Mark>,
    #[serde(with = "pod_array")]
    pub samples: Vec<i16>,
    pub blocks: Blocks,
    pub engines: EngineFrames,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ClipSummary {
    /// Where the clip starts, in the excerpt's time.
    pub start: f32,
    /// Where the waveform starts, in the excerpt's samples.
    pub first_sample: u32,
    /// 0 if the waveform is left out.
    pub sample_count: u32,
    /// The recorded amplitude of a sample of 1.
    pub scale: f32,
    /// How many of the label's samples are at full scale.
    pub clipped_samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ClipFrame {
    /// Hertz, or 0 where unvoiced.
    pub pitch: f32,
    /// The RMS amplitude.
    pub level: f32,
    /// The largest magnitude between the frame before and the frame after.
    pub peak: f32,
}

impl AnalysedClip {
    pub(crate) fn analyse(
        excerpt: Excerpt,
        settings: &AnalysisSettings,
        filterbank: &MelFilterbank,
    ) -> Self {
        let clipped_samples = count_clipped(&excerpt);
        let grid = shared_grid(&excerpt, settings).unwrap_or(0);
        let mut excerpt = excerpt.resampled(settings.sample_rate);
        let narrow = narrowband(&excerpt.samples, excerpt.sample_rate);
        let rms = RmsMeter::new(&excerpt.samples);
        let tracks = Tracks::measure(&excerpt, &narrow, &rms, filterbank);
        let mut takes = landmarks::find(&excerpt, &tracks);

        // The clip keeps only what the takes use.
        let end = takes[takes.len() - 1].end + excerpt.margin();
        let first_frame = ((takes[0].start - excerpt.margin()) * FRAME_RATE + 0.01) as usize;
        let kept = first_frame..tracks.frames(0.0, end + 0.25 / FRAME_RATE).end;
        let (start, pitch) = (time_of(first_frame), &tracks.pitch[kept.clone()]);
        takes.iter_mut().for_each(|take| shift(take, start, time_of(kept.len())));

        let signal = PitchedSignal {
            samples: &excerpt.samples,
            sample_rate: excerpt.sample_rate,
            frames: kept.start + CONTEXT_FRAMES..kept.end + CONTEXT_FRAMES,
            pitch,
        };
        let mut clip = Self {
            summary: ClipSummary { start, clipped_samples, ..ClipSummary::default() },
            takes,
            engines: engine_frames::analyse(
                &signal,
                settings.frame_kinds,
                settings.coding != Coding::Lossless,
            ),
            ..Self::default()
        };
        if settings.has_waveform {
            let marks = place_marks(&excerpt, &narrow, &rms, pitch, start, settings.phase);
            phase::treat(&mut excerpt.samples, &marks, excerpt.sample_rate, settings.phase);
            let (first, end) = (excerpt.index(start), excerpt.index(end));
            clip.keep_marks(marks, first as f32, (end - first) as f32);
            (clip.summary.first_sample, clip.summary.sample_count) =
                (first as u32, (end - first) as u32);
            clip.store(&excerpt.samples, grid, settings);
        }
        let frame = |frame: usize| {
            let [from, to] =
                [-1.0, 1.0].map(|step| excerpt.index(time_of(frame) + step / FRAME_RATE));
            let peak = peak(&excerpt.samples[from..to]);
            ClipFrame { pitch: tracks.pitch[frame], level: tracks.levels[frame], peak }
        };
        Self { frames: kept.map(frame).collect(), ..clip }
    }

    /// Keeps the marks whose grains lie within the samples from `first` on, or else the nearest.
    fn keep_marks(&mut self, mut marks: Vec<Mark>, first: f32, length: f32) {
        marks.iter_mut().for_each(|mark| mark.position -= first);
        let fits =
            |mark: &Mark| mark.position >= mark.period && mark.position + mark.period <= length;
        if marks.iter().any(fits) {
            marks.retain(fits);
        }
        self.marks = marks;
    }

    /// Codes the waveform again if its audio has moved within the recording, and says whether.
    pub(crate) fn follow_grid(&mut self, excerpt: &Excerpt, settings: &AnalysisSettings) -> bool {
        let moved =
            shared_grid(excerpt, settings).filter(|&grid| self.lead(grid) != self.blocks.lead);
        moved.map(|grid| self.store(&excerpt.samples, grid, settings)).is_some()
    }

    fn lead(&self, grid: i64) -> u32 {
        (grid + i64::from(self.summary.first_sample)).rem_euclid(HOP as i64) as u32
    }

    /// `grid` is the place of the first of the excerpt's `samples` on the grid of blocks.
    fn store(&mut self, samples: &[f32], grid: i64, settings: &AnalysisSettings) {
        let [first, count, lead] =
            [self.summary.first_sample, self.summary.sample_count, self.lead(grid)]
                .map(|it| it as usize);
        if let Some(quality) = settings.coding.quality() {
            self.blocks =
                Blocks::encode(samples, [first, count, lead], settings.sample_rate, quality);
            self.summary.scale = 1.0;
        } else {
            let samples = &samples[first..first + count];
            self.summary.scale = peak(samples).max(1e-9) / f32::from(i16::MAX);
            let gain = 1.0 / self.summary.scale;
            self.samples =
                samples.iter().map(|sample| (sample * gain + ROUNDER).to_bits() as i16).collect();
        }
    }
}

/// Where the excerpt starts in its recording, if its blocks can be shared with the clips that
/// overlap it. They are then laid from the start of the recording, whose samples they all code.
pub(crate) fn shared_grid(excerpt: &Excerpt, settings: &AnalysisSettings) -> Option<i64> {
    let is_coded = settings.has_waveform && settings.coding != Coding::Lossless;
    let is_as_recorded = excerpt.sample_rate == settings.sample_rate
        && matches!(settings.phase, Phase::Dps | Phase::None);
    let holds_outer_blocks = excerpt.position(0.0) >= (2 * HOP) as f32;
    (is_coded && is_as_recorded && holds_outer_blocks).then_some(excerpt.first_sample)
}

/// Marks, in the excerpt's samples, over the frames of `pitch` from time `start`.
fn place_marks(
    excerpt: &Excerpt,
    narrow: &[f32],
    rms: &RmsMeter,
    pitch: &[f32],
    start: f32,
    phase: Phase,
) -> Vec<Mark> {
    let sample_rate = excerpt.sample_rate as f32;
    let mut marks = marks::lay_out(pitch, excerpt.position(start), sample_rate);
    if phase != Phase::None {
        let scale = NARROW_RATE as f32 / sample_rate;
        let smoothing = match excerpt.label.phonemes[..] {
            [] => LONG_SMOOTHING_SECONDS,
            _ => SMOOTHING_SECONDS,
        };
        align(&mut marks, Reference { samples: narrow, scale, sample_rate }, smoothing);
    }
    for mark in &mut marks {
        let unvoiced = UNVOICED_HALF_WINDOW_SECONDS * sample_rate;
        let half_window = if mark.period > 0.0 { mark.period } else { unvoiced };
        mark.level = rms.at(mark.position, half_window);
    }
    marks
}

/// Counts a take's times from `start`, and keeps them within `length`.
fn shift(take: &mut Take, start: f32, length: f32) {
    let Take { start: first, release, boundary, steady, end, .. } = take;
    for time in [first, release, boundary, steady, end] {
        *time = (*time - start).clamp(0.0, length);
    }
}

fn count_clipped(excerpt: &Excerpt) -> u32 {
    let [start, end] = [excerpt.label.start, excerpt.label.end].map(|time| excerpt.index(time));
    let is_clipped = |sample: &f32| u32::from(sample.abs() >= CLIPPING_LEVEL);
    excerpt.samples[start..end].iter().map(is_clipped).sum()
}
