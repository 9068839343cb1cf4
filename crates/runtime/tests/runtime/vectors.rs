//! The choice of vector instructions changes no sample.

use ovpack_format::simd::set_baseline_only;
use ovpack_runtime::{Control, EngineKind, Event, Note, Pack, Settings, Singer};

use crate::support::{every_pack_and_engine, open};

/// Loud enough to reach the limiter, and with each engine's optional parts at work.
fn sing(pack: &Pack, engine: EngineKind, rate: u32) -> Vec<f32> {
    use Control::{FmAm, FmIxa, PacketShift, Volume};
    let (mut singer, mut conductor) =
        Singer::new(pack, &Settings::new(rate).with_engine(engine)).unwrap();
    for (control, value) in [(Volume, 2.0), (PacketShift, 0.1), (FmAm, 0.5), (FmIxa, 0.3)] {
        conductor.send(0, Event::Set(control, value)).unwrap();
    }
    conductor.queue_phonemes("sA mi tA").unwrap();
    let length = u64::from(rate / 3);
    for (beat, pitch) in (0..).zip([38.0, 50.0, 62.0]) {
        let note = Note::new(pitch).with_length(length);
        conductor.send(beat * length, Event::Note(note)).unwrap();
    }
    let mut samples = vec![0.0; rate as usize];
    singer.render(&mut samples);
    samples
}

#[test]
fn the_chosen_instructions_give_the_samples_of_the_plain_ones() {
    for (name, engine) in every_pack_and_engine() {
        let pack = &open(name);
        // Below, at and above the pack's rate, which `psola` reads in three ways.
        for rate in [11_025, 16_000, 44_100] {
            let [plain, chosen] = [true, false].map(|plain_only| {
                set_baseline_only(plain_only);
                sing(pack, engine, rate)
            });
            assert!(plain.iter().any(|sample| sample.abs() > 0.1), "{engine} is silent");
            assert!(plain == chosen, "{engine} at {rate} Hz");
        }
    }
}
