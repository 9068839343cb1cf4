//! The OddVoices layout: one recording, its Audacity labels, and `database.json`.

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;
use ovpack_text::number;

use super::builder::Builder;
use super::text::{lines, unquoted};
use super::voice_toml::{note_named, note_numbered};
use crate::files::{Files, names};
use crate::types::{Error, Place, Problem, Subbank, Take};

pub(crate) fn read(builder: &mut Builder) -> Result<(), Error> {
    let files = builder.files;
    let mut recordings = names::AUDIO.iter().filter_map(|name| files.find(name));
    let audio = recordings.next();
    let (Some(audio), Some(labels)) = (audio, files.find(names::LABELS)) else {
        return Err(Error::new(files.root(), what_is_missing(files, audio.is_some())));
    };
    for unused in recordings {
        let (used, name) = (quoted(&audio.name), quoted(&unused.name));
        builder.notice(files.place(unused), format!("{used} is used, and {name} is not"));
    }
    read_database(builder);
    builder.voicebank.subbanks.push(Subbank { name: "main".into(), ..Subbank::default() });
    let recording = builder.recording(audio);
    let (text, file) = (builder.text(labels).unwrap_or_default(), files.place(labels));
    if text.trim().is_empty() {
        return Err(Error::new(file, "there are no labels yet"));
    }
    let is_heading = |line: &str| line.starts_with('#') && !line.contains('\t');
    // A line that begins with a backslash holds the frequency range of the label above.
    for (number, line) in
        lines(&text).filter(|(_, line)| !line.starts_with('\\') && !is_heading(line))
    {
        match (parse_label(line, file.at(number)), recording) {
            (Ok(take), Some(recording)) => builder.add_take(Take { recording, ..take })?,
            (Ok(_), None) => {}
            (Err(problem), _) => builder.report(problem),
        }
    }
    // Labels come in any order, which must not change the pack.
    builder.voicebank.takes.sort_by(|a, b| {
        a.start.total_cmp(&b.start).then(a.end.total_cmp(&b.end)).then(a.phonemes.cmp(&b.phonemes))
    });
    Ok(())
}

fn what_is_missing(files: &Files, has_audio: bool) -> &'static str {
    if has_audio {
        "labels.txt is missing: label the recording in Audacity and export the labels here"
    } else if files.find(names::LABELS).is_some() {
        "audio.wav is missing: save the recording that labels.txt describes here"
    } else if files.find(names::SETTINGS).is_some() {
        "nothing is recorded yet: save the recording here as audio.wav, \
         and its Audacity labels as labels.txt"
    } else {
        "not a voicebank: it has neither audio.wav with labels.txt (OddVoices) nor oto.ini (UTAU)"
    }
}

fn parse_label(line: &str, place: Place) -> Result<Take, Problem> {
    let fault = |message: String| Problem::fault(place.clone(), message);
    if line.starts_with('#') {
        return Err(Problem::notice(place, format!("{} is taken for a remark", quoted(line))));
    }
    let (start, rest) = first_word(line);
    let (end, label) = first_word(rest);
    let [start, end, label] = [start, end, label].map(unquoted);
    if end.is_empty() {
        let line = quoted(line);
        return Err(fault(format!("expected start, end and label between tabs, found {line}")));
    }
    let seconds = |what, text| {
        number::parse(text)
            .ok_or_else(|| fault(format!("the {what} {} is not a time in seconds", quoted(text))))
    };
    let times = (seconds("start", start)?, seconds("end", end)?);
    let is_point = times.0 == times.1;
    let phonemes = match unit(label) {
        _ if label.is_empty() => {
            return Err(Problem::notice(place, format!("the label at {start} s has no text")));
        }
        Ok(_) if is_point => {
            let label = quoted(label);
            return Err(fault(format!("{label} is a point at {start} s; drag it over its unit")));
        }
        Ok(phonemes) => phonemes,
        Err(_) if is_point => {
            let message = format!("the point label {} is taken for a remark", quoted(label));
            return Err(Problem::notice(place, message));
        }
        Err(cause) => return Err(fault(format!("label {}: {cause}", quoted(label)))),
    };
    Ok(Take {
        phonemes,
        label: label.to_owned(),
        recording: 0,
        subbank: 0,
        start: times.0,
        end: times.1,
        boundary: None,
        overlap: None,
        fixed_end: None,
        place,
    })
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn unit(label: &str) -> Result<Vec<Phoneme>, String> {
    // Alone, an affricate is no unit, so its letters are the pair in "nutshell".
    let label = match label {
        "tS" => "t S",
        "dZ" => "d Z",
        other => other,
    };
    let phonemes = Phoneme::parse_all(label).map_err(|error| error.to_string())?;
    match phonemes[..] {
        [held] if held.is_vowel() => Ok(phonemes),
        [first, second] if [first, second] != [Phoneme::SILENCE; 2] => Ok(phonemes),
        _ => {
            let names: Vec<_> = phonemes.iter().map(|phoneme| phoneme.name()).collect();
            Err(format!("expected one vowel or two phonemes, found {}", quoted(&names.join(" "))))
        }
    }
}

fn read_database(builder: &mut Builder) {
    const KEY: &str = "f0_midi_note";
    let Some((text, file)) = builder.optional_text(names::DATABASE) else { return };
    let database: serde_json::Value = match serde_json::from_str(&text) {
        Ok(database) => database,
        Err(error) => return builder.fault(file.at(error.line()), format!("not JSON: {error}")),
    };
    let Some(value) = database.get(KEY) else {
        return builder.notice(file, format!("there is no {KEY}"));
    };
    let note = match value.as_str() {
        Some(name) => note_named(name),
        None => value.as_f64().and_then(note_numbered),
    };
    if note.is_none() {
        let line = lines(&text).find(|(_, line)| line.contains(KEY)).map(|(number, _)| number);
        let value = quoted(value.to_string().trim_matches('"'));
        builder.fault(
            Place { line, ..file },
            format!("{KEY} is {value}; expected a MIDI note such as 44"),
        );
    }
    builder.voicebank.settings.pitch = note;
}
