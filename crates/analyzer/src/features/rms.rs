//! The level of a signal around any moment.

use crate::dsp::vector::{LANES, sum_lanes, vectorised};

/// Samples are summed in runs of this many first: short against any pitch period.
const RUN: usize = 8;

pub(crate) struct RmsMeter {
    /// The mean square of each run, then zeros to fill a last block of lanes.
    powers: Vec<f32>,
}

impl RmsMeter {
    pub(crate) fn new(samples: &[f32]) -> Self {
        let mut powers = run_powers(samples);
        powers.extend([0.0; LANES]);
        Self { powers }
    }

    /// The RMS amplitude under a Hann-like window that reaches `half_window` samples from `centre`.
    /// If `half_window` is a whole number of pitch periods, it does not ripple with the pulses.
    pub(crate) fn at(&self, centre: f32, half_window: f32) -> f32 {
        let (centre, half_window) =
            ((centre + 0.5) / RUN as f32 - 0.5, (half_window / RUN as f32).max(1.0));
        let first = ((centre - half_window) as usize).min(self.powers.len());
        let count = (2.0 * half_window) as usize + 2;
        let blocks = self.powers[first..].as_chunks::<LANES>().0;
        let blocks = &blocks[..count.div_ceil(LANES).min(blocks.len())];
        (windowed_sum(blocks, first as f32 - centre, half_window) / half_window).sqrt()
    }
}

vectorised! {
    fn run_powers(samples: &[f32]) -> Vec<f32> {
        let runs = samples.as_chunks::<RUN>().0;
        let mut powers = vec![0.0; runs.len()];
        for (power, run) in powers.iter_mut().zip(runs) {
            *power = run.iter().map(|sample| sample * sample).sum::<f32>() / RUN as f32;
        }
        powers
    }
}

vectorised! {
    fn windowed_sum(blocks: &[[f32; LANES]], mut offset: f32, half_window: f32) -> f32 {
        let (mut sums, slope) = ([0.0; LANES], 1.0 / half_window);
        for block in blocks {
            for lane in 0..LANES {
                let nearness = (1.0 - (offset + lane as f32).abs() * slope).max(0.0);
                sums[lane] += block[lane] * nearness * nearness * (3.0 - 2.0 * nearness);
            }
            offset += LANES as f32;
        }
        sum_lanes(sums)
    }
}

vectorised! {
    /// The largest magnitude.
    pub(crate) fn peak(samples: &[f32]) -> f32 {
        // The bits of magnitudes sort as the magnitudes do, and integer maxima vectorise.
        f32::from_bits(samples.iter().map(|sample| sample.abs().to_bits()).fold(0, u32::max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pulse_train_has_the_same_level_wherever_it_is_measured() {
        let pulse = |index: usize| (-((index % 400) as f32) / 30.0).exp();
        let samples: Vec<_> = (0..4_000).map(pulse).collect();
        let expected = crate::dsp::statistics::root_mean_square(samples.iter().copied());
        let rms = RmsMeter::new(&samples);
        for centre in (1_000..1_400).step_by(37) {
            assert!((rms.at(centre as f32, 400.0) / expected - 1.0).abs() < 0.01);
        }
        assert_eq!(peak(&[0.1, -0.7, 0.3]), 0.7);
    }
}
