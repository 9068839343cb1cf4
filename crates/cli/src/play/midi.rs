//! MIDI input.

use anyhow::{Context, Result, anyhow};
use midir::{MidiInput, MidiInputConnection, MidiInputPort};

use super::devices::choose;

fn ports() -> Result<(MidiInput, Vec<MidiInputPort>, Vec<String>)> {
    let input = MidiInput::new("ovpack")
        .context("this system has no MIDI service (on Linux, ALSA's sequencer, /dev/snd/seq)")?;
    let ports = input.ports();
    let names = ports.iter().map(|port| input.port_name(port).unwrap_or_default()).collect();
    Ok((input, ports, names))
}

pub(super) fn names() -> Result<Vec<String>> {
    Ok(ports()?.2)
}

/// Calls `hear` with each message until the connection is dropped. Also returns the input's name.
pub(super) fn listen(
    wanted: Option<&str>,
    mut hear: impl FnMut(&[u8]) + Send + 'static,
) -> Result<(String, MidiInputConnection<()>)> {
    const NO_KEYBOARD: &str = "no MIDI keyboard was found; connect one, or give a score to play";
    let (input, ports, mut names) = ports().context(NO_KEYBOARD)?;
    let index = match wanted {
        Some(wanted) => choose(wanted, &names, "MIDI input")?,
        // Linux always lists a loop-back port, on which no keyboard plays.
        None => {
            names.iter().position(|name| !name.contains("Midi Through")).context(NO_KEYBOARD)?
        }
    };
    let name = names.swap_remove(index);
    let connection =
        input.connect(&ports[index], "keyboard", move |_, message, ()| hear(message), ());
    let connection = connection.map_err(|error| anyhow!("cannot listen to {name}: {error}"))?;
    Ok((name, connection))
}
