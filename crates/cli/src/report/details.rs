//! The sound and tracks of as many takes as the page has room for.

use std::collections::HashMap;

use ovpack_analyzer::inspect::TakeView;
use ovpack_check::Finding;
use rayon::prelude::*;
use serde::Serialize;

use super::rounded;
use super::sound::Sound;

/// With the phrases and the overview, this keeps a page under 30 MB.
const ROOM_BYTES: f64 = 21e6;
const MOST_TAKES: usize = 8_000;
/// The first at which every unit fits is used.
const SAMPLE_RATES: [u32; 4] = [22_050, 16_000, 11_025, 8_000];
/// At most, what a second of marks, centres, pitch and formants takes for a high voice.
const TRACK_BYTES: f64 = 9_000.0;
/// The seconds on either side of a take; more of a flawed one, whose label may be astray.
const MARGIN: f64 = 0.03;
const FLAWED_MARGIN: f64 = 0.2;

/// Times are milliseconds from `start`, which is in seconds in the recording.
#[derive(Serialize)]
pub(super) struct Detail {
    sound: Sound,
    start: f64,
    landmarks: [f64; 4],
    origin: f64,
    pitch: Vec<f64>,
    formants: Vec<[u16; 4]>,
    marks: Vec<f64>,
    /// Each has its time, and is in hundredths of a period, raw and smoothed.
    centres: Vec<[i32; 3]>,
}

/// The takes to list: the best of each unit, the flawed with the worst first, then the rest.
pub(super) fn choose<'a>(takes: Vec<TakeView<'a>>, findings: &[Finding]) -> Vec<TakeView<'a>> {
    let ranks = ranks(findings);
    let mut ranked = Vec::new();
    for takes in takes.chunk_by(|a, b| a.unit() == b.unit()) {
        ranked.push(((0, 0), takes[0]));
        for take in &takes[1..] {
            let spare = (2, usize::from(!take.is_best));
            ranked.push((ranks.get(&take.label()).map_or(spare, |&rank| (1, rank)), *take));
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().take(MOST_TAKES).map(|(_, take)| take).collect()
}

/// The details of the first of the chosen takes, each with its index.
pub(super) fn gather(takes: &[TakeView], findings: &[Finding]) -> Vec<(usize, Detail)> {
    let flawed = ranks(findings);
    let margin =
        |take: &TakeView| if flawed.contains_key(&take.label()) { FLAWED_MARGIN } else { MARGIN };
    let fitting = |rate: u32| {
        let mut room = ROOM_BYTES;
        let fits = |take: &&TakeView| {
            room -= (take.seconds() + 2.0 * margin(take)) * (Sound::bytes(rate) + TRACK_BYTES);
            room >= 0.0
        };
        takes.iter().take_while(fits).count()
    };
    let units = 1 + takes.windows(2).take_while(|pair| pair[0].unit() < pair[1].unit()).count();
    let [.., lowest] = SAMPLE_RATES;
    let rate = SAMPLE_RATES.into_iter().find(|&rate| fitting(rate) >= units).unwrap_or(lowest);
    let detail = |(index, take)| Some((index, Detail::new(take, margin(take), rate)?));
    takes[..fitting(rate)].par_iter().enumerate().filter_map(detail).collect()
}

/// For each flawed label, the place of its worst finding.
fn ranks(findings: &[Finding]) -> HashMap<usize, usize> {
    findings.iter().enumerate().rev().filter_map(|(rank, it)| Some((it.take?, rank))).collect()
}

impl Detail {
    fn new(take: &TakeView, margin: f64, sample_rate: u32) -> Option<Self> {
        let detail = take.detail(margin, sample_rate).ok()?;
        let time = |seconds: f64| rounded(1e3 * (seconds - detail.start), 1);
        let centre = |&(at, raw, smoothed): &(f64, f32, f32)| {
            [time(at) as f32, 100.0 * raw, 100.0 * smoothed].map(|value| value.round() as i32)
        };
        Some(Self {
            sound: Sound::new(&detail.samples, sample_rate),
            start: detail.start,
            landmarks: take.landmarks().map(time),
            origin: time(detail.origin),
            pitch: detail.pitch.iter().map(|&hertz| rounded(hertz, 1)).collect(),
            formants: detail.formants.iter().map(|frame| frame.map(|it| it as u16)).collect(),
            marks: detail.marks.iter().copied().map(time).collect(),
            centres: detail.centres.iter().map(centre).collect(),
        })
    }
}
