//! The noise floors of a take, by minimum statistics: the least that a band falls to.

use std::cell::RefCell;
use std::f32::consts::TAU;
use std::ops::Range;

use ovpack_analyzer::inspect::{SURROUNDING_FRAMES, Surroundings};
use ovpack_format::{Phoneme, note_to_hertz};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

/// Long enough to part hum from the voice's fundamental.
const WINDOW_SECONDS: f32 = 0.046;
/// Over the second harmonic of the mains.
const HIGHEST_HUM: f32 = 130.0;
/// At a lower sample rate, even the top of the spectrum is filled by fricatives and bursts.
const LOWEST_CLEAR_RATE: u32 = 40_000;
/// Under any recorded sound: a gate's or an editor's silence, which says nothing of noise.
const EMPTY_DECIBELS: f32 = -125.0;

/// Noise shows first where the voice is weakest: under it as hum, and far over it as hiss.
pub(super) const HISS: usize = 1;
/// The least that hum and hiss fall to, in decibels from full scale.
pub(super) type Floors = [f32; 2];

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f32>> = RefCell::new(RealFftPlanner::new());
}

pub(super) struct Noise {
    /// Within the label, and around it too.
    pub floors: [Floors; 2],
    /// For each of those, false where the hiss may be the voice itself.
    pub shows_hiss: [bool; 2],
}

impl Noise {
    /// Of a label that holds `phonemes` in the `labelled` frames, sung on `note`.
    pub(super) fn measure(
        surroundings: &Surroundings,
        labelled: Range<usize>,
        phonemes: &[Phoneme],
        note: f32,
    ) -> Self {
        let (mut floors, mut is_gated) = ([[0.0_f32; 2]; 2], false);
        for (frame, levels) in band_levels(surroundings, note) {
            let outside = !labelled.contains(&frame.wrapping_sub(SURROUNDING_FRAMES));
            is_gated |= levels[HISS] <= EMPTY_DECIBELS;
            if !outside || levels[HISS] > EMPTY_DECIBELS {
                for floors in &mut floors[usize::from(outside)..] {
                    *floors = [0, 1].map(|band| floors[band].min(levels[band]));
                }
            }
        }
        // What could not be measured, at the very edge of a recording, is not held against it.
        let measured = |floor: f32| if floor < 0.0 { floor } else { EMPTY_DECIBELS };
        // At a low rate, hiss shows only in a moment without a consonant's own: in the label a
        // vowel or silence, and around it a pause.
        let hisses_throughout = phonemes.iter().all(|it| it.is_consonant())
            && phonemes.iter().any(|it| !it.is_sonorant());
        let is_clear = surroundings.sample_rate >= LOWEST_CLEAR_RATE;
        Self {
            floors: floors.map(|floors| floors.map(measured)),
            shows_hiss: [hisses_throughout, is_gated].map(|hidden| is_clear || !hidden),
        }
    }
}

/// The hum and the hiss in every other frame whose window lies within the recording.
fn band_levels(
    Surroundings { samples, sample_rate, centres, .. }: &Surroundings,
    note: f32,
) -> impl Iterator<Item = (usize, Floors)> {
    let rate = *sample_rate as f32;
    let size: usize = 1 << (WINDOW_SECONDS * rate).log2().round() as u32;
    let bin = |hertz: f32| (hertz * size as f32 / rate) as usize;
    let top = (0.45 * rate).min(20_000.0);
    let hum = 2..bin(HIGHEST_HUM.min(0.5 * note_to_hertz(note))).max(3);
    let bands = [hum, bin(0.8 * top)..bin(top)];
    let hann = |index| 0.5 - 0.5 * (TAU * index as f32 / size as f32).cos();
    let window: Vec<_> = (0..size).map(hann).collect();
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size));
    let (mut input, mut bins) = (fft.make_input_vec(), fft.make_output_vec());
    centres.iter().enumerate().step_by(2).filter_map(move |(frame, centre)| {
        let samples = samples.get(centre.checked_sub(size / 2)?..centre + size / 2)?;
        for ((product, sample), weight) in input.iter_mut().zip(samples).zip(&window) {
            *product = sample * weight;
        }
        fft.process(&mut input, &mut bins).ok()?;
        Some((frame, bands.clone().map(|band| level(&bins[band], size))))
    })
}

/// The decibels in a band, from the geometric mean of its bins, on which harmonics weigh little.
fn level(bins: &[Complex32], size: usize) -> f32 {
    /// Undoes the Hann window's loss, and counts the negative frequencies.
    const GAIN: f32 = 16.0 / 3.0;
    let scale = GAIN * bins.len() as f32 / (size * size) as f32;
    let sum: f32 = bins.iter().map(|bin| (scale * bin.norm_sqr() + 1e-14).log10()).sum();
    10.0 * sum / bins.len().max(1) as f32
}
