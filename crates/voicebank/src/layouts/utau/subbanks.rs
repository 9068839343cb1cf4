//! Sorts aliases into subbanks: by a declared prefix and suffix, else by the pitch and
//! colour that the alias ends with, else by folder.

use std::cmp::Reverse;

use ovpack_text::alias::Style;
use ovpack_text::message::quoted;

use super::affixes::Affixes;
use super::alias::{self, Alias, Meaning};
use super::character::{Declared, too_many};
use super::oto::OtoEntry;
use crate::layouts::builder::Builder;
use crate::types::{Error, Place, Subbank, limits};

/// What the takes of one subbank share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    colour: String,
    declared: Option<usize>,
    pitch: String,
    folder: String,
}

/// The declared subbanks: longest affixes first, so that `PA3` is tried before `A3`.
pub(super) struct Declarations(Vec<Declared>);

impl Declarations {
    pub(super) fn new(mut declared: Vec<Declared>) -> Self {
        declared
            .sort_by_key(|one| (Reverse(one.prefix.len() + one.suffix.len()), one.colour.len()));
        Self(declared)
    }

    /// Each way to take declared affixes off an alias, the likeliest first, and then the whole.
    fn stripped<'a>(
        &self,
        entry: &'a OtoEntry,
    ) -> impl Iterator<Item = (Option<&Declared>, &'a str)> {
        let alias = entry.line.alias.as_str();
        let stripped =
            self.0.iter().filter_map(move |it| Some((Some(it), strip(it, alias, entry.folder)?)));
        stripped.chain([(None, alias)])
    }

    pub(super) fn bare_aliases<'a>(&self, entries: &'a [OtoEntry]) -> Vec<&'a str> {
        entries.iter().filter_map(|entry| Some(self.stripped(entry).next()?.1)).collect()
    }

    /// What an alias means, and the subbanks that sing it: several, if they share their affixes.
    pub(super) fn read<'a>(
        &self,
        entry: &'a OtoEntry,
        style: Style,
        affixes: &Affixes,
    ) -> (Meaning<'a>, Vec<Key>) {
        let mut unknown = None;
        for (declared, rest) in self.stripped(entry) {
            let Alias { meaning, pitch, colour, .. } = alias::read(rest, style, affixes);
            if matches!(meaning, Meaning::Unknown(_)) {
                unknown.get_or_insert(meaning);
                continue;
            }
            let folder = if declared.is_none() && pitch.is_empty() { entry.folder } else { "" };
            let key = |declared| {
                let [colour, pitch, folder] = [colour, pitch, folder].map(str::to_owned);
                Key { colour, declared, pitch, folder }
            };
            let Some(Declared { prefix, suffix, .. }) = declared else {
                return (meaning, vec![key(None)]);
            };
            let shares =
                |&index: &usize| (&self.0[index].prefix, &self.0[index].suffix) == (prefix, suffix);
            return (meaning, (0..self.0.len()).filter(shares).map(Some).map(key).collect());
        }
        (unknown.unwrap_or(Meaning::Unknown(&entry.line.alias)), Vec::new())
    }
}

pub(super) struct Subbanks<'a> {
    declared: &'a [Declared],
    keys: Vec<Key>,
}

impl<'a> Subbanks<'a> {
    pub(super) fn new(declared: &'a Declarations) -> Self {
        Self { declared: &declared.0, keys: Vec::new() }
    }

    /// A number for the subbank, which holds until [`finish`](Self::finish).
    pub(super) fn number(&mut self, key: Key, place: &Place) -> Result<usize, Error> {
        if let Some(known) = self.keys.iter().position(|known| *known == key) {
            return Ok(known);
        }
        if self.keys.len() == limits::SUBBANKS {
            return Err(too_many(place.clone()));
        }
        self.keys.push(key);
        Ok(self.keys.len() - 1)
    }

    /// Gives the voicebank the subbanks that have takes, ordinary ones first.
    pub(super) fn finish(self, builder: &mut Builder) {
        let mut counts = vec![0; self.keys.len()];
        builder.voicebank.takes.iter().for_each(|take| counts[take.subbank] += 1);
        let mut used: Vec<_> = (self.keys.iter().enumerate())
            .filter(|&(number, _)| counts[number] > 0)
            .map(|(number, key)| (number, self.describe(key)))
            .collect();
        // A bank sung wholly in one colour has that as its ordinary voice.
        if used.iter().all(|(_, subbank)| !subbank.colour.is_empty())
            && let Some((_, largest)) = used.iter().max_by_key(|(number, _)| counts[*number])
        {
            let usual = largest.colour.clone();
            used.iter_mut()
                .filter(|(_, one)| one.colour == usual)
                .for_each(|(_, one)| one.colour.clear());
        }
        used.sort_by(|(_, a), (_, b)| (&a.colour, &a.name).cmp(&(&b.colour, &b.name)));
        self.report(builder, &used, &counts);
        let mut indices = vec![0; self.keys.len()];
        used.iter().enumerate().for_each(|(index, (number, _))| indices[*number] = index);
        builder.voicebank.takes.iter_mut().for_each(|take| take.subbank = indices[take.subbank]);
        builder.voicebank.subbanks = used.into_iter().map(|(_, subbank)| subbank).collect();
    }

    fn describe(&self, key: &Key) -> Subbank {
        let mut subbank = Subbank { colour: key.colour.clone(), ..Subbank::default() };
        let mut affixes = String::new();
        if let Some(declared) = key.declared.map(|index| &self.declared[index]) {
            affixes = affixes_of(declared);
            subbank.colour.insert_str(0, &declared.colour);
            if key.pitch.is_empty() {
                subbank.notes = declared.notes.iter().copied().collect();
            }
        }
        let parts = [key.folder.as_str(), &key.pitch, &affixes, &key.colour];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        subbank.name = if parts.is_empty() { "main".into() } else { parts.join(" ") };
        subbank
    }

    /// Tells of subbanks that are declared but absent, or present but only guessed at.
    fn report(&self, builder: &mut Builder, used: &[(usize, Subbank)], counts: &[usize]) {
        for (index, declared) in self.declared.iter().enumerate() {
            let affixes = affixes_of(declared);
            let has_takes =
                used.iter().any(|(number, _)| self.keys[*number].declared == Some(index));
            if !has_takes && !affixes.is_empty() {
                let message = format!(
                    "the subbank {} has no takes; the nearest pitch sings its notes",
                    quoted(&affixes)
                );
                builder.notice(declared.place.clone(), message);
            }
        }
        for (number, subbank) in used {
            let ending = &self.keys[*number].colour;
            if !ending.is_empty()
                && !subbank.colour.is_empty()
                && let Some(first) =
                    builder.voicebank.takes.iter().find(|take| take.subbank == *number)
            {
                let (ending, label, count) =
                    (quoted(ending), quoted(&first.label), counts[*number]);
                let message =
                    format!("{ending} in {label} is taken for a colour; takes with it: {count}");
                builder.notice(first.place.clone(), message);
            }
        }
    }
}

/// The alias without the affixes of a subbank, if it has them.
fn strip<'a>(declared: &Declared, alias: &'a str, folder: &str) -> Option<&'a str> {
    let rest = match declared.prefix.strip_suffix(['\\', '/']) {
        Some(named) if named.replace('\\', "/").eq_ignore_ascii_case(folder) => alias,
        _ => alias.strip_prefix(&declared.prefix)?,
    };
    let rest = rest.strip_suffix(&declared.suffix)?;
    // With a suffix `R`, `a R` is still an ending and not the vowel `a`.
    (declared.suffix.len() != 1 || !rest.ends_with(' ')).then_some(rest)
}

fn affixes_of(declared: &Declared) -> String {
    let affixes = format!("{}{}", declared.prefix, declared.suffix);
    match affixes.trim_matches(['_', '\\', '/']) {
        "" => affixes,
        trimmed => trimmed.to_owned(),
    }
}
