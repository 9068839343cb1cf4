//! Decodes and aligns the recordings of a folder that are due.

use std::borrow::Cow;

use ovpack_voicebank::Problem;
use rayon::prelude::*;

use super::run::{Job, Run};
use crate::align::{Alignment, Recording, align};
use crate::recordings::{Assigner, Sound, decode};

/// The aligner adapts to the singer, so with a few retakes it also hears about this much of what
/// is labelled already: four minutes of WAV.
const CONTEXT_BYTES: u64 = 20 << 20;
/// As much as can be heard while a singer waits.
const LIVE_CONTEXT_BYTES: u64 = 8 << 20;

pub(super) struct Heard {
    /// An index into the folder's jobs.
    pub(super) job: usize,
    pub(super) sound: Sound,
    pub(super) alignment: Alignment,
}

pub(super) fn listen<'a>(
    jobs: &mut [Job<'a>],
    assigner: &'a Assigner,
    run: &mut Run,
) -> Vec<Heard> {
    let context_bytes = if run.only.is_some() { LIVE_CONTEXT_BYTES } else { CONTEXT_BYTES };
    let decoded: Vec<_> = to_be_heard(jobs, context_bytes)
        .into_par_iter()
        .map(|job| (job, decode(&jobs[job].file.path)))
        .collect();
    let mut sounds = Vec::new();
    for (index, sound) in decoded {
        let job = &mut jobs[index];
        match sound {
            Ok(sound) => {
                if assigner.by_name(job.file, Some(sound.features.span().end)).is_none() {
                    job.script = Cow::Borrowed(&assigner.whole_list);
                }
                sounds.push((index, sound));
            }
            Err(error) if job.is_due => {
                run.report.problems.push(Problem::fault(error.place, error.message))
            }
            Err(_) => {}
        }
    }
    let recordings = sounds.iter().map(|(job, sound)| Recording {
        features: &sound.features,
        transcripts: &jobs[*job].script.transcripts,
    });
    let alignments =
        if sounds.is_empty() { Vec::new() } else { align(&Vec::from_iter(recordings)) };
    let heard = sounds.into_iter().zip(alignments);
    let heard = heard.map(|((job, sound), alignment)| Heard { job, sound, alignment });
    heard.filter(|heard| jobs[heard.job].is_due).collect()
}

/// The indices of the jobs that are due, and of some others for context.
fn to_be_heard(jobs: &[Job], context_bytes: u64) -> Vec<usize> {
    let bytes = |job: &Job| job.file.path.metadata().map_or(0, |found| found.len());
    let mut chosen: Vec<_> = (0..jobs.len()).filter(|&job| jobs[job].is_due).collect();
    if chosen.is_empty() {
        return chosen;
    }
    let mut total: u64 = chosen.iter().map(|&job| bytes(&jobs[job])).sum();
    for (index, job) in jobs.iter().enumerate().filter(|(_, job)| !job.is_due) {
        if total + bytes(job) <= context_bytes {
            total += bytes(job);
            chosen.push(index);
        }
    }
    chosen
}
