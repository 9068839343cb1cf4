//! Makes takes of the lines of `oto.ini`.

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;

use super::alias::Spelling;
use super::character;
use super::oto::{self, OtoEntry};
use super::subbanks::{Reading, Subbanks};
use super::underscores::Underscores;
use crate::layouts::builder::Builder;
use crate::types::{Error, Place, Take, encoding_hint};

pub(crate) fn read(builder: &mut Builder) -> Result<(), Error> {
    let mut subbanks = Subbanks::new(character::read(builder)?);
    let entries = oto::read_entries(builder)?;
    let spelling = detect_spelling(&entries, &subbanks);
    let aliases = entries.iter().map(|entry| (entry.line.alias.as_str(), entry.folder));
    let underscores = Underscores::count(aliases, spelling);
    let mut extras = Vec::new();
    let mut missing = HashSet::new();
    for OtoEntry { line, folder, place } in entries {
        let reading = match subbanks.read(&line.alias, folder, spelling) {
            Reading::Unit(phonemes, key)
                if phonemes.len() == 1
                    && key.is_pitch_alone()
                    && underscores.marks_ending(&line.alias, folder) =>
            {
                Reading::Extra
            }
            reading => reading,
        };
        let (phonemes, key) = match reading {
            Reading::Unit(phonemes, key) => (phonemes, key),
            Reading::Extra => {
                extras.push((line.label, place));
                continue;
            }
            Reading::Unknown(word) => {
                let (alias, word, alphabet) = (quoted(&line.label), quoted(&word), spelling.name());
                let hint = encoding_hint(&line.label);
                builder.fault(
                    place,
                    format!("alias {alias}{hint}: unknown phoneme {word}; expected {alphabet}"),
                );
                continue;
            }
        };
        let file = match builder.files.resolve(folder, &line.file) {
            Ok(file) => file,
            Err(cause) => {
                if missing.insert((folder, line.file)) {
                    builder.fault(place, format!("{cause}; its takes are left out"));
                }
                continue;
            }
        };
        let Some(recording) = builder.recording(file) else { continue };
        let subbank = subbanks.number(key, &place)?;
        let take =
            line.into_take(recording, builder.voicebank.recordings[recording].seconds, place);
        builder.add_take(Take { phonemes, subbank, ..take })?;
    }
    report_extras(builder, &extras);
    subbanks.finish(builder);
    Ok(())
}

/// The spelling in which most aliases are units.
fn detect_spelling(entries: &[OtoEntry], subbanks: &Subbanks) -> Spelling {
    /// Plenty to decide by, and it spares reading a large bank three times.
    const SAMPLE: usize = 200;
    let units = |spelling, step| {
        entries.iter().step_by(step).filter_map(move |entry| {
            match subbanks.read(&entry.line.alias, entry.folder, spelling) {
                Reading::Unit(phonemes, _) => Some(phonemes),
                _ => None,
            }
        })
    };
    let step = entries.len() / SAMPLE + 1;
    if units(Spelling::Arpasing, step).count() >= units(Spelling::Japanese, step).count() {
        return Spelling::Arpasing;
    }
    // ん and っ end a unit in every style.
    let is_cvvc = |phonemes: Vec<Phoneme>| match phonemes[..] {
        [vowel, last] => {
            vowel.is_vowel() && last.is_consonant() && !["N\\", "?"].contains(&last.name())
        }
        _ => false,
    };
    if units(Spelling::Japanese, 1).any(is_cvvc) {
        Spelling::JapaneseCvvc
    } else {
        Spelling::Japanese
    }
}

fn report_extras(builder: &mut Builder, extras: &[(String, Place)]) {
    const EXAMPLES: usize = 4;
    let Some((_, first)) = extras.first() else { return };
    let examples = extras.iter().step_by(extras.len().div_ceil(EXAMPLES));
    let examples: Vec<_> = examples.map(|(label, _)| quoted(label)).collect();
    let (count, examples) = (extras.len(), examples.join(", "));
    let message = format!(
        "aliases left out as effects, lone consonants or clusters: {count}, such as {examples}"
    );
    builder.notice(first.clone(), message);
}
