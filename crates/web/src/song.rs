//! A song to be rendered whole, and what is told of it.

use ovpack_song::{Options, Pack, Score, Song, Timing, Warning};
use serde_json::{Value, json};

use crate::Result;

/// `score` is a file's name and its bytes.
pub(crate) fn open<'a>(
    pack: &Pack<'a>,
    score: Option<(Vec<u8>, Vec<u8>)>,
    options: &Options,
) -> Result<Song<'a>> {
    Ok(match (score, &options.reading.lyrics) {
        (Some((name, bytes)), _) => {
            Song::parse(pack, &bytes, &String::from_utf8_lossy(&name), options)?
        }
        (None, Some(lyrics)) => Song::from_lyrics(pack, lyrics, options)?,
        (None, None) => return Err("a song needs lyrics or a score".into()),
    })
}

pub(crate) fn format(song: &Song) -> Value {
    json!({"sampleRate": song.sample_rate(), "channels": song.channels(), "frames": song.length()})
}

pub(crate) fn describe(song: &Song) -> Value {
    json!({
        "parts": Value::from_iter(song.scores().iter().map(part)),
        "timings": Value::from_iter(song.timings().iter().map(timing)),
        "warnings": Value::from_iter(song.warnings().iter().map(warning)),
    })
}

fn part(score: &Score) -> Value {
    let notes = score.notes.iter().map(|note| {
        let (start, end) = (note.start, note.start + note.length);
        json!({"start": start, "end": end, "pitch": note.pitch, "lyric": note.lyric})
    });
    json!({"name": score.part, "notes": Value::from_iter(notes)})
}

fn timing(&Timing { part, phoneme, mouth, start, end, .. }: &Timing) -> Value {
    let (phoneme, mouth) = (phoneme.name(), mouth.name());
    json!({"part": part, "phoneme": phoneme, "mouth": mouth, "start": start, "end": end})
}

fn warning(warning: &Warning) -> String {
    match warning {
        Warning::OutOfRange { transpose: Some(semitones), .. } => {
            format!("{warning}; try a transpose of {semitones}")
        }
        _ => warning.to_string(),
    }
}
