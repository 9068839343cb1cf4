//! Where each phoneme of a cluster lies, as in `- spi` or `nts-`, by dynamic programming: each
//! stretch should be uniform, and as loud and voiced as its kind of sound is.

use std::ops::Range;

use ovpack_format::{Class, FRAME_RATE, MEL_BANDS, Phoneme};

use super::stretches::Stretches;
use crate::dsp::statistics::decibels;
use crate::features::tracks::{Tracks, time_of};
use crate::input::excerpt::Label;

/// A frame that is this far from its stretch's mean spectrum costs 1.
const DEVIATION_DECIBELS: f64 = 8.0;
/// Levels, from the loudest frame, that a sound should stay under or reach.
const SILENCE_DECIBELS: f32 = -35.0;
const CLOSURE_DECIBELS: f32 = -22.0;
const VOWEL_DECIBELS: f32 = -8.0;
const SONORANT_DECIBELS: f32 = -20.0;
const FRICATIVE_DECIBELS: f32 = -32.0;
/// A frame that misses its level by this much costs 1, as does one that is wrongly voiced.
const LEVEL_DECIBELS: f32 = 8.0;
/// What a consonant costs for being e times as long or as short as is usual.
const LENGTH_COST: f64 = 2.0;
/// No more of a loose label is searched.
const MOST_FRAMES: usize = 150;

/// Times are in seconds.
pub(super) struct Phone {
    pub phoneme: Phoneme,
    pub start: f32,
    /// Where it may be cut: for a plosive, within its closure.
    pub middle: f32,
    pub end: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// What a label takes in of the sounds beside its own. It may be empty.
    Context,
    Whole(Phoneme),
    Closure,
    Release,
}

pub(super) fn segment(label: &Label, tracks: &Tracks) -> Vec<Phone> {
    let mut frames = tracks.frames(label.start, label.end);
    let anchored = label.boundary.map(|time| tracks.frames(time, time).start);
    frames.start = frames.start.max(anchored.unwrap_or(0).saturating_sub(MOST_FRAMES / 2));
    frames.end = frames.end.min(frames.start + MOST_FRAMES);

    let (mut parts, mut firsts) = (Vec::new(), Vec::new());
    let context = |end: Option<&Phoneme>| end.filter(|it| it.is_consonant()).map(|_| Part::Context);
    parts.extend(context(label.phonemes.first()));
    for &phoneme in &label.phonemes {
        firsts.push(parts.len());
        match phoneme.is_plosive() {
            true => parts.extend([Part::Closure, Part::Release]),
            false => parts.push(Part::Whole(phoneme)),
        }
    }
    firsts.push(parts.len());
    parts.extend(context(label.phonemes.last()));

    let fixed = anchored.map(|frame| (firsts[label.anchor], frame.saturating_sub(frames.start)));
    let edges = best_edges(&parts, fixed, frames.clone(), tracks);
    let time = |part: usize| match label.boundary {
        Some(boundary) if part == firsts[label.anchor] => boundary,
        _ => (time_of(frames.start + edges[part]) - 0.5 / FRAME_RATE).clamp(label.start, label.end),
    };
    let mut end = label.start;
    let phone = |(&phoneme, parts): (&Phoneme, &[usize])| {
        let start = time(parts[0]).max(end);
        end = time(parts[1]).max(start);
        Phone { phoneme, start, middle: start.midpoint(time(parts[0] + 1).clamp(start, end)), end }
    };
    label.phonemes.iter().zip(firsts.windows(2)).map(phone).collect()
}

/// The first frame of each part, and the end, counted from the first of `frames`. `fixed` is a
/// part whose first frame is known.
fn best_edges(
    parts: &[Part],
    fixed: Option<(usize, usize)>,
    frames: Range<usize>,
    tracks: &Tracks,
) -> Vec<usize> {
    let stretches = Stretches::new(&tracks.mel_spectra[frames.clone()]);
    let loudest = tracks.levels[frames.clone()].iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    // For each end of the parts so far: the least cost, and the edges that give it.
    let mut paths = vec![(0.0, vec![0])];
    for (index, &part) in parts.iter().enumerate() {
        let mut misfits = vec![0.0];
        for frame in frames.clone() {
            let level = decibels(tracks.levels[frame] / loudest);
            misfits
                .push(misfits[misfits.len() - 1] + part.misfit(level, tracks.pitch[frame] > 0.0));
        }
        let cost = |start: usize, end: usize| {
            let fit = if start < end { stretches.fit(start..end) } else { 0.0 };
            paths[start].0 + misfits[end] - misfits[start] + part.length_cost(end - start)
                - fit / (MEL_BANDS as f64 * DEVIATION_DECIBELS.powi(2))
        };
        let extend = |end: usize| {
            let starts = match fixed.filter(|fixed| fixed.0 == index && fixed.1 < paths.len()) {
                Some((_, frame)) => frame..frame + 1,
                None => 0..paths.len(),
            };
            let costs = starts.filter(|&start| start <= end).map(|start| (cost(start, end), start));
            let (cost, start) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::MAX, 0));
            (cost, [&paths[start].1[..], &[end]].concat())
        };
        paths = (0..=frames.len()).map(extend).collect();
    }
    paths.pop().map(|(_, edges)| edges).unwrap_or_default()
}

impl Part {
    fn misfit(self, level: f32, is_voiced: bool) -> f64 {
        let under = |limit: f32| ((level - limit) / LEVEL_DECIBELS).clamp(0.0, 2.0);
        let over = |limit: f32| ((limit - level) / LEVEL_DECIBELS).clamp(0.0, 2.0);
        let [voiced, unvoiced] = [is_voiced, !is_voiced].map(f32::from);
        f64::from(match self {
            Self::Context => (over(VOWEL_DECIBELS) + unvoiced).min(under(SILENCE_DECIBELS)),
            Self::Closure => under(CLOSURE_DECIBELS),
            Self::Release => under(VOWEL_DECIBELS) + over(SILENCE_DECIBELS),
            Self::Whole(phoneme) => match phoneme.class() {
                Class::Silence => under(SILENCE_DECIBELS),
                Class::Vowel | Class::Diphthong => over(VOWEL_DECIBELS) + unvoiced,
                Class::Fricative if phoneme.is_voiced() => {
                    over(FRICATIVE_DECIBELS) + under(VOWEL_DECIBELS)
                }
                Class::Fricative => over(FRICATIVE_DECIBELS) + voiced,
                _ => over(SONORANT_DECIBELS) + unvoiced,
            },
        })
    }

    fn length_cost(self, frames: usize) -> f64 {
        let usual = match self {
            Self::Context => return 0.0,
            _ if frames == 0 => return 10.0 * LENGTH_COST,
            Self::Whole(phoneme) if !phoneme.is_consonant() => return 0.0,
            Self::Whole(_) => 8.0,
            Self::Closure => 5.0,
            Self::Release => 3.0,
        };
        LENGTH_COST * (frames as f64 / usual).ln().powi(2)
    }
}
