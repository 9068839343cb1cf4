//! `ovpack play`.

#[cfg(feature = "play")]
mod devices;
#[cfg(feature = "play")]
mod feed;
#[cfg(feature = "play")]
mod live;
#[cfg(feature = "play")]
mod midi;
#[cfg(feature = "play")]
mod speaker;

use std::path::PathBuf;

use crate::singing;

const EXAMPLES: &str = "\
Examples:
  ovpack play voice.ovpack song.mid
  ovpack play voice.ovpack --lyrics \"row, row, row your boat\"     each key sings the next syllable
  ovpack play --list-devices";

#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", singing::tables_help(|_| true)))]
pub(crate) struct Args {
    /// The voice, as `ovpack build` wrote it
    #[arg(required_unless_present = "list_devices")]
    pack: Option<PathBuf>,
    /// A score to sing; without one, a MIDI keyboard is listened to
    score: Option<PathBuf>,
    /// List the audio outputs and MIDI inputs
    #[arg(long, exclusive = true)]
    list_devices: bool,
    /// The audio output: its number in that list, or part of its name [default: the system's]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// The MIDI input, likewise [default: the first]
    #[arg(long, value_name = "NAME", conflicts_with = "score")]
    midi: Option<String>,
    #[command(flatten)]
    singing: singing::Args,
}

#[cfg(feature = "play")]
pub(crate) use live::run;

#[cfg(not(feature = "play"))]
pub(crate) fn run(_: &Args) -> anyhow::Result<()> {
    anyhow::bail!(
        "this ovpack was built without live audio. To add it, run this in a checkout (on Debian or \
         Ubuntu, after `apt install libasound2-dev pkg-config`):\n  \
         cargo install --path crates/cli --features play\n\
         Or pipe a song to a player: ovpack sing PACK SCORE -o - | aplay"
    )
}
