//! The OddVoices layout: one recording, its Audacity labels, and `database.json`.

use ovpack_text::message::quoted;

use super::audacity;
use super::builder::Builder;
use super::text::lines;
use super::voice_toml::{note_named, note_numbered};
use crate::files::{Files, names};
use crate::types::{Error, Place, Subbank, Take};

/// `labelled` names the recording that ovpack labelled, which need not be `audio.wav`.
pub(crate) fn read(builder: &mut Builder, labelled: Option<&str>) -> Result<(), Error> {
    let files = builder.files;
    let mut recordings = names::AUDIO.iter().filter_map(|name| files.find(name));
    let audio = recordings.next().or_else(|| files.find(labelled?));
    let (Some(audio), Some(labels)) = (audio, files.find(names::LABELS)) else {
        return Err(Error::new(files.root(), what_is_missing(files, audio.is_some())));
    };
    for unused in recordings {
        let (used, name) = (quoted(&audio.name), quoted(&unused.name));
        builder.notice(files.place(unused), format!("{used} is used, and {name} is not"));
    }
    read_database(builder);
    let subbank = main_subbank(&mut builder.voicebank.subbanks);
    let recording = builder.recording(audio);
    let Some(text) = builder.label_text(labels) else { return Ok(()) };
    let file = files.place(labels);
    if text.trim().is_empty() && builder.voicebank.takes.is_empty() {
        return Err(Error::new(file, "there are no labels yet"));
    }
    let (takes, problems) = audacity::parse(&text, &file);
    problems.into_iter().for_each(|problem| builder.report(problem));
    let Some(recording) = recording else { return Ok(()) };
    let first = builder.voicebank.takes.len();
    for take in takes {
        builder.add_take(Take { recording, subbank, ..take })?;
    }
    // Labels come in any order, which must not change the pack.
    builder.voicebank.takes[first..].sort_by(|a, b| {
        a.start.total_cmp(&b.start).then(a.end.total_cmp(&b.end)).then(a.phonemes.cmp(&b.phonemes))
    });
    Ok(())
}

/// The index of the subbank of the top folder, which is added if need be.
fn main_subbank(subbanks: &mut Vec<Subbank>) -> usize {
    subbanks.iter().position(|subbank| subbank.name == "main").unwrap_or_else(|| {
        subbanks.push(Subbank { name: "main".into(), ..Subbank::default() });
        subbanks.len() - 1
    })
}

fn what_is_missing(files: &Files, has_audio: bool) -> &'static str {
    if has_audio {
        "labels.txt is missing: write what is sung in prompts.txt and run `ovpack label`, \
         or export labels from Audacity"
    } else if files.find(names::LABELS).is_some() {
        "audio.wav is missing: save the recording that labels.txt describes here"
    } else if files
        .any(|name| names::audio_name(name.as_ref()).is_some() && name != names::GUIDE_TONE)
    {
        "the recordings have no labels: `ovpack label` places them, in a folder that is unzipped"
    } else if files.find(names::SETTINGS).is_some() {
        "nothing is recorded yet: save the recording here as audio.wav"
    } else {
        "not a voicebank: it has no recordings, no labels.txt (OddVoices) and no oto.ini (UTAU)"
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
