//! What the voicebank targets share.

use std::fs;
use std::path::Path;

use ovpack_voicebank::{Options, Voicebank};

/// One second of 8-bit mono at 8 kHz.
pub fn recording() -> Vec<u8> {
    let header = b"RIFF\x64\x1f\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\x40\x1f\0\0";
    header.iter().copied().chain((0..=255).cycle().take(8000)).collect()
}

/// Writes the files to a new folder and checks the voicebank at `top` within it.
pub fn check_files(top: &str, files: &[(&str, &[u8])]) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    check_voicebank(&folder.path().join(top));
}

/// A voicebank is refused, or keeps every promise that the analyzer relies on.
fn check_voicebank(path: &Path) {
    let Ok(voicebank) = Voicebank::open(path, &Options::default()) else { return };
    assert!(!voicebank.takes.is_empty());
    for take in &voicebank.takes {
        assert!((1..=8).contains(&take.phonemes.len()) && take.subbank < voicebank.subbanks.len());
        let seconds = voicebank.recordings[take.recording].seconds;
        for time in [take.boundary, take.overlap, take.fixed_end] {
            assert!([0.0, take.start, time.unwrap_or(take.end), take.end, seconds].is_sorted());
        }
    }
    for take in voicebank.takes.iter().take(4) {
        if let Ok(audio) = voicebank.read(take, 0.01) {
            assert!(audio.samples.iter().all(|sample| sample.is_finite()));
        }
    }
}
