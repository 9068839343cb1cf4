//! Flaws of the recording: clipping, noise, level and length.

use ovpack_analyzer::inspect::{is_sustained, median};

use super::flaw::Flaw;
use super::measures::{Measures, Segment};
use super::noise::{Floors, HISS};
use super::norms::{Norms, Spread};
use crate::finding::Kind;

/// Fewer are a stray peak.
const FLAT_SAMPLES: f32 = 4.0;
/// Under this, a label cannot hold even the change from one phoneme to the next.
const SHORTEST_SECONDS: f32 = 0.05;
/// How far a take may be under the usual level of its phonemes, and its surroundings under theirs.
const QUIET_DECIBELS: [f32; 2] = [17.0, 15.0];
/// How far hum and hiss may be over the usual: in the label, and around it, where the gaps
/// between sounds leave less doubt.
const NOISE_DECIBELS: [Floors; 2] = [[19.0, 18.5], [15.0, 9.5]];
/// The limits widen in a voice that varies much, as its hiss does if it was recorded at a rate
/// so low that no band is free of the voice.
const QUIET_DEVIATIONS: [f32; 2] = [3.2, 2.1];
const COMMON_EXCESSES: f32 = 2.7;
/// The least that the usual vowel of a subbank should reach, from full scale and over its hiss.
const LEAST_SUBBANK_DECIBELS: f32 = -40.0;
const LEAST_SUBBANK_CLEARANCE: f32 = 35.0;

pub(super) fn clipped(take: &Measures) -> Option<Flaw> {
    Flaw::of(Kind::Clipped, 1.0 + (take.flat_samples as f32 / FLAT_SAMPLES).log10(), || {
        let advice = "Record it again with less gain; turning it down afterwards does not help.";
        (format!("is clipped for {} samples", take.flat_samples), advice.into())
    })
}

pub(super) fn short(take: &Measures) -> Option<Flaw> {
    Flaw::of(Kind::Short, SHORTEST_SECONDS / take.seconds.max(1e-3), || {
        let advice = "Widen the label to take in each of its phonemes, or sing it more slowly.";
        (format!("lasts only {:.0} ms", 1e3 * take.seconds), advice.into())
    })
}

pub(super) fn quiet(take: &Measures, norms: &Norms) -> Option<Flaw> {
    let usual = [usual_level(take, norms), norms.levels_around[usize::from(take.has_vowel())]];
    let levels = [take.loudest(take.frames()), take.loudest_around()];
    let lack = |span: usize| {
        let Spread { middle, deviation } = usual[span]?;
        let lack = middle - levels[span];
        Some((lack, lack / QUIET_DECIBELS[span].max(QUIET_DEVIATIONS[span] * deviation)))
    };
    let (lack, degree) = (0..2).filter_map(lack).max_by(|a, b| a.1.total_cmp(&b.1))?;
    Flaw::of(Kind::Quiet, degree, || {
        let advice = "Record it again as loud as the rest; raising it raises its noise.";
        (format!("is {lack:.0} dB quieter than the voice's other takes"), advice.into())
    })
}

pub(super) fn noisy(take: &Measures, norms: &Norms) -> Option<Flaw> {
    let excess = |(span, band): (usize, usize)| {
        let (usual, floor) = (&norms.floors[span][band], take.noise.floors[span][band]);
        let (excess, limit) = (usual.excess(take, floor)?, NOISE_DECIBELS[span][band]);
        let audible = 1.0 + take.audibility(floor) / limit;
        Some((band, excess, audible.min(excess / limit.max(COMMON_EXCESSES * usual.common_excess))))
    };
    let floors = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
    let excesses = floors
        .filter(|&(span, band)| band != HISS || take.noise.shows_hiss[span])
        .filter_map(excess);
    let (band, excess, degree) = excesses.max_by(|a, b| a.2.total_cmp(&b.2))?;
    Flaw::of(Kind::Noisy, degree, || {
        let (noise, advice) = match band {
            HISS => {
                ("hiss", "Record it again in a quiet room, with less breath on the microphone.")
            }
            _ => ("hum or rumble", "Record it again away from mains hum, traffic and draughts."),
        };
        (format!("has {excess:.0} dB more {noise} than the voice's other takes"), advice.into())
    })
}

/// What is wrong with most takes, and so stands out in none.
pub(super) fn judge_subbank(takes: &[Measures], name: &str) -> impl Iterator<Item = Flaw> {
    let usual = |measure: fn(&Measures) -> f32| {
        median(takes.iter().filter(|take| take.has_vowel()).map(measure).collect())
    };
    let quiet = usual(|take| take.loudest(take.frames())).and_then(|level| {
        Flaw::of(Kind::Quiet, level / LEAST_SUBBANK_DECIBELS, || {
            let message = format!("the vowels of subbank {name:?} reach only {level:.0} dBFS");
            (message, "Record with more gain, so that vowels peak near -12 dBFS.".into())
        })
    });
    let clearance = usual(|take| take.loudest(take.frames()) - take.noise.floors[1][HISS]);
    let noisy = clearance.and_then(|clearance| {
        Flaw::of(Kind::Noisy, LEAST_SUBBANK_CLEARANCE / clearance.max(1.0), || {
            let message = format!("subbank {name:?} is only {clearance:.0} dB over its hiss");
            (message, "Unless it is meant to be breathy, record closer, in a quieter room.".into())
        })
    });
    quiet.into_iter().chain(noisy)
}

/// That of the take's loudest sound. A label may rightly hold nothing but a closure.
pub(super) fn usual_level(take: &Measures, norms: &Norms) -> Option<Spread> {
    let sounds = take.segments.iter().any(|it: &Segment| is_sustained(it.phone.phoneme));
    norms.levels.of(take).max_by(|a, b| a.middle.total_cmp(&b.middle)).filter(|_| sounds)
}
