//! Which controls each engine obeys.

use ovpack_runtime::{Control, EngineKind, Event, Phoneme, Settings, Singer, Syllable};

use crate::support::{HOME, RATE, note, pack, samples};

/// Words, a long note, and a step each way, so that every control has something to shape.
fn sing(engine: EngineKind, change: Option<Event>) -> Vec<f32> {
    let settings = Settings::new(RATE).with_engine(engine);
    let (mut singer, mut conductor) = Singer::new(&pack(), &settings).unwrap();
    let reduced: Syllable = "s@".parse().unwrap();
    conductor.queue_phonemes("sAs").unwrap();
    conductor.queue_syllable(reduced.with_long_vowel(Phoneme::named("i").unwrap())).unwrap();
    conductor.queue_phonemes("mA").unwrap();
    let notes = [note(0.2, 0.8, HOME), note(1.0, 0.5, HOME + 4.0), note(1.5, 0.4, HOME)];
    for (time, event) in change.map(|event| (0.0, event)).into_iter().chain(notes) {
        conductor.send(samples(time), event).unwrap();
    }
    let mut sound = vec![0.0; samples(2.0) as usize];
    singer.render(&mut sound);
    sound
}

#[test]
fn a_control_changes_the_sound_of_just_the_engines_that_it_claims() {
    for &engine in EngineKind::ALL {
        let usual = sing(engine, None);
        // This pack has no breaths.
        for &control in Control::ALL.iter().filter(|&&control| control != Control::Breath) {
            let (lowest, highest) = control.range().into_inner();
            let changes = |value| sing(engine, Some(Event::Set(control, value))) != usual;
            let is_heard = changes(lowest) || changes(highest);
            assert_eq!(is_heard, control.affects(engine), "{control} in {engine}");
        }
    }
}
