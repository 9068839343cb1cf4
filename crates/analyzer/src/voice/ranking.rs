//! Ranks the takes of a unit: the nearer to the voice's typical sound, the better.

use std::collections::BTreeMap;

use ovpack_format::{Class, Phoneme, Take};

use crate::features::landmarks::is_sustained;
use crate::features::mel::{self, MelSpectrum};

/// What a second of each part of a take is worth, in decibels, and the most seconds that count.
const LEAD: (f32, f32) = (20.0, 0.12);
const TRAIL: (f32, f32) = (10.0, 0.15);
const HOLD: (f32, f32) = (10.0, 0.5);
/// The cost of a plosive in which no burst was found.
const NO_BURST: f32 = 5.0;

/// The median spectrum of each phoneme in each subbank.
struct MedianSpectra(BTreeMap<Allophone, MelSpectrum>);

/// A subbank, a phoneme, and whether it is the glide of a diphthong, which is unlike its start.
type Allophone = (u16, Phoneme, bool);

impl MedianSpectra {
    fn new(takes: &[Take]) -> Self {
        let mut all = BTreeMap::<_, Vec<MelSpectrum>>::new();
        for take in takes {
            for (allophone, bands) in sounding_ends(take) {
                all.entry(allophone).or_default().push(bands);
            }
        }
        Self(all.into_iter().map(|(key, all)| (key, mel::median(&all))).collect())
    }

    /// The decibels between a spectrum and the allophone's median one.
    fn distance(&self, allophone: Allophone, bands: &MelSpectrum) -> f32 {
        self.0.get(&allophone).map_or(0.0, |typical| mel::distance(typical, bands))
    }
}

/// The ends of a take that have a spectrum to speak of.
fn sounding_ends(take: &Take) -> impl Iterator<Item = (Allophone, MelSpectrum)> {
    let ends = take.phonemes_at_ends().into_iter().enumerate();
    let sounding = ends.filter(|&(_, phoneme)| is_sustained(phoneme));
    sounding.map(|(side, phoneme)| {
        let glides =
            side == 0 && phoneme.class() == Class::Diphthong && take.unit[1] != Phoneme::NONE;
        ((take.subbank, phoneme, glides), mel::unpack(&take.timbres[side]))
    })
}

/// Adds to each take's cost.
pub(crate) fn add_costs(takes: &mut [Take]) {
    let typical = MedianSpectra::new(takes);
    for take in takes {
        let distance = |(allophone, bands)| typical.distance(allophone, &bands);
        let spectral_distance: f32 = sounding_ends(take).map(distance).sum();
        let lacks_burst = take.unit[0].is_plosive() && take.release == take.start;
        take.cost +=
            spectral_distance - length_bonus(take) + if lacks_burst { NO_BURST } else { 0.0 };
    }
}

/// At most `most` of each unit in each subbank, from sorted takes. Unless `keeps_spares`, those
/// that a singer would never consider go too.
pub(crate) fn keep_best(takes: &[Take], most: Option<usize>, keeps_spares: bool) -> Vec<Take> {
    let best = |takes: &[Take]| {
        // Breaths are sung in turn.
        let is_all_sung = keeps_spares || takes[0].unit == Take::BREATH;
        let sung = if is_all_sung { takes.len() } else { Take::CANDIDATES };
        takes[..takes.len().min(sung).min(most.unwrap_or(sung))].to_vec()
    };
    takes.chunk_by(|a, b| (a.unit, a.subbank) == (b.unit, b.subbank)).flat_map(best).collect()
}

/// A longer take has more to sing from, and less need be stretched.
fn length_bonus(take: &Take) -> f32 {
    let bonus = |(rate, most): (f32, f32), seconds: f32| rate * seconds.min(most);
    let lead = bonus(LEAD, take.boundary - take.release);
    let trail = bonus(TRAIL, take.end - take.boundary);
    match take.unit {
        [_, Phoneme::NONE] => bonus(HOLD, take.end - take.steady),
        [Phoneme::SILENCE, _] => trail,
        [_, Phoneme::SILENCE] => lead,
        _ => lead + trail,
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;
    use ovpack_format::MEL_BANDS;

    use super::*;

    fn typical() -> Take {
        let unit = ["t", "A"].map(|name| Phoneme::named(name).unwrap());
        let timbres = [mel::pack(&[-40.0; MEL_BANDS]); 2];
        Take { unit, release: 0.03, boundary: 0.08, end: 0.3, timbres, ..Take::zeroed() }
    }

    /// By how much a take costs more than typical ones.
    fn extra_cost(take: Take) -> f32 {
        let mut takes = [typical(), typical(), typical(), take];
        add_costs(&mut takes);
        takes[3].cost - takes[0].cost
    }

    #[test]
    fn an_odd_short_or_burstless_take_costs_more() {
        let [even, _] = typical().timbres;
        let tilted = mel::pack(&std::array::from_fn(|band| [-46.0, -34.0][band % 2]));
        assert!((extra_cost(Take { timbres: [even, tilted], ..typical() }) - 6.0).abs() < 0.3);
        assert!((extra_cost(Take { end: 0.13, ..typical() }) - 1.0).abs() < 0.01);
        assert!((extra_cost(Take { start: 0.03, ..typical() }) - NO_BURST).abs() < 0.01);
    }

    #[test]
    fn the_spectrum_of_a_closure_and_length_beyond_need_do_not_count() {
        let odd = mel::pack(&std::array::from_fn(|band| [-60.0, -20.0][band % 2]));
        assert_eq!(extra_cost(Take { timbres: [odd, typical().timbres[1]], ..typical() }), 0.0);
        assert_eq!(extra_cost(Take { end: 0.6, ..typical() }), 0.0);
    }
}
