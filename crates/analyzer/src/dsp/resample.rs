//! Sample rate conversion, by rubato's FFT resampler.
//!
//! There is no delay: output sample 0 is input sample 0. The output holds
//! `ceil(length × to / from)` samples, and the input is taken as silent beyond its ends.

use std::cell::RefCell;
use std::collections::HashMap;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

/// The rate of the signal that pitch, formants and LPC share. It holds the first four formants.
pub(crate) const NARROW_RATE: u32 = 11_025;

/// Filter lengths, in samples of the lower rate. This one is flat to 87 % of the band.
const CLEAN_TAPS: usize = 512;
/// For sound that is only measured: flat to 4.6 kHz.
const NARROW_TAPS: usize = 128;
const LARGEST_SAMPLE: f32 = 1e20;

/// Converts sound that will be heard from one rate to another.
pub(crate) fn resample(samples: &[f32], from: u32, to: u32) -> Vec<f32> {
    Conversion { from, to, taps: CLEAN_TAPS }.apply(samples)
}

/// Converts sound to [`NARROW_RATE`] for analysis.
pub(crate) fn narrowband(samples: &[f32], from: u32) -> Vec<f32> {
    Conversion { from, to: NARROW_RATE, taps: NARROW_TAPS }.apply(samples)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Conversion {
    from: u32,
    to: u32,
    taps: usize,
}

thread_local! {
    /// Designing a filter costs more than filtering a take.
    static RESAMPLERS: RefCell<HashMap<Conversion, Fft<f32>>> = RefCell::default();
}

impl Conversion {
    fn apply(self, samples: &[f32]) -> Vec<f32> {
        if self.from == self.to || samples.is_empty() {
            return samples.to_vec();
        }
        // rubato panics if its spectrum is not finite.
        let bounded = |sample: &f32| if sample.abs() < LARGEST_SAMPLE { *sample } else { 0.0 };
        let samples: Vec<_> = samples.iter().map(bounded).collect();
        let input = InterleavedSlice::new(&samples, 1, samples.len()).expect("one whole channel");
        let output = RESAMPLERS.with_borrow_mut(|resamplers| {
            let resampler = resamplers.entry(self).or_insert_with(|| self.design());
            resampler.process_all(&input, samples.len(), None).expect("one whole channel")
        });
        let mut output = output.take_data();
        // rubato works the length out in floating point, and may be one over.
        let length = (samples.len() as u64 * u64::from(self.to)).div_ceil(self.from.into());
        output.resize(length as usize, 0.0);
        output
    }

    /// The delay is half a block. With an even number of the ratio's cycles in a block, that is a
    /// whole number of samples at both rates, and so is removed exactly.
    fn design(self) -> Fft<f32> {
        let (from, to) = (self.from as usize, self.to as usize);
        let divisor = greatest_common_divisor(from, to);
        let cycles = self.taps.div_ceil(from.min(to) / divisor).next_multiple_of(2);
        let block = cycles * from / divisor;
        Fft::new_custom(from, to, block, 1, 1, WindowFunction::BlackmanHarris, FixedSync::Both)
            .expect("rates are checked when audio is opened")
    }
}

fn greatest_common_divisor(first: usize, second: usize) -> usize {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn sine(hertz: f64, rate: u32) -> Vec<f32> {
        // It fades in and out, since a sudden end would ring in a long filter.
        let at = |time: f64| (PI * time).sin().powi(2) * (2.0 * PI * hertz * time).sin();
        let sample = |index| at(f64::from(index) / f64::from(rate)) as f32;
        (0..rate).map(sample).collect()
    }

    /// The largest difference, away from the ends.
    fn error(actual: &[f32], expected: &[f32]) -> f32 {
        let middle = actual.len() / 20..actual.len() * 19 / 20;
        middle.map(|index| (actual[index] - expected[index]).abs()).fold(0.0, f32::max)
    }

    #[test]
    fn a_tone_keeps_its_level_and_time_between_any_rates() {
        let rates = [8_000, 22_050, 44_100, 44_101, 48_000, 192_000];
        for (from, to) in rates.into_iter().flat_map(|from| rates.map(|to| (from, to))) {
            let hertz = 0.435 * f64::from(from.min(to));
            let error = error(&resample(&sine(hertz, from), from, to), &sine(hertz, to));
            assert!(error < 2e-4, "{from} to {to} Hz: {error}");
        }
    }

    #[test]
    fn tones_above_the_new_band_are_removed() {
        let silence = [0.0; 44_100];
        assert!(error(&resample(&sine(22_100.0, 96_000), 96_000, 44_100), &silence) < 1e-4);
        assert!(error(&narrowband(&sine(6_300.0, 44_100), 44_100), &silence) < 3e-3);
    }

    #[test]
    fn the_narrow_band_holds_the_formants() {
        for from in [16_000, 44_100, 48_000] {
            let narrow = narrowband(&sine(4_600.0, from), from);
            assert!(error(&narrow, &sine(4_600.0, NARROW_RATE)) < 0.01, "from {from} Hz");
        }
    }

    #[test]
    fn lengths_round_up_even_for_clips_shorter_than_the_kernel() {
        for (length, down, up) in [(0, 0, 0), (1, 1, 6), (4, 1, 24), (5, 2, 30)] {
            assert_eq!(narrowband(&vec![1.0; length], 44_100).len(), down);
            assert_eq!(resample(&vec![1.0; length], 8_000, 48_000).len(), up);
        }
    }
}
