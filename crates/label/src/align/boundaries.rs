//! Places the boundaries of a reading: the forward-backward algorithm on a hidden semi-Markov
//! model (Yu, 2010). Each goes to the median of its posterior, whose spread gives its doubt.

use std::ops::Range;

use super::duration::{self, Duration};
use super::evidence::Evidence;
use super::reading::Segment;
use super::scores::Scores;
use super::state::State;

/// Neighbouring frames say much the same, so none counts for more than this.
const FRAME_WEIGHT: f32 = 0.4;
/// In frames. A boundary may move as far as its neighbours that are `NEAR`, or as the expected
/// lengths put it; then by `OVERLAP` more; but never by more than `MOST_MOVE`.
const NEAR: usize = 50;
const OVERLAP: usize = 25;
const MOST_MOVE: usize = 200;
/// In frames: how far the analysis window and the room's echo spread a sound into a silence.
const ONSET_SPREAD: f64 = 0.8;
const OFFSET_SPREAD: f64 = 1.5;
/// In frames: a boundary that is further out than this is wrong.
const TOLERANCE: f64 = 5.0;

/// Log weights of the frames at which a boundary may lie.
#[derive(Clone)]
struct Window {
    first: usize,
    logs: Vec<f64>,
}

impl Window {
    fn frames(&self) -> Range<usize> {
        self.first..self.first + self.logs.len()
    }
}

/// Moves all the boundaries between `segments`. The two ends stay.
pub(super) fn place(segments: &mut [Segment], evidence: &Evidence, scores: &Scores) {
    share_out_repeats(segments);
    let durations = duration::expected(segments);
    let windows = windows(segments, &durations, evidence);
    let cross = |index: usize, from: &Window, to: &Window, is_forward| {
        cross(&segments[index], durations[index], evidence, scores, from, to.frames(), is_forward)
    };
    let add = |mut sum: Window, other: &Window| {
        sum.logs.iter_mut().zip(&other.logs).for_each(|(log, other)| *log += other);
        sum
    };
    let mut forward = vec![windows[0].clone()];
    for (index, window) in windows[1..].iter().enumerate() {
        forward.push(add(cross(index, &forward[index], window, true), window));
    }
    let mut backward = windows[segments.len()].clone();
    let mut found = Vec::new();
    for index in (1..segments.len()).rev() {
        backward = cross(index, &backward, &windows[index], false);
        found.push((index, median_and_doubt(&add(backward.clone(), &forward[index]))));
        backward = add(backward, &windows[index]);
    }
    let first = segments[0].start;
    for (index, found) in found {
        let is_silent = |segment: &Segment| segment.state == State::SILENCE;
        let (before, segment) = (&segments[index - 1], &segments[index]);
        let (median, doubt) = found.unwrap_or((segment.start, 1.0));
        let shift = match (is_silent(before), is_silent(segment)) {
            (true, false) if before.end > before.start => ONSET_SPREAD,
            (false, true) if segment.end > segment.start => -OFFSET_SPREAD,
            _ => 0.0,
        };
        let least = f64::from(!is_silent(segment)) / 2.0;
        let start = (median + shift).min(segment.end - least).max(first);
        (segments[index - 1].end, segments[index].start) = (start, start);
        segments[index].start_doubt = doubt;
    }
}

/// The search cannot tell where one of two like sounds ends, so they start out equally long.
fn share_out_repeats(segments: &mut [Segment]) {
    for run in segments.chunk_by_mut(|one, next| one.state == next.state) {
        let (start, end, count) = (run[0].start, run[run.len() - 1].end, run.len());
        for index in 1..count {
            run[index].start = start + (end - start) * index as f64 / count as f64;
            run[index - 1].end = run[index].start;
        }
    }
}

/// Where each segment would start if each run of sonorants were shared out by expected lengths.
/// The search knows no lengths, and may be far out among vowels that it cannot tell apart.
fn even_starts(segments: &[Segment], durations: &[Duration]) -> Vec<usize> {
    let is_sonorant = |segment: &Segment| segment.state.phoneme().is_sonorant();
    let mut starts = Vec::new();
    for run in segments.chunk_by(|one, next| is_sonorant(one) && is_sonorant(next)) {
        let lengths = durations[starts.len()..][..run.len()].iter().map(|each| each.frames());
        let scale = (run[run.len() - 1].end - run[0].start) / lengths.clone().sum::<f64>().max(1.0);
        let mut start = run[0].start;
        for length in lengths {
            starts.push(start.round() as usize);
            start += scale * length;
        }
    }
    starts
}

/// One for each boundary and each end, weighted by how much the network hears a boundary there.
fn windows(segments: &[Segment], durations: &[Duration], evidence: &Evidence) -> Vec<Window> {
    let (start, end) = (segments[0].frames().start, segments[segments.len() - 1].frames().end);
    let weight = |frame: usize| {
        let odds = evidence.frames.get(frame).map_or(0.0, |frame| frame.boundary);
        f64::from(odds.max(-5.0))
    };
    let fixed = |first| Window { first, logs: vec![0.0] };
    let even = even_starts(segments, durations);
    let inner = (1..segments.len()).map(|index| {
        let now = segments[index].frames().start;
        if (index == 1 && now == start) || (index + 1 == segments.len() && now == end) {
            // No silence was found here, and none may appear.
            return fixed(now);
        }
        let before = segments[index.saturating_sub(2)].frames().start;
        let after = segments[(index + 1).min(segments.len() - 1)].frames().end;
        let first = before.max(now.saturating_sub(NEAR)).min(even[index]).saturating_sub(OVERLAP);
        let last = after.min(now + NEAR).max(even[index]) + OVERLAP;
        let first = first.max(now.saturating_sub(MOST_MOVE)).max(start);
        let last = last.min(now + MOST_MOVE).min(end);
        Window { first, logs: (first..=last).map(weight).collect() }
    });
    [fixed(start)].into_iter().chain(inner).chain([fixed(end)]).collect()
}

/// Carries weights across a segment, from one of its ends to the other.
fn cross(
    segment: &Segment,
    duration: Duration,
    evidence: &Evidence,
    scores: &Scores,
    from: &Window,
    to: Range<usize>,
    is_forward: bool,
) -> Window {
    // A segment's score is a difference of running sums, which leaves a convolution with its length.
    let span = from.first.min(to.start)..from.frames().end.max(to.end);
    let scale = if is_forward { 1.0 } else { -1.0 };
    let mut sums = vec![0.0];
    for frame in span.start..span.end - 1 {
        let score = if segment.is_aside { 0.0 } else { scores.get(frame, segment.state) };
        let score = score * evidence.frames[frame].weight.min(FRAME_WEIGHT);
        sums.push(sums[sums.len() - 1] + scale * f64::from(score));
    }
    let sum = |frame: usize| sums[frame - span.start];
    let mut sources: Vec<f64> =
        from.frames().zip(&from.logs).map(|(at, log)| log - sum(at)).collect();
    let top = sources.iter().copied().fold(f64::MIN, f64::max);
    sources.iter_mut().for_each(|log| *log = (*log - top).exp());

    // By the distance from the last target to the first source, and upwards.
    let kernel: Vec<f64> = (0..sources.len() + to.len() - 1)
        .map(|index| {
            let (source, target) = (from.first + index, to.end - 1);
            let length =
                if is_forward { target.checked_sub(source) } else { source.checked_sub(target) };
            length.map_or(0.0, |length| duration.weight(length))
        })
        .collect();
    let logs = to.clone().map(|target| {
        let weights = ndarray::aview1(&kernel[to.end - 1 - target..][..sources.len()]);
        weights.dot(&ndarray::aview1(&sources)).ln() + sum(target)
    });
    Window { first: to.start, logs: logs.collect() }
}

/// Nothing if no frame is possible.
fn median_and_doubt(posterior: &Window) -> Option<(f64, f32)> {
    let top = posterior.logs.iter().copied().fold(f64::MIN, f64::max);
    let weights: Vec<f64> = posterior.logs.iter().map(|log| (log - top).exp()).collect();
    let total: f64 = weights.iter().sum();
    let mut below = 0.0;
    let median = posterior.frames().zip(&weights).find_map(|(frame, weight)| {
        below += weight;
        (below > total / 2.0).then(|| frame as f64 + 0.5 - (below - total / 2.0) / weight)
    })?;
    let is_far = |&(frame, _): &(usize, &f64)| (frame as f64 - median).abs() > TOLERANCE;
    let far: f64 = posterior.frames().zip(&weights).filter(is_far).map(|each| each.1).sum();
    Some((median, (far / total) as f32))
}
