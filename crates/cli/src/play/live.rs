//! Joins a score or a keyboard to a speaker.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use ovpack_runtime::{Event, NOW, Pack, Singer};

use super::keyboard::Keyboard;
use super::speaker::{Source, Speaker};
use super::{Args, midi, speaker};
use crate::messages::{self, printable};
use crate::song::{self, Song};

pub(crate) fn run(args: &Args) -> Result<()> {
    let Some(pack) = &args.pack else { return list_devices() };
    let pack = song::open_pack(pack)?;
    pack.prefault();
    let speaker = Speaker::open(args.device.as_deref(), args.style.rate)?;
    match &args.score {
        Some(score) => play_score(&pack, score, &speaker, args),
        None => play_keyboard(&pack, &speaker, args),
    }
}

fn play_score(pack: &Pack<'static>, score: &Path, speaker: &Speaker, args: &Args) -> Result<()> {
    let score = args.words.read(score, pack)?;
    let song = Song::new(pack, &score, &args.style, speaker.sample_rate())?;
    messages::tell(format_args!("Playing on {speaker}"));
    song::warn_of_missing_units(&speaker.play(song)?.singer);
    Ok(())
}

fn play_keyboard(pack: &Pack<'static>, speaker: &Speaker, args: &Args) -> Result<()> {
    let (singer, mut conductor) = args.style.singer(pack, speaker.sample_rate())?;
    for (control, value) in args.style.controls() {
        conductor.send(NOW, Event::Set(control, value))?;
    }
    let options = args.words.options(pack)?;
    let text = options.lyrics.as_deref().unwrap_or("/lA/");
    let (lyrics, unsung) = options.lexicon.syllables_and_warnings(text).context("in the lyrics")?;
    unsung.iter().for_each(|warning| messages::warn(format_args!("in the lyrics: {warning}")));
    let mut keyboard = Keyboard::new(conductor, lyrics, &args.style, args.style.colour(pack)?);
    let (name, _connection) = midi::listen(args.midi.as_deref(), move |message| {
        keyboard.hear(message).unwrap_or_else(messages::warn);
    })?;
    messages::tell(format_args!("Playing {name} on {speaker}; Ctrl-C stops"));
    speaker.play(singer).map(drop)
}

impl Source for Song<'static> {
    fn fill(&mut self, block: &mut [f32]) -> usize {
        self.render(block).len()
    }
}

impl Source for Singer<'static> {
    fn fill(&mut self, block: &mut [f32]) -> usize {
        self.render(block);
        block.len()
    }
}

fn list_devices() -> Result<()> {
    let mut out = io::stdout().lock();
    for (heading, names) in [("Audio outputs", speaker::names()), ("MIDI inputs", midi::names())] {
        let list =
            names.map_or_else(|error| format!("\n  none: {error:#}"), |names| numbered(&names));
        writeln!(out, "{heading}:{}", printable(&list))?;
    }
    Ok(())
}

fn numbered(names: &[String]) -> String {
    let lines: String =
        names.iter().zip(1..).map(|(name, number)| format!("\n  {number}  {name}")).collect();
    if lines.is_empty() { "\n  none".into() } else { lines }
}

/// The index of the device that a number, or a part of a name, stands for.
pub(super) fn choose(wanted: &str, names: &[String], kind: &str) -> Result<usize> {
    let by_number = wanted.parse().ok().filter(|number| (1..=names.len()).contains(number));
    let by_name =
        || names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase()));
    (by_number.map(|number| number - 1).or_else(by_name))
        .with_context(|| format!("no {kind} is named {wanted:?}. There are:{}", numbered(names)))
}
