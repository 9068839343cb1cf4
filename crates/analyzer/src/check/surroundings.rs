//! The recording around a label, which shows its noise and where else the label might lie.

use std::ops::Range;

use ovpack_format::Phoneme;
use ovpack_voicebank::{Take, Voicebank};

use crate::dsp::fft::{Complex32, hann, with_fft};
use crate::dsp::resample::resample;
use crate::dsp::vector::fast_ln;
use crate::features::mel::{MelFilterbank, MelSpectrum};
use crate::features::tracks::time_of;
use crate::input::excerpt::Excerpt;
use ovpack_format::note_to_hertz;

/// The frames on either side of an excerpt.
pub(super) const REACH: usize = 20;
/// Spectra stop this far under the loudest, so that all silences look alike.
const RANGE_DECIBELS: f32 = 70.0;
/// Long enough to part hum from the voice's fundamental.
const NOISE_WINDOW_SECONDS: f32 = 0.046;
/// Over the second harmonic of the mains.
const HIGHEST_HUM: f32 = 130.0;
/// At a lower sample rate, even the top of the spectrum is filled by fricatives and bursts.
const LOWEST_CLEAR_RATE: f32 = 40_000.0;
/// Under any recorded sound: a gate's or an editor's silence, which says nothing of noise.
const EMPTY_DECIBELS: f32 = -125.0;

/// Noise shows first where the voice is weakest: under it as hum, and far over it as hiss.
pub(super) const HISS: usize = 1;
/// The least that hum and hiss fall to, in decibels from full scale.
pub(super) type Floors = [f32; 2];

pub(super) struct Surroundings {
    samples: Vec<f32>,
    sample_rate: f32,
    /// The time in `samples` of the first frame; negative at the start of a recording.
    start: f32,
    frame_count: usize,
}

impl Surroundings {
    pub(super) fn read(voicebank: &Voicebank, take: &Take, excerpt: &Excerpt) -> Option<Self> {
        let frame_count = excerpt.frame_count() + 2 * REACH;
        let start = excerpt.origin - f64::from(time_of(REACH));
        let span = Take { start, end: start + f64::from(time_of(frame_count)), ..take.clone() };
        let audio = voicebank.read(&span, NOISE_WINDOW_SECONDS.into()).ok()?;
        Some(Self {
            samples: resample(&audio.samples, audio.sample_rate, excerpt.sample_rate),
            sample_rate: excerpt.sample_rate as f32,
            start: (start - audio.start) as f32,
            frame_count,
        })
    }

    /// For each frame, in decibels from the loudest band of any.
    pub(super) fn spectra(&self, filters: &MelFilterbank) -> Vec<MelSpectrum> {
        let centres = (0..self.frame_count).map(|frame| self.centre(frame));
        let mut spectra = filters.measure(&self.samples, centres);
        let loudest = loudest_band(&spectra);
        spectra.iter_mut().flatten().for_each(|it| *it = (*it - loudest).max(-RANGE_DECIBELS));
        spectra
    }

    /// Within the excerpt's `labelled` frames, and within all. `note` is the one that was sung.
    /// Also says whether a gate or an editor has emptied a pause.
    pub(super) fn floors(&self, labelled: Range<usize>, note: f32) -> ([Floors; 2], bool) {
        let size: usize = 1 << (NOISE_WINDOW_SECONDS * self.sample_rate).log2().round() as u32;
        let bin = |hertz: f32| (hertz * size as f32 / self.sample_rate) as usize;
        let top = (0.45 * self.sample_rate).min(20_000.0);
        let bands =
            [2..bin(HIGHEST_HUM.min(0.5 * note_to_hertz(note))).max(3), bin(0.8 * top)..bin(top)];
        let (window, mut floors) = (hann(size), [[0.0_f32; 2]; 2]);
        let mut is_gated = false;
        with_fft(size, |fft| {
            for frame in (0..self.frame_count).step_by(2) {
                let first = self.centre(frame).checked_sub(size / 2);
                let Some(samples) = first.and_then(|first| self.samples.get(first..first + size))
                else {
                    continue;
                };
                let bins = fft.forward_windowed(samples, &window);
                let levels = bands.clone().map(|band| level(&bins[band], size));
                let outside = !labelled.contains(&frame.wrapping_sub(REACH));
                is_gated |= levels[HISS] <= EMPTY_DECIBELS;
                if !outside || levels[HISS] > EMPTY_DECIBELS {
                    for floors in &mut floors[usize::from(outside)..] {
                        *floors = [0, 1].map(|band| floors[band].min(levels[band]));
                    }
                }
            }
        });
        // What could not be measured, at the very edge of a recording, is not held against it.
        let measured = |floor: f32| if floor < 0.0 { floor } else { EMPTY_DECIBELS };
        (floors.map(|floors| floors.map(measured)), is_gated)
    }

    /// Whether each floor of hiss tells of noise. At a low rate it does only if there is a moment
    /// without a consonant's own hiss: in the label a vowel or silence, and around it a pause.
    pub(super) fn shows_hiss(&self, phonemes: &[Phoneme], is_gated: bool) -> [bool; 2] {
        let hisses_throughout = phonemes.iter().all(|it| it.is_consonant())
            && phonemes.iter().any(|it| !it.is_sonorant());
        [hisses_throughout, is_gated].map(|hidden| !hidden || self.sample_rate >= LOWEST_CLEAR_RATE)
    }

    fn centre(&self, frame: usize) -> usize {
        ((self.start + time_of(frame)) * self.sample_rate) as usize
    }
}

pub(super) fn loudest_band(spectra: &[MelSpectrum]) -> f32 {
    spectra.iter().flatten().copied().fold(f32::MIN, f32::max)
}

/// The decibels in a band, from the geometric mean of its bins, on which harmonics weigh little.
fn level(bins: &[Complex32], size: usize) -> f32 {
    /// Undoes the Hann window's loss, and counts the negative frequencies.
    const GAIN: f32 = 16.0 / 3.0;
    let scale = GAIN * bins.len() as f32 / (size * size) as f32;
    let sum: f32 = bins.iter().map(|bin| fast_ln(scale * bin.norm_sqr() + 1e-14)).sum();
    10.0 / std::f32::consts::LN_10 * sum / bins.len().max(1) as f32
}
