//! Finds the top of a voicebank among its files.

use std::collections::BTreeSet;

use super::listing::Entry;
use super::names::{self, split_name};

/// Files that stand only at the top of a voicebank.
const TOP_FILES: [&str; 5] = [
    names::CHARACTER_TEXT,
    names::CHARACTER_YAML,
    names::PREFIX_MAP,
    names::LABELS,
    names::SETTINGS,
];

/// The folder in which the voicebank starts: zips often wrap it in one or two more.
/// Fails with the folders of two voicebanks.
pub(super) fn top_folder(entries: &[Entry]) -> Result<String, [String; 2]> {
    let holds = |folder: &str, entry: &Entry| {
        folder.is_empty()
            || entry.name.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
    };
    let marks_top = |entry: &&Entry| TOP_FILES.iter().any(|name| entry.is_named(name));
    let otos = || {
        entries.iter().filter(|entry| entry.is_named(names::OTO) || entry.is_named(names::OTO_TEXT))
    };
    let tops: BTreeSet<_> = entries.iter().filter(marks_top).map(Entry::folder).collect();
    let Some(&top) = tops.iter().min_by_key(|top| top.len()) else {
        // With nothing else to go by, it is the deepest folder that holds every file.
        let mut top = entries.first().map_or("", Entry::folder);
        while !entries.iter().all(|entry| holds(top, entry)) {
            top = split_name(top).0;
        }
        return Ok(top.to_owned());
    };
    if otos().any(|oto| oto.folder().is_empty()) {
        return Ok(String::new());
    }
    match entries.iter().filter(marks_top).find(|entry| !holds(top, entry)) {
        Some(other) => Err([top.into(), other.folder().into()]),
        None if otos().all(|oto| holds(top, oto)) => Ok(top.to_owned()),
        None => Ok(String::new()),
    }
}

/// The name of a file that is within `top`, or beside it as the terms often are.
pub(super) fn seen_from(top: &str, entry: &Entry) -> Option<String> {
    let within = entry.name.strip_prefix(top).and_then(|rest| rest.strip_prefix('/'));
    let is_beside = entry.folder() == split_name(top).0;
    let beside = || is_beside.then(|| format!("../{}", split_name(&entry.name).1));
    within.map(str::to_owned).or_else(beside)
}
