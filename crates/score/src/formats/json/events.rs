//! Lyrics with a list of timed events.

use serde_json::Value;

use super::document::{Document, as_number, positive, ratio, unexpected};
use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};
use crate::error::{Error, Result};
use crate::score::Setting;

/// How long a note lasts past the last event if nothing ends it.
const UNENDED_SECONDS: f64 = 1.0;

#[derive(Clone, Copy)]
enum Event {
    NoteOn,
    NoteOff,
    Pitch { pitch: f64, glide: Option<f32> },
    Set(Setting),
    Empty,
}

pub(super) fn read(document: &Document) -> Result<Draft> {
    let mut draft = Draft { text: document.lyrics("lyrics")?, ..Draft::default() };
    document.warn_of_unknown_keys(&["lyrics", "events"], &mut draft);
    let mut events = Vec::new();
    for item in document.list("events")? {
        let (time, event) = timed_event(item.value).map_err(|error| error.on_line(item.line))?;
        events.push((time, event, item.line));
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0));

    // A note may start just before the first frequency is set.
    let first_pitch = events.iter().find_map(|event| match event.1 {
        Event::Pitch { pitch, .. } => Some(pitch),
        _ => None,
    });
    let mut pitch = first_pitch.ok_or_else(|| Error::new("no event sets a frequency"))?;
    let mut sounding: Option<DraftNote> = None;
    for simultaneous in events.chunk_by(|a, b| b.0 - a.0 < TIME_EPSILON) {
        let (time, _, line) = simultaneous[0];
        let (mut starts, mut ends, mut glide) = (false, false, None);
        for &(_, event, _) in simultaneous {
            match event {
                Event::NoteOn => starts = true,
                Event::NoteOff => ends = true,
                Event::Pitch { pitch: new, glide: how } => (pitch, glide) = (new, how),
                Event::Set(setting) => draft.change(time, setting),
                Event::Empty => {}
            }
        }
        let slurs = !ends && sounding.as_ref().is_some_and(|note| note.pitch != pitch);
        if let Some(note) = sounding.take_if(|_| starts || ends || slurs) {
            draft.add(DraftNote { end: time, ..note })?;
        }
        if starts || slurs {
            let lyric = if starts { Lyric::Next } else { Lyric::Hold };
            sounding = Some(DraftNote { lyric, glide, line, ..DraftNote::new(time, time, pitch) });
        }
    }
    if let (Some(note), Some(last)) = (sounding, events.last()) {
        draft.warnings.push(note.error("no noteOff ends it"));
        draft.add(DraftNote { end: last.0 + UNENDED_SECONDS, ..note })?;
    }
    Ok(draft)
}

fn timed_event(event: &Value) -> Result<(f64, Event)> {
    let time =
        as_number(&event["time"]).ok_or_else(|| unexpected("time", &event["time"], "seconds"))?;
    let pitch = |glide| {
        let hertz = positive("frequency", &event["frequency"])?;
        Ok::<_, Error>(Event::Pitch {
            pitch: ovpack_format::hertz_to_note(hertz as f32).into(),
            glide,
        })
    };
    let ratio = |key| ratio(key, &event[key]);
    let event = match event["type"].as_str().map(str::trim) {
        Some("noteOn") => Event::NoteOn,
        Some("noteOff") => Event::NoteOff,
        Some("setTargetFrequency") => pitch(None)?,
        Some("setFrequencyImmediate") => pitch(Some(0.0))?,
        Some("setFormantShift") => Event::Set(Setting::FormantShift(ratio("formantShift")?)),
        Some("setPhonemeSpeed") => Event::Set(Setting::PhonemeSpeed(ratio("phonemeSpeed")?)),
        Some("empty") => Event::Empty,
        _ => {
            let types = "noteOn, noteOff, setTargetFrequency, setFrequencyImmediate, \
                         setFormantShift, setPhonemeSpeed or empty";
            return Err(unexpected("type", &event["type"], types));
        }
    };
    Ok((time, event))
}
