//! Says which recordings of a folder are due for labels, and where those go.

use std::borrow::Cow;
use std::collections::HashMap;

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_voicebank::{LONG_RECORDINGS, Problem};
use rayon::prelude::*;

use super::messages;
use super::run::{Job, Run};
use crate::files::{Format, LabelFile};
use crate::prompts::usual_phonemes;
use crate::recordings::{self, Assigner, AudioFile, Folder, Script, key};
use crate::text;

pub(super) fn plan<'a>(
    folder: &'a Folder,
    assigner: &'a Assigner,
    run: &mut Run,
) -> Result<Vec<Job<'a>>, Problem> {
    follow_conversions(folder, run);
    let name = |file: &AudioFile| format!("{}{}", folder.prefix, file.name);
    let is_wanted =
        |it: &&AudioFile| !it.is_demo() || run.record.recordings.contains_key(&name(it));
    let files = folder.files.iter().filter(is_wanted);
    let named: Vec<_> = files.map(|file| (file, assigner.by_name(file, None))).collect();

    let oto = run.label_file(&folder.path, Format::Oto(style(&named, &assigner.whole_list)))?;
    let labels = run.label_file(&folder.path, Format::Audacity)?;
    let long =
        folder.prefix.is_empty().then(|| long_recording(&named, &labels, &oto, run)).flatten();
    if let Some(long) = long {
        let recordings = &mut run.record.recordings;
        let earlier = run.record.long_recording.replace(long.name.clone());
        let labelled = earlier.and_then(|earlier| recordings.remove(&earlier));
        recordings.extend(labelled.map(|labelled| (long.name.clone(), labelled)));
    }

    let (mut jobs, mut unexplained) = (Vec::new(), Vec::new());
    for (file, script) in named {
        let label_file = if long.is_some_and(|it| it.name == file.name) { &labels } else { &oto };
        let has_labels = label_file.marks_of(&file.name).iter().any(|mark| !mark.is_remark);
        let script = script.map_or(Cow::Borrowed(&assigner.whole_list), Cow::Owned);
        if script.lines.is_empty() {
            unexplained.extend((!has_labels || run.options.force).then_some(file));
        } else if label_file.format != Format::Audacity && file.name.contains(['=', '\n', '\r']) {
            run.report.problems.push(text::fault(&file.path, "oto.ini cannot hold this name"));
        } else {
            let (name, format) = (name(file), label_file.format);
            let job = Job { file, name, format, script, hash: String::new(), is_due: true };
            jobs.push((job, label_file, has_labels));
        }
    }
    run.report.problems.extend(messages::unexplained(&unexplained));

    let shared = &*run;
    jobs.par_iter_mut().for_each(|(job, label_file, has_labels)| {
        if shared.only.is_some_and(|only| only != job.file.path) {
            job.is_due = false;
            return;
        }
        // A file that cannot be read is reported when it is decoded.
        job.hash = recordings::hash(&job.file.path, &job.script).unwrap_or_default();
        job.is_due = is_due(job, label_file, *has_labels, shared);
    });
    Ok(jobs.into_iter().map(|(job, ..)| job).collect())
}

fn is_due(job: &Job, label_file: &LabelFile, has_labels: bool, run: &Run) -> bool {
    match run.record.recordings.get(&job.name) {
        _ if run.options.force || run.only.is_some() => true,
        // A long recording may have been labelled in part.
        None => !has_labels || run.is_asked_for && job.format == Format::Audacity,
        Some(earlier) if earlier.hash != job.hash => true,
        // A build must not bring back a recording whose lines the user has deleted.
        Some(earlier) => {
            !has_labels
                && !earlier.readings.is_empty()
                && (run.is_asked_for || label_file.labels().next().is_none())
        }
    }
}

/// A recording keeps its record when it is converted to another format.
fn follow_conversions(folder: &Folder, run: &mut Run) {
    let names = folder.files.iter().map(|file| format!("{}{}", folder.prefix, file.name));
    let names: HashMap<_, _> = names.map(|name| (key(&name), name)).collect();
    let renamed = |name: String| names.get(&key(&name)).cloned().unwrap_or(name);
    let recordings = std::mem::take(&mut run.record.recordings).into_iter();
    run.record.recordings = recordings.map(|(name, labelled)| (renamed(name), labelled)).collect();
    run.record.long_recording = run.record.long_recording.take().map(renamed);
}

/// The style that can spell more of the vowels. Kana settle a tie, as over /ki/.
fn style(named: &[(&AudioFile, Option<Script>)], whole_list: &Script) -> Style {
    let scripts = || named.iter().flat_map(|(_, script)| script).chain([whole_list]);
    let is_kana = scripts().flat_map(|script| &script.lines).any(|line| !line.text.is_ascii());
    let vote = |vowel: Phoneme| {
        let spells = |style: Style| i64::from(style.spell(&[vowel]).is_some());
        spells(Style::Japanese) - spells(Style::Arpasing)
    };
    let phonemes = scripts().flat_map(|script| &script.transcripts).flat_map(usual_phonemes);
    let votes: i64 = phonemes.filter(|phoneme| phoneme.is_vowel()).map(vote).sum();
    if votes > 0 || votes == 0 && is_kana { Style::Japanese } else { Style::Arpasing }
}

/// The recording that `labels.txt` describes: `audio.wav`, the one that it described before, or
/// else the only one that may hold the whole list.
fn long_recording<'a>(
    named: &[(&'a AudioFile, Option<Script>)],
    labels: &LabelFile,
    oto: &LabelFile,
    run: &Run,
) -> Option<&'a AudioFile> {
    let free = || named.iter().filter(|(file, _)| oto.marks_of(&file.name).is_empty());
    let of_name = |name: &str| free().find(|(file, _)| file.name.eq_ignore_ascii_case(name));
    let mut known = LONG_RECORDINGS.into_iter().chain(run.record.long_recording.as_deref());
    let lone = || match free().filter(|(_, script)| script.is_none()).collect::<Vec<_>>()[..] {
        [only] if labels.labels().next().is_none() || run.record.long_recording.is_some() => {
            Some(only)
        }
        _ => None,
    };
    known.find_map(of_name).or_else(lone).map(|(file, _)| *file)
}
