//! What is measured of a take in order to judge it.

use std::ops::Range;

use ovpack_analyzer::inspect::{MelSpectrum, SURROUNDING_FRAMES, TakeView, decibels, median};
use ovpack_format::{Phoneme, hertz_to_note};
use ovpack_voicebank::Voicebank;

use super::clipping::count_flat;
use super::noise::Noise;

/// Noise this far under the take is not heard.
const MASKED_DECIBELS: f32 = 55.0;
/// Spectra stop this far under the loudest, so that all silences look alike.
const RANGE_DECIBELS: f32 = 70.0;
/// The frames that it takes to tell a pitch, and to tell wavering from a scoop.
const FEWEST_PITCHED: usize = 3;
const FEWEST_HELD: usize = 8;

/// A phoneme as a take enters or leaves it: diphthongs and plosives differ between the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HalfPhone {
    pub phoneme: Phoneme,
    pub is_last: bool,
}

/// The frames, at least one, that a label gives to a half-phone.
pub(super) struct Segment {
    pub phone: HalfPhone,
    pub frames: Range<usize>,
}

impl Segment {
    /// The frames that are clear of the label's other phoneme.
    pub(super) fn core(&self) -> Range<usize> {
        let blended = (self.frames.len() * 2 / 5).min(6);
        match self.phone.is_last {
            true => self.frames.start + blended..self.frames.end,
            false => self.frames.start..self.frames.end - blended,
        }
    }
}

pub(super) struct Measures {
    /// An index into the voicebank's takes.
    pub take: usize,
    pub seconds: f32,
    pub segments: Vec<Segment>,
    /// Hertz, or 0 where unvoiced.
    f0: Vec<f32>,
    rms: Vec<f32>,
    pub noise: Noise,
    /// From [`SURROUNDING_FRAMES`] before the other tracks to as many after, in decibels from the
    /// loudest band of any.
    pub spectra: Vec<MelSpectrum>,
    pub flat_samples: usize,
}

impl Measures {
    /// `None` if the recording has become unreadable since it was analysed.
    pub(super) fn new(view: &TakeView, voicebank: &Voicebank) -> Option<Self> {
        let (take, features) = (&voicebank.takes[view.label()], view.features().ok()?);
        let segment = |(place, (&phoneme, frames))| Segment {
            phone: HalfPhone { phoneme, is_last: place == take.phonemes.len() },
            frames,
        };
        let segments: Vec<_> =
            (1..).zip(take.phonemes.iter().zip(features.segments)).map(segment).collect();
        let (surroundings, note) = (features.surroundings, view.subbank_note());
        let noise = Noise::measure(&surroundings, span(&segments), &take.phonemes, note);
        let mut spectra = surroundings.spectra;
        let loudest = loudest_band(&spectra);
        spectra.iter_mut().flatten().for_each(|it| *it = (*it - loudest).max(-RANGE_DECIBELS));
        Some(Self {
            take: view.label(),
            seconds: (take.end - take.start) as f32,
            segments,
            f0: features.f0,
            rms: features.rms,
            noise,
            spectra,
            flat_samples: count_flat(&features.samples).max(features.clipped_samples),
        })
    }

    /// The frames of the whole label.
    pub(super) fn frames(&self) -> Range<usize> {
        span(&self.segments)
    }

    /// The level of the loudest of these frames, in decibels from full scale.
    pub(super) fn loudest(&self, frames: Range<usize>) -> f32 {
        decibels(self.rms[frames].iter().copied().fold(0.0, f32::max))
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
        &self.spectra[SURROUNDING_FRAMES..][frames]
    }

    pub(super) fn has_vowel(&self) -> bool {
        self.vowels().next().is_some()
    }

    /// The median pitch of the take's vowels, as a MIDI note.
    pub(super) fn sung_note(&self) -> Option<f32> {
        let notes: Vec<_> = self.vowels().flat_map(|vowel| self.notes(vowel.core())).collect();
        (notes.len() >= FEWEST_PITCHED).then(|| median(notes))?
    }

    /// How far the pitch and the level swing in the vowel that it ends on, which is held in song.
    pub(super) fn wavering(&self) -> Option<[f32; 2]> {
        let core = self.vowels().next_back().filter(|vowel| vowel.phone.is_last)?.core();
        let notes: Vec<_> = self.notes(core.clone()).collect();
        let levels: Vec<_> = self.rms[core].iter().map(|&level| decibels(level)).collect();
        (levels.len() >= FEWEST_HELD).then(|| [swing(&notes), swing(&levels)])
    }

    fn vowels(&self) -> impl DoubleEndedIterator<Item = &Segment> {
        self.segments.iter().filter(|segment| segment.phone.phoneme.is_vowel())
    }

    /// The MIDI notes of those frames that are voiced.
    fn notes(&self, frames: Range<usize>) -> impl Iterator<Item = f32> {
        self.f0[frames].iter().filter(|&&hertz| hertz > 0.0).map(|&hertz| hertz_to_note(hertz))
    }
}

fn span(segments: &[Segment]) -> Range<usize> {
    segments[0].frames.start..segments[segments.len() - 1].frames.end
}

fn loudest_band(spectra: &[MelSpectrum]) -> f32 {
    spectra.iter().flatten().copied().fold(f32::MIN, f32::max)
}

/// The lesser of the largest rise and the largest fall: a scoop or a fade alone is no swing.
fn swing(values: &[f32]) -> f32 {
    let largest_rise = |sign: f32| {
        let follow = |(lowest, rise): (f32, f32), value: &f32| {
            (lowest.min(sign * value), rise.max(sign * value - lowest))
        };
        values.iter().fold((f32::MAX, 0.0), follow).1
    };
    largest_rise(1.0).min(largest_rise(-1.0))
}
