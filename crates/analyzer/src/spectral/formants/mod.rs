//! Formant tracking: the poles of a linear predictor, joined into four tracks.

mod poles;
mod tracks;

use std::borrow::Borrow;

use ovpack_format::{Formant, FormantFrame, Share};

use self::poles::{Poles, Resonance};
use crate::features::pitch;
use crate::spectral::envelope::{self, BIN_WIDTH, Envelope};
use crate::spectral::prediction::Predictor;
use crate::spectral::signal::PitchedSignal;

/// A man has five formants under this many hertz, and a woman four. A wider band would hold
/// more than ten poles can follow.
const CEILING: f32 = 5_000.0;
/// Raising the spectrum from here undoes the fall of the glottal source.
const PRE_EMPHASIS: f32 = 100.0;
/// The voice bar ends at this fraction of the first formant, on that formant's lower skirt.
const VOICE_BAR_EDGE: f32 = 0.6;
/// The fourth formant stands for the harmonics up to this far above it, in hertz.
const LAST_FORMANT_EXTENT: f32 = 700.0;

/// The frequencies in hertz of the first four formants of each frame.
///
/// The frames are those of [`pitch::track`]. The tracks carry on through noise and silence.
pub fn track(samples: &[f32], sample_rate: u32) -> Vec<[f32; 4]> {
    let pitch = pitch::track(samples, sample_rate, &pitch::Options::default());
    let signal = PitchedSignal { samples, sample_rate, frames: 0..pitch.len(), pitch: &pitch };
    let tracks = follow(envelope::analyse(&signal), sample_rate);
    tracks.iter().map(|formants| formants.map(|formant| formant.frequency)).collect()
}

pub(crate) fn analyse(signal: &PitchedSignal, envelopes: &[Envelope]) -> Vec<FormantFrame> {
    let tracks = follow(envelopes.iter(), signal.sample_rate);
    envelopes
        .iter()
        .zip(tracks)
        .map(|(envelope, formants)| apportion_power(envelope, formants))
        .collect()
}

fn follow(
    envelopes: impl Iterator<Item: Borrow<Envelope>>,
    sample_rate: u32,
) -> Vec<[Resonance; 4]> {
    let ceiling = CEILING.min(sample_rate as f32 / 2.0);
    let rate = 2.0 * ceiling;
    let predictor = Predictor::new(rate, Some(PRE_EMPHASIS));
    let mut poles = Poles::new();
    let candidates: Vec<_> = envelopes
        .map(|envelope| poles.resonances(&predictor.fit(envelope.borrow()).polynomial, rate))
        .collect();
    tracks::join(&candidates, ceiling)
}

/// Gives each part of the frame's power to the nearest formant, or to a band of noise.
fn apportion_power(envelope: &Envelope, formants: [Resonance; 4]) -> FormantFrame {
    let [first, second, third, fourth] = formants.map(|formant| formant.frequency);
    let edges = [
        VOICE_BAR_EDGE * first,
        first.midpoint(second),
        second.midpoint(third),
        third.midpoint(fourth),
        fourth + LAST_FORMANT_EXTENT,
    ];
    let noise_edge = envelope.voiced_up_to.min(edges[4]);
    let level = |low: f32, high: f32| Share::new(envelope.power_between(low, high).sqrt());
    FormantFrame {
        voice_bar: Formant {
            frequency: centroid(envelope, edges[0]) as u16,
            bandwidth: (edges[0] / 2.0) as u16,
            level: level(0.0, edges[0].min(noise_edge)),
        },
        formants: std::array::from_fn(|index| Formant {
            frequency: formants[index].frequency as u16,
            bandwidth: formants[index].bandwidth as u16,
            level: level(edges[index], edges[index + 1].min(noise_edge)),
        }),
        noise: std::array::from_fn(|band| {
            let edges = FormantFrame::NOISE_EDGES;
            level(edges[band].max(noise_edge), edges[band + 1])
        }),
    }
}

/// The mean frequency of the power below `edge`.
fn centroid(envelope: &Envelope, edge: f32) -> f32 {
    let bins = envelope.power.iter().take((edge / BIN_WIDTH) as usize + 1);
    let moment: f32 = bins.clone().enumerate().map(|(bin, power)| bin as f32 * power).sum();
    BIN_WIDTH * moment / bins.sum::<f32>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::test_vowel::{self, RATE, VOWELS, noise, vowel};

    #[test]
    fn the_first_two_formants_of_known_vowels_are_within_five_per_cent() {
        for pitch in [80.0, 100.0, 120.0, 150.0, 180.0, 200.0, 220.0] {
            let found = VOWELS.map(|formants| track(&vowel(&formants, pitch), RATE)[10]);
            for formant in 0..2 {
                let mut errors: [f64; 7] = std::array::from_fn(|index| {
                    (f64::from(found[index][formant]) / VOWELS[index][formant] - 1.0).abs()
                });
                errors.sort_by(f64::total_cmp);
                println!("F{} at {pitch} Hz: median error {:.1} %", formant + 1, 100.0 * errors[3]);
                // The worst too, as taking one formant for another would not move the median.
                assert!(
                    errors[3] < 0.05 && errors[6] < 0.2,
                    "F{} at {pitch} Hz: {errors:?}",
                    formant + 1
                );
            }
        }
    }

    #[test]
    fn tracks_stay_in_order_through_noise_and_silence_and_steady_in_a_vowel() {
        let tracks = track(&[noise(), vowel(&VOWELS[4], 140.0), vec![0.0; 4_410]].concat(), RATE);
        assert!(tracks.iter().all(|formants| formants[0] > 0.0 && formants.is_sorted()));
        for pair in tracks[23..38].windows(2) {
            assert!((0..4).all(|track| (pair[0][track] / pair[1][track] - 1.0).abs() < 0.02));
        }
    }

    #[test]
    fn the_levels_share_out_the_whole_power() {
        let power = |shares: &[Share]| shares.iter().map(|it| it.amplitude().powi(2)).sum::<f32>();
        for (samples, pitch, voiced) in
            [(vowel(&VOWELS[3], 120.0), 120.0, 1.0), (noise(), 0.0, 0.0)]
        {
            let frame = test_vowel::analyse(&samples, pitch, analyse)[5];
            let formants =
                power(&frame.formants.map(|it| it.level)) + power(&[frame.voice_bar.level]);
            assert!((formants - voiced).abs() < 0.03, "{frame:?}");
            assert!((power(&frame.noise) - (1.0 - voiced)).abs() < 0.03, "{frame:?}");
        }
    }
}
