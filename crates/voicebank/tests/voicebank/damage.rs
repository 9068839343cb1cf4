//! Seeded damage to each kind of file: it is refused, or gives takes that can be trusted.

use ovpack_voicebank::{Error, Voicebank};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bank::{Bank, RAMP_FLAC, ramp, zip};

const LABELS: &str = "0.1\t0.25\t_dZ\n\\\t1\t2\n0,5\t0,9\t{}\n";
const OTO: &str = "#Charset:UTF-8\na.wav=a か強A3,100,200,-500,80,30\n./a.wav=- あ2_C5,1.5,,4\n";
const AIFF: &[u8] = b"FORM\0\0\0\0AIFFCOMM\0\0\0\x12\0\x01\0\0\x3e\x80\0\x10\
                      \x40\x0c\xfa\0\0\0\0\0\0\0SSND\0\0\x7d\x08";
const DESCRIPTIONS: [(&str, &str); 4] = [
    ("voice.toml", "name = 'é'\nrange = ['E2', 48.5]\n[analysis]\nengines = [\"lpc\"]\n"),
    ("character.yaml", "name: é\nsubbanks:\n- suffix: A3\n  tone_ranges: [C1-A#2]\n"),
    ("character.txt", "名前：あ\nauthor=Me\n"),
    ("prefix.map", "C4\t\tA3\nC5\ta\\\t_C5\n"),
];

fn aiff() -> Vec<u8> {
    [AIFF, &[0; 32_008]].concat()
}

/// Where to cut, how many bytes to take out, and what to put in.
type Edit = (usize, usize, Vec<u8>);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"\0\xff\t\n ,.-=e9"[..])];
    let splice = (any::<usize>(), 0..4_usize, vec(byte.clone(), 0..4));
    vec(prop_oneof![splice, (any::<usize>(), Just(1), vec(byte, 1))], 1..5)
}

/// Edits fall within the first `within` bytes.
fn damaged(bytes: impl Into<Vec<u8>>, within: usize, edits: &[Edit]) -> Vec<u8> {
    let mut bytes = bytes.into();
    for (at, removed, added) in edits {
        let at = at % bytes.len().min(within);
        bytes.splice(at..bytes.len().min(at + removed), added.iter().copied());
    }
    bytes
}

fn check(outcome: Result<Voicebank, Error>) {
    let voicebank = match outcome {
        Ok(voicebank) => voicebank,
        Err(error) => return assert!(error.place.file.contains("voice")),
    };
    assert!(!voicebank.takes.is_empty());
    for take in &voicebank.takes {
        assert!((1..=3).contains(&take.phonemes.len()) && take.subbank < voicebank.subbanks.len());
        let seconds = voicebank.recordings[take.recording].seconds;
        let boundary = take.boundary.unwrap_or(take.end);
        assert!([0.0, take.start, boundary, take.end, seconds].is_sorted(), "{take:?}");
        if let Ok(audio) = voicebank.read(take, 0.0) {
            let expected = (take.end - take.start) * f64::from(audio.sample_rate);
            assert!((audio.samples.len() as f64 - expected).abs() <= 1.0);
            assert!(audio.samples.iter().all(|sample| sample.is_finite()));
        }
    }
}

/// Otherwise the tests below would pass by refusing everything.
#[test]
fn the_files_are_sound_before_they_are_damaged() {
    for file in [&ramp()[..], &aiff(), RAMP_FLAC] {
        let bank = Bank::oddvoices(LABELS).with("audio.wav", file);
        let voicebank = bank.clean();
        let lengths =
            voicebank.takes.iter().map(|take| voicebank.read(take, 0.0).unwrap().samples.len());
        assert_eq!(Vec::from_iter(lengths), [2400, 6400]);
    }
    for (name, text) in DESCRIPTIONS {
        assert_eq!(Bank::utau(OTO).with(name, text).open().takes.len(), 2, "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn labels(edits in edits()) {
        let database = damaged("{\"f0_midi_note\": 44}", usize::MAX, &edits);
        let bank = Bank::oddvoices(damaged(LABELS, usize::MAX, &edits));
        check(bank.with("database.json", database).open_at(""));
    }

    #[test]
    fn oto(edits in edits()) {
        check(Bank::utau(damaged(OTO, usize::MAX, &edits)).open_at(""));
    }

    #[test]
    fn descriptions(edits in edits(), (name, text) in prop::sample::select(&DESCRIPTIONS[..])) {
        check(Bank::utau(OTO).with(name, damaged(text, usize::MAX, &edits)).open_at(""));
    }

    #[test]
    fn audio(edits in edits()) {
        for (file, within) in [(&ramp()[..], 48), (&aiff(), 54), (RAMP_FLAC, usize::MAX)] {
            let bank = Bank::oddvoices(LABELS).with("audio.wav", damaged(file, within, &edits));
            check(bank.open_at(""));
        }
    }

    #[test]
    fn archive(edits in edits()) {
        let bytes = zip(&[("v/oto.ini", OTO.as_bytes()), ("v/a.wav", RAMP_FLAC)]);
        check(Bank::empty().with("a.zip", damaged(bytes, usize::MAX, &edits)).open_at("a.zip"));
    }
}
