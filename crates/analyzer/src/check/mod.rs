//! Finds the takes that should be recorded or labelled again.
//!
//! Voices differ too much for fixed limits, so most measures are judged against the other takes
//! of the same phoneme in the same subbank.

mod evidence;
mod labels;
mod model;
mod neighbours;
mod norms;
mod recording;
mod singing;
mod surroundings;

use ovpack_voicebank::Voicebank;
use rayon::prelude::*;

use self::evidence::Evidence;
use self::labels::Models;
use self::neighbours::Neighbours;
use self::norms::Norms;
use crate::Voice;
use crate::features::mel::MelFilterbank;

/// What is wrong with a take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Clipped,
    Noisy,
    Quiet,
    Short,
    OffPitch,
    Unsteady,
    Misplaced,
    Unlike,
}

/// One thing that is wrong with one take, or with a whole subbank.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flaw {
    /// An index into the voicebank's takes; `None` for a whole subbank.
    pub take: Option<usize>,
    /// What is wrong.
    pub kind: Kind,
    /// The measure as a multiple of its limit, so at least 1.
    pub degree: f32,
    /// What was measured, worded to follow the take's label.
    pub message: String,
    /// What to do.
    pub advice: String,
}

impl Flaw {
    /// A flaw, if `degree` reaches 1.
    fn of(kind: Kind, degree: f32, words: impl FnOnce() -> (String, String)) -> Option<Self> {
        (degree >= 1.0).then(|| {
            let (message, advice) = words();
            Self { take: None, kind, degree, message, advice }
        })
    }
}

/// The flaws of the voice that was made from `voicebank`. It reads every take again, calling
/// `progress` for each, so that a build pays nothing for what only a check needs.
pub fn flaws(voice: &Voice, voicebank: &Voicebank, progress: impl Fn() + Sync) -> Vec<Flaw> {
    let filters = MelFilterbank::new(voice.settings.sample_rate);
    let neighbours = Neighbours::new(&voicebank.takes);
    let mut flaws = Vec::new();
    for analyses in voice.analyses.chunk_by(|a, b| a.subbank == b.subbank) {
        let note = voice.subbanks[analyses[0].subbank].pitch;
        let gather = |analysis| {
            progress();
            Evidence::gather(analysis, voicebank, note, voice.settings.sample_rate, &filters)
        };
        let takes: Vec<_> = analyses.par_iter().filter_map(gather).collect();
        let (norms, models) = rayon::join(|| Norms::new(&takes, note), || Models::new(&takes));
        let name = &voicebank.subbanks[voicebank.takes[analyses[0].label].subbank].name;
        flaws.extend(recording::judge_subbank(&takes, name));
        flaws.par_extend(
            takes.par_iter().flat_map_iter(|take| judge(take, &norms, &models, &neighbours)),
        );
    }
    flaws
}

/// A flaw that would explain another hides it, so that the advice is for the cause.
fn judge(take: &Evidence, norms: &Norms, models: &Models, neighbours: &Neighbours) -> Vec<Flaw> {
    let mut flaws = Vec::from_iter(recording::clipped(take));
    if let Some(short) = recording::short(take) {
        flaws.push(short);
    } else {
        flaws.extend(recording::noisy(take, norms));
        flaws.extend(recording::quiet(take, norms));
        flaws.extend(singing::off_pitch(take, norms));
        flaws.extend(labels::misplaced(take, models, neighbours));
        let has = |flaws: &[Flaw], kinds: &[Kind]| flaws.iter().any(|it| kinds.contains(&it.kind));
        if !has(&flaws, &[Kind::Misplaced]) {
            flaws.extend(singing::unsteady(take, norms));
        }
        if !has(&flaws, &[Kind::Misplaced, Kind::Noisy, Kind::Clipped]) {
            flaws.extend(labels::unlike(take, models));
        }
    }
    flaws.iter_mut().for_each(|flaw| flaw.take = Some(take.take));
    flaws
}
