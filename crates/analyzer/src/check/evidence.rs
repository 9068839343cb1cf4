//! What is measured of a take in order to judge it.
//!
//! It covers the take as labelled, since a clip keeps only the part that is fit to sing.

use std::ops::Range;

use ovpack_format::{FRAME_RATE, Phoneme};
use ovpack_voicebank::Voicebank;

use super::surroundings::{Floors, REACH, Surroundings, loudest_band};
use crate::analysis::Analysis;
use crate::dsp::resample::narrowband;
use crate::dsp::statistics::decibels;
use crate::features::mel::{MelFilterbank, MelSpectrum};
use crate::features::rms::RmsMeter;
use crate::features::tracks::Tracks;
use crate::input::excerpt::{Excerpt, LONGEST_LEAD};
use crate::input::pitch_range::PitchRange;

/// Beyond an octave, which a build would take for a slip of the pitch tracker.
const PITCH_REACH_SEMITONES: f32 = 15.0;
/// Each phoneme of a label is taken to last at least this long.
const SHORTEST_SEGMENT: f32 = 0.025;
/// Noise this far under the take is not heard.
const MASKED_DECIBELS: f32 = 55.0;

/// A phoneme as a take enters or leaves it: diphthongs and plosives differ between the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sound {
    pub phoneme: Phoneme,
    pub is_last: bool,
}

/// The frames, at least one, that a label gives to a sound.
pub(super) struct Segment {
    pub sound: Sound,
    pub frames: Range<usize>,
}

impl Segment {
    /// The frames that are clear of the label's other phoneme.
    pub(super) fn core(&self) -> Range<usize> {
        let blended = (self.frames.len() * 2 / 5).min(6);
        match self.sound.is_last {
            true => self.frames.start + blended..self.frames.end,
            false => self.frames.start..self.frames.end - blended,
        }
    }
}

pub(super) struct Evidence {
    /// An index into the voicebank's takes.
    pub take: usize,
    pub seconds: f32,
    pub segments: Vec<Segment>,
    pub tracks: Tracks,
    /// Within the label, and around it too.
    pub floors: [Floors; 2],
    /// False where a floor of hiss may be the voice itself.
    pub shows_hiss: [bool; 2],
    /// From [`REACH`] frames before the tracks to as many after, in decibels from the loudest.
    pub spectra: Vec<MelSpectrum>,
    pub flat_samples: usize,
}

impl Evidence {
    /// `None` if the recording has become unreadable since it was analysed.
    pub(super) fn gather(
        analysis: &Analysis,
        voicebank: &Voicebank,
        note: f32,
        sample_rate: u32,
        filters: &MelFilterbank,
    ) -> Option<Self> {
        let take = &voicebank.takes[analysis.label];
        let [lowest, highest] = [-1.0, 1.0].map(|side| note + side * PITCH_REACH_SEMITONES);
        let excerpt = Excerpt::read(voicebank, take, PitchRange { lowest, highest }).ok()?;
        let labelled = excerpt.index(excerpt.label.start)..excerpt.index(excerpt.label.end);
        let flat_samples = count_flat(&excerpt.samples[labelled]);

        let excerpt = excerpt.resampled(sample_rate);
        let narrow = narrowband(&excerpt.samples, sample_rate);
        let tracks = Tracks::measure(&excerpt, &narrow, &RmsMeter::new(&excerpt.samples), filters);
        let segments = segments(analysis, &excerpt, &tracks);
        let surroundings = Surroundings::read(voicebank, take, &excerpt)?;
        let (floors, is_gated) = surroundings.floors(span(&segments), note);
        Some(Self {
            take: analysis.label,
            seconds: (take.end - take.start) as f32,
            floors,
            shows_hiss: surroundings.shows_hiss(&take.phonemes, is_gated),
            spectra: surroundings.spectra(filters),
            flat_samples: flat_samples.max(analysis.clip.summary.clipped_samples as usize),
            segments,
            tracks,
        })
    }

    /// The frames of the whole label.
    pub(super) fn frames(&self) -> Range<usize> {
        span(&self.segments)
    }

    /// The level of the loudest of these frames, in decibels from full scale.
    pub(super) fn loudest(&self, frames: Range<usize>) -> f32 {
        decibels(self.tracks.levels[frames].iter().copied().fold(0.0, f32::max))
    }

    /// The level of the loudest moment in or around the label.
    pub(super) fn loudest_around(&self) -> f32 {
        self.loudest(self.frames()) - loudest_band(self.spectra(self.frames()))
    }

    /// The decibels by which a floor of noise is over the least that can be heard in this take.
    pub(super) fn audibility(&self, floor: f32) -> f32 {
        floor - self.loudest(self.frames()) + MASKED_DECIBELS
    }

    pub(super) fn spectra(&self, frames: Range<usize>) -> &[MelSpectrum] {
        &self.spectra[REACH..][frames]
    }

    pub(super) fn has_vowel(&self) -> bool {
        self.vowels().next().is_some()
    }

    pub(super) fn vowels(&self) -> impl DoubleEndedIterator<Item = &Segment> {
        self.segments.iter().filter(|segment| segment.sound.phoneme.is_vowel())
    }
}

fn span(segments: &[Segment]) -> Range<usize> {
    segments[0].frames.start..segments[segments.len() - 1].frames.end
}

/// Divides a label where it says to, or else where the analysis found its boundaries.
fn segments(analysis: &Analysis, excerpt: &Excerpt, tracks: &Tracks) -> Vec<Segment> {
    let label = &excerpt.label;
    let (offset, count) = ((analysis.origin - excerpt.origin) as f32, label.phonemes.len());
    let room = SHORTEST_SEGMENT.min(0.5 * (label.end - label.start));
    let found = analysis.clip.takes.iter().take(count - 1).map(|take| take.boundary + offset);
    let mut edges: Vec<_> = found.collect();
    if let (Some(last), Some(labelled)) = (edges.last_mut(), label.boundary) {
        *last = labelled;
    }
    edges.iter_mut().for_each(|edge| *edge = edge.max(label.start + room).min(label.end - room));
    let start = edges.first().map_or(label.start, |first| label.start.max(first - LONGEST_LEAD));
    let edges = [&[start], &edges[..], &[label.end]].concat();
    let segment = |(index, &phoneme): (usize, &Phoneme)| Segment {
        sound: Sound { phoneme, is_last: index + 1 == count },
        frames: tracks.frames(edges[index], edges[index + 1] - 1.0 / FRAME_RATE),
    };
    label.phonemes.iter().enumerate().map(segment).collect()
}

/// Clipping piles samples up at the highest and the lowest value, even if the take was turned down
/// afterwards. A sound wave has fewer there than just short of it.
fn count_flat(samples: &[f32]) -> usize {
    /// Allows for the dither of 16-bit audio.
    const STEP: f32 = 1.5 / 32_768.0;
    const NEAR_STEPS: f32 = 6.0;
    // Audio of fewer bits has wider steps, on which peaks pile up without any clipping.
    let changes = samples.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let step = changes.filter(|&change| change > 0.0).fold(1.0, f32::min).max(STEP);
    let count = |sign: f32| {
        let top = samples.iter().map(|sample| sign * sample).fold(0.0, f32::max);
        let within = |gap: f32| samples.iter().filter(|&it| top - sign * it <= gap).count();
        let (flat, near) = (within(STEP), within(NEAR_STEPS * step));
        if top < 20.0 * NEAR_STEPS * STEP { 0 } else { flat.saturating_sub(near - flat + 1) }
    };
    count(1.0) + count(-1.0)
}
