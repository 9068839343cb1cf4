use std::f64::consts::TAU;

use ovpack_effects::{Chain, Effect, Kind};
use ovpack_runtime::{Control, Event, Note, Pack, Settings, Singer};
use realfft::RealFftPlanner;

pub(crate) const RATE: u32 = 48_000;
pub(crate) const SECOND: usize = RATE as usize;

pub(crate) fn through(kind: Kind, amount: f32, mut samples: Vec<f32>, pitch: f32) -> Vec<f32> {
    Chain::new(&[Effect::new(kind, amount).unwrap()], RATE, 0).process(&mut samples, pitch);
    samples
}

pub(crate) fn tone(hertz: f64, amplitude: f32, length: usize) -> Vec<f32> {
    (0..length)
        .map(|at| amplitude * (TAU * hertz * at as f64 / f64::from(RATE)).sin() as f32)
        .collect()
}

pub(crate) fn click(amplitude: f32, length: usize) -> Vec<f32> {
    (0..length).map(|at| if at == 0 { amplitude } else { 0.0 }).collect()
}

/// Holds "ah" on G3 for two seconds.
pub(crate) fn singer(vibrato_cents: f32) -> Singer<'static> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version2.ovpack");
    let (singer, mut conductor) =
        Singer::new(&Pack::open(path).unwrap(), &Settings::new(RATE)).unwrap();
    conductor.queue_phonemes("A").unwrap();
    conductor.send(0, Event::Set(Control::VibratoDepth, vibrato_cents)).unwrap();
    conductor.send(0, Event::Note(Note::new(55.0).with_length(2 * u64::from(RATE)))).unwrap();
    singer
}

/// The magnitudes of a second of samples, a hertz apart.
pub(crate) fn spectrum(samples: &[f32]) -> Vec<f32> {
    let fft = RealFftPlanner::new().plan_fft_forward(SECOND);
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples[..SECOND].to_vec(), &mut bins).unwrap();
    bins.iter().map(|bin| bin.norm()).collect()
}

/// From the first rising zero crossing to the last.
pub(crate) fn frequency(samples: &[f32]) -> f32 {
    let rising =
        samples.windows(2).zip(0_u16..).filter(|(pair, _)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<_> =
        rising.map(|(pair, at)| f32::from(at) + pair[0] / (pair[0] - pair[1])).collect();
    RATE as f32 * (times.len() - 1) as f32 / (times[times.len() - 1] - times[0])
}

pub(crate) fn decibels(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32)
        .log10()
}
