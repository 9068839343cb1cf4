//! Drawn curves and the timing of consonants, found in the rendered audio.

use ovpack_runtime::{Consonants, Control, Curve, Event, Note, Segment};

use crate::support::{HOME, assert_near, extremes, note, samples, set, sing};

fn draw(curve: Curve, start: f32, length: f32, from: f32, to: f32) -> (f32, Event) {
    (start, Event::Draw(curve, Segment::new(from, to, samples(length))))
}

#[test]
fn a_drawn_pitch_takes_the_place_of_the_singers_own_until_it_ends() {
    let events = [
        set(Control::VibratoDepth, 80.0),
        set(Control::Drift, 50.0),
        set(Control::PitchBend, 1.0),
        note(0.0, 3.0, HOME),
        draw(Curve::Pitch, 1.0, 0.5, 49.0, 46.0),
        draw(Curve::Pitch, 0.0, 9.0, 49.0, 49.0),
    ];
    let sound = sing("A", &events, 3.0);
    assert!(sound.cents(0.1, 0.95, 50.0).iter().all(|cents| cents.abs() < 3.0));
    for time in [1.1, 1.25, 1.4] {
        assert_near(sound.pitch(time, HOME), 50.0 - 6.0 * (time - 1.0), 0.04);
    }
    let [least, most] = extremes(&sound.cents(1.6, 2.7, HOME + 1.0));
    assert!(least < -50.0 && most > 50.0);
}

#[test]
fn level_and_formants_follow_their_curves_and_then_return() {
    let held = note(0.0, 2.0, HOME);
    let plain = sing("A", &[held], 2.0);
    let softer = sing("A", &[held, draw(Curve::Level, 0.5, 0.5, 0.25, 0.25)], 2.0);
    assert_near(softer.decibels(0.6, 0.95) - plain.decibels(0.6, 0.95), -12.0, 0.1);
    assert_near(softer.decibels(1.1, 1.5), plain.decibels(1.1, 1.5), 0.1);
    let shift =
        [held, set(Control::FormantShift, 0.75), draw(Curve::FormantShift, 0.0, 9.0, 2.0, 2.0)];
    assert!(sing("A", &shift, 2.0) == sing("A", &[held, set(Control::FormantShift, 1.5)], 2.0));
}

#[test]
fn a_stop_forgets_the_curves() {
    let again = (0.5, Event::Note(Note::new(HOME)));
    let mut events = vec![draw(Curve::Pitch, 0.0, 9.0, 51.0, 51.0), (0.0, Event::Stop), again];
    assert_near(sing("A", &events, 1.0).pitch(0.8, HOME), HOME, 0.03);
    events.remove(1);
    assert_near(sing("A", &events, 1.0).pitch(0.8, HOME), 51.0, 0.03);
}

#[test]
fn a_note_times_its_own_consonants() {
    let lengths = |onset, coda| {
        let timed = Note::new(HOME).with_length(samples(1.5)).with_onset(onset).with_coda(coda);
        let hisses = sing("sAs", &[(0.8, Event::Note(timed))], 2.5).hisses();
        assert_near(hisses[0][1], 0.8, 0.03);
        [0, 1].map(|index| hisses[index][1] - hisses[index][0])
    };
    let natural = Consonants::default();
    let [onset, coda] = lengths(natural, natural);
    let fast = lengths(natural.with_speed(2.0), natural);
    assert_near(fast[0], onset / 2.0, 0.02);
    assert_near(fast[1], coda, 0.01);
    let longer = lengths(natural.with_extension(0.05), natural.with_extension(0.1));
    assert_near(longer[0], onset + 0.05, 0.02);
    assert_near(longer[1], coda + 0.1, 0.02);
}
