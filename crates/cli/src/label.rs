//! `ovpack label`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use ovpack_label::{Options, Problem, Report};
use ovpack_text::message::counted;

use crate::{files, messages};

const EXAMPLES: &str = "\
The words come from recording-list.txt, prompts.txt or index.csv, or from the recordings' names.
One long recording gets a labels.txt, and a file for each prompt an oto.ini.

Examples:
  ovpack label my-voice
  ovpack label my-voice --force";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A folder of recordings
    #[arg(value_name = "VOICE")]
    path: PathBuf,
    /// Replace the labels that exist, your own too, and keep a copy of them
    #[arg(long)]
    force: bool,
    /// The encoding of its text files, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    files::require_existing(&args.path)?;
    let started = Instant::now();
    let mut options = Options::default();
    options.force = args.force;
    options.encoding.clone_from(&args.encoding);
    let report = messages::while_busy("Labelling", || ovpack_label::label(&args.path, &options))?;
    report.problems.iter().for_each(messages::warn);
    if let Some(first) = report.lossy.first() {
        let (first, count) = (first.display(), counted(report.lossy.len(), "recording"));
        messages::warn(format_args!("{first}: lossy audio, in {count}; WAV or FLAC sings better"));
    }
    if report.written.is_empty() {
        messages::tell(format_args!("Nothing new to label in {}", args.path.display()));
    }
    tell(&report, started);
    Ok(())
}

/// Labels what a command is about to read, if it needs that, and returns the problems.
pub(crate) fn if_needed(voice: &Path, encoding: Option<&str>) -> Result<Vec<Problem>> {
    let started = Instant::now();
    let mut options = Options::default();
    options.encoding = encoding.map(str::to_owned);
    let report =
        messages::while_busy("Labelling", || ovpack_label::label_if_needed(voice, &options))?;
    let report = report.unwrap_or_default();
    tell(&report, started);
    Ok(report.problems)
}

fn tell(report: &Report, started: Instant) {
    if report.written.is_empty() {
        return;
    }
    let files: Vec<_> = report.written.iter().map(|it| it.path.display().to_string()).collect();
    let removed = match report.removed {
        0 => String::new(),
        count => format!(", in place of {count}"),
    };
    messages::tell(format_args!(
        "Labelled {} in {:.2} s: {} in {}{removed}",
        counted(report.readings, "prompt"),
        started.elapsed().as_secs_f32(),
        counted(report.labels, "automatic label"),
        files.join(" and "),
    ));
    for backup in report.written.iter().filter_map(|written| written.backup.as_ref()) {
        messages::tell(format_args!("The earlier labels are kept in {}", backup.display()));
    }
    if report.doubtful > 0 {
        let count = report.doubtful;
        messages::tell(format_args!("Doubtful: {count}; `ovpack check` lists them, worst first"));
    }
}
