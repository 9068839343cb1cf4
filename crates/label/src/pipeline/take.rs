//! One take of one prompt, as a singer makes them in the studio.

use std::collections::HashSet;
use std::path::Path;

use ovpack_voicebank::{Error, Problem};

use super::run::Run;
use super::{listen, plan, record, write};
use crate::align::Verdict;
use crate::options::Options;
use crate::prompts::{self, Prompt};
use crate::recordings::{self, Assigner, Folder, OUTTAKES, key};
use crate::text;

/// Stricter than for a finished recording, since the singer can try again.
const MOST_DOUBT: f32 = 0.5;

/// What became of a take. Unless it is labelled, nothing is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TakeOutcome {
    /// It holds its prompt.
    Labelled,
    /// It could be labelled, but more likely holds other words.
    Doubtful,
    /// Its prompt was not found in it.
    Refused(Verdict),
}

/// A name for a further take of a prompt, by which the labeller will know it. No recording at the
/// top of the voice has it, and no outtake.
pub fn name_take(voice: &Path, prompt: &Prompt) -> Result<String, Error> {
    let entries = [voice.to_owned(), voice.join(OUTTAKES)].map(|folder| folder.read_dir());
    let entries = entries.into_iter().flatten().flatten().flatten();
    let taken: HashSet<_> = entries.map(|it| key(&it.file_name().to_string_lossy())).collect();
    let folder = top_folder(voice)?;
    let assigner = Assigner::new(&folder, &[]);
    let mut names = (1..).map(|take| assigner.stem(prompt, take) + ".wav");
    Ok(names.find(|name| !taken.contains(&key(name))).unwrap_or_default())
}

/// Labels one recording at the top of a voice, and no other.
pub fn label_take(voice: &Path, name: &str, even_if_doubtful: bool) -> Result<TakeOutcome, Error> {
    let (options, path) = (Options::default(), voice.join(name));
    let mut run = Run::new(&options, false);
    run.only = Some(&path);
    run.record = record::read(voice, &mut run.report.problems)?;
    let (folder, list) = (top_folder(voice)?, prompts::read(voice, None)?);
    let assigner = Assigner::new(&folder, &list.prompts);
    let mut jobs = plan::plan(&folder, &assigner, &mut run)?;
    let heard = listen::listen(&mut jobs, &assigner, &mut run);
    let Some(alignment) = heard.first().map(|heard| &heard.alignment) else {
        let own = run.report.problems.into_iter().find(|it| it.place == text::place(&path, None));
        return Err(own.unwrap_or_else(|| text::fault(&path, "no prompt names it")).into());
    };
    if alignment.verdict != Verdict::Matched {
        return Ok(TakeOutcome::Refused(alignment.verdict));
    }
    if !even_if_doubtful && alignment.takes.iter().all(|take| take.doubt > MOST_DOUBT) {
        return Ok(TakeOutcome::Doubtful);
    }
    write::write(&folder, &jobs, heard, &mut run)?;
    record::write(voice, &run.record)?;
    Ok(TakeOutcome::Labelled)
}

fn top_folder(voice: &Path) -> Result<Folder, Problem> {
    Ok(recordings::find_folders(voice)?.swap_remove(0))
}
