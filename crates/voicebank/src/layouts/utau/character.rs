//! `character.txt`, `character.yaml` and `prefix.map`: who the singer is, and which
//! subbanks there are.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use ovpack_text::message::quoted;
use ovpack_text::note_name;
use serde::Deserialize;
use serde_saphyr::Spanned;

use super::oto::normalised;
use crate::files::{Entry, names};
use crate::layouts::builder::Builder;
use crate::layouts::text::{lines, unquoted};
use crate::types::{Error, Place, limits};

/// A subbank as the voicebank declares it.
pub(super) struct Declared {
    pub(super) prefix: String,
    pub(super) suffix: String,
    pub(super) colour: String,
    pub(super) notes: BTreeSet<u8>,
    pub(super) place: Place,
}

#[derive(Default, Deserialize)]
struct Character {
    name: Option<String>,
    author: Option<String>,
    voice: Option<String>,
    web: Option<String>,
    text_file_encoding: Option<String>,
    default_phonemizer: Option<String>,
    subbanks: Option<Vec<Spanned<YamlSubbank>>>,
}

#[derive(Deserialize)]
struct YamlSubbank {
    prefix: Option<String>,
    suffix: Option<String>,
    color: Option<String>,
    tone_ranges: Option<Vec<Spanned<String>>>,
}

/// Sets the name, credit and usual encoding, and returns the declared subbanks and phonemizer.
pub(super) fn read(builder: &mut Builder) -> Result<(Vec<Declared>, String), Error> {
    let (mut character, yaml) = read_yaml(builder).unwrap_or_default();
    builder.usual_encoding = character.text_file_encoding.take();
    if let Some(Err(error)) =
        builder.usual_encoding.as_ref().map(|name| ovpack_text::decode_as(b"", name))
    {
        builder.notice(yaml.clone(), error.to_string());
    }
    fill_from_text(builder, &mut character);
    let given = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
    if let Some(name) = given(character.name) {
        builder.voicebank.name = name;
    }
    let credits = [
        given(character.author).map(|author| format!("{} by {author}", builder.voicebank.name)),
        given(character.voice).map(|voice| format!("voice: {voice}")),
        given(character.web),
    ];
    builder.voicebank.credit = credits.into_iter().flatten().collect::<Vec<_>>().join(", ");

    let mut declared = yaml_subbanks(builder, character.subbanks.unwrap_or_default(), &yaml)?;
    // Editors write one subbank without affixes for a bank that has none.
    let says_nothing = |declared: &[Declared]| {
        declared.iter().all(|one| one.prefix.is_empty() && one.suffix.is_empty())
    };
    if says_nothing(&declared) {
        declared = read_prefix_maps(builder)?;
    }
    if says_nothing(&declared) {
        declared.clear();
    }
    Ok((declared, character.default_phonemizer.unwrap_or_default()))
}

fn read_yaml(builder: &mut Builder) -> Option<(Character, Place)> {
    let (text, file) = builder.optional_text(names::CHARACTER_YAML)?;
    match serde_saphyr::from_str::<Option<Character>>(&text) {
        Ok(character) => Some((character?, file)),
        Err(error) => {
            let line = error.location().map(|location| location.line() as usize);
            let cause = error.without_snippet().to_string();
            builder.fault(Place { line, ..file }, format!("{cause}; the file is ignored"));
            None
        }
    }
}

/// Takes from `character.txt` what `character.yaml` does not give.
fn fill_from_text(builder: &mut Builder, character: &mut Character) {
    let Some((text, _)) = builder.optional_text(names::CHARACTER_TEXT) else { return };
    for (key, value) in lines(&text).filter_map(|(_, line)| line.split_once(['=', ':', '：'])) {
        let field = match key.trim().to_lowercase().as_str() {
            "name" | "名前" => &mut character.name,
            "author" | "created by" | "作者" => &mut character.author,
            "voice" | "cv" => &mut character.voice,
            "web" => &mut character.web,
            _ => continue,
        };
        if field.as_ref().is_none_or(String::is_empty) {
            *field = Some(unquoted(value).to_owned());
        }
    }
}

fn yaml_subbanks(
    builder: &mut Builder,
    subbanks: Vec<Spanned<YamlSubbank>>,
    file: &Place,
) -> Result<Vec<Declared>, Error> {
    let mut declared = Vec::new();
    for Spanned { value: subbank, referenced, .. } in subbanks {
        let texts = [&subbank.prefix, &subbank.suffix, &subbank.color];
        let texts = texts.map(|text| text.as_deref().unwrap_or_default());
        let notes = declare(&mut declared, texts, file.at(referenced.line() as usize))?;
        for range in subbank.tone_ranges.unwrap_or_default() {
            match tone_range(&range.value) {
                Some(range) => notes.extend(range),
                None => builder.fault(
                    file.at(range.referenced.line() as usize),
                    format!("the tone range {} is not like C1-A#2", quoted(&range.value)),
                ),
            }
        }
    }
    Ok(declared)
}

fn tone_range(text: &str) -> Option<RangeInclusive<u8>> {
    // The octave -1 has a hyphen of its own, so try each.
    let split_at =
        |(at, _)| Some(note_name::parse(&text[..at])?..=note_name::parse(&text[at + 1..])?);
    let single = note_name::parse(text).map(|note| note..=note);
    single
        .or_else(|| text.match_indices('-').take(3).find_map(split_at))
        .filter(|range| !range.is_empty())
}

/// `prefix.map`, and `prefix/NAME.map` for each colour, whose name comes before its suffixes.
fn read_prefix_maps(builder: &mut Builder) -> Result<Vec<Declared>, Error> {
    let files = builder.files;
    let colours =
        files.entries().filter_map(|entry| Some((entry, names::colour_of_map(&entry.name)?)));
    let mut declared = Vec::new();
    for (entry, colour) in
        files.find(names::PREFIX_MAP).map(|it| (it, "")).into_iter().chain(colours)
    {
        read_prefix_map(builder, entry, colour, &mut declared)?;
    }
    Ok(declared)
}

fn read_prefix_map(
    builder: &mut Builder,
    entry: &Entry,
    colour: &str,
    declared: &mut Vec<Declared>,
) -> Result<(), Error> {
    let (text, file) = (builder.text(entry).unwrap_or_default(), builder.files.place(entry));
    for (number, line) in lines(&text).filter(|(_, line)| !line.starts_with('#')) {
        let mut fields = line.split('\t').map(unquoted);
        let [note, prefix, suffix] = [(); 3].map(|()| fields.next().unwrap_or_default());
        match (note_name::parse(note), fields.next()) {
            (Some(note), None) => {
                let suffix = format!("{colour}{suffix}");
                declare(declared, [prefix, &suffix, colour], file.at(number))?.insert(note);
            }
            _ => builder.fault(
                file.at(number),
                format!("expected note, prefix and suffix between tabs, found {}", quoted(line)),
            ),
        }
    }
    Ok(())
}

/// The notes of the subbank with this prefix, suffix and colour, which is added if new.
fn declare<'a>(
    declared: &'a mut Vec<Declared>,
    texts: [&str; 3],
    place: Place,
) -> Result<&'a mut BTreeSet<u8>, Error> {
    let [prefix, suffix, colour] = texts.map(|text| normalised(text.trim()));
    let known = declared
        .iter()
        .position(|one| one.prefix == prefix && one.suffix == suffix && one.colour == colour);
    let index = known.unwrap_or(declared.len());
    if index == limits::SUBBANKS {
        return Err(too_many(place));
    }
    if known.is_none() {
        declared.push(Declared { prefix, suffix, colour, notes: BTreeSet::new(), place });
    }
    Ok(&mut declared[index].notes)
}

pub(super) fn too_many(place: Place) -> Error {
    Error::new(place, format!("more than {} subbanks", limits::SUBBANKS))
}
