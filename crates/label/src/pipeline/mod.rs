//! The recipe: for each folder, plan what to label, listen to it, and write.

mod listen;
mod messages;
mod plan;
mod record;
mod run;
mod take;
mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use ovpack_voicebank::Error;
use ovpack_voicebank::record::Record;

use self::run::Run;
pub use self::take::{TakeOutcome, label_take, name_take};
use crate::options::Options;
use crate::prompts::{self, List};
use crate::recordings::{self, Assigner, Folder};
use crate::report::Report;
use crate::text;

/// Labels what is new or retaken in a voice's folder, and leaves the user's labels as they are.
///
/// A recording or prompt that cannot be used goes to [`Report::problems`]. It is an error only if
/// the voice is left with no labels at all, or a file cannot be read or written.
pub fn label(voice: &Path, options: &Options) -> Result<Report, Error> {
    if !voice.is_dir() {
        return Err(
            text::fault(voice, "not a folder; a zip must be unpacked to be labelled").into()
        );
    }
    label_folders(voice, &recordings::find_folders(voice)?, options, true)
}

/// As [`label`], for a voice with recordings that [`is_automatic`]. Any other voice is left alone,
/// and gives `None`.
pub fn label_if_needed(voice: &Path, options: &Options) -> Result<Option<Report>, Error> {
    if !is_automatic(voice) {
        return Ok(None);
    }
    let folders = recordings::find_folders(voice)?;
    let has_audio = folders.iter().any(|it| !it.files.is_empty() || !it.unread.is_empty());
    has_audio.then(|| label_folders(voice, &folders, options, false)).transpose()
}

/// Whether a voice is a folder that has no labels, or that ovpack has labelled before.
pub fn is_automatic(voice: &Path) -> bool {
    let has_none = |folders: Vec<Folder>| !folders.iter().any(|folder| has_labels(&folder.path));
    voice.join(Record::FILE).exists()
        || voice.is_dir()
            && !has_labels(voice)
            && recordings::find_folders(voice).is_ok_and(has_none)
}

/// Whether the labeller would read a file of this name: a recording, or a list of prompts.
pub fn is_input(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    recordings::is_recording(path) || prompts::FILES.iter().any(|it| name.eq_ignore_ascii_case(it))
}

/// An empty label file counts, unless there are prompts from which to fill it.
fn has_labels(folder: &Path) -> bool {
    let has_prompts = || prompts::FILES.iter().any(|name| text::find(folder, name).is_some());
    let files = ["labels.txt", "oto.ini", "oto_ini.txt"].map(|name| text::find(folder, name));
    let is_empty = |path: &Path| path.metadata().is_ok_and(|found| found.len() <= 3);
    files.iter().flatten().any(|path| !is_empty(path) || !has_prompts())
}

fn label_folders(
    voice: &Path,
    folders: &[Folder],
    options: &Options,
    is_asked_for: bool,
) -> Result<Report, Error> {
    let mut run = Run::new(options, is_asked_for);
    let earlier = record::read(voice, &mut run.report.problems)?;
    run.record = earlier.clone();

    let read = |folder: &Folder| prompts::read(&folder.path, options.encoding.as_deref());
    let lists: Vec<List> = folders.iter().map(read).collect::<Result<_, _>>()?;
    let mut found = BTreeMap::<usize, BTreeSet<usize>>::new();
    for (index, folder) in folders.iter().enumerate() {
        // A folder without a list of its own has that of the nearest above it.
        let is_above = |other: &usize| folder.prefix.starts_with(&folders[*other].prefix);
        let list = (0..=index).filter(is_above).rfind(|&it| !lists[it].prompts.is_empty());
        let prompts = list.map_or(&[][..], |list| &lists[list].prompts);
        run.report.problems.extend(lists[index].problems.iter().chain(&folder.unread).cloned());

        let assigner = Assigner::new(folder, prompts);
        let mut jobs = plan::plan(folder, &assigner, &mut run)?;
        let heard = listen::listen(&mut jobs, &assigner, &mut run);
        write::write(folder, &jobs, heard, &mut run)?;
        if run.has_labels && run.record != earlier {
            record::write(voice, &run.record)?;
        }
        if let Some(list) = list.filter(|_| !folder.files.is_empty()) {
            found.entry(list).or_default().extend(jobs.iter().flat_map(|job| run.found_in(job)));
        }
    }
    let mut report = run.report;
    if !run.has_labels {
        return Err(messages::nothing_labelled(voice, report.problems));
    }
    if is_asked_for || !report.written.is_empty() {
        let missing = found.iter().filter_map(|(&list, it)| messages::missing(&lists[list], it));
        report.problems.extend(missing);
    }
    Ok(report)
}
