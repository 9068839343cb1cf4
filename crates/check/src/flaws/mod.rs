//! Finds the takes that should be recorded or labelled again.
//!
//! Voices differ too much for fixed limits, so most measures are judged against the other takes
//! of the same phoneme in the same subbank.

mod clipping;
mod flaw;
mod gaussian;
mod labels;
mod measures;
mod neighbours;
mod noise;
mod norms;
mod recording;
mod singing;

use ovpack_analyzer::inspect::TakeView;
use ovpack_voicebank::{Automatic, Voicebank};
use rayon::prelude::*;

pub use self::clipping::count_flat;
pub(crate) use self::flaw::Flaw;
use self::labels::Models;
use self::measures::Measures;
use self::neighbours::Neighbours;
use self::norms::Norms;
use crate::finding::Kind;

/// The flaws of some takes, one for each label, in the voicebank's order. It reads each again,
/// so that a build pays nothing for what only a check needs.
pub(crate) fn find(
    takes: &[TakeView],
    voicebank: &Voicebank,
    progress: impl Fn() + Sync,
) -> Vec<Flaw> {
    let neighbours = Neighbours::new(&voicebank.takes);
    let mut flaws = Vec::new();
    for subbank in takes.chunk_by(|a, b| a.subbank() == b.subbank()) {
        let measure = |take| {
            progress();
            Measures::new(take, voicebank)
        };
        let takes: Vec<_> = subbank.par_iter().filter_map(measure).collect();
        let note = subbank[0].subbank_note();
        let (norms, models) = rayon::join(|| Norms::new(&takes, note), || Models::new(&takes));
        let name = &voicebank.subbanks[voicebank.takes[subbank[0].label()].subbank].name;
        flaws.extend(recording::judge_subbank(&takes, name));
        flaws.par_extend(takes.par_iter().flat_map_iter(|take| {
            let automatic = voicebank.automatic(&voicebank.takes[take.take]);
            judge(take, automatic, &norms, &models, &neighbours)
        }));
    }
    flaws
}

/// A flaw that would explain another hides it, so that the advice is for the cause.
fn judge(
    take: &Measures,
    automatic: Option<Automatic>,
    norms: &Norms,
    models: &Models,
    neighbours: &Neighbours,
) -> Vec<Flaw> {
    let mut flaws = Vec::from_iter(recording::clipped(take));
    flaws.extend(automatic.and_then(labels::doubtful));
    if let Some(empty) = recording::short(take).or_else(|| labels::on_silence(take, norms)) {
        flaws.push(empty);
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
