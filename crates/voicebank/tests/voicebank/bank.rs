//! Makes small voicebanks and describes what was read.

use std::fs;
use std::io::{Cursor, Write};
use std::path::PathBuf;

use ovpack_voicebank::{Error, Options, Problem, Voicebank};
use tempfile::TempDir;
use zip::{ZipWriter, write::SimpleFileOptions};

pub(crate) const RATE: u32 = 16_000;
/// The samples of [`ramp`], from the reference encoder in blocks of 1,024.
pub(crate) const RAMP_FLAC: &[u8] = include_bytes!("ramp.flac");

/// A folder named `voice`.
pub(crate) struct Bank(TempDir);

impl Bank {
    pub(crate) fn empty() -> Self {
        let bank = Self(tempfile::tempdir().unwrap());
        fs::create_dir(bank.path("")).unwrap();
        bank
    }

    pub(crate) fn oddvoices(labels: impl AsRef<[u8]>) -> Self {
        Self::empty().with("audio.wav", ramp()).with("labels.txt", labels)
    }

    pub(crate) fn utau(oto: impl AsRef<[u8]>) -> Self {
        Self::empty().with("a.wav", ramp()).with("oto.ini", oto)
    }

    /// A UTAU bank with a line for each of the aliases between commas.
    pub(crate) fn aliases(aliases: &str) -> Self {
        Self::utau(String::from_iter(aliases.split(',').map(|alias| format!("a.wav={alias}\n"))))
    }

    pub(crate) fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("voice").join(PathBuf::from_iter(name.split('/')))
    }

    pub(crate) fn open_at(&self, name: &str) -> Result<Voicebank, Error> {
        Voicebank::open(&self.path(name), &Options::default())
    }

    #[track_caller]
    pub(crate) fn open(&self) -> Voicebank {
        self.open_at("").unwrap()
    }

    /// Opens a voicebank that must have no problem at all.
    #[track_caller]
    pub(crate) fn clean(&self) -> Voicebank {
        let voicebank = self.open();
        assert_eq!(voicebank.problems, []);
        voicebank
    }

    #[track_caller]
    pub(crate) fn assert_refused(&self, cause: &str) {
        let message = self.open_at("").unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

/// The phonemes of each take, as in `_ A, A s`.
pub(crate) fn units(voicebank: &Voicebank) -> String {
    let takes = voicebank.takes.iter().map(|take| take.phonemes.iter().map(|one| one.name()));
    Vec::from_iter(takes.map(|names| Vec::from_iter(names).join(" "))).join(", ")
}

/// Each problem, in order, must hold its text, which may start with a severity and file name.
#[track_caller]
pub(crate) fn assert_problems(voicebank: &Voicebank, expected: &[&str]) {
    let describe = |problem: &Problem| {
        let place = problem.place.to_string();
        let name = place.rsplit(['/', '\\']).next().unwrap();
        format!("{:?} {name}: {}", problem.severity, problem.message)
    };
    let found = Vec::from_iter(voicebank.problems.iter().map(describe));
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (found, expected) in found.iter().zip(expected) {
        assert!(found.contains(expected), "{found}\nlacks\n{expected}");
    }
}

/// One second of WAV in which each sample is its own number.
pub(crate) fn ramp() -> Vec<u8> {
    let samples = Vec::from_iter((0..RATE as i16).flat_map(i16::to_le_bytes));
    wav(&[&format_chunk(1, 1, RATE, 2, 16, &[]), &chunk(b"data", &samples)])
}

pub(crate) fn wav(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

pub(crate) fn chunk(name: &[u8; 4], contents: &[u8]) -> Vec<u8> {
    let size = (contents.len() as u32).to_le_bytes();
    [name, &size, contents, &[0][..contents.len() % 2]].concat()
}

pub(crate) fn format_chunk(
    tag: u16,
    channels: u16,
    rate: u32,
    width: u16,
    bits: u16,
    extension: &[u8],
) -> Vec<u8> {
    let block = channels * width;
    let kind = [tag, channels].map(u16::to_le_bytes).concat();
    let rates = [rate, rate * u32::from(block)].map(u32::to_le_bytes).concat();
    let sizes = [block, bits].map(u16::to_le_bytes).concat();
    chunk(b"fmt ", &[&kind, &rates, &sizes, extension].concat())
}

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Overwrites each occurrence with as many other bytes.
pub(crate) fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    assert!(bytes.windows(old.len()).any(|window| window == old));
    for at in 0..bytes.len() {
        if bytes[at..].starts_with(old) {
            bytes[at..at + old.len()].copy_from_slice(new);
        }
    }
    bytes
}
