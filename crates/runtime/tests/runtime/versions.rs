//! A pack of format version 1 must open and sing in every later release. Never rebuild this file.

use ovpack_runtime::{EngineKind, Pack, Settings, Singer};

use crate::support::{Audio, HOME, PACK, RATE, assert_near, note, pack, samples};

#[test]
fn the_version_1_pack_opens_whole() {
    let pack = pack();
    pack.verify().unwrap();
    assert_eq!(std::fs::read(PACK).unwrap()[8..12], 1_u32.to_le_bytes());
    let metadata = pack.metadata();
    assert_eq!([&metadata.name, &metadata.credit, &metadata.terms], ["Version 1", "ovpack", "CC0"]);
    assert_eq!(
        (pack.sample_rate(), pack.pitch().round(), pack.view().takes.len()),
        (16_000, HOME, 18)
    );
}

#[test]
fn the_version_1_packs_sing_with_every_engine_that_they_were_built_for() {
    let engines = ["psola", "packet", "fm", "lpc", "sam", "filter", "pulsar"];
    let compact = Pack::open(PACK.replace("version1", "version1-compact")).unwrap();
    for (pack, engine) in
        engines.map(|engine| (pack(), engine)).into_iter().chain([(compact, "psola")])
    {
        let settings = Settings::new(RATE).with_engine(EngineKind::named(engine).unwrap());
        let (mut singer, mut conductor) = Singer::new(&pack, &settings).unwrap();
        conductor.queue_phonemes("sA").unwrap();
        conductor.send(samples(0.3), note(0.3, 0.5, HOME + 2.0).1).unwrap();
        let mut sound = Audio(vec![0.0; samples(1.0) as usize]);
        singer.render(&mut sound.0);
        assert_near(sound.pitch(0.5, HOME), HOME + 2.0, 0.15);
        assert_near(sound.decibels(0.4, 0.7), -18.0, 4.0);
        assert!(sound.brightness(0.22, 0.28) > 1.5 * sound.brightness(0.4, 0.7), "{engine}");
    }
}

#[test]
fn borrowed_bytes_open_at_any_alignment() {
    for shift in 0..4 {
        let bytes = [vec![0; shift], std::fs::read(PACK).unwrap()].concat();
        Pack::from_bytes(&bytes[shift..]).unwrap().verify().unwrap();
    }
}
