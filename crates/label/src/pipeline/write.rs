//! Turns what was heard into readings, and brings a folder's label files and the record up to date.

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_voicebank::Problem;
use ovpack_voicebank::record::{Labelled, Reading, milliseconds};

use super::listen::Heard;
use super::messages;
use super::run::{Job, Run};
use crate::align::Take;
use crate::files::{Addition, Format, LabelFile};
use crate::merge::{Edit, Fate, keep_longest_vowels, merge, number_repeats};
use crate::recordings::Folder;
use crate::report::Written;
use crate::text;

pub(super) fn write(
    folder: &Folder,
    jobs: &[Job],
    heard: Vec<Heard>,
    run: &mut Run,
) -> Result<(), Problem> {
    let oto = jobs.iter().map(|job| job.format).find(|&format| format != Format::Audacity);
    for format in [Format::Audacity, oto.unwrap_or(Format::Oto(Style::Arpasing))] {
        // Read again, since the user may have saved it in the meantime.
        let file = run.label_file(&folder.path, format)?;
        let mut edits =
            if format == Format::Audacity { Vec::new() } else { vanished(folder, &file, run) };
        for heard in heard.iter().filter(|heard| jobs[heard.job].format == format) {
            let job = &jobs[heard.job];
            edits.push((Some(job), edit(job, heard, &file, run)));
        }
        apply(&file, edits, run)?;
    }
    for job in jobs {
        let refusal = run.record.recordings.get(&job.name).and_then(|it| it.refusal.as_ref());
        run.report.problems.extend(refusal.map(|cause| text::fault(&job.file.path, cause)));
    }
    Ok(())
}

/// Removes the automatic lines of recordings that are gone.
fn vanished<'a>(
    folder: &Folder,
    oto: &LabelFile,
    run: &mut Run,
) -> Vec<(Option<&'a Job<'a>>, Edit)> {
    let present: HashSet<_> = folder.files.iter().map(|file| file.name.as_str()).collect();
    let mut edits = Vec::new();
    run.record.recordings.retain(|name, labelled| {
        let here = name.strip_prefix(&folder.prefix).filter(|name| !name.contains('/'));
        let is_long = run.record.long_recording.as_ref() == Some(name);
        let Some(name) = here.filter(|name| !present.contains(name) && !is_long) else {
            return true;
        };
        let earlier = labelled.readings.drain(..).map(|it| (it, Fate::OtherPrompt)).collect();
        edits.push((None, merge(oto.marks_of(name), earlier, Vec::new())));
        false
    });
    edits
}

/// What is to change for one recording. Its readings leave the record until [`apply`].
fn edit(job: &Job, heard: &Heard, file: &LabelFile, run: &mut Run) -> Edit {
    let takes = heard.alignment.takes.iter();
    let (found, unspelt): (Vec<_>, Vec<_>) = takes.filter_map(|it| reading(it, job, heard)).unzip();
    let problems = &mut run.report.problems;
    problems.extend(unspelt.contains(&true).then(|| messages::other_language(job)));
    problems.extend(messages::unmatched(job, &heard.alignment));
    run.report.lossy.extend(heard.sound.is_lossy.then(|| job.file.path.clone()));

    let refusal = found.is_empty().then(|| messages::refusal(job, heard.alignment.verdict));
    let labelled = Labelled { hash: job.hash.clone(), refusal, readings: Vec::new() };
    let earlier = run.record.recordings.insert(job.name.clone(), labelled).unwrap_or_default();
    let marks = file.marks_of(&job.file.name);
    if run.options.force && !found.is_empty() {
        return Edit { removed: marks.to_vec(), added: found, ..Edit::default() };
    }
    let earlier = earlier.readings.into_iter().map(|it| with_fate(it, job, heard)).collect();
    let edit = merge(marks, earlier, found);
    problems.extend(messages::stranded(job, file, &edit.stranded));
    edit
}

/// The reading of a take, and whether it has units that the format cannot spell.
fn reading(take: &Take, job: &Job, heard: &Heard) -> Option<(Reading, bool)> {
    let mut sung = take.phones.iter().filter(|phone| phone.phoneme != Phoneme::SILENCE);
    let first = sung.next()?;
    let [start, end] = [first.start, sung.next_back().unwrap_or(first).end].map(milliseconds);
    let units = job.format.cut(take, &heard.sound.features.span());
    let rounded = |doubt: f32| (doubt * 1000.0).round() / 1000.0;
    let labels = units.iter().filter_map(|it| Some((job.format.label(it)?, rounded(it.doubt))));
    let mut labels: Vec<_> = labels.collect();
    let has_unspelt = labels.len() < units.len();
    labels.retain(|(label, _)| label.end > label.start + 1);
    let line = job.script.lines[take.transcript].clone();
    let (prompt, text, sounds) = (line.number, line.text, line.sounds);
    let contour = heard.sound.contour.excerpt(start..end);
    Some((Reading { prompt, text, sounds, start, end, contour, labels }, has_unspelt))
}

/// A reading that is still asked for follows its prompt to a new place in the list.
fn with_fate(mut reading: Reading, job: &Job, heard: &Heard) -> (Reading, Fate) {
    if !heard.sound.contour.matches(reading.start..reading.end, &reading.contour) {
        return (reading, Fate::OtherSound);
    }
    let lines = job.script.lines.iter().filter(|line| line.sounds == reading.sounds);
    let Some(line) = lines.min_by_key(|line| line.number != reading.prompt) else {
        return (reading, Fate::OtherPrompt);
    };
    reading.prompt = line.number;
    (reading, Fate::Unchanged)
}

fn apply(
    file: &LabelFile,
    mut edits: Vec<(Option<&Job>, Edit)>,
    run: &mut Run,
) -> Result<(), Problem> {
    let removed = edits.iter().flat_map(|(_, edit)| &edit.removed);
    let removed: HashSet<usize> = removed.flat_map(|mark| &mark.lines).copied().collect();
    let (gone, staying): (Vec<_>, Vec<_>) =
        file.labels().partition(|it| removed.contains(&it.lines[0]));
    let staying: Vec<_> = staying.into_iter().map(|mark| &mark.label).collect();

    let mut added: Vec<_> = edits.iter_mut().flat_map(|(_, edit)| &mut edit.added).collect();
    keep_longest_vowels(&mut added, &staying, |label| file.format.held_vowel(label));
    if file.format == Format::Oto(Style::Arpasing) {
        number_repeats(&mut added, &staying);
    }
    let additions: Vec<Addition> = (edits.iter())
        .filter_map(|(job, edit)| Some((job.as_ref()?.file.name.as_str(), &edit.added)))
        .flat_map(|(name, added)| added.iter().map(move |reading| (name, reading)))
        .filter(|(_, reading)| !reading.labels.is_empty())
        .collect();
    run.has_labels |= !staying.is_empty() || !additions.is_empty();

    if !removed.is_empty() || !additions.is_empty() {
        let backup = (run.options.force && !gone.is_empty()).then(|| file.back_up()).transpose()?;
        file.save(&removed, &additions)?;
        let labels = || additions.iter().flat_map(|(_, reading)| reading.automatic());
        let report = &mut run.report;
        report.written.push(Written { path: file.path.clone(), backup });
        report.readings += additions.len();
        report.labels += labels().count();
        report.doubtful += labels().filter(|(_, automatic)| automatic.is_doubtful()).count();
        report.removed += gone.len();
    }
    for (job, Edit { kept, added, .. }) in edits {
        if let Some(labelled) = job.and_then(|job| run.record.recordings.get_mut(&job.name)) {
            labelled.readings = kept.into_iter().chain(added).collect();
            labelled.readings.sort_by_key(|reading| reading.start);
        }
    }
    Ok(())
}
