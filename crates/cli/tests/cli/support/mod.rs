//! A scratch folder in which to run `ovpack`, with a small voice to build.

pub(crate) mod voice;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// "mama sees" on the small voice's pitch and around it.
pub(crate) const SONG: &str =
    r#"{"text": "/mA/ /mi/ /sA/ /ti/", "notes": [48, 52, 50, 48], "durations": [1], "bpm": 120}"#;

pub(crate) struct Studio(TempDir);

/// What a run printed.
pub(crate) struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Studio {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the small voice in `voice/`, and [`SONG`] in `song.json`.
    pub(crate) fn with_voice() -> Self {
        let studio = Self::new();
        voice::write(&studio.path("voice"));
        studio.write("song.json", SONG);
        studio
    }

    /// With that voice built into `voice.ovpack`, too.
    pub(crate) fn with_pack() -> Self {
        let studio = Self::with_voice();
        studio.succeed(&["build", "voice", "-o", "voice.ovpack"]);
        studio
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Replaces the first occurrence of some text in a file.
    pub(crate) fn edit(&self, name: &str, old: &str, new: &str) {
        let text = String::from_utf8(self.read(name)).unwrap();
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, text.replacen(old, new, 1));
    }

    /// A WAV file's samples, with full scale at 1, and its rate.
    pub(crate) fn audio(&self, name: &str) -> (Vec<f32>, u32) {
        let mut wav = hound::WavReader::open(self.path(name)).unwrap();
        let samples = wav.samples::<i16>().map(|sample| f32::from(sample.unwrap()) / 32_768.0);
        (samples.collect(), wav.spec().sample_rate)
    }

    /// `ovpack`, working in this folder, with its cache in `cache/`.
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ovpack"));
        command.args(arguments).current_dir(&self.0).env("OVPACK_CACHE_DIR", self.path("cache"));
        command
    }

    #[track_caller]
    pub(crate) fn succeed(&self, arguments: &[&str]) -> Printed {
        self.exit_with(0, arguments)
    }

    /// Expects the status for bad input, and returns the message.
    #[track_caller]
    pub(crate) fn fail(&self, arguments: &[&str]) -> String {
        self.exit_with(1, arguments).stderr
    }

    #[track_caller]
    pub(crate) fn exit_with(&self, expected: i32, arguments: &[&str]) -> Printed {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        assert_eq!(status.code(), Some(expected), "ovpack {arguments:?}: {stderr}");
        Printed { stdout, stderr }
    }
}

/// The path of something in the reference data, which `docs/reference-data.md` describes.
pub(crate) fn shared(name: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared").join(name).display().to_string()
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in: {text}");
    }
}

pub(crate) fn decibels(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32)
        .log10()
}
