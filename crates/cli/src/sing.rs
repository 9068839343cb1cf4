//! `ovpack sing`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use ovpack_song::Song;
use ovpack_text::message::printable;

use crate::destination::Destination;
use crate::{output, pack, singing, timings};

const EXAMPLES: &str = "\
Examples:
  ovpack sing voice.ovpack --lyrics \"hello world\"
  ovpack sing voice.ovpack hymn.musicxml --part all -o choir.flac
  ovpack sing voice.ovpack tune.mid --lyrics \"row, row, row your boat\" --transpose -12 -o boat.wav
  ovpack sing voice.ovpack hymn.musicxml --part Alto --engine lpc --set vibrato_depth=60
  ovpack sing voice.ovpack song.ust --timings lips.json
  ovpack sing voice.ovpack song.ust -o - | aplay";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", singing::tables_help(|_| true)))]
pub(crate) struct Args {
    /// The voice, as `ovpack build` wrote it
    pack: PathBuf,
    /// OddVoices JSON, MIDI, UST, USTX or MusicXML; without one, the lyrics get a simple tune
    #[arg(required_unless_present_any = ["lyrics", "lyrics_file"])]
    score: Option<PathBuf>,
    /// The WAV or FLAC file to write, or - for standard output [default: the score's name, in .wav]
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print each note's time, lyric and phonemes, and sing only if -o is given
    #[arg(long)]
    phonemes: bool,
    /// Also write each phoneme's times and mouth shape, as JSON; - prints them, as --phonemes does
    #[arg(long, value_name = "FILE")]
    timings: Option<PathBuf>,
    #[command(flatten)]
    singing: singing::Args,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let destination = Destination::new(args.output.as_deref())?;
    let pack = pack::open(&args.pack)?;
    let mut song = singing::open(&pack, args.score.as_deref(), &args.singing.options()?)?;
    let inputs = args.singing.files().chain([&args.pack]).chain(&args.score);
    let is_printed = |path: &Path| path.as_os_str() == "-";
    let prints_timings = args.timings.as_deref().is_some_and(is_printed);
    let timings_file = args.timings.as_deref().filter(|_| !prints_timings);
    let printers = [
        ("--phonemes", args.phonemes),
        ("--timings -", prints_timings),
        ("-o -", args.output.as_deref().is_some_and(is_printed)),
    ];
    if let [(first, _), (second, _), ..] = printers.iter().filter(|it| it.1).collect::<Vec<_>>()[..]
    {
        bail!("{first} and {second} both print");
    }
    timings_file.map(timings::refuse_to_replace_another_kind).transpose()?;
    if args.phonemes {
        print_phonemes(&song)?;
    }
    if prints_timings {
        timings::print(&song)?;
    }
    if args.output.is_some() || !(args.phonemes || prints_timings) {
        let name =
            args.score.as_ref().map_or("song.wav".into(), |it| output::named_after(it, "wav"));
        destination.write(&mut song, &name, inputs)?;
    }
    timings_file.map(|path| timings::save(&song, path)).transpose()?;
    singing::warn_of_missing_units(&song);
    Ok(())
}

/// As they can be pasted back into lyrics, with `+` for a melisma.
fn print_phonemes(song: &Song) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for score in song.scores() {
        if song.scores().len() > 1 {
            writeln!(out, "# {}", printable(&score.part))?;
        }
        for note in &score.notes {
            let sung = note.syllable.map_or("+".into(), |syllable| format!("/{syllable}/"));
            writeln!(out, "{:.3}\t{}\t{sung}", note.start, printable(&note.lyric))?;
        }
    }
    Ok(())
}
