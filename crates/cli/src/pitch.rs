//! `ovpack pitch`.

use anyhow::Result;
use ovpack_analyzer::pitch;

use crate::track::{self, Recording};

const HELP: &str = "\
The columns are time in seconds and hz, which is 0 where the sound is unvoiced.

Example:
  ovpack pitch take.wav > take.csv";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(crate) struct Args {
    #[command(flatten)]
    recording: Recording,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let audio = args.recording.read()?;
    let frames = pitch::track(&audio.samples, audio.sample_rate, &pitch::Options::default());
    let row = |hertz| if hertz > 0.0 { format!("{hertz:.3}") } else { "0".into() };
    track::print("hz", frames.into_iter().map(row))
}
