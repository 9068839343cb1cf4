//! The small pack, and ways to measure what it sings.

use std::cell::RefCell;

use ovpack_runtime::{Control, EngineKind, Event, Note, Pack, Phoneme, Settings, Singer};
use realfft::RealFftPlanner;

pub(crate) const PACK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version1.ovpack");
pub(crate) const RATE: u32 = 32_000;
/// The pitch at which the pack was sung.
pub(crate) const HOME: f32 = 48.0;

pub(crate) fn pack() -> Pack<'static> {
    Pack::open(PACK).unwrap()
}

pub(crate) fn path_of(name: &str) -> String {
    format!("{}/tests/data/{name}.ovpack", env!("CARGO_MANIFEST_DIR"))
}

pub(crate) fn open(name: &str) -> Pack<'static> {
    Pack::open(path_of(name)).unwrap()
}

pub(crate) fn every_pack_and_engine() -> Vec<(&'static str, EngineKind)> {
    let whole = EngineKind::ALL.iter().flat_map(|&it| [("version1", it), ("version2", it)]);
    whole
        .chain(["version1-compact", "version2-compact"].map(|it| (it, EngineKind::Psola)))
        .collect()
}

pub(crate) fn samples(seconds: f32) -> u64 {
    (f64::from(seconds) * f64::from(RATE)).round() as u64
}

/// A note with a length, both in seconds.
pub(crate) fn note(start: f32, length: f32, pitch: f32) -> (f32, Event) {
    (start, Event::Note(Note::new(pitch).with_length(samples(start + length) - samples(start))))
}

pub(crate) fn set(control: Control, value: f32) -> (f32, Event) {
    (0.0, Event::Set(control, value))
}

/// Sings with no expression but what the events set.
pub(crate) fn sing(phonemes: &str, events: &[(f32, Event)], seconds: f32) -> Audio {
    sing_from(&pack(), phonemes, events, seconds).0
}

/// As [`sing`], from any pack, and with the units that it was found to lack.
pub(crate) fn sing_from(
    pack: &Pack,
    phonemes: &str,
    events: &[(f32, Event)],
    seconds: f32,
) -> (Audio, Vec<[Phoneme; 2]>) {
    use Control::{Drift, Jitter, Overshoot, Preparation, VibratoDepth};
    let flat =
        [VibratoDepth, Drift, Jitter, Overshoot, Preparation].map(|control| set(control, 0.0));
    let (mut singer, mut conductor) = Singer::new(pack, &Settings::new(RATE)).unwrap();
    conductor.queue_phonemes(phonemes).unwrap();
    for &(time, event) in flat.iter().chain(events) {
        conductor.send(samples(time), event).unwrap();
    }
    let mut sound = vec![0.0; samples(seconds) as usize];
    singer.render(&mut sound);
    (Audio(sound), singer.missing_units().collect())
}

#[derive(PartialEq)]
pub(crate) struct Audio(pub Vec<f32>);

impl Audio {
    pub(crate) fn between(&self, start: f32, end: f32) -> &[f32] {
        &self.0[samples(start) as usize..samples(end) as usize]
    }

    pub(crate) fn decibels(&self, start: f32, end: f32) -> f32 {
        let part = self.between(start, end);
        10.0 * (dot(part, part) / part.len() as f32 + 1e-12).log10()
    }

    /// The RMS frequency in hertz: above 3,500 in an /s/, and below 1,500 in a vowel.
    pub(crate) fn brightness(&self, start: f32, end: f32) -> f32 {
        let part = self.between(start, end);
        let slope: Vec<f32> = part.windows(2).map(|pair| pair[1] - pair[0]).collect();
        (dot(&slope, &slope) / (dot(part, part) + 1e-9)).sqrt() * RATE as f32
            / std::f32::consts::TAU
    }

    /// The start and end of each /s/, to within 5 ms.
    pub(crate) fn hisses(&self) -> Vec<[f32; 2]> {
        let times = (0..self.0.len() as u64 / samples(0.005) - 2).map(|step| step as f32 * 0.005);
        let hissing = |time| {
            self.brightness(time, time + 0.01) > 2_500.0 && self.decibels(time, time + 0.01) > -50.0
        };
        let steps: Vec<_> = times.map(|time| (time + 0.005, hissing(time))).collect();
        let runs = steps.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
        runs.map(|run| [run[0].0, run[run.len() - 1].0]).collect()
    }

    /// The MIDI pitch around a time, from the lag at which a period is most like the next.
    /// It must lie within five semitones of `near`.
    pub(crate) fn pitch(&self, time: f32, near: f32) -> f32 {
        let period = RATE as f32 / ovpack_format::note_to_hertz(near);
        let length = (2.0 * period) as usize;
        let earlier = &self.0[samples(time) as usize - 3 * length / 4..];
        let correlation = |lag: usize| {
            let (a, b) = (&earlier[..length], &earlier[lag..][..length]);
            dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
        };
        let lags = (0.74 * period) as usize..(1.35 * period) as usize;
        let best = lags.max_by(|&a, &b| correlation(a).total_cmp(&correlation(b))).unwrap();
        let [before, at, after] = [best - 1, best, best + 1].map(correlation);
        near - 12.0
            * ((best as f32 + 0.5 * (after - before) / (2.0 * at - before - after)) / period).log2()
    }

    /// Cents from `near`, every 5 ms.
    pub(crate) fn cents(&self, start: f32, end: f32, near: f32) -> Vec<f32> {
        let times = (0..((end - start) / 0.005) as usize).map(|step| start + step as f32 * 0.005);
        times.map(|time| 100.0 * (self.pitch(time, near) - near)).collect()
    }
}

pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The share of the power above a frequency, in cycles per sample. The sound must start and end
/// in silence, since it is not windowed.
pub(crate) fn decibels_above(sound: &[f32], frequency: f32) -> f32 {
    let mut padded = sound.to_vec();
    padded.resize(sound.len().next_power_of_two(), 0.0);
    thread_local!(static PLANNER: RefCell<RealFftPlanner<f32>> = RefCell::default());
    let transform = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(padded.len()));
    let mut bins = transform.make_output_vec();
    transform.process(&mut padded, &mut bins).unwrap();
    let power = |first: usize| bins[first..].iter().map(|bin| bin.norm_sqr()).sum::<f32>();
    10.0 * (power((frequency * padded.len() as f32) as usize) / power(0)).log10()
}

/// The least and the greatest.
pub(crate) fn extremes(values: &[f32]) -> [f32; 2] {
    [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick).unwrap())
}

#[track_caller]
pub(crate) fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
