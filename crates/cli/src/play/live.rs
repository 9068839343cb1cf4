//! Joins a score or a keyboard to a speaker.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;
use ovpack_song::{Chain, Keyboard, NOW, Options, Pack, Singer, Song};
use ovpack_text::message::printable_lines;

use super::devices::numbered;
use super::feed::Source;
use super::speaker::Speaker;
use super::{Args, midi, speaker};
use crate::{messages, pack, singing};

pub(crate) fn run(args: &Args) -> Result<()> {
    let Some(pack) = &args.pack else { return list_devices() };
    let pack = pack::load(pack)?;
    let mut options = args.singing.options()?;
    let speaker = Speaker::open(args.device.as_deref(), options.sample_rate)?;
    options.sample_rate = Some(speaker.sample_rate());
    match &args.score {
        Some(score) => play_score(&pack, score, &options, speaker),
        None => play_keyboard(&pack, args.midi.as_deref(), &options, speaker),
    }
}

fn play_score(
    pack: &Pack<'static>,
    score: &Path,
    options: &Options,
    speaker: Speaker,
) -> Result<()> {
    let song = singing::open(pack, Some(score), options)?;
    messages::tell(format_args!("Playing on {speaker}"));
    singing::warn_of_missing_units(&speaker.play(song)?);
    Ok(())
}

fn play_keyboard(
    pack: &Pack<'static>,
    input: Option<&str>,
    options: &Options,
    speaker: Speaker,
) -> Result<()> {
    let (singer, mut keyboard) =
        Keyboard::new(pack, options).map_err(|error| singing::explain(error, pack))?;
    keyboard.warnings().iter().for_each(singing::warn);
    let (name, _connection) = midi::listen(input, move |message| {
        keyboard.receive(NOW, message).unwrap_or_else(messages::warn);
    })?;
    messages::tell(format_args!("Playing {name} on {speaker}; Ctrl-C stops"));
    speaker.play((singer, options.chain_for(pack))).map(drop)
}

impl Source for Song<'static> {
    fn channels(&self) -> usize {
        Song::channels(self).into()
    }

    fn fill(&mut self, block: &mut [f32]) -> usize {
        self.render(block)
    }
}

impl Source for (Singer<'static>, Chain) {
    fn channels(&self) -> usize {
        1
    }

    fn fill(&mut self, block: &mut [f32]) -> usize {
        let (singer, effects) = self;
        effects.render(singer, block);
        block.len()
    }
}

fn list_devices() -> Result<()> {
    let mut out = io::stdout().lock();
    for (heading, names) in [("Audio outputs", speaker::names()), ("MIDI inputs", midi::names())] {
        let list =
            names.map_or_else(|error| format!("\n  none: {error:#}"), |names| numbered(&names));
        writeln!(out, "{heading}:{}", printable_lines(&list))?;
    }
    Ok(())
}
