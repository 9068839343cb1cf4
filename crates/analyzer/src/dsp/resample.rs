//! Sample rate conversion by a polyphase, Kaiser-windowed sinc.
//!
//! There is no delay: output sample 0 is input sample 0. The output holds
//! `ceil(length × to / from)` samples, and the input is taken as silent beyond its ends.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

use crate::dsp::vector::vectorised;

/// The rate of the signal that pitch, formants and LPC share. It holds the first four formants.
pub(crate) const NARROW_RATE: u32 = 11_025;

/// Enough for every pair of common rates. Odd pairs interpolate between phases.
const MOST_PHASES: usize = 640;
/// Stretches of sound filtered at once: one AVX2 register.
const STRIPS: usize = 8;
/// Input samples in a strip, roughly: few enough to stay in the processor's cache.
const STRIP_LENGTH: usize = 1_024;
/// Sums kept apart, so that no addition waits for the one before.
const SUMS: usize = 4;

/// One sample from each strip.
type Column = [f32; STRIPS];

#[derive(Clone, Copy, PartialEq)]
struct Quality {
    /// Half the kernel's length, in samples of the lower rate.
    half_taps: f64,
    /// Where the response is 6 dB down, as a share of half the lower rate.
    cutoff: f64,
    /// Kaiser's β, which trades a steep edge for a deep stop band.
    beta: f64,
}

/// For sound that will be heard: flat to 87 % of the band, and aliases 80 dB down.
const CLEAN: Quality = Quality { half_taps: 48.0, cutoff: 0.94, beta: 8.6 };
/// For sound that is only measured: flat to 4.6 kHz, and 50 dB down from 6.3 kHz.
const SHORT: Quality = Quality { half_taps: 12.0, cutoff: 0.98, beta: 5.3 };

/// Converts sound that will be heard from one rate to another.
pub(crate) fn resample(samples: &[f32], from: u32, to: u32) -> Vec<f32> {
    convert(samples, Conversion { from, to, quality: CLEAN })
}

/// Converts sound to [`NARROW_RATE`] for analysis.
pub(crate) fn narrowband(samples: &[f32], from: u32) -> Vec<f32> {
    convert(samples, Conversion { from, to: NARROW_RATE, quality: SHORT })
}

#[derive(Clone, Copy, PartialEq)]
struct Conversion {
    from: u32,
    to: u32,
    quality: Quality,
}

fn convert(samples: &[f32], conversion: Conversion) -> Vec<f32> {
    if conversion.from == conversion.to {
        return samples.to_vec();
    }
    let length = (samples.len() as u64 * u64::from(conversion.to)).div_ceil(conversion.from.into());
    let mut output = vec![0.0; length as usize];
    filter_vectorised(samples, &Kernel::shared(conversion), &mut output);
    output
}

struct Kernel {
    conversion: Conversion,
    /// The ratio in lowest terms: so many samples in, for so many out.
    inputs: usize,
    outputs: usize,
    phases: usize,
    taps: usize,
    /// A row of taps for each phase, and a last row for a whole sample's offset.
    rows: Vec<f32>,
}

impl Kernel {
    /// Designing a kernel costs more than filtering a take, so each is designed once.
    fn shared(conversion: Conversion) -> Arc<Self> {
        static KERNELS: Mutex<Vec<Arc<Kernel>>> = Mutex::new(Vec::new());
        let mut kernels = KERNELS.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kernels.iter().position(|kernel| kernel.conversion == conversion);
        let index = known.unwrap_or_else(|| {
            kernels.push(Arc::new(Self::design(conversion)));
            kernels.len() - 1
        });
        Arc::clone(&kernels[index])
    }

    fn design(conversion: Conversion) -> Self {
        let Conversion { from, to, quality } = conversion;
        let divisor = greatest_common_divisor(from, to);
        let (inputs, outputs) = ((from / divisor) as usize, (to / divisor) as usize);
        let stretch = (f64::from(from) / f64::from(to)).max(1.0);
        let taps = ((2.0 * quality.half_taps * stretch).ceil() as usize).next_multiple_of(SUMS);
        let phases = outputs.min(MOST_PHASES);
        let half = (taps / 2) as f64;
        let mut rows = Vec::with_capacity((phases + 1) * taps);
        for phase in 0..=phases {
            let centre = half - 1.0 + phase as f64 / phases as f64;
            let weight = |time: f64| {
                sinc(time * quality.cutoff / stretch) * kaiser(time / half, quality.beta)
            };
            let row: Vec<f64> = (0..taps).map(|tap| weight(tap as f64 - centre)).collect();
            let gain: f64 = row.iter().sum();
            rows.extend(row.iter().map(|weight| (weight / gain) as f32));
        }
        Self { conversion, inputs, outputs, phases, taps, rows }
    }

    /// One phase's output in every strip, from the input that starts with `columns`.
    #[inline(always)]
    fn apply(&self, phase: usize, columns: &[Column]) -> Column {
        let (weights, _) = self.rows[phase * self.taps..][..self.taps].as_chunks::<SUMS>();
        let (columns, _) = columns[..self.taps].as_chunks::<SUMS>();
        let mut sums = [[0.0; STRIPS]; SUMS];
        for (weights, columns) in weights.iter().zip(columns) {
            for tap in 0..SUMS {
                for strip in 0..STRIPS {
                    sums[tap][strip] += weights[tap] * columns[tap][strip];
                }
            }
        }
        from_fn(|strip| (sums[0][strip] + sums[1][strip]) + (sums[2][strip] + sums[3][strip]))
    }

    /// Fills `output` from `columns`, both of which start on a cycle of the ratio.
    #[inline(always)]
    fn apply_along(&self, columns: &[Column], output: &mut [Column]) {
        let Self { inputs, outputs, phases, .. } = *self;
        let (whole_step, part_step) = (inputs / outputs, inputs % outputs);
        // The time in the input is `position + part / outputs`, kept exact so that it cannot drift.
        let (mut position, mut part) = (0, 0);
        for column in output {
            let columns = &columns[position..];
            if phases == outputs {
                *column = self.apply(part, columns);
            } else {
                let phase = part * phases / outputs;
                let mix = (part * phases % outputs) as f32 / outputs as f32;
                let (early, late) = (self.apply(phase, columns), self.apply(phase + 1, columns));
                *column = from_fn(|strip| early[strip] + (late[strip] - early[strip]) * mix);
            }
            position += whole_step;
            part += part_step;
            if part >= outputs {
                part -= outputs;
                position += 1;
            }
        }
    }
}

vectorised! {
    fn filter_vectorised(samples: &[f32], kernel: &Kernel, output: &mut [f32]) {
        filter(samples, kernel, output);
    }
}

/// Filters [`STRIPS`] stretches of the sound side by side. Each is a whole number of the ratio's
/// cycles, so all use the same weights at the same time, and no sum crosses a vector's lanes.
#[inline(always)]
fn filter(samples: &[f32], kernel: &Kernel, output: &mut [f32]) {
    let batches = samples.len().div_ceil(STRIPS * STRIP_LENGTH).max(1);
    let cycles = samples.len().div_ceil(batches * STRIPS * kernel.inputs).max(1);
    let (strip_inputs, strip_outputs) = (cycles * kernel.inputs, cycles * kernel.outputs);
    let mut columns = vec![[0.0; STRIPS]; strip_inputs + kernel.taps];
    let mut filtered = vec![[0.0; STRIPS]; strip_outputs];
    let lead = kernel.taps / 2 - 1;
    for (batch, output) in output.chunks_mut(STRIPS * strip_outputs).enumerate() {
        columns.fill([0.0; STRIPS]);
        for strip in 0..STRIPS {
            let start = (batch * STRIPS + strip) * strip_inputs;
            let samples = samples.get(start.saturating_sub(lead)..).unwrap_or_default();
            for (column, &sample) in columns[lead.saturating_sub(start)..].iter_mut().zip(samples) {
                column[strip] = sample;
            }
        }
        kernel.apply_along(&columns, &mut filtered);
        for (strip, output) in (0..STRIPS).zip(output.chunks_mut(strip_outputs)) {
            for (sample, column) in output.iter_mut().zip(&filtered) {
                *sample = column[strip];
            }
        }
    }
}

fn sinc(time: f64) -> f64 {
    if time == 0.0 { 1.0 } else { (PI * time).sin() / (PI * time) }
}

/// The unscaled window from -1 to 1, by the power series of the Bessel function I₀.
fn kaiser(position: f64, beta: f64) -> f64 {
    let quarter_square = beta * beta * (1.0 - position * position) / 4.0;
    (1..20).rev().fold(1.0, |sum, term| 1.0 + sum * (quarter_square / f64::from(term * term)))
}

fn greatest_common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sine(hertz: f64, rate: u32) -> Vec<f32> {
        let sample = |index| (2.0 * PI * hertz * f64::from(index) / f64::from(rate)).sin() as f32;
        (0..rate / 4).map(sample).collect()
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
        let silence = [0.0; 11_025];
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
    fn the_chosen_instructions_agree_with_the_plain_path() {
        for from in [8_000, 44_100, 44_101, 48_000] {
            let samples = sine(1_000.0, from);
            let chosen = narrowband(&samples, from);
            let kernel = Kernel::design(Conversion { from, to: NARROW_RATE, quality: SHORT });
            let mut plain = vec![0.0; chosen.len()];
            filter(&samples, &kernel, &mut plain);
            assert_eq!(chosen, plain, "from {from} Hz");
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
