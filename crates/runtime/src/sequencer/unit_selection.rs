//! Unit selection (Hunt and Black, 1996): chooses typical takes that join well.

use ovpack_format::{MEL_BANDS, MelSpectrum, PackView, Phoneme, Take};

use super::fixed_vec::FixedVec;
use crate::Note;

/// The takes of a unit that are considered. A pack lists the most typical first.
const CANDIDATES: usize = Take::CANDIDATES;
/// What a decibel of step at a join counts for, against one of a take's own cost.
const JOIN_WEIGHT: f32 = 0.7;

/// A unit that a passage needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub unit: [Phoneme; 2],
    /// The note in which it sounds, which decides its pitch and colour.
    pub note: Note,
    /// Whether it continues the phoneme that the target before ends with.
    pub joins: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Candidate {
    /// An index into the takes of the target's unit.
    take: usize,
    /// The cost of the best path that ends here, and its candidate for the target before.
    total: f32,
    previous: usize,
}

#[derive(Debug, Default)]
pub(super) struct UnitSelector {
    lattice: FixedVec<([Candidate; CANDIDATES], usize)>,
    takes: FixedVec<Option<Take>>,
}

impl UnitSelector {
    /// A take for each target, by the Viterbi algorithm. `before` is the take that is sounding.
    pub(super) fn select(
        &mut self,
        targets: &[Target],
        before: Option<&Take>,
        pack: &PackView,
    ) -> &[Option<Take>] {
        self.lattice.clear();
        self.takes.clear();
        let mut earlier_takes: &[Take] = &[];
        for target in targets {
            let takes = pack.takes_of(target.unit);
            let earlier = self.lattice.last().map_or(&[][..], |(column, count)| &column[..*count]);
            let (mut column, mut count) = ([Candidate::default(); CANDIDATES], 0);
            for (slot, (index, take)) in
                column.iter_mut().zip(best_subbank(takes, &target.note, pack))
            {
                let join = |from: &Take| {
                    if target.joins { JOIN_WEIGHT * join_cost(from, take) } else { 0.0 }
                };
                let totals = earlier
                    .iter()
                    .map(|candidate| candidate.total + join(&earlier_takes[candidate.take]));
                let opening = before.filter(|_| self.lattice.is_empty()).map_or(0.0, join);
                let (previous, total) = cheapest(totals).unwrap_or((0, opening));
                *slot = Candidate { take: index, total: total + take.cost, previous };
                count += 1;
            }
            self.lattice.push((column, count));
            self.takes.push(None);
            earlier_takes = takes;
        }

        let mut chosen = None;
        for ((target, (column, count)), take) in
            targets.iter().zip(self.lattice.iter()).zip(self.takes.iter_mut()).rev()
        {
            let column = &column[..*count];
            let best =
                || cheapest(column.iter().map(|candidate| candidate.total)).map(|best| best.0);
            let candidate = chosen.or_else(best).and_then(|index| column.get(index));
            *take = candidate.map(|candidate| pack.takes_of(target.unit)[candidate.take]);
            chosen = candidate.map(|candidate| candidate.previous);
        }
        &self.takes
    }
}

fn cheapest(costs: impl Iterator<Item = f32>) -> Option<(usize, f32)> {
    costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The takes from the subbank that suits the note best, of those that have any:
/// one of the right colour, then one given this note, then the nearest in pitch.
pub(super) fn best_subbank<'a>(
    takes: &'a [Take],
    note: &Note,
    pack: &PackView,
) -> impl Iterator<Item = (usize, &'a Take)> + use<'a> {
    let key = (note.pitch + 0.5) as u8;
    let unsuitability = |index: &u16| {
        pack.subbanks.get(usize::from(*index)).map(|subbank| {
            let other_colour = subbank.colour != note.colour;
            let cents = ((subbank.pitch - note.pitch).abs() * 100.0) as u32;
            (other_colour, other_colour && subbank.colour != 0, !subbank.serves(key), cents)
        })
    };
    let subbanks = takes.chunk_by(|a, b| a.subbank == b.subbank).map(|run| run[0].subbank);
    let best = subbanks.min_by_key(unsuitability);
    takes.iter().enumerate().filter(move |(_, take)| Some(take.subbank) == best)
}

/// Whether `second` carries straight on from `first` in one recording.
fn continues(first: &Take, second: &Take) -> bool {
    first.clip == second.clip && first.end == second.start
}

/// The step in the spectrum at a join, in decibels.
fn join_cost(from: &Take, to: &Take) -> f32 {
    /// Nothing joins as well as a recording that was never cut.
    const UNCUT: f32 = -20.0;
    if continues(from, to) {
        return UNCUT;
    }
    // Two closures or two silences join well whatever their spectra.
    if to.unit[0].is_plosive() || to.unit[0] == Phoneme::SILENCE {
        return 0.0;
    }
    spectral_distance(&from.timbres[1], &to.timbres[0])
}

fn spectral_distance(a: &MelSpectrum, b: &MelSpectrum) -> f32 {
    let squares: i32 = a.iter().zip(b).map(|(&a, &b)| (i32::from(a) - i32::from(b)).pow(2)).sum();
    0.5 * (squares as f32 / MEL_BANDS as f32).sqrt()
}
