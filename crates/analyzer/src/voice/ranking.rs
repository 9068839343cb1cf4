//! Ranks the takes of a unit: the nearer to the voice's typical sound, the better.

use std::collections::BTreeMap;

use ovpack_format::{Class, Phoneme, Take};

use crate::features::landmarks::is_sustained;
use crate::features::mel::{self, Bands};

/// What a second of each part of a take is worth, in decibels, and the most seconds that count.
const LEAD: (f32, f32) = (20.0, 0.12);
const TRAIL: (f32, f32) = (10.0, 0.15);
const HOLD: (f32, f32) = (10.0, 0.5);
/// The cost of a plosive in which no burst was found.
const NO_BURST: f32 = 5.0;

/// The median spectrum of each phoneme in each subbank.
struct TypicalTimbres(BTreeMap<Sound, Bands>);

/// A subbank, a phoneme, and whether it is the glide of a diphthong, which is unlike its start.
type Sound = (u16, Phoneme, bool);

impl TypicalTimbres {
    fn new(takes: &[Take]) -> Self {
        let mut all = BTreeMap::<_, Vec<Bands>>::new();
        for take in takes {
            for (sound, bands) in sounding_ends(take) {
                all.entry(sound).or_default().push(bands);
            }
        }
        Self(all.into_iter().map(|(key, all)| (key, mel::median(&all))).collect())
    }

    /// The decibels between a spectrum and the sound's typical one.
    fn distance(&self, sound: Sound, bands: &Bands) -> f32 {
        self.0.get(&sound).map_or(0.0, |typical| mel::distance(typical, bands))
    }
}

/// The ends of a take that have a spectrum to speak of.
fn sounding_ends(take: &Take) -> impl Iterator<Item = (Sound, Bands)> {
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
    let typical = TypicalTimbres::new(takes);
    for take in takes {
        let distance = |(sound, bands)| typical.distance(sound, &bands);
        let unlikeness: f32 = sounding_ends(take).map(distance).sum();
        let lacks_burst = take.unit[0].is_plosive() && take.release == take.start;
        take.cost += unlikeness - worth_of_length(take) + if lacks_burst { NO_BURST } else { 0.0 };
    }
}

/// A longer take has more to sing from, and less need be stretched.
fn worth_of_length(take: &Take) -> f32 {
    let worth = |(rate, most): (f32, f32), seconds: f32| rate * seconds.min(most);
    let lead = worth(LEAD, take.boundary - take.release);
    let trail = worth(TRAIL, take.end - take.boundary);
    match take.unit {
        [_, Phoneme::NONE] => worth(HOLD, take.end - take.steady),
        [Phoneme::SILENCE, _] => trail,
        [_, Phoneme::SILENCE] => lead,
        _ => lead + trail,
    }
}
