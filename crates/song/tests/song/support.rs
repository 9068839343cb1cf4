//! The small version 1 pack, sung on C3, and measures of what it sings.

use ovpack_format::hertz_to_note;
use ovpack_song::{Options, Pack};

pub(crate) const RATE: u32 = 16_000;

pub(crate) fn pack() -> Pack<'static> {
    Pack::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack"))
        .unwrap()
}

/// At [`RATE`], with a steady pitch.
pub(crate) fn flat() -> Options {
    let mut options = Options::default();
    (options.sample_rate, options.flat) = (Some(RATE), true);
    options
}

/// A MIDI file with a track for each list of events. Each is the ticks since the last, of which
/// 100 are a second, and a message.
pub(crate) fn midi(tracks: &[&[(u8, &[u8])]]) -> Vec<u8> {
    let mut file = [b"MThd", &[0, 0, 0, 6, 0, 1, 0, tracks.len() as u8, 0, 50][..]].concat();
    for events in tracks {
        let events = events.iter().flat_map(|(ticks, message)| [&[*ticks], *message].concat());
        let body: Vec<_> = events.chain([0, 0xFF, 0x2F, 0]).collect();
        file.extend([b"MTrk", &(body.len() as u32).to_be_bytes()[..], &body].concat());
    }
    file
}

/// The tenth of a second around a time.
pub(crate) fn around(samples: &[f32], seconds: f64) -> &[f32] {
    &samples[((seconds - 0.05) * f64::from(RATE)) as usize..][..RATE as usize / 10]
}

pub(crate) fn decibels(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|it| it * it).sum::<f32>() / samples.len() as f32).log10()
}

/// The MIDI note, from the first deep dip of the difference function; `None` in silence or noise.
pub(crate) fn pitch(samples: &[f32]) -> Option<f32> {
    const LONGEST_LAG: usize = 250;
    let window = &samples[..samples.len() - LONGEST_LAG];
    let energy: f32 = window.iter().map(|it| it * it).sum();
    let difference = |lag: usize| -> f32 {
        window.iter().zip(&samples[lag..]).map(|(a, b)| (a - b) * (a - b)).sum()
    };
    (30..LONGEST_LAG).find_map(|lag| {
        let [before, at, after] = [lag - 1, lag, lag + 1].map(difference);
        let period = lag as f32 + 0.5 * (before - after) / (before - 2.0 * at + after);
        (at < 0.25 * energy && at < before && at <= after)
            .then(|| hertz_to_note(RATE as f32 / period))
    })
}

/// Whether this is an /s/, by how often it crosses zero.
pub(crate) fn is_hiss(samples: &[f32]) -> bool {
    10 * samples.windows(2).filter(|pair| pair[0] * pair[1] < -1e-4).count() > 3 * samples.len()
}

#[track_caller]
pub(crate) fn assert_near(value: f32, expected: f32, tolerance: f32) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected} ± {tolerance}");
}
