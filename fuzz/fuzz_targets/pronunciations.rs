//! A file of pronunciations, and its own text sung with it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut lexicon = ovpack_score::Lexicon::default();
    if lexicon.add_file(&file).is_ok() {
        for word in String::from_utf8_lossy(bytes).split_whitespace() {
            let syllables = lexicon.syllables(word).unwrap_or_default();
            assert!(syllables.iter().all(|syllable| syllable.vowel().is_vowel()));
        }
    }
});
