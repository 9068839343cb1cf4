//! Real banks, stripped of their labels.

use std::fs;

use ovpack_voicebank::Voicebank;

use crate::support::{Studio, decibels, shared};

/// Labels a bank's recordings from their names, in `v`, and gives the share of the maker's vowel
/// starts that have an automatic one within 50 ms.
fn agreement(studio: &Studio, bank: &str) -> f64 {
    let maker = Voicebank::open(shared(bank).as_ref(), &Default::default()).unwrap();
    for recording in &maker.recordings {
        let audio = fs::read(shared(&format!("{bank}/{}", recording.name))).unwrap();
        studio.write(&format!("v/{}", recording.name), audio);
    }
    studio.succeed(&["label", "v"]);
    let ours = Voicebank::open(&studio.path("v"), &Default::default()).unwrap();
    let starts = |bank: &Voicebank| -> Vec<_> {
        let morae =
            bank.takes.iter().filter(|it| it.phonemes.last().is_some_and(|it| it.is_vowel()));
        morae.map(|it| (bank.recordings[it.recording].name.clone(), it.boundary.unwrap())).collect()
    };
    let (expected, found) = (starts(&maker), starts(&ours));
    let is_found = |(file, time): &&(String, f64)| {
        found.iter().any(|(other, at)| other == file && (at - time).abs() <= 0.05)
    };
    let share = expected.iter().filter(is_found).count() as f64 / expected.len() as f64;
    println!("{bank}: {:.1} % of {}", 100.0 * share, expected.len());
    share
}

#[test]
#[ignore = "needs the reference data"]
fn dorodoro_is_labelled_from_its_names_and_sings_sakura() {
    let studio = Studio::new();
    assert!(agreement(&studio, "voices/dorodoro") >= 0.95);
    studio.succeed(&["build", "v", "-o", "v.ovpack"]);
    let song = ["sing", "v.ovpack", &shared("scores/sakura.ust"), "-o", "song.wav"];
    let said = studio.succeed(&song).stderr;
    assert!(!said.contains("warning"), "{said}");
    assert!(decibels(&studio.audio("song.wav").0) > -30.0);
}

/// In 15 of the 101 files, the maker's mark lies 60 to 200 ms into a vowel that is already steady.
#[test]
#[ignore = "needs the reference data"]
fn erithacus_is_labelled_from_its_names() {
    assert!(agreement(&Studio::new(), "voices/erithacus") >= 0.79);
}
