//! The real voicebanks of the reference data.

use std::fs;
use std::path::{Path, PathBuf};

use ovpack_voicebank::{Options, Problem, Severity, Voicebank};

use crate::bank::{Bank, format_chunk, ramp, wav};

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
#[ignore = "needs the reference data"]
fn milk_has_two_pitches_and_its_credit() {
    // The recording C5/5.wav is too short for all of its lines.
    const FAULTS: usize = 11;
    let milk = open(&shared("milk"), FAULTS);
    assert_eq!(milk.credit, "Milk - English - by Xepheris");
    assert!(milk.terms.contains("ay ・ey"));
    let [low, high] = &milk.subbanks[..] else { panic!("{:?}", milk.subbanks) };
    assert_eq!([&low.name, &high.name], ["A3", "C5"]);
    assert!(low.notes.contains(&57) && high.notes.contains(&72));
    let count = |problem: &Problem| {
        problem.message.split_once(", such as")?.0.rsplit(' ').next()?.parse::<usize>().ok()
    };
    let of_aliases = milk.problems.iter().filter(|it| it.place.line.is_some());
    let extras: usize = of_aliases.filter_map(count).sum();
    let lines = line_count("milk/A3/oto.ini") + line_count("milk/C5/oto.ini");
    assert_eq!(milk.takes.len() + extras + FAULTS, lines);
}

#[test]
#[ignore = "needs the reference data"]
fn dorodoro_is_read_whole() {
    let dorodoro = open(&shared("dorodoro"), 0);
    assert_eq!(dorodoro.name, "どろどろβ_VCV");
    assert_eq!(dorodoro.takes.len(), line_count("dorodoro/oto.ini"));
}

#[test]
#[ignore = "needs the reference data"]
fn the_excerpts_have_eight_takes_and_a_pitch() {
    for name in ["quake-excerpt", "cicada-excerpt", "air-excerpt"] {
        let excerpt = open(&shared(name), 0);
        assert_eq!((excerpt.takes.len(), excerpt.settings.pitch.is_some()), (8, true));
    }
}

#[test]
#[ignore = "needs the reference data"]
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

/// The aliases of the real label files of one style, all on one recording.
fn aliases_of(style: &str) -> (Bank, usize) {
    let (mut bank, mut lines) = (Bank::empty(), 0);
    let top = shared("alias-styles").join(style);
    let folders = fs::read_dir(&top).unwrap().map(|entry| entry.unwrap().path());
    for (index, folder) in folders.chain([top.clone()]).enumerate() {
        let Ok(oto) = fs::read_to_string(folder.join("oto.ini")) else { continue };
        let aliases = oto.lines().filter_map(|line| line.split_once('=')?.1.split(',').next());
        let oto: Vec<_> = aliases.map(|alias| format!("_.wav={alias}\n")).collect();
        lines += oto.len();
        bank = bank
            .with(&format!("{index}/oto.ini"), oto.concat())
            .with(&format!("{index}/_.wav"), ramp());
    }
    (bank.with("character.txt", ""), lines)
}

#[test]
#[ignore = "needs the reference data"]
fn real_english_styles_are_used_and_others_are_named() {
    for (style, least_share) in [("en_vccv", 0.98), ("en_delta0", 0.98)] {
        let (bank, lines) = aliases_of(style);
        let voicebank = bank.open();
        let share = voicebank.takes.len() as f64 / lines as f64;
        println!("{style}: {:.1} % of {lines} lines", 100.0 * share);
        assert!(share >= least_share, "{style}: {share} {:#?}", voicebank.problems);
        assert!(voicebank.subbanks.iter().all(|subbank| subbank.colour.is_empty()));
    }
    aliases_of("de_vccv").0.assert_refused("this looks like German");
    aliases_of("zh_cvvc").0.assert_refused("this looks like Mandarin");
}
