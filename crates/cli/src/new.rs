//! `ovpack new`.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ovpack_check::{Language, RecordingList};
use ovpack_format::note_to_hertz;
use ovpack_text::note_name;

use crate::audio::wav;

const EXAMPLES: &str = "\
Choose a note that you can hold with ease, a little above your speaking pitch.

Examples:
  ovpack new my-bass --note G#2
  ovpack new my-alto --note C4 --language ja";

const SETTINGS: &str = "voice.toml";
const GUIDE_TONE: &str = "guide-tone.wav";
const RECORDING_LIST: &str = "recording-list.txt";
/// B1 to D6, whose pitch the analyzer can follow.
pub(crate) const NOTES: std::ops::RangeInclusive<u8> = 35..=86;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder of the new voice
    folder: PathBuf,
    /// The note on which every word is sung: a name such as G#2, or a MIDI number
    #[arg(long, value_parser = parse_note)]
    note: u8,
    /// The language of the recording list: en or ja
    #[arg(long, value_name = "CODE", default_value = "en")]
    language: Language,
}

pub(crate) fn parse_note(text: &str) -> Result<u8, String> {
    let note = note_name::parse(text).or_else(|| text.trim().parse().ok());
    note.filter(|note| NOTES.contains(note)).ok_or_else(|| {
        let [lowest, highest] = [*NOTES.start(), *NOTES.end()].map(note_name::name);
        format!("expected a note from {lowest} to {highest}, such as G#2; middle C is C4")
    })
}

pub(crate) fn run(Args { folder, note, language }: &Args) -> Result<()> {
    let (list, pitch) = (start(folder, *note, *language)?, note_name::name(*note));
    let (folder, count, units) = (folder.display(), list.prompts.len(), list.coverage());
    let summary = format!(
        "Started {folder}:\n  \
         {SETTINGS:<20}name, credit and terms, for you to fill in\n  \
         {GUIDE_TONE:<20}{pitch}, to loop in headphones\n  \
         {RECORDING_LIST:<20}{count} prompts for {units}\n\
         Sing the list, and save it there as audio.wav, or as a file for each prompt (1.wav, 2.wav, ...).\n\
         Then run `ovpack build`, which labels it for you."
    );
    Ok(writeln!(io::stdout(), "{summary}")?)
}

/// Writes the files of a new voice, and returns its list.
pub(crate) fn start(folder: &Path, note: u8, language: Language) -> Result<RecordingList> {
    for path in [SETTINGS, GUIDE_TONE, RECORDING_LIST].map(|name| folder.join(name)) {
        ensure!(
            path.symlink_metadata().is_err(),
            "{} exists already, so nothing was written",
            path.display()
        );
    }
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let (list, pitch) = (RecordingList::new(language), note_name::name(note));
    let files = [
        (SETTINGS, settings(folder, &pitch).into_bytes()),
        (GUIDE_TONE, guide_tone(note)?),
        (RECORDING_LIST, list.to_text(&pitch).into_bytes()),
    ];
    create_all(folder, &files)?;
    Ok(list)
}

/// Makes every file or none, and never replaces one.
fn create_all(folder: &Path, files: &[(&str, Vec<u8>)]) -> Result<()> {
    let mut created = Vec::new();
    let outcome = files.iter().try_for_each(|(name, bytes)| {
        let path = folder.join(name);
        let written = File::create_new(&path).and_then(|mut file| {
            created.push(path.clone());
            file.write_all(bytes)
        });
        written.with_context(|| format!("cannot write {}", path.display()))
    });
    outcome.inspect_err(|_| created.iter().for_each(|path| _ = fs::remove_file(path)))
}

fn settings(folder: &Path, pitch: &str) -> String {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let name = name.replace(char::is_control, " ").replace('\\', "\\\\").replace('"', "\\\"");
    format!(
        "name = \"{name}\"\n\
         # The note on which every word is sung.\n\
         pitch = \"{pitch}\"\n\n\
         # These travel in the pack. Fill them in and remove the # before you share it.\n\
         # credit = \"Sung by ...\"\n\
         # terms = \"CC BY 4.0\"\n"
    )
}

/// A whole number of periods, so that it loops without a click. The overtones let a low
/// note be heard in small headphones.
fn guide_tone(note: u8) -> io::Result<Vec<u8>> {
    const RATE: u32 = 44_100;
    const SECONDS: f64 = 10.0;
    const HARMONICS: [f64; 5] = [0.16, 0.08, 0.04, 0.02, 0.01];
    let hertz = f64::from(note_to_hertz(note.into()));
    let periods = (hertz * SECONDS).round();
    let length = (periods / hertz * f64::from(RATE)).round();
    let sample = |index: u64| {
        let phase = TAU * periods * index as f64 / length;
        (1..)
            .zip(HARMONICS)
            .map(|(number, level)| level * (f64::from(number) * phase).sin())
            .sum::<f64>() as f32
    };
    let mut bytes = Vec::new();
    wav::write_header(&mut bytes, RATE, length as u64)?;
    wav::write_samples(&mut bytes, &(0..length as u64).map(sample).collect::<Vec<_>>())?;
    Ok(bytes)
}
