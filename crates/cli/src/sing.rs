//! `ovpack sing`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::{messages, pack, singing, wav};

const EXAMPLES: &str = "\
Examples:
  ovpack sing voice.ovpack song.json -o song.wav
  ovpack sing voice.ovpack tune.mid --lyrics \"row, row, row your boat\" --transpose -12 -o boat.wav
  ovpack sing voice.ovpack hymn.musicxml --part 2 --engine lpc --set vibrato_depth=60 -o alto.wav
  ovpack sing voice.ovpack song.ust -o - | aplay";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", singing::controls_help()))]
pub(crate) struct Args {
    /// The voice, as `ovpack build` wrote it
    pack: PathBuf,
    /// OddVoices JSON, MIDI, UST, USTX or MusicXML
    score: PathBuf,
    /// The WAV file to write, or - for standard output
    #[arg(long, short, value_name = "OUT.wav")]
    output: PathBuf,
    #[command(flatten)]
    singing: singing::Args,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let pack = pack::open(&args.pack)?;
    let mut song = singing::open(&pack, &args.score, &args.singing.options()?)?;
    if args.output.as_os_str() != "-" {
        crate::files::refuse_to_replace(&args.output, [&args.pack, &args.score])?;
        let is_other = |extension: &std::ffi::OsStr| !extension.eq_ignore_ascii_case("wav");
        if args.output.extension().is_some_and(is_other) {
            messages::warn(format_args!(
                "{} will hold WAV, whatever its name",
                args.output.display()
            ));
        }
        return singing::save(&mut song, &args.output);
    }
    ensure!(!io::stdout().is_terminal(), "-o - writes a WAV file; send it to a pipe or a file");
    wav::stream(&mut song, io::stdout().lock())?;
    singing::warn_of_missing_units(&song);
    Ok(())
}
