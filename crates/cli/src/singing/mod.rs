//! The options and messages that `sing`, `play` and the demo have in common.

mod sound;
mod words;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use ovpack_song::{EngineKind, Error, Options, Pack, Song, Warning};

pub(crate) use self::sound::{Sound, tables_help};
use self::words::Words;
use crate::{files, messages};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    sound: Sound,
    /// No vibrato, drift, jitter, overshoot or preparation, and no tuning of a UST or USTX
    #[arg(long)]
    flat: bool,
    /// Ignore the score's tuning and expression marks, and leave those to the singer
    #[arg(long)]
    untuned: bool,
}

impl Args {
    /// Reads the files of lyrics and pronunciations.
    pub(crate) fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        self.words.apply(&mut options)?;
        self.sound.apply(&mut options);
        (options.flat, options.untuned) = (self.flat, self.untuned);
        Ok(options)
    }

    /// The files that [`Self::options`] reads.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.words.files()
    }
}

/// Reads a score, or else sets the lyrics to a tune, and tells the warnings.
pub(crate) fn open<'a>(
    pack: &Pack<'a>,
    score: Option<&Path>,
    options: &Options,
) -> Result<Song<'a>> {
    let song = match score {
        Some(score) => files::require_existing(score).map(|()| Song::open(pack, score, options))?,
        None => {
            Song::from_lyrics(pack, options.reading.lyrics.as_deref().unwrap_or_default(), options)
        }
    };
    let song = song.map_err(|error| explain(error, pack))?;
    song.warnings().iter().for_each(warn);
    Ok(song)
}

/// Adds the option that would help.
pub(crate) fn explain(error: Error, pack: &Pack) -> anyhow::Error {
    match (&error, EngineKind::ALL.iter().find(|engine| engine.is_in(pack))) {
        (Error::Runtime(ovpack_runtime::Error::EngineLeftOut(_)), Some(other)) => {
            anyhow!("{error}. Or sing with --engine {other}")
        }
        _ => error.into(),
    }
}

/// Tells a warning, with the option that would help.
pub(crate) fn warn(warning: &Warning) {
    let advice = match warning {
        Warning::IdleControl(control, _) => {
            let engines = EngineKind::ALL.iter().filter(|&&engine| control.affects(engine));
            let names: Vec<_> = engines.map(|engine| engine.name()).collect();
            format!("; it is for --engine {}", names.join(", "))
        }
        Warning::OutOfRange { transpose: Some(semitones), .. } => {
            format!("; try --transpose {semitones}")
        }
        _ => String::new(),
    };
    messages::warn(format_args!("{warning}{advice}"));
}

/// They are known only once the song has been sung.
pub(crate) fn warn_of_missing_units(song: &Song) {
    song.warnings().iter().filter(|it| matches!(it, Warning::MissingUnits(_))).for_each(warn);
}
