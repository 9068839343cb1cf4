use std::f64::consts::PI;

use ovpack_effects::{Chain, Effect, Kind};

use crate::support::*;

#[test]
fn a_battery_flattens_loud_sound_only_and_keeps_time() {
    let parts = [(0.01, SECOND), (0.2, 5 * SECOND), (0.01, SECOND), (0.0, SECOND)];
    let song = parts.map(|(amplitude, length)| tone(220.0, amplitude, length)).concat();
    let out = through(Kind::Battery, 0.5, song, 220.0);
    let cents = |second: usize| {
        1_200.0 * (frequency(&out[second * SECOND + SECOND / 2..][..SECOND / 2]) / 220.0).log2()
    };
    assert!(cents(0).abs() < 1.0 && cents(6).abs() < 1.0, "{} and {}", cents(0), cents(6));
    assert!((1..6).all(|second| (-260.0..-200.0).contains(&cents(second))), "{}", cents(3));
    // The skips leave no dip, and the end is at most 30 ms late.
    assert!(
        out[2 * SECOND..6 * SECOND].chunks(500).all(|part| (decibels(part) + 17.0).abs() < 0.5)
    );
    assert!(out[7 * SECOND + SECOND * 3 / 100..].iter().all(|&sample| sample == 0.0));
}

#[test]
fn moisture_turns_a_pulse_into_a_falling_chirp() {
    let out = through(Kind::Moisture, 0.5, click(0.5, SECOND), 100.0);
    let hertz =
        [1, 2, 4, 8].map(|milliseconds| frequency(&out[48 * milliseconds..96 * milliseconds]));
    assert!(hertz.windows(2).all(|pair| pair[1] < 0.6 * pair[0]), "{hertz:?}");
    assert!(hertz[0] > 1_800.0 && hertz[3] < 350.0, "{hertz:?}");
}

/// The mean, over 20 ms windows, of how well the sound repeats after one period near G3's.
fn periodicity(samples: &[f32]) -> f32 {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let best = |start: usize| {
        let window = |lag: usize| &samples[start + lag..][..960];
        let likeness = |lag| {
            dot(window(0), window(lag))
                / (dot(window(0), window(0)) * dot(window(lag), window(lag))).sqrt()
        };
        (225..266).map(likeness).fold(0.0, f32::max)
    };
    (0..40).map(|window| best(SECOND * 3 / 4 + 960 * window)).sum::<f32>() / 40.0
}

#[test]
fn ring_modulation_stays_harmonic_through_vibrato() {
    let mut dry = vec![0.0; 2 * SECOND];
    singer(80.0).render(&mut dry);
    for multiple in [2.0, 3.0, 7.0] {
        let mut wet = vec![0.0; 2 * SECOND];
        let ring = Effect::new(Kind::Ring, multiple).unwrap();
        Chain::new(&[ring], RATE, 0).render(&mut singer(80.0), &mut wet);
        let unfollowed = through(Kind::Ring, multiple, dry.clone(), 196.0);
        let [wet_fit, dry_fit, unfollowed_fit] =
            [&wet, &dry, &unfollowed].map(|it| periodicity(it));
        assert!(wet_fit > dry_fit - 0.11 && 1.0 - unfollowed_fit > 2.0 * (1.0 - wet_fit));
        let change: Vec<_> = wet.iter().zip(&dry).map(|(wet, dry)| wet - dry).collect();
        assert!(decibels(&change) > decibels(&dry) - 3.0);
    }
}

#[test]
fn the_shifters_other_sideband_is_50_decibels_down() {
    for (hertz, shift) in [60, 100, 333, 1_000, 2_700, 6_000, 10_000, 19_000]
        .into_iter()
        .flat_map(|hertz| [(hertz, 40), (hertz, -25)])
    {
        let out = through(Kind::Shifter, shift as f32, tone(hertz.into(), 0.3, 2 * SECOND), 100.0);
        let spectrum = spectrum(&out[SECOND..]);
        let [wanted, other] = [hertz + shift, hertz - shift].map(|at: i32| spectrum[at as usize]);
        assert!((wanted / (0.15 * RATE as f32) - 1.0).abs() < 0.01);
        assert!(
            20.0 * (wanted / other).log10() > 50.0,
            "{hertz} Hz by {shift}: {}",
            wanted / other
        );
    }
}

/// By Bessel's integral.
fn bessel(order: u8, at: f64) -> f64 {
    let angles = (0..100).map(|step| PI * (f64::from(step) + 0.5) / 100.0);
    angles.map(|angle| (f64::from(order) * angle - at * angle.sin()).cos()).sum::<f64>() / 100.0
}

#[test]
fn the_membranes_peaks_are_at_the_bessel_zeros() {
    let mut zeros = Vec::new();
    for order in 0..8 {
        let places = (2_000..11_700).map(|step| f64::from(step) / 1_000.0);
        zeros.extend(places.filter(|&at| bessel(order, at) * bessel(order, at + 0.001) < 0.0));
    }
    zeros.sort_by(f64::total_cmp);
    let spectrum = spectrum(&through(Kind::Membrane, 1_500.0, click(0.5, SECOND), 100.0));
    let is_peak =
        |&at: &usize| spectrum[at] > 1.5 && spectrum[at] > spectrum[at - 1].max(spectrum[at + 1]);
    let peaks: Vec<_> = (1..20_000).filter(is_peak).collect();
    assert_eq!(peaks.len(), zeros.len(), "{peaks:?}");
    for (peak, zero) in peaks.into_iter().zip(&zeros) {
        assert!((peak as f64 / 1_500.0 / (zero / zeros[0]) - 1.0).abs() < 0.001, "{peak} Hz");
    }
}

#[test]
fn the_network_is_bounded_with_no_dc_for_any_seed_and_silent_in_rests() {
    let mut voice = vec![0.0; 3 * SECOND];
    singer(25.0).render(&mut voice);
    let mut last = Vec::new();
    for seed in 0..60 {
        let (effect, mut out) =
            (Effect::new(Kind::Integrators, (seed % 3) as f32 / 2.0).unwrap(), voice.clone());
        Chain::new(&[effect], RATE, seed).process(&mut out, 196.0);
        let held = &out[SECOND / 2..3 * SECOND / 2];
        assert!((-36.0..-8.0).contains(&decibels(held)), "{} dB for {seed}", decibels(held));
        assert!((held.iter().sum::<f32>() / held.len() as f32).abs() < 0.001, "seed {seed}");
        assert!(
            out.iter().all(|sample| sample.abs() < 0.891)
                && decibels(&out[14 * SECOND / 5..]) < -100.0
        );
        assert!(std::mem::replace(&mut last, out) != last);
    }
}
