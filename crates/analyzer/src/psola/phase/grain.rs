//! Reads one cycle of the waveform at a mark, and writes one back.

use std::f32::consts::PI;

use ovpack_format::Mark;

use crate::dsp::fft::hann;

/// The cycle before a mark and the cycle after it.
pub(super) struct AnalysisGrain {
    centre: f32,
    before: f32,
    after: f32,
}

impl AnalysisGrain {
    /// Reaches to the neighbouring marks where they are a period away, so that windows add to 1.
    pub(super) fn at(marks: &[Mark], index: usize) -> Self {
        let Mark { position, period, .. } = marks[index];
        let half_length = |neighbour: usize| {
            let voiced = marks.get(neighbour).filter(|mark| mark.period > 0.0);
            let distance = voiced.map(|mark| (mark.position - position).abs());
            distance.filter(|distance| (distance / period - 1.0).abs() < 0.25).unwrap_or(period)
        };
        Self {
            centre: position,
            before: half_length(index.wrapping_sub(1)),
            after: half_length(index + 1),
        }
    }

    /// Lays the two windowed cycles on one another, as `size` samples from the mark on.
    pub(super) fn fold(&self, samples: &[f32], size: usize) -> Vec<f32> {
        let read = |position: f32| {
            interpolate(position, |index| samples.get(index as usize).copied().unwrap_or(0.0))
        };
        let window = hann(2 * size);
        let sample = |(index, rising): (usize, &f32)| {
            let part = index as f32 / size as f32;
            rising * read(self.centre - (1.0 - part) * self.before)
                + (1.0 - rising) * read(self.centre + part * self.after)
        };
        window[..size].iter().enumerate().map(sample).collect()
    }

    /// Adds a cycle on each side of the mark, under the window.
    pub(super) fn add(&self, cycle: &[f32], samples: &mut [f32]) {
        let first = (self.centre - self.before).ceil() as usize;
        let end = (self.centre + self.after).ceil() as usize;
        for (index, sample) in samples.iter_mut().enumerate().take(end).skip(first) {
            let offset = index as f32 - self.centre;
            let part = offset / if offset < 0.0 { self.before } else { self.after };
            let position = (part + 1.0) * cycle.len() as f32;
            let value = interpolate(position, |index| cycle[index as usize & (cycle.len() - 1)]);
            *sample += (0.5 + 0.5 * (PI * part).cos()) * value;
        }
    }
}

/// Lagrange's polynomial through the six samples around `position`.
fn interpolate(position: f32, sample: impl Fn(isize) -> f32) -> f32 {
    const NODES: [isize; 6] = [-2, -1, 0, 1, 2, 3];
    let whole = position.floor();
    let weight = |node: isize| -> f32 {
        let others = NODES.iter().filter(|&&other| other != node);
        others
            .map(|&other| (position - whole - other as f32) * (1.0 / (node - other) as f32))
            .product()
    };
    NODES.iter().map(|&node| weight(node) * sample(whole as isize + node)).sum()
}
