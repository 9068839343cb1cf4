//! `ovpack sing`.

use std::ffi::OsStr;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use ovpack_song::Song;
use ovpack_text::message::printable;

use crate::audio::{self, Format, wav};
use crate::output::{self, Kind};
use crate::{messages, pack, singing};

const EXAMPLES: &str = "\
Examples:
  ovpack sing voice.ovpack --lyrics \"hello world\"
  ovpack sing voice.ovpack hymn.musicxml --part all -o choir.flac
  ovpack sing voice.ovpack tune.mid --lyrics \"row, row, row your boat\" --transpose -12 -o boat.wav
  ovpack sing voice.ovpack hymn.musicxml --part Alto --engine lpc --set vibrato_depth=60
  ovpack sing voice.ovpack song.ust -o - | aplay";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", singing::controls_help()))]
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
    #[command(flatten)]
    singing: singing::Args,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let format = args.output.as_deref().map(Format::of).transpose()?;
    let pack = pack::open(&args.pack)?;
    let mut song = singing::open(&pack, args.score.as_deref(), &args.singing.options()?)?;
    let inputs = args.singing.files().chain([&args.pack]).chain(&args.score);
    if args.phonemes {
        ensure!(args.output.as_deref() != Some("-".as_ref()), "--phonemes and -o - both print");
        print_phonemes(&song)?;
    }
    match args.output.as_ref().zip(format) {
        None if args.phonemes => {}
        Some((path, _)) if path.as_os_str() == "-" => {
            ensure!(
                !io::stdout().is_terminal(),
                "-o - writes a WAV file; send it to a pipe or a file"
            );
            wav::stream(&mut song, io::stdout().lock())?;
        }
        Some((path, format)) => {
            output::refuse_to_replace(path, inputs)?;
            let is_other = |extension: &OsStr| !extension.eq_ignore_ascii_case("wav");
            if format == Format::Wav && path.extension().is_some_and(is_other) {
                messages::warn(format_args!("{} will hold WAV, whatever its name", path.display()));
            }
            audio::save(&mut song, path, format)?;
        }
        None => {
            let wanted = args
                .score
                .as_ref()
                .map_or("song.wav".into(), |score| output::named_after(score, "wav"));
            let path = output::choose(&wanted, Kind::Song)?;
            audio::save(&mut song, &path, Format::SignedWav)?;
            messages::tell(format_args!("Sang {}", path.display()));
        }
    }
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
