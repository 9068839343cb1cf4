//! Tells the kinds of score file apart. Each has a module that reads it as a draft.

mod foreign;
mod json;
mod midi;
mod musicxml;
mod parts;
mod ust;
mod ustx;
mod utau_aliases;
mod utau_lyric;

use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::{input, limits};

pub(crate) fn read(bytes: &[u8], options: &Options) -> Result<Draft> {
    input::check_size(bytes)?;
    read_known(bytes, options).or_else(|error| foreign::explain(bytes, error))
}

fn read_known(bytes: &[u8], options: &Options) -> Result<Draft> {
    if bytes.starts_with(b"MThd") || bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID")
    {
        return midi::read(bytes, options);
    }
    let unzipped = bytes.starts_with(b"PK").then(|| musicxml::unzip(bytes)).transpose()?;
    let bytes = unzipped.as_deref().unwrap_or(bytes);
    let text = input::decode(bytes, options.encoding.as_deref(), declared_encoding(bytes))?;
    if text.matches([',', '\n']).count() > limits::EVENTS {
        return Err(Error::new(format!("there are over {} lines and values", limits::EVENTS)));
    }
    let has_line = |start| text.lines().any(|line| line.trim_start().starts_with(start));
    let draft = match text.trim_start().chars().next() {
        None => Err(Error::new("the file is empty")),
        Some('{') => json::read(&text, options),
        Some('<') => musicxml::read(&text, options),
        _ if has_line("[#") => ust::read(&text, options),
        _ if has_line("ustx_version") || has_line("voice_parts") => ustx::read(&text, options),
        _ => Err(Error::new("not a score: expected OddVoices JSON, MIDI, UST, USTX or MusicXML")),
    }?;
    let declared = options.encoding.as_deref().or(declared_encoding(bytes));
    Ok(Draft { is_encoding_guessed: input::is_guess(bytes, declared), ..draft })
}

/// The name after a UST's `Charset=` or in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    const HEADER_BYTES: usize = 256;
    let header = &bytes[..bytes.len().min(HEADER_BYTES)];
    let key: &[u8] = if header.starts_with(b"<?xml") { b"encoding=" } else { b"\nCharset=" };
    let start = header.windows(key.len()).position(|window| window == key)? + key.len();
    let value = header[start..].split(|byte| b"\r\n?".contains(byte)).next()?;
    let name = value.split(|byte| b"\"' ".contains(byte)).find(|name| !name.is_empty())?;
    str::from_utf8(name).ok()
}
