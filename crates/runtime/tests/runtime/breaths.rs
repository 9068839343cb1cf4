//! Breathing in the rests.

use ovpack_format::Take;
use ovpack_runtime::{Control, Event, Note, Pack};

use crate::{
    made_up::{like_speech, pack_bytes, units_of},
    support::{Audio, HOME, RATE, assert_near, note, set, sing_from},
};

/// The lyrics have no hiss, so every hiss is a breath.
fn sing(has_breaths: bool, events: &[(f32, Event)]) -> Audio {
    let units = units_of("Am").into_iter().chain(has_breaths.then_some(Take::BREATH));
    let bytes = pack_bytes(RATE, units, like_speech);
    sing_from(&Pack::from_bytes(&bytes).unwrap(), &"mA ".repeat(9), events, 6.0).0
}

#[test]
fn a_breath_comes_just_before_each_phrase_and_changes_nothing_else() {
    let events = [note(1.0, 0.5, HOME), note(1.5, 1.5, HOME), note(4.5, 1.0, HOME)];
    let (with, without) = (sing(true, &events), sing(false, &events));
    let [first, second] = with.hisses()[..] else { panic!("{:?}", with.hisses()) };
    for ([start, end], beat) in [(first, 1.0), (second, 4.5)] {
        assert_near(end - start, 0.25, 0.03);
        assert_near(end, beat - 0.17, 0.04);
        assert_near(with.decibels(beat - 0.1, beat), without.decibels(beat - 0.1, beat), 0.5);
    }
    assert!(without.hisses().is_empty());
}

#[test]
fn the_control_sets_the_level_of_a_breath_and_zero_leaves_it_out() {
    let [none, half, whole] = [0.0, 0.5, 1.0]
        .map(|level| sing(true, &[set(Control::Breath, level), note(1.0, 0.5, HOME)]));
    assert!(none.decibels(0.0, 0.8) < -100.0);
    assert_near(whole.decibels(0.0, 0.8) - half.decibels(0.0, 0.8), 6.02, 0.1);
}

#[test]
fn a_detached_line_does_not_pant() {
    let events: Vec<_> =
        (0..8_u8).map(|beat| note(1.0 + 0.6 * f32::from(beat), 0.15, HOME)).collect();
    assert_eq!(sing(true, &events).hisses().len(), 2);
}

#[test]
fn a_live_note_or_a_rest_without_room_gets_no_breath() {
    let live = [(1.0, Event::Note(Note::new(HOME))), (2.0, Event::Release)];
    for events in [live, [note(0.1, 3.0, HOME), note(3.35, 1.0, HOME)]] {
        assert!(sing(true, &events).hisses().is_empty());
    }
}
