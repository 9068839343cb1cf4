//! Measures ovpack beside its peers, on the same audio in one run. `cargo xtask bench` starts it.

mod building;
mod labelling;
mod peers;
mod process;
mod rendering;
mod singing;
mod voice;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail};

use crate::peers::Peers;

/// What every measurement needs.
struct Bench {
    ovpack: PathBuf,
    scratch: tempfile::TempDir,
}

impl Bench {
    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }
}

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [ovpack, python, voice] = match &arguments[..] {
        [flag, command @ ..] if flag == Path::new(process::WATCH) => {
            return process::watch(command);
        }
        [ovpack, python, voice] => [ovpack, python, voice],
        _ => bail!("run `cargo xtask bench`"),
    };
    let bench = Bench { ovpack: ovpack.clone(), scratch: tempfile::tempdir()? };
    let seconds = voice::export(voice, 1, &bench.path("once"))?;
    let cores = std::thread::available_parallelism()?;
    println!("{}: {seconds:.0} s of labelled audio, {cores} cores\n", voice.display());
    println!("| Work | Median | Compared |\n|---|---|---|");

    building::measure_sizes(&bench, voice)?;
    let mut peers = Peers::start(python, &bench.path("once/audio.wav"))?;
    // Singing precedes the builds, whose writing keeps the system busy.
    singing::measure(&bench, &mut peers)?;
    building::measure(&bench, voice, &mut peers)?;
    labelling::measure(&bench, python, &mut peers)
}

fn row(work: &str, measured: String, compared: impl AsRef<str>) {
    println!("| {work} | {measured} | {} |", compared.as_ref());
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Of measurements taken in turns. A shared machine flips between a fast state and a slow one:
/// two medians may each come from another, while neighbours in time mostly share theirs.
fn median_ratio(numerators: &[f64], denominators: &[f64]) -> f64 {
    median(numerators.iter().zip(denominators).map(|(above, below)| above / below))
}

fn seconds_of<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    seconds
}
