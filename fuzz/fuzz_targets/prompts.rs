//! What the labeller reads: lists of prompts, and the files that it adds to. The first byte
//! chooses which.

#![no_main]

use std::fs;

const NAMES: [&str; 6] = [
    "prompts.txt",
    "recording-list.txt",
    "index.csv",
    "labels.txt",
    "oto.ini",
    "automatic-labels.json",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(NAMES[usize::from(choice) % NAMES.len()]);
    fs::write(folder.path().join("ka.wav"), &ovpack_fuzz::recording()[..444]).unwrap();
    fs::write(&path, bytes).unwrap();
    _ = ovpack_label::prompts(folder.path());
    _ = ovpack_label::label(folder.path(), &Default::default());
});
