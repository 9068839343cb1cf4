//! A score being sung: what `sing`, `play` and the demo have in common.

mod script;
mod style;
mod words;

use std::path::Path;

use anyhow::{Result, anyhow};
use ovpack_runtime::{Conductor, Error, Pack, Singer};
use ovpack_score::Score;
use ovpack_text::message::counted;

pub(crate) use self::script::Script;
pub(crate) use self::style::{Style, controls_help};
pub(crate) use self::words::Words;
use crate::files;
use crate::messages;
use ovpack_check::unit_name;

/// A singer, and the script that is fed to it.
pub(crate) struct Song<'a> {
    pub singer: Singer<'a>,
    pub conductor: Conductor,
    pub script: Script,
    pub sample_rate: u32,
}

impl<'a> Song<'a> {
    pub(crate) fn new(
        pack: &Pack<'a>,
        score: &Score,
        style: &Style,
        sample_rate: u32,
    ) -> Result<Self> {
        let (singer, conductor) = style.singer(pack, sample_rate)?;
        warn_of_range(pack, score, style.transpose);
        let script = Script::new(pack, score, style, sample_rate)?;
        Ok(Self { singer, conductor, script, sample_rate })
    }

    /// Sings into as much of `buffer` as the song has left, and returns that part.
    pub(crate) fn render<'b>(&mut self, buffer: &'b mut [f32]) -> &'b [f32] {
        let left = self.script.length() - self.singer.position();
        let count = left.min(buffer.len() as u64) as usize;
        self.script.feed(&mut self.conductor);
        self.singer.render(&mut buffer[..count]);
        &buffer[..count]
    }
}

pub(crate) fn open_pack(path: &Path) -> Result<Pack<'static>> {
    files::require_existing(path)?;
    Pack::open(path).map_err(|error| match error {
        Error::Io(..) if path.is_dir() => {
            anyhow!(
                "{}: a folder, not a pack; `ovpack build` makes a pack of a voicebank",
                path.display()
            )
        }
        Error::Io(..) => error.into(),
        _ => anyhow!("{}: {error}", path.display()),
    })
}

/// One warning for all the units that were made from others.
pub(crate) fn warn_of_missing_units(singer: &Singer) {
    let names: Vec<_> =
        singer.missing_units().map(|unit| format!("/{}/", unit_name(unit))).collect();
    if !names.is_empty() {
        let (count, names) = (counted(names.len(), "unit"), names.join(", "));
        messages::warn(format_args!(
            "the voice lacks {count}, sung from the nearest that it has: {names}"
        ));
    }
}

/// Two octaves from any recording, a voice is no longer itself.
fn warn_of_range(pack: &Pack, score: &Score, transpose: f32) {
    const REACH: f32 = 24.0;
    let subbanks = pack.view().subbanks;
    let is_far =
        |pitch: &f32| subbanks.iter().all(|subbank| (pitch - subbank.pitch.round()).abs() > REACH);
    let pitches = || score.notes.iter().map(|note| note.pitch + transpose);
    let far = pitches().filter(is_far).count();
    if far > 0 {
        let middle = pitches().sum::<f32>() / score.notes.len() as f32;
        let centring = transpose + 12.0 * ((pack.pitch() - middle) / 12.0).round();
        let advice = if centring == transpose {
            String::new()
        } else {
            format!("; try --transpose {centring}")
        };
        let notes = counted(far, "note");
        messages::warn(format_args!(
            "the score has {notes} over two octaves from the voice's pitch{advice}"
        ));
    }
}
