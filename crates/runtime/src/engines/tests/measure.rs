//! Measurements of rendered sound.

use std::f32::consts::TAU;

use realfft::RealFftPlanner;

pub(in crate::engines) const RATE: f32 = 44_100.0;

/// The power in each bin, under a Blackman-Harris window.
pub(in crate::engines) struct Spectrum {
    pub powers: Vec<f32>,
    bin_width: f32,
}

impl Spectrum {
    pub(in crate::engines) fn of(samples: &[f32]) -> Self {
        let windowed = |(index, sample): (usize, &f32)| {
            let term = |order: f32| (order * TAU * index as f32 / samples.len() as f32).cos();
            sample * (0.35875 - 0.48829 * term(1.0) + 0.14128 * term(2.0) - 0.01168 * term(3.0))
        };
        let mut input: Vec<_> = samples.iter().enumerate().map(windowed).collect();
        let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
        let mut bins = transform.make_output_vec();
        transform.process(&mut input, &mut bins).unwrap();
        let powers = bins.iter().map(|bin| bin.norm_sqr()).collect();
        Self { powers, bin_width: RATE / samples.len() as f32 }
    }

    fn bins(&self) -> impl Iterator<Item = (f32, f32)> {
        self.powers.iter().enumerate().map(|(bin, &power)| (bin as f32 * self.bin_width, power))
    }

    /// The share of the power that is at the chosen frequencies.
    pub(in crate::engines) fn decibels_where(&self, chosen: impl Fn(f32) -> bool) -> f32 {
        let power: f32 = self.bins().filter(|bin| chosen(bin.0)).map(|bin| bin.1).sum();
        10.0 * (power / self.powers.iter().sum::<f32>()).log10()
    }

    /// The share of the power under 5 kHz that is not at `first` or a multiple of `spacing` above.
    pub(super) fn decibels_off(&self, first: f32, spacing: f32) -> f32 {
        self.decibels_where(|hertz| {
            let nearest = first + spacing * ((hertz - first) / spacing).round().max(0.0);
            hertz < 5_000.0 && (hertz - nearest).abs() > 12.0
        })
    }

    /// The mean frequency of the power within 30 % of `hertz`, leaning to its peak.
    pub(super) fn centre_near(&self, hertz: f32) -> f32 {
        let near = || self.bins().filter(|bin| (bin.0 / hertz - 1.0).abs() < 0.3);
        let weight = |power: f32| f64::from(power).powi(2);
        let moment: f64 = near().map(|(hertz, power)| f64::from(hertz) * weight(power)).sum();
        (moment / near().map(|bin| weight(bin.1)).sum::<f64>()) as f32
    }
}

pub(super) fn rms(samples: &[f32]) -> f32 {
    (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt()
}

pub(super) fn decibels(ratio: f32) -> f32 {
    20.0 * ratio.log10()
}

/// The worst click against the RMS, in decibels. The eighth difference leaves little of what is
/// under 5 kHz, and a seventh of a step in the waveform.
pub(super) fn worst_click(samples: &[f32]) -> f32 {
    let mut rest = samples.to_vec();
    for _ in 0..8 {
        rest = rest.windows(2).map(|pair| 0.5 * (pair[1] - pair[0])).collect();
    }
    decibels(rest.iter().fold(0.0, |peak, sample| sample.abs().max(peak)) / rms(samples))
}

/// How alike the samples are to themselves `lag` later, from -1 to 1.
pub(super) fn normalised_correlation(samples: &[f32], lag: usize) -> f32 {
    let products: f32 = samples.iter().zip(&samples[lag..]).map(|(early, late)| early * late).sum();
    products / samples.iter().map(|sample| sample * sample).sum::<f32>()
}
