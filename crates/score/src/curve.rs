//! Values that a score draws over time.

use std::ops::Range;

use crate::limits::TIME_EPSILON;

/// What a score draws beside its notes. Each is empty where it draws nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curves {
    /// The whole pitch, as a MIDI note number, in place of the notes' own, their glides and
    /// their vibrato. To transpose a score, move this as well as its notes.
    pub pitch: Curve,
    /// Amplitude, as a ratio, on top of the notes' velocities.
    pub level: Curve,
    /// The ratio by which the formants move.
    pub formant_shift: Curve,
}

/// Points joined by straight lines, in spans between which nothing is drawn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve(Vec<Vec<Point>>);

/// A corner of a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// Seconds from beat 0.
    pub time: f64,
    /// In the curve's unit.
    pub value: f32,
}

impl Curve {
    /// The spans in order of time, each with at least one point.
    pub fn spans(&self) -> impl Iterator<Item = &[Point]> {
        self.0.iter().map(Vec::as_slice)
    }

    /// Whether nothing is drawn.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value at a time in seconds, if one is drawn there.
    pub fn value_at(&self, time: f64) -> Option<f32> {
        let started = self.0.partition_point(|span| span[0].time <= time);
        interpolate(&self.0[started.checked_sub(1)?], time)
    }

    /// Moves each point in time. `warp` must keep their order.
    pub(crate) fn warp(&mut self, warp: impl Fn(f64) -> f64) {
        self.0.iter_mut().flatten().for_each(|point| point.time = warp(point.time));
    }
}

/// The value on the lines between points that are in order of time; `None` outside them.
fn interpolate(points: &[Point], time: f64) -> Option<f32> {
    let next = points.partition_point(|point| point.time <= time);
    let from = points[next.checked_sub(1)?];
    let Some(to) = points.get(next) else { return (from.time == time).then_some(from.value) };
    let share = (time - from.time) / (to.time - from.time);
    Some(from.value + (to.value - from.value) * share as f32)
}

/// As [`interpolate`], but the first and last values hold outside the points.
pub(crate) fn interpolate_or_hold(points: &[Point], time: f64) -> Option<f32> {
    interpolate(points, time.max(points.first()?.time).min(points.last()?.time))
}

/// A curve being drawn, as even samples from time 0. NaN is where nothing is drawn.
pub(crate) struct Sampled(Vec<f32>);

impl Sampled {
    /// Samples a second: as often as a singer reads its curves.
    const RATE: f64 = 400.0;
    /// Kept after the last note, while it dies away.
    const TAIL_SECONDS: f64 = 0.3;

    /// A level curve for a song whose last note ends at `end`.
    pub(crate) fn new(end: f64, value: f32) -> Self {
        Self(vec![value; ((end + Self::TAIL_SECONDS) * Self::RATE) as usize + 1])
    }

    /// Each sample within a span of time, with its time.
    pub(crate) fn between(&mut self, span: Range<f64>) -> impl Iterator<Item = (f64, &mut f32)> {
        let index =
            |time: f64| (((time - TIME_EPSILON) * Self::RATE).ceil() as usize).min(self.0.len());
        let (start, end) = (index(span.start), index(span.end).max(index(span.start)));
        (start..end).map(|index| index as f64 / Self::RATE).zip(&mut self.0[start..end])
    }

    /// Whether a sample's time lies before an edge, as [`Self::between`] judges it.
    pub(crate) fn is_before(time: f64, edge: f64) -> bool {
        time < edge - TIME_EPSILON
    }

    /// Combines each sample with the lines of `spans`. Of two that overlap, the later takes over.
    pub(crate) fn combine(&mut self, spans: &[Vec<Point>], combine: impl Fn(f32, f32) -> f32) {
        let mut spans: Vec<_> = spans.iter().filter(|span| !span.is_empty()).collect();
        spans.sort_by(|a, b| a[0].time.total_cmp(&b[0].time));
        for (index, span) in spans.iter().enumerate() {
            let next = spans.get(index + 1).map_or(f64::INFINITY, |next| next[0].time);
            for (time, sample) in self.between(span[0].time..span[span.len() - 1].time.min(next)) {
                *sample = combine(*sample, interpolate_or_hold(span, time).unwrap_or_default());
            }
        }
    }

    /// As [`Self::simplified`], but empty if the ratio is 1 throughout.
    pub(crate) fn into_ratio_curve(self) -> Curve {
        const TOLERANCE: f32 = 0.001;
        let is_neutral = self.0.iter().all(|ratio| (ratio - 1.0).abs() < TOLERANCE);
        if is_neutral { Curve::default() } else { self.simplified(TOLERANCE) }
    }

    /// Few enough of the samples that the lines between them miss none by over `tolerance`.
    pub(crate) fn simplified(self, tolerance: f32) -> Curve {
        let (mut spans, mut first) = (Vec::new(), 0);
        for run in self.0.chunk_by(|a, b| a.is_nan() == b.is_nan()) {
            if !run[0].is_nan() {
                let point =
                    |index| Point { time: (first + index) as f64 / Self::RATE, value: run[index] };
                spans.push(corners(run, tolerance).into_iter().map(point).collect());
            }
            first += run.len();
        }
        Curve(spans)
    }
}

/// The fan algorithm: a line runs on while its slope passes near every sample behind it.
fn corners(samples: &[f32], tolerance: f32) -> Vec<usize> {
    let (mut corners, mut origin) = (vec![0], 0);
    let (mut least, mut most) = (f32::MIN, f32::MAX);
    for (index, &sample) in samples.iter().enumerate().skip(1) {
        let slope = |origin: usize, to: f32| (to - samples[origin]) / (index - origin) as f32;
        if !(least..=most).contains(&slope(origin, sample)) {
            (origin, least, most) = (index - 1, f32::MIN, f32::MAX);
            corners.push(origin);
        }
        least = least.max(slope(origin, sample - tolerance));
        most = most.min(slope(origin, sample + tolerance));
    }
    corners.extend(Some(samples.len() - 1).filter(|&last| last > 0));
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_simplified_curve_keeps_its_tolerance_and_its_gaps() {
        let wave = |time: f64| (30.0 * time).sin() as f32;
        let mut sampled = Sampled::new(9.0, f32::NAN);
        sampled.between(1.0..2.0).for_each(|(time, value)| *value = wave(time));
        sampled.between(3.0..9.0).for_each(|(time, value)| *value = time as f32);
        let curve = sampled.simplified(0.01);
        let counts: Vec<_> = curve.spans().map(<[Point]>::len).collect();
        assert!(counts[0] < 150 && counts[1..] == [2], "{counts:?}");
        for time in (400..800).map(|index| f64::from(index) / 400.0) {
            assert!((curve.value_at(time).unwrap() - wave(time)).abs() < 0.0101);
        }
        assert_eq!([0.5, 2.5, 9.5].map(|time| curve.value_at(time)), [None; 3]);
    }
}
