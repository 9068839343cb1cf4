//! Shows a take in its recording, and edits its label.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ovpack_analyzer::{Options, Voice, inspect};
use ovpack_label::edit::{Editor, Patch, Times};
use ovpack_voicebank::{Place, Take, Voicebank};
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::sound;
use super::workspace::{History, Workspace};

/// The seconds of the recording that can be seen on either side of a take.
const MARGIN: f64 = 2.0;
const SHORTEST_SECONDS: f64 = 0.005;
/// Times come back from the page as they went, but for rounding.
const TOLERANCE: f64 = 1e-6;
const CHANGED: &str = "that line was changed elsewhere, and is left as it is now";

#[derive(Deserialize)]
pub(super) struct TakeId {
    take: String,
}

/// Times are seconds in the recording.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Excerpt {
    wav: String,
    origin: f64,
    start: f64,
    boundary: Option<f64>,
    end: f64,
    /// The index of the phoneme that starts at the boundary.
    anchor: usize,
    /// Whether the label leaves its boundary for the analysis to find.
    is_estimate: bool,
    file: String,
    line: Option<usize>,
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "camelCase")]
pub(super) enum Edit {
    Move {
        take: String,
        start: Option<f64>,
        boundary: Option<f64>,
        end: Option<f64>,
    },
    LeaveOut {
        take: String,
    },
    /// A line that gives no take, and so has no id.
    LeaveOutFault {
        file: String,
        line: usize,
    },
    PutBack {
        file: String,
        line: usize,
        label: String,
    },
    /// Undoing is an edit too, and to undo it is to redo.
    Undo {
        edit: usize,
    },
}

#[derive(Serialize)]
pub(super) struct Edited {
    /// By which to undo it.
    edit: usize,
    /// The id of the take that it has made, if any.
    take: Option<String>,
}

pub(super) fn excerpt(workspace: &Workspace, TakeId { take }: TakeId) -> Result<Excerpt> {
    let contents = workspace.contents();
    let (voicebank, take) = contents.take(&take)?;
    let audio = voicebank.read(take, MARGIN)?;
    let is_estimate = take.boundary.is_none() && take.phonemes.len() == 2;
    let boundary =
        if is_estimate { Some(estimate_boundary(take, voicebank)) } else { take.boundary };
    Ok(Excerpt {
        wav: sound::encode_wav(&audio.samples, audio.sample_rate)?,
        origin: audio.start,
        start: take.start,
        boundary: boundary.filter(|_| take.anchor().is_some()),
        end: take.end,
        anchor: take.anchor().unwrap_or(0),
        is_estimate,
        file: take.place.file.clone(),
        line: take.place.line,
    })
}

/// Where a build finds it, or the middle of a take that a build leaves out.
fn estimate_boundary(take: &Take, voicebank: &Voicebank) -> f64 {
    let mut alone = voicebank.clone();
    alone.takes = vec![take.clone()];
    let voice = Voice::analyse(&alone, &Options::default(), || {}).ok();
    let found =
        voice.and_then(|voice| Some(inspect::takes(&voice, &alone).first()?.landmarks()[1]));
    found.unwrap_or(take.start.midpoint(take.end)).clamp(take.start, take.end)
}

pub(super) fn edit(workspace: &Workspace, edit: Edit) -> Result<Edited> {
    let mut history = workspace.writing()?;
    let before = workspace.contents();
    let (path, editor, patch) = prepare(edit, &before, &history)?;
    // The takes must have been read from the very lines that the editor holds.
    ensure!(
        workspace.contents().revision == before.revision,
        "the voice is being changed elsewhere"
    );
    editor.save(&patch)?;
    history.push((path, patch));
    let known: HashSet<_> = before.ids.iter().collect();
    let take = workspace.contents().ids.iter().find(|id| !known.contains(id)).cloned();
    Ok(Edited { edit: history.len() - 1, take })
}

fn prepare(edit: Edit, contents: &Contents, history: &History) -> Result<(PathBuf, Editor, Patch)> {
    let path = match &edit {
        Edit::Move { take, .. } | Edit::LeaveOut { take } => {
            contents.label_file(&contents.take(take)?.1.place.file)?
        }
        Edit::LeaveOutFault { file, .. } | Edit::PutBack { file, .. } => {
            contents.label_file(file)?
        }
        Edit::Undo { edit } => &history.get(*edit).context("there is no such edit to undo")?.0,
    };
    let editor = Editor::open(path)?;
    let patch = match edit {
        Edit::Move { take, start, boundary, end } => {
            let (voicebank, take) = contents.take(&take)?;
            let seconds = voicebank.recordings[take.recording].seconds;
            editor.moved(take, seconds, checked(Times { start, boundary, end }, take, seconds)?)?
        }
        Edit::LeaveOut { take } => {
            let (voicebank, take) = contents.take(&take)?;
            let has_others = voicebank.takes.iter().any(|other| other.place != take.place);
            ensure!(has_others, "this is the voice's only take, so it stays");
            editor.left_out(take.place.line.unwrap_or(0))?
        }
        Edit::LeaveOutFault { file, line } => {
            let place = Place { file, line: Some(line) };
            let is_there = contents.voicebank()?.problems.iter().any(|it| it.place == place);
            ensure!(is_there, CHANGED);
            editor.left_out(line)?
        }
        Edit::PutBack { line, label, .. } => {
            let is_there = editor.lines_left_out().contains(&(line, label));
            ensure!(is_there, CHANGED);
            editor.put_back(line)?
        }
        Edit::Undo { edit } => history[edit].1.inverse(),
    };
    Ok((path.into(), editor, patch))
}

/// Refuses times with which the take would drop out of the voice.
fn checked(to: Times, take: &Take, seconds: f64) -> Result<Times> {
    let (start, end) = (to.start.unwrap_or(take.start), to.end.unwrap_or(take.end));
    let boundary =
        to.boundary.or(take.boundary.filter(|_| take.anchor().is_some())).unwrap_or(start);
    let reach = take.start - 2.0 * MARGIN..=seconds.min(take.end + 2.0 * MARGIN) + TOLERANCE;
    ensure!(
        start >= 0.0
            && reach.contains(&start)
            && reach.contains(&end)
            && end - start >= SHORTEST_SECONDS,
        "a label cannot run from {start:.3} s to {end:.3} s here"
    );
    ensure!(
        (start - TOLERANCE..=end + TOLERANCE).contains(&boundary),
        "the boundary at {boundary:.3} s must lie from {start:.3} s to {end:.3} s"
    );
    Ok(to)
}
