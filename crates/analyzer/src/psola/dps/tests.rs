use super::*;
use crate::dsp::statistics::{decibels, root_mean_square};
use crate::psola::marks::lay_out;

const RATE: f32 = 44_100.0;
const FRAMES: usize = 40;
const FIRST: f32 = 2_000.0;

/// Two decaying resonances struck at `first_pulse` and every period from it, and some noise.
fn vowel(period: f32, first_pulse: f32, ring_seconds: f32, noise: f32) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(first_pulse as u64);
    let sample = |index: usize| {
        let time = (index as f32 - first_pulse).rem_euclid(period) / RATE;
        let ringing = (TAU * 700.0 * time).sin() + 0.5 * (TAU * 1_800.0 * time).sin();
        ringing * (-time / ring_seconds).exp() + noise * (random.f32() - 0.5)
    };
    (0..24_000).map(sample).collect()
}

fn aligned(samples: &[f32], tracked_period: f32) -> Vec<Mark> {
    let mut marks = lay_out(&[RATE / tracked_period; FRAMES], FIRST, RATE);
    align(&mut marks, Reference { samples, scale: 1.0, sample_rate: RATE }, SMOOTHING_SECONDS);
    marks
}

/// How far after the nearest pulse each mark lies, in periods.
fn lags(marks: &[Mark], period: f32, first_pulse: f32) -> impl Iterator<Item = f32> {
    let turns = marks.iter().map(move |mark| (mark.position - first_pulse) / period);
    turns.map(|turn| turn - turn.round())
}

#[test]
fn marks_find_pulses_wherever_they_are() {
    for (period, first_pulse) in [(441.0, 0.0), (441.0, 300.0), (200.45, 77.0), (612.3, 500.0)] {
        let marks = aligned(&vowel(period, first_pulse, 0.0004, 0.0), period);
        assert!(marks.len() >= (FRAMES as f32 * 441.0 / period) as usize);
        // The energy's centre is some 10 samples after the strike.
        assert!(lags(&marks, period, first_pulse).all(|lag| (lag * period - 10.0).abs() < 2.0));
    }
}

#[test]
fn smoothing_survives_the_wrap_around() {
    // Pulses half a period from the first marks: noise throws raw centres to either side.
    let (period, first_pulse) = (400.0, FIRST + 200.0 - 9.5);
    let samples = vowel(period, first_pulse, 0.0004, 0.2);
    let unaligned = lay_out(&[RATE / period; FRAMES], FIRST, RATE);
    let raw =
        raw_centres(&unaligned, Reference { samples: &samples, scale: 1.0, sample_rate: RATE });
    assert!(raw.iter().any(|centre| centre.arg() > 3.0));
    assert!(raw.iter().any(|centre| centre.arg() < -3.0));
    assert!(lags(&aligned(&samples, period), period, first_pulse).all(|lag| lag.abs() < 0.06));
}

#[test]
fn marks_stay_a_period_apart_while_a_pitch_error_carries_the_centre_round() {
    let marks = aligned(&vowel(400.0, 0.0, 0.0004, 0.0), 412.0);
    let inner = &marks[2..marks.len() - 2];
    assert!(inner.windows(2).all(|pair| (pair[1].position - pair[0].position - 400.0).abs() < 2.0));
}

#[test]
fn aligned_takes_crossfade_without_the_loss_that_unaligned_ones_have() {
    let period = 300.0;
    let takes = [vowel(period, 20.0, 0.002, 0.02), vowel(period, 115.0, 0.0015, 0.02)];
    let loss = |marks: [Vec<Mark>; 2]| {
        let [a, b] = [0, 1].map(|take| &takes[take][marks[take][20].position as usize..][..600]);
        let apart = 0.5 * (root_mean_square(a.to_vec()) + root_mean_square(b.to_vec()));
        decibels(apart / root_mean_square(a.iter().zip(b).map(|(a, b)| 0.5 * (a + b))))
    };
    assert!(loss([0, 1].map(|take| aligned(&takes[take], period))) < 1.5);
    assert!(loss([0, 1].map(|_| lay_out(&[RATE / period; FRAMES], FIRST, RATE))) > 3.0);
}
