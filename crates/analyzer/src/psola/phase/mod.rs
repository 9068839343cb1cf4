//! Phase treatments: ways to give all PSOLA grains like phases, so that they mix without croaking.
//!
//! The waveform is stored once, so a treatment rewrites it in place. At each voiced mark the
//! harmonics of one cycle are measured and turned, and the difference that this makes is added
//! under the grain's window. Breath and unvoiced stretches are left as they were.

mod grain;

use std::f32::consts::TAU;
use std::fmt;

use ovpack_format::Mark;

use self::grain::AnalysisGrain;
use crate::dsp::fft::{Complex32, with_fft};

/// Dutoit randomises only the low harmonics: the high ones are part noise, and would buzz.
const MBR_CUTOFF: f32 = 3_000.0;
/// Any seed would do, so long as every grain gets the same phases.
const MBR_SEED: u64 = 1993;
/// Harmonics count as at most 80 dB under the strongest, since silence has no logarithm.
const MAGNITUDE_FLOOR: f32 = 1e-4;

/// How the phases of PSOLA grains are matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Centre each grain by its differentiated phase spectrum. The sound is unchanged.
    #[default]
    Dps,
    /// One fixed set of random phases below 3 kHz, as in MBR-PSOLA. A little hollow.
    Mbr,
    /// Every harmonic peaks at the grain's centre. Buzzy.
    Zero,
    /// Minimum phase: each grain rings out from its centre.
    Min,
    /// Leave the grains where the pitch tracker put them.
    None,
}

impl Phase {
    /// Every treatment.
    pub const ALL: &[Self] = &[Self::Dps, Self::Mbr, Self::Zero, Self::Min, Self::None];

    /// The treatment with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|phase| phase.name() == name)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dps => "dps",
            Self::Mbr => "mbr",
            Self::Zero => "zero",
            Self::Min => "min",
            Self::None => "none",
        }
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// Rewrites the samples around each voiced mark.
pub(crate) fn treat(samples: &mut [f32], marks: &[Mark], sample_rate: u32, phase: Phase) {
    let set_phases: fn(&mut [Complex32], f32) = match phase {
        Phase::Dps | Phase::None => return,
        Phase::Mbr => randomise_low_phases,
        Phase::Zero => |harmonics, _| harmonics.iter_mut().for_each(|it| *it = it.norm().into()),
        Phase::Min => |harmonics, _| minimise_phases(harmonics),
    };
    let recorded = samples.to_vec();
    for (index, mark) in marks.iter().enumerate().filter(|(_, mark)| mark.period > 0.0) {
        let grain = AnalysisGrain::at(marks, index);
        // Twice the samples of a period, so that the change can be read back accurately.
        let size = (2 * mark.period as usize).max(8).next_power_of_two();
        with_fft(size, |fft| {
            let harmonics = fft.forward(&grain.fold(&recorded, size));
            let before = harmonics.to_vec();
            set_phases(
                &mut harmonics[..=mark.period as usize / 2],
                sample_rate as f32 / mark.period,
            );
            for (harmonic, before) in harmonics.iter_mut().zip(before) {
                *harmonic = (*harmonic - before) / size as f32;
            }
            harmonics[0] = Complex32::ZERO;
            grain.add(fft.inverse(), samples);
        });
    }
}

fn randomise_low_phases(harmonics: &mut [Complex32], pitch: f32) {
    let mut random = fastrand::Rng::with_seed(MBR_SEED);
    for harmonic in harmonics.iter_mut().take((MBR_CUTOFF / pitch) as usize + 1) {
        *harmonic = Complex32::from_polar(harmonic.norm(), TAU * random.f32());
    }
}

/// The minimum phases are those of the log spectrum's causal part, found through the cepstrum.
fn minimise_phases(harmonics: &mut [Complex32]) {
    let last = harmonics.len() - 1;
    let strongest = harmonics.iter().map(|harmonic| harmonic.norm()).fold(1e-20, f32::max);
    let size = (2 * last).max(4).next_power_of_two();
    with_fft(size, |fft| {
        for (index, bin) in fft.bins().iter_mut().enumerate() {
            // There is no sound at 0 Hz to measure, nor past the last harmonic.
            let magnitude = harmonics[index.max(1).min(last)].norm();
            *bin = (magnitude / strongest).max(MAGNITUDE_FLOOR).ln().into();
        }
        let mut cepstrum = fft.inverse()[..size / 2].to_vec();
        cepstrum.iter_mut().for_each(|value| *value *= 2.0 / size as f32);
        for (harmonic, logarithm) in harmonics.iter_mut().zip(fft.forward(&cepstrum)) {
            *harmonic = Complex32::from_polar(harmonic.norm(), logarithm.im);
        }
    });
}

#[cfg(test)]
mod tests {
    use realfft::num_complex::Complex;

    use super::*;
    use crate::dsp::fft::hann;
    use crate::test_vowel::{RATE, VOWELS, noise, response, transform, vowel};

    const PITCH: f64 = 131.0;
    const PERIOD: f64 = RATE as f64 / PITCH;

    /// The harmonics up to 4 kHz of a grain in the middle of a vowel, once it is treated.
    fn harmonics(formants: &[f64; 5], phase: Phase) -> Vec<Complex<f64>> {
        // The marks miss the pulses, so that no treatment is met by doing nothing.
        let position = |index: u32| (f64::from(index) + 0.3) * PERIOD;
        let mark =
            |index| Mark { position: position(index) as f32, period: PERIOD as f32, level: 1.0 };
        let mut samples = vowel(formants, PITCH);
        treat(&mut samples, &(0..26).map(mark).collect::<Vec<_>>(), RATE, phase);
        let window = hann((2.0 * PERIOD).round() as usize);
        let start = (position(12) - PERIOD).round();
        let grain: Vec<_> =
            samples[start as usize..].iter().zip(&*window).map(|(a, b)| a * b).collect();
        (1..30)
            .map(|number| transform(&grain, position(12) - start, f64::from(number) / PERIOD))
            .collect()
    }

    #[test]
    fn every_treatment_keeps_the_magnitudes() {
        for (formants, &phase) in
            VOWELS.iter().flat_map(|it| Phase::ALL.iter().map(move |phase| (it, phase)))
        {
            for (after, before) in
                harmonics(formants, phase).iter().zip(harmonics(formants, Phase::None))
            {
                let change = 20.0 * (after.norm() / before.norm()).log10();
                assert!(change.abs() < 0.2, "{phase} changes a harmonic by {change} dB");
            }
        }
    }

    #[test]
    fn zero_leaves_no_phase() {
        assert!(
            harmonics(&VOWELS[3], Phase::Zero).iter().all(|harmonic| harmonic.arg().abs() < 0.05)
        );
    }

    #[test]
    fn mbr_gives_all_vowels_the_same_low_phases_and_leaves_the_high_ones() {
        let [first, second] = [0, 3].map(|index| harmonics(&VOWELS[index], Phase::Mbr));
        let untreated = harmonics(&VOWELS[0], Phase::None);
        let low = (f64::from(MBR_CUTOFF) / PITCH) as usize;
        assert!((0..low).all(|index| (first[index] / second[index]).arg().abs() < 0.05));
        assert!((low..29).all(|index| (first[index] / untreated[index]).arg().abs() < 0.05));
        let agreement: Complex<f64> = first[..low].iter().map(|it| it / it.norm()).sum();
        assert!(agreement.norm() < low as f64 / 2.0);
    }

    #[test]
    fn min_gives_the_phases_of_the_resonators() {
        let treated = harmonics(&VOWELS[3], Phase::Min);
        let step = |index: usize| treated[index + 1] / treated[index];
        let resonators = |index: usize| response(&VOWELS[3], (index + 1) as f64 * PITCH);
        for index in 1..28 {
            // Steps between harmonics, as the vowel's roll-off adds a delay of its own.
            let error = (step(index) * resonators(index) / resonators(index + 1)).arg();
            assert!(error.abs() < 0.5, "{error} radians after harmonic {}", index + 1);
        }
    }

    #[test]
    fn unvoiced_stretches_are_left_alone() {
        let marks = [(1_000.0, 0.0), (1_220.0, 0.0), (5_000.0, 200.0)]
            .map(|(position, period)| Mark { position, period, level: 1.0 });
        let mut samples = noise();
        treat(&mut samples, &marks, RATE, Phase::Zero);
        assert_eq!(samples[..4_800], noise()[..4_800]);
        assert_ne!(samples[5_000], noise()[5_000]);
    }

    #[test]
    fn names_are_read_back() {
        assert!(Phase::ALL.iter().all(|phase| Phase::named(phase.name()) == Some(*phase)));
        assert_eq!(Phase::named("max"), None);
    }
}
