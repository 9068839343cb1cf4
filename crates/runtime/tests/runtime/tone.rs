//! Loudness and timbre.

use ovpack_runtime::{Control, Event, Note};

use crate::support::{HOME, assert_near, dot, extremes, note, set, sing};

#[test]
fn loudness_holds_from_an_octave_below_to_an_octave_above() {
    for vowel in ["A", "i"] {
        let level = |step: i8| {
            sing(vowel, &[note(0.0, 1.0, HOME + f32::from(step))], 1.0).decibels(0.3, 0.8)
        };
        let [least, greatest] = extremes(&(-12..=12).map(level).collect::<Vec<_>>());
        assert!(greatest - least < 0.3, "/{vowel}/ is from {least} to {greatest} dB");
    }
}

#[test]
fn a_long_vowel_stays_level_and_does_not_loop() {
    // Exactly 256 samples a period, so that any loop would repeat exactly.
    let pitch = ovpack_format::hertz_to_note(125.0);
    let sound = sing("A", &[note(0.0, 30.0, pitch)], 30.0);
    let levels: Vec<_> = (10..700)
        .map(|step| sound.decibels(0.04 * step as f32, 0.04 * (step + 1) as f32))
        .collect();
    let [least, greatest] = extremes(&levels);
    assert!(greatest - least < 0.5);

    // What differs from one period to the next is the recording's own unevenness.
    let changes: Vec<f32> = sound.0.iter().zip(&sound.0[256..]).map(|(a, b)| b - a).collect();
    let reference = &changes[32_000..96_000];
    for later in (16..2_000).map(|periods| &changes[32_000 + 256 * periods..][..reference.len()]) {
        assert!(
            dot(reference, later) < 0.7 * (dot(reference, reference) * dot(later, later)).sqrt()
        );
    }
}

#[test]
fn formant_shift_moves_the_spectrum_and_leaves_the_pitch() {
    let [plain, shifted] = [1.0, 1.3]
        .map(|ratio| sing("A", &[set(Control::FormantShift, ratio), note(0.0, 1.0, HOME)], 1.0));
    assert_near(shifted.brightness(0.3, 0.8) / plain.brightness(0.3, 0.8), 1.3, 0.06);
    assert_near(shifted.pitch(0.5, HOME), HOME, 0.03);
}

#[test]
fn velocity_scales_the_amplitude() {
    let level = |velocity| {
        sing("A", &[(0.0, Event::Note(Note::new(HOME).with_velocity(velocity)))], 1.0)
            .decibels(0.3, 0.8)
    };
    assert_near(level(1.0) - level(0.25), 12.04, 0.1);
}

#[test]
fn a_stretched_fricative_stays_noise() {
    let sound = sing("sA", &[set(Control::PhonemeSpeed, 0.25), note(1.0, 0.5, HOME)], 1.5);
    let hiss = sound.between(0.7, 0.95);
    for lag in 40..800 {
        assert!(
            dot(hiss, &hiss[lag..]).abs() < 0.25 * dot(hiss, hiss),
            "it repeats every {lag} samples"
        );
    }
}
