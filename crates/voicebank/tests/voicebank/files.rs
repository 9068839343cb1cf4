//! The list of files that a voicebank is read from.

use std::path::{Path, PathBuf};

use ovpack_voicebank::is_known_name;

use crate::bank::{Bank, ramp, zip};

#[track_caller]
fn assert_files(bank: &Bank, files: &[PathBuf], names: &str) {
    let mut expected = Vec::from_iter(names.split(' ').map(|name| bank.path(name)));
    expected.sort();
    assert_eq!(files, expected);
}

#[test]
fn every_file_that_is_read_is_listed_and_no_other() {
    let texts = "voice.toml README.txt LICENSE character.txt character.yaml prefix.map low/oto.ini";
    let bank = texts.split(' ').fold(Bank::aliases("aa"), |bank, name| bank.with(name, ""));
    let bank = bank.with("low/oto.ini", "b.wav=aa").with("low/b.wav", ramp()).with("log.txt", "");
    assert_files(&bank, bank.open().files(), &format!("{texts} oto.ini a.wav low/b.wav"));
    assert!(texts.split(' ').all(|name| is_known_name(&bank.path(name))));
    assert!(!is_known_name(Path::new("log.txt")));

    let bank = Bank::oddvoices("0\t1\tA").with("database.json", "{}");
    assert_files(&bank, bank.open().files(), "audio.wav labels.txt database.json");
}

#[test]
fn a_zip_is_its_only_file() {
    let bank = Bank::empty().with("a.zip", zip(&[("oto.ini", b"a.wav=aa"), ("a.wav", &ramp())]));
    assert_files(&bank, bank.open_at("a.zip").unwrap().files(), "a.zip");
}

#[test]
fn a_voicebank_that_is_refused_lists_what_was_read() {
    let bank = Bank::oddvoices("0\t1\tQ");
    assert_files(&bank, &bank.open_at("").unwrap_err().files, "audio.wav labels.txt");
}

#[cfg(unix)]
#[test]
fn a_link_is_listed_by_its_own_name() {
    let bank = Bank::empty().with("../outside.wav", ramp()).with("labels.txt", "0\t1\tA");
    std::os::unix::fs::symlink("../outside.wav", bank.path("audio.wav")).unwrap();
    assert_files(&bank, bank.open().files(), "audio.wav labels.txt");
}
