//! The time and memory of `ovpack label`, on the recordings of `tools/measure/labelling.py`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peers::Peers;
use crate::process::{Cost, Growth};
use crate::{Bench, median, median_ratio, row, voice};

const TURNS: usize = 3;
/// So many copies of the long recording last two hours.
const COPIES: usize = 8;
const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub(crate) fn measure(bench: &Bench, python: &Path, peers: &mut Peers) -> Result<()> {
    if !Path::new(PROJECT).join("../shared/voices/milk").exists() {
        row("Labelling", "not measured".into(), "needs the reference data");
        return Ok(());
    }
    let mut make = Command::new(python);
    make.arg(Path::new(PROJECT).join("tools/measure/labelling.py")).arg("make");
    ensure!(make.arg(bench.path("unlabelled")).status()?.success(), "{make:?} failed");

    let files = bench.path("unlabelled/files");
    let (mut sphinx, mut costs) = (Vec::new(), Vec::new());
    for turn in 0..TURNS {
        sphinx.push(peers.pocketsphinx_seconds(&files)?);
        let copy = format!("labelled-{turn}");
        voice::copy(&files, &bench.path(&copy))?;
        costs.push(bench.run(&["label", &copy])?);
    }
    row(
        "PocketSphinx: aligning a file for each prompt",
        format!("{:.1} s", median(sphinx.clone())),
        "",
    );
    row(
        "Labelling those files",
        format!("{:.2} s", Cost::median(&costs).seconds),
        format!(
            "{:.2} of PocketSphinx's time; {:.2} counting every thread",
            median_ratio(&Cost::seconds(&costs), &sphinx),
            median_ratio(&Cost::processor_seconds(&costs), &sphinx)
        ),
    );
    measure_growth(bench)
}

/// The list counts too, since a singer may jump to any prompt after a pause.
fn measure_growth(bench: &Bench) -> Result<()> {
    let session = bench.path("unlabelled/session");
    let (once, hours) = (session.join("audio.wav"), bench.path("hours.wav"));
    repeat(&once, &hours)?;
    let prompts = fs::read(session.join("prompts.txt"))?;
    let label = |audio: &Path, lists: usize| {
        let folder = tempfile::tempdir_in(bench.scratch.path())?;
        fs::write(folder.path().join("prompts.txt"), prompts.repeat(lists))?;
        fs::hard_link(audio, folder.path().join("audio.wav"))?;
        bench.run(&["label", &folder.path().to_string_lossy()])
    };
    for (work, lists) in [
        ("Labelling one recording of two hours", 1),
        ("Labelling it with a list eight times as long", COPIES),
    ] {
        let Growth { large, processor_time, .. } =
            Growth::measure(TURNS, || label(&once, 1), || label(&hours, lists))?;
        row(
            work,
            format!("{:.1} s, {:.0} MB", large.seconds, large.megabytes),
            format!("{COPIES} × the audio takes {processor_time:.1} × the processor time"),
        );
    }
    Ok(())
}

/// Writes a recording `COPIES` times over.
fn repeat(from: &Path, to: &Path) -> Result<()> {
    let mut reader = hound::WavReader::open(from)?;
    let samples: Vec<i16> = reader.samples().collect::<Result<_, _>>()?;
    let mut writer = hound::WavWriter::create(to, reader.spec())?;
    for _ in 0..COPIES {
        samples.iter().try_for_each(|&sample| writer.write_sample(sample))?;
    }
    Ok(writer.finalize()?)
}
