//! Makes takes of the lines of `oto.ini`.

use std::collections::HashSet;

use ovpack_text::garbling;
use ovpack_text::message::quoted;

use super::alias::{self, Meaning};
use super::character;
use super::left_out::{self, LeftOut};
use super::oto::{self, OtoEntry};
use super::style::{self, Choice, Folder};
use super::subbanks::{Declarations, Subbanks};
use crate::files::Entry;
use crate::layouts::builder::Builder;
use crate::types::{Error, Take};

pub(crate) fn read(builder: &mut Builder, is_automatic: bool) -> Result<(), Error> {
    let (declared, phonemizer) = character::read(builder)?;
    let declared = Declarations::new(declared);
    let entries = oto::read_entries(builder)?;
    let by_folder: Vec<_> = entries.chunk_by(|a, b| a.folder == b.folder).collect();
    let bare = |entries| Folder::new(declared.bare_aliases(entries));
    let folders: Vec<_> = by_folder.iter().copied().map(bare).collect();
    let choices = style::choose(&folders, &phonemizer);

    let (mut subbanks, mut left_out) = (Subbanks::new(&declared), LeftOut::default());
    let (mut named, mut missing) = (HashSet::new(), HashSet::new());
    let folders = || by_folder.iter().zip(&folders).zip(&choices);
    for ((entries, folder), &choice) in folders() {
        for entry @ OtoEntry { line, place, .. } in *entries {
            let file = builder.files.resolve(entry.folder, &line.file);
            named.extend(file.as_ref().map(|&file| file.name.as_str()));
            let style = match choice {
                Choice::Read(style) => style,
                Choice::Unread(style) => {
                    left_out.unread.push((style, entry));
                    continue;
                }
            };
            let (meaning, keys) = declared.read(entry, style, &folder.affixes);
            match (meaning, file) {
                (Meaning::Effect, _) => left_out.effects.push(entry),
                (Meaning::LoneConsonant, _) => left_out.lone_consonants.push(entry),
                (Meaning::SeveralSyllables, _) => left_out.syllables.push(entry),
                (Meaning::Unknown(word), _) => {
                    let (alias, hint) = (quoted(&line.label), garbling::hint(&line.label));
                    let (word, alphabet) = (quoted(word), style.alphabet_name());
                    let message =
                        format!("alias {alias}{hint}: unknown phoneme {word}; expected {alphabet}");
                    builder.fault(place.clone(), message);
                }
                (_, Err(cause)) => {
                    if missing.insert((entry.folder, &line.file)) {
                        builder.fault(place.clone(), format!("{cause}; its takes are left out"));
                    }
                }
                (Meaning::Unit(phonemes), Ok(file)) => {
                    let Some(recording) = builder.recording(file) else { continue };
                    let seconds = builder.voicebank.recordings[recording].seconds;
                    let take = Take { phonemes, ..line.take(recording, seconds, place.clone()) };
                    for key in keys {
                        let subbank = subbanks.number(key, place)?;
                        builder.add_take(Take { subbank, ..take.clone() })?;
                    }
                    builder.voicebank.style.get_or_insert(style);
                }
            }
        }
    }
    left_out.report(builder);
    match left_out.unread_style() {
        Some(problem) if builder.voicebank.takes.is_empty() => return Err(problem.into()),
        Some(problem) => builder.report(problem),
        None => {}
    }
    subbanks.finish(builder);

    let is_unit = |file: &Entry| {
        folders().any(|((entries, folder), &choice)| {
            let Choice::Read(style) = choice else { return false };
            let stem = oto::normalised(oto::stem(&file.name));
            entries[0].folder == file.folder()
                && matches!(alias::read(&stem, style, &folder.affixes).meaning, Meaning::Unit(_))
        })
    };
    // The labeller accounts for the recordings of a voice that it keeps up.
    if !entries.is_empty() && !is_automatic {
        left_out::report_unlabelled(builder, &named, is_unit);
    }
    Ok(())
}
