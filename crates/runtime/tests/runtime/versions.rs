//! A pack of each format version must open and sing in every later release. Never rebuild them.

use ovpack_runtime::{Pack, Phoneme, Settings, Singer};

use crate::support::{
    Audio, HOME, PACK, RATE, assert_near, every_pack_and_engine, note, open, samples,
};

#[test]
fn the_packs_open_whole() {
    for version in [1, 2] {
        let pack = open(&format!("version{version}"));
        pack.verify().unwrap();
        assert_eq!(pack.layout().version(), version);
        let metadata = pack.metadata();
        assert_eq!(
            [&metadata.name, &metadata.credit, &metadata.terms],
            [&format!("Version {version}"), "ovpack", "CC0"]
        );
        assert_eq!(
            (pack.sample_rate(), pack.pitch().round(), pack.view().takes.len()),
            (16_000, HOME, 18)
        );
    }
}

/// All were built from one recording.
#[test]
fn each_coding_decodes_to_nearly_the_waveform_of_version_1() {
    let waveform = |pack: &Pack| {
        let view = pack.view();
        let index = view.takes_of([Phoneme::named("A").unwrap(), Phoneme::NONE])[0].clip;
        let mut samples = vec![0.0; 3_000];
        view.clip(index).waveform.read(0, &mut samples);
        Vec::from_iter(samples.iter().map(|sample| sample * view.clip(index).scale))
    };
    let exact = waveform(&open("version1"));
    for (name, decibels) in
        [("version1-compact", 26.6), ("version2", 21.9), ("version2-compact", 20.3)]
    {
        let pairs = waveform(&open(name)).into_iter().zip(&exact);
        let error: f32 = pairs.map(|(found, exact)| (found - exact).powi(2)).sum();
        let signal: f32 = exact.iter().map(|sample| sample * sample).sum();
        assert!(10.0 * (signal / error).log10() > decibels - 0.1);
    }
}

#[test]
fn the_packs_sing_with_every_engine_that_they_were_built_for() {
    for (name, engine) in every_pack_and_engine() {
        let (pack, settings) = (open(name), Settings::new(RATE).with_engine(engine));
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
