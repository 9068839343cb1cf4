//! Starts a voice, and saves, judges and labels its takes.
//!
//! A take is saved among the outtakes before anything else is done with it, and moves into the
//! voice if it is good. No take replaces another.

use std::fs;
use std::io;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use ovpack_label::{OUTTAKES, Prompt};
use ovpack_text::message::quoted;
use serde::{Deserialize, Serialize};

use super::contents::{Contents, is_plain_name};
use super::sound;
use super::verdict::{self, Flaw};
use super::workspace::Workspace;
use crate::new;

const SAMPLE_RATES: std::ops::RangeInclusive<u32> = 8_000..=384_000;

#[derive(Deserialize)]
pub(super) struct Start {
    note: String,
    language: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Capture {
    prompt: usize,
    sample_rate: u32,
    /// Little-endian floats, as the browser gave them.
    samples: String,
}

#[derive(Deserialize)]
pub(super) struct Outtake {
    prompt: usize,
    file: String,
}

#[derive(Serialize)]
pub(super) struct Outcome {
    /// In the voice, or with a flaw among the outtakes.
    file: String,
    flaw: Option<Flaw>,
}

pub(super) fn start(workspace: &Workspace, Start { note, language }: Start) -> Result<()> {
    let _turn = workspace.writing()?;
    let note = new::parse_note(&note).map_err(|cause| anyhow!(cause))?;
    new::start(workspace.path(), note, language.parse()?).map(drop)
}

pub(super) fn save(workspace: &Workspace, capture: Capture) -> Result<Outcome> {
    let Capture { sample_rate, .. } = capture;
    ensure!(SAMPLE_RATES.contains(&sample_rate), "a take cannot be saved at {sample_rate} Hz");
    let bytes = sound::decode(&capture.samples)?;
    let samples: Vec<_> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    ensure!(samples.iter().all(|sample| sample.is_finite()), "the take's samples are not numbers");

    let _turn = workspace.writing()?;
    let (voice, contents) = (workspace.path(), workspace.contents());
    let prompt = find_prompt(&contents, capture.prompt)?;
    let file = ovpack_label::name_take(voice, prompt)?;
    let path = voice.join(OUTTAKES).join(&file);
    write_wav(&path, &samples, sample_rate)
        .with_context(|| format!("cannot write {}", path.display()))?;
    let flaw = match verdict::of_sound(&samples, sample_rate, contents.note) {
        None => admit(voice, &file, prompt, false)?,
        flaw => flaw,
    };
    Ok(Outcome { file, flaw })
}

/// Uses an outtake in spite of its flaw.
pub(super) fn keep(workspace: &Workspace, Outtake { prompt, file }: Outtake) -> Result<Outcome> {
    ensure!(is_plain_name(&file), "{} is not the name of an outtake", quoted(&file));
    let _turn = workspace.writing()?;
    let flaw = admit(workspace.path(), &file, find_prompt(&workspace.contents(), prompt)?, true)?;
    Ok(Outcome { file, flaw })
}

fn find_prompt(contents: &Contents, number: usize) -> Result<&Prompt> {
    let prompt = contents.prompts.iter().find(|prompt| prompt.number == number);
    prompt.with_context(|| format!("the list has no prompt {number}"))
}

/// Moves an outtake into the voice and labels it, or moves it back if it holds other words.
fn admit(
    voice: &Path,
    file: &str,
    prompt: &Prompt,
    even_if_doubtful: bool,
) -> Result<Option<Flaw>> {
    let (outtake, recording) = (voice.join(OUTTAKES).join(file), voice.join(file));
    rename(&outtake, &recording)?;
    let outcome = ovpack_label::label_take(voice, file, even_if_doubtful)
        .with_context(|| format!("{} is saved, but has no labels yet", recording.display()))?;
    let flaw = verdict::of_words(outcome, &prompt.text);
    if flaw.is_some() {
        rename(&recording, &outtake)?;
    }
    // Fails, as it should, if there are outtakes.
    let _ = fs::remove_dir(voice.join(OUTTAKES));
    Ok(flaw)
}

fn rename(from: &Path, to: &Path) -> Result<()> {
    ensure!(to.symlink_metadata().is_err(), "{} exists already, and is kept", to.display());
    fs::rename(from, to).with_context(|| format!("cannot move {}", from.display()))
}

/// As floats, so that every sample is kept exactly, and on the disk before the singer goes on.
fn write_wav(path: &Path, samples: &[f32], sample_rate: u32) -> io::Result<()> {
    let sample_format = SampleFormat::Float;
    let spec = WavSpec { channels: 1, sample_rate, bits_per_sample: 32, sample_format };
    ovpack_replace::replace(path, |out| {
        let written = WavWriter::new(&mut *out, spec).and_then(|mut wav| {
            samples.iter().try_for_each(|&sample| wav.write_sample(sample))?;
            wav.finalize()
        });
        written.map_err(io::Error::other)?;
        out.get_ref().sync_data()
    })
}
