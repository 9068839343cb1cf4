//! `ovpack resing`.

use std::path::PathBuf;

use anyhow::Result;
use ovpack_resing::{Analysis, Options, Pitch, Resinging};
use ovpack_song::Warning;
use ovpack_text::{note_name, number};

use crate::destination::Destination;
use crate::singing::{self, Sound};
use crate::track::Recording;
use crate::{files, messages, output};

const EXAMPLES: &str = "\
Examples:
  ovpack resing speech.wav --engine lpc
  ovpack resing speech.wav --note A2 --stretch 3 -o chant.wav
  ovpack resing speech.wav --score tune.mid --effect ring=2";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", singing::tables_help(Options::heeds)))]
pub(crate) struct Args {
    #[command(flatten)]
    recording: Recording,
    /// The WAV or FLAC file to write, or - for standard output [default: NAME-resung.wav]
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The length, as a ratio to the recording's
    #[arg(long, value_name = "RATIO", default_value_t = 1.0, value_parser = parse_stretch)]
    stretch: f64,
    /// Hold one note, such as A2 or 45 [default: the recording's own pitch]
    #[arg(long, value_parser = parse_note, conflicts_with = "score")]
    note: Option<f32>,
    /// Take the pitches of a score's melody, at its own times
    #[arg(long)]
    score: Option<PathBuf>,
    #[command(flatten)]
    sound: Sound,
}

fn parse_stretch(text: &str) -> Result<f64, String> {
    let (lowest, highest) = Options::STRETCHES.into_inner();
    let ratio = number::parse(text).filter(|ratio| Options::STRETCHES.contains(ratio));
    ratio.ok_or(format!("expected a ratio from {lowest} to {highest}"))
}

fn parse_note(text: &str) -> Result<f32, &'static str> {
    let number = number::parse(text).filter(|note| (0.0..=127.0).contains(note));
    let note = number.map(|note| note as f32).or_else(|| note_name::parse(text).map(f32::from));
    note.ok_or("expected a note, such as A2 or 45")
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let destination = Destination::new(args.output.as_deref())?;
    let mut sound = ovpack_song::Options::default();
    args.sound.apply(&mut sound);
    warn_of_idle_controls(&sound);
    let mut options = Options::default();
    (options.pitch, options.stretch) = (args.pitch()?, args.stretch);
    (options.transpose, options.sample_rate) = (sound.transpose, sound.sample_rate);
    (options.seed, options.controls, options.effects) = (sound.seed, sound.controls, sound.effects);

    let path = &args.recording.audio;
    let analysis = {
        let audio = args.recording.read()?;
        Analysis::new(&audio.samples, audio.sample_rate, sound.engine)?
    };
    if !analysis.is_voiced() {
        messages::warn(format_args!("{}: no pitch was found in it", path.display()));
    }
    let mut name = output::named_after(path, "wav").with_extension("").into_os_string();
    name.push("-resung.wav");
    let inputs = args.score.iter().chain([path]);
    destination.write(&mut Resinging::new(&analysis, &options)?, name.as_ref(), inputs)
}

impl Args {
    fn pitch(&self) -> Result<Pitch> {
        let Some(path) = &self.score else {
            return Ok(self.note.map_or(Pitch::Recorded, Pitch::Note));
        };
        files::require_existing(path)?;
        Ok(Pitch::Score(ovpack_score::read(path, &Default::default())?.into()))
    }
}

fn warn_of_idle_controls(sound: &ovpack_song::Options) {
    for &(control, _) in &sound.controls {
        if !Options::heeds(control) {
            messages::warn(format_args!("{control} shapes notes, and does nothing to a recording"));
        } else if !control.affects(sound.engine) {
            singing::warn(&Warning::IdleControl(control, sound.engine));
        }
    }
    if sound.colour.is_some() {
        messages::warn("colour chooses among a voice's takes, and does nothing to a recording");
    }
}
