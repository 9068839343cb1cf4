//! `ovpack formants`.

use anyhow::Result;
use ovpack_analyzer::formants;

use crate::track::{self, Recording};

const HELP: &str = "\
The columns are time in seconds and the first four formants in hertz. The tracks carry on through
consonants and silence; `ovpack pitch` tells which rows are voiced.

Example:
  ovpack formants take.wav > take.csv";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(crate) struct Args {
    #[command(flatten)]
    recording: Recording,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let audio = args.recording.read()?;
    let frames = formants::track(&audio.samples, audio.sample_rate).into_iter();
    let rows = frames.map(|[f1, f2, f3, f4]| format!("{f1:.1},{f2:.1},{f3:.1},{f4:.1}"));
    track::print("f1,f2,f3,f4", rows)
}
