//! The options and messages that `sing`, `play` and the demo have in common.

mod style;
mod words;

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use ovpack_song::{EngineKind, Error, Options, Pack, Song, Warning};

use self::style::Style;
pub(crate) use self::style::controls_help;
use self::words::Words;
use crate::{files, messages, wav};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    style: Style,
}

impl Args {
    /// Reads the files of lyrics and pronunciations.
    pub(crate) fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        self.words.apply(&mut options.reading)?;
        self.style.apply(&mut options);
        Ok(options)
    }
}

/// Reads a score, and tells its warnings.
pub(crate) fn open<'a>(pack: &Pack<'a>, score: &Path, options: &Options) -> Result<Song<'a>> {
    files::require_existing(score)?;
    let song = Song::open(pack, score, options).map_err(|error| explain(error, pack))?;
    song.warnings().iter().for_each(warn);
    Ok(song)
}

/// Sings into a file.
pub(crate) fn save(song: &mut Song, path: &Path) -> Result<()> {
    let is_device = path.metadata().is_ok_and(|file| !file.is_file());
    ovpack_analyzer::replace(path, |out| match is_device {
        true => wav::stream(song, out),
        false => wav::write(song, out),
    })
    .with_context(|| format!("cannot write {}", path.display()))?;
    warn_of_missing_units(song);
    Ok(())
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
