//! Says what could not be labelled, and what to do about it.

use std::collections::BTreeSet;
use std::path::Path;

use ovpack_text::message::{counted, quoted};
use ovpack_voicebank::{Error, Place, Problem};

use super::run::Job;
use crate::align::{Alignment, Verdict};
use crate::files::{LabelFile, Mark};
use crate::prompts::{List, Prompt};
use crate::recordings::AudioFile;
use crate::text;

const EXAMPLES: usize = 3;

pub(super) fn refusal(job: &Job, verdict: Verdict) -> String {
    let cause = match verdict {
        Verdict::Silence => "it is silent; check the microphone and the export".to_owned(),
        Verdict::Noise => "it holds noise, but no voice".to_owned(),
        _ if job.script.is_one_prompt() => format!(
            "it holds other words than its prompt, {}; sing it again, or mend the prompt",
            quoted(&job.script.lines[0].text)
        ),
        _ => "it holds other words than the prompts; is it the right list?".to_owned(),
    };
    format!("not labelled, since {cause}")
}

pub(super) fn other_language(job: &Job) -> Problem {
    let message = "one oto.ini holds one language, so some sounds got no label; \
                   give each language a folder";
    text::fault(&job.file.path, message)
}

pub(super) fn unexplained(files: &[&AudioFile]) -> Option<Problem> {
    let (first, others) = files.split_first()?;
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(", or {} beside it", counted(others.len(), "other recording"))
    };
    let message = format!(
        "nothing says what is sung in this{others}: write the words in prompts.txt, \
         or label it yourself in labels.txt or oto.ini"
    );
    Some(text::fault(&first.path, message))
}

/// In a file of one prompt, a breath or a click is not worth a word.
pub(super) fn unmatched(job: &Job, alignment: &Alignment) -> Option<Problem> {
    const SHORTEST_SECONDS: f64 = 0.4;
    let mut sounds: Vec<_> =
        alignment.unmatched.iter().map(|it| (it.end - it.start, it.start)).collect();
    sounds.retain(|&(seconds, _)| seconds >= SHORTEST_SECONDS);
    if sounds.is_empty() || alignment.takes.is_empty() || job.script.transcripts.len() == 1 {
        return None;
    }
    sounds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let time = |&(_, start): &(f64, f64)| format!("{}:{:02}", start as u64 / 60, start as u64 % 60);
    let longest: Vec<_> = sounds.iter().take(EXAMPLES).map(time).collect();
    let message = format!(
        "left out as false starts, noises or other words: {}, the longest at {}",
        counted(sounds.len(), "sound"),
        longest.join(", ")
    );
    Some(text::notice(&job.file.path, message))
}

pub(super) fn stranded(job: &Job, file: &LabelFile, marks: &[Mark]) -> Option<Problem> {
    let example = |mark: &Mark| {
        format!("{} at {} s", quoted(&mark.label.name), mark.label.start as f64 / 1e3)
    };
    let examples: Vec<_> = marks.iter().take(EXAMPLES).map(example).collect();
    let message = format!(
        "{} has changed under {} of yours ({}); they are kept, so move or delete them",
        quoted(&job.file.name),
        counted(marks.len(), "label"),
        examples.join(", ")
    );
    (!marks.is_empty()).then(|| text::notice(&file.path, message))
}

/// Names each prompt that was not found, but only the ends of a long run of them.
pub(super) fn missing(list: &List, found: &BTreeSet<usize>) -> Option<Problem> {
    let missing: Vec<_> = list.prompts.iter().filter(|it| !found.contains(&it.number)).collect();
    let place = Place { line: None, ..missing.first()?.place.clone() };
    let name = |prompt: &&Prompt| match &prompt.file {
        Some(file) => quoted(file),
        None => format!("{} {}", prompt.number, quoted(&prompt.text)),
    };
    let runs = missing.chunk_by(|a, b| a.number + 1 == b.number).flat_map(|run| match run {
        [first, _, _, .., last] => vec![format!("{} to {}", name(first), name(last))],
        _ => run.iter().map(name).collect(),
    });
    let (count, all) = (missing.len(), counted(list.prompts.len(), "prompt"));
    let message = format!("{count} of {all} not found: {}", runs.collect::<Vec<_>>().join(", "));
    Some(Problem::notice(place, message))
}

pub(super) fn nothing_labelled(voice: &Path, mut problems: Vec<Problem>) -> Error {
    let mut error = Error::from(match problems.len() {
        0 => text::fault(voice, "nothing is recorded yet: save the recording here as audio.wav"),
        1 => problems.remove(0),
        _ => text::fault(voice, "no recording could be labelled"),
    });
    error.problems = problems;
    error
}
