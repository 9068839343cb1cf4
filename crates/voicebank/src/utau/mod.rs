//! UTAU voicebanks: Arpasing, and Japanese CV, VCV and CVVC.

mod alias;
mod character;
mod oto;
mod subbanks;
mod underscores;

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;

use crate::draft::Draft;
use crate::limits;
use crate::problem::{Error, Place, encoding_hint};
use crate::text::lines;
use crate::voicebank::Take;
use alias::Spelling;
use subbanks::{Reading, Subbanks};
use underscores::Underscores;

pub(crate) const OTO: &str = "oto.ini";

/// A line, and the `oto.ini` that it stands in.
struct Entry<'a> {
    line: oto::Line,
    folder: &'a str,
    place: Place,
}

pub(crate) fn read(draft: &mut Draft) -> Result<(), Error> {
    if let Some(labels) = draft.files.find(crate::oddvoices::LABELS) {
        draft.notice(draft.files.place(labels), "not read, since the voicebank has an oto.ini");
    }
    let mut subbanks = Subbanks::new(character::read(draft)?);
    let entries = read_entries(draft)?;
    let spelling = detect_spelling(&entries, &subbanks);
    let aliases = entries.iter().map(|entry| (entry.line.alias.as_str(), entry.folder));
    let underscores = Underscores::count(aliases, spelling);
    let mut extras = Vec::new();
    let mut missing = HashSet::new();
    for Entry { line, folder, place } in entries {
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
                draft.fault(
                    place,
                    format!("alias {alias}{hint}: unknown phoneme {word}; expected {alphabet}"),
                );
                continue;
            }
        };
        let file = match draft.files.resolve(folder, &line.file) {
            Ok(file) => file,
            Err(cause) => {
                if missing.insert((folder, line.file)) {
                    draft.fault(place, format!("{cause}; its takes are left out"));
                }
                continue;
            }
        };
        let Some(recording) = draft.recording(file) else { continue };
        let subbank = subbanks.number(key, &place)?;
        let take = line.into_take(recording, draft.voicebank.recordings[recording].seconds, place);
        draft.add_take(Take { phonemes, subbank, ..take })?;
    }
    report_extras(draft, &extras);
    subbanks.finish(draft);
    Ok(())
}

fn read_entries<'a>(draft: &mut Draft<'a>) -> Result<Vec<Entry<'a>>, Error> {
    let files = draft.files;
    let mut entries = Vec::new();
    for oto in files.named(OTO) {
        let (folder, file) = (oto.folder(), files.place(oto));
        for (number, line) in lines(&draft.text(oto).unwrap_or_default()) {
            let place = file.at(number);
            let is_remark = line.starts_with(['#', ';']) || line.starts_with("//");
            match line.split_once('=') {
                None if is_remark => {}
                None => {
                    draft.notice(place, format!("{} has no \"=\" and is skipped", quoted(line)))
                }
                Some((name, _)) if is_remark && files.resolve(folder, name).is_err() => {}
                Some(_) if entries.len() == limits::TAKES => {
                    return Err(Error::new(place, format!("more than {} takes", limits::TAKES)));
                }
                Some((name, values)) => match oto::Line::parse(name, values) {
                    Ok(line) => entries.push(Entry { line, folder, place }),
                    Err(cause) => draft.fault(place, cause),
                },
            }
        }
    }
    Ok(entries)
}

/// The spelling in which most aliases are units.
fn detect_spelling(entries: &[Entry], subbanks: &Subbanks) -> Spelling {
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

fn report_extras(draft: &mut Draft, extras: &[(String, Place)]) {
    const EXAMPLES: usize = 4;
    let Some((_, first)) = extras.first() else { return };
    let examples = extras.iter().step_by(extras.len().div_ceil(EXAMPLES));
    let examples: Vec<_> = examples.map(|(label, _)| quoted(label)).collect();
    let (count, examples) = (extras.len(), examples.join(", "));
    let message = format!(
        "aliases left out as effects, lone consonants or clusters: {count}, such as {examples}"
    );
    draft.notice(first.clone(), message);
}
