//! The time and memory of `ovpack label`, on the recordings of `tools/measure/labelling.py`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peers::Peers;
use crate::process::Cost;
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
    let busy: Vec<f64> = costs.iter().map(|cost| cost.processor_seconds).collect();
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
            median_ratio(&busy, &sphinx)
        ),
    );

    repeat(&bench.path("unlabelled/session"), &bench.path("hours"))?;
    let (once, hours) =
        (bench.run(&["label", "unlabelled/session"])?, bench.run(&["label", "hours"])?);
    row(
        "Labelling one recording of two hours",
        format!("{:.1} s, {:.0} MB", hours.seconds, hours.megabytes),
        format!(
            "{COPIES} × the audio takes {:.1} × the processor time",
            hours.processor_seconds / once.processor_seconds
        ),
    );
    Ok(())
}

/// Writes a long recording and its prompts `COPIES` times over.
fn repeat(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir(to)?;
    fs::write(to.join("prompts.txt"), fs::read(from.join("prompts.txt"))?.repeat(COPIES))?;
    let mut reader = hound::WavReader::open(from.join("audio.wav"))?;
    let samples: Vec<i16> = reader.samples().collect::<Result<_, _>>()?;
    let mut writer = hound::WavWriter::create(to.join("audio.wav"), reader.spec())?;
    for _ in 0..COPIES {
        samples.iter().try_for_each(|&sample| writer.write_sample(sample))?;
    }
    Ok(writer.finalize()?)
}
