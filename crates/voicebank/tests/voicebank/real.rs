//! The real voicebanks in `../shared`.

use std::fs;
use std::path::{Path, PathBuf};

use ovpack_voicebank::{Options, Severity, Voicebank};

use crate::bank::{Bank, format_chunk, wav};

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/voices").join(name)
}

/// Opens a voicebank that has so many faults, and reads every take.
fn open(path: &Path, fault_count: usize) -> Voicebank {
    let voicebank = Voicebank::open(path, &Options::default()).unwrap();
    let faults = voicebank.problems.iter().filter(|problem| problem.severity == Severity::Fault);
    assert_eq!(faults.count(), fault_count, "{:#?}", voicebank.problems);
    for take in &voicebank.takes {
        let audio = voicebank.read(take, 0.0).unwrap();
        let expected = (take.end - take.start) * f64::from(audio.sample_rate);
        assert!((audio.samples.len() as f64 - expected).abs() <= 1.0, "{take:?}");
    }
    voicebank
}

fn line_count(name: &str) -> usize {
    fs::read(shared(name)).unwrap().trim_ascii().split(|&byte| byte == b'\n').count()
}

#[test]
#[ignore = "needs ../shared"]
fn milk_has_two_pitches_and_its_credit() {
    // The recording C5/5.wav is too short for all of its lines.
    const FAULTS: usize = 11;
    let milk = open(&shared("milk"), FAULTS);
    assert_eq!(milk.credit, "Milk - English - by Xepheris");
    assert!(milk.terms.contains("ay ・ey"));
    let [low, high] = &milk.subbanks[..] else { panic!("{:?}", milk.subbanks) };
    assert_eq!([&low.name, &high.name], ["A3", "C5"]);
    assert!(low.notes.contains(&57) && high.notes.contains(&72));
    let extras = milk.problems.iter().find_map(|problem| {
        problem.message.split_once("clusters: ")?.1.split(',').next()?.parse::<usize>().ok()
    });
    let lines = line_count("milk/A3/oto.ini") + line_count("milk/C5/oto.ini");
    assert_eq!(milk.takes.len() + extras.unwrap() + FAULTS, lines);
}

#[test]
#[ignore = "needs ../shared"]
fn dorodoro_is_read_whole() {
    let dorodoro = open(&shared("dorodoro"), 0);
    assert_eq!(dorodoro.name, "どろどろβ_VCV");
    assert_eq!(dorodoro.takes.len(), line_count("dorodoro/oto.ini"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_excerpts_have_eight_takes_and_a_pitch() {
    for name in ["quake-excerpt", "cicada-excerpt", "air-excerpt"] {
        let excerpt = open(&shared(name), 0);
        assert_eq!((excerpt.takes.len(), excerpt.settings.pitch.is_some()), (8, true));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_full_oddvoices_labels_parse_whole() {
    const AN_HOUR: u64 = 3600 * 8_000;
    for name in ["oddvoices-labels/quake.txt", "oddvoices-labels/cicada.txt"] {
        let header = wav(&[&format_chunk(1, 1, 8_000, 1, 8, &[]), b"data\xff\xff\xff\xff"]);
        let bank = Bank::oddvoices(fs::read(shared(name)).unwrap()).with("audio.wav", header);
        let audio = fs::File::options().write(true).open(bank.path("audio.wav")).unwrap();
        audio.set_len(AN_HOUR).unwrap();
        assert_eq!(bank.clean().takes.len(), line_count(name));
    }
}
