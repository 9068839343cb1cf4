//! A low battery (Ho, "Low Battery Audio Effects"): the output's load slows the clock that plays it.
//!
//! The voice is read from a delay line at that clock. Rather than fall ever further behind, the
//! reader skips ahead by whole pitch periods under a crossfade, so a song keeps its length.

use super::interface::Processor;
use super::one_pole::OnePole;

/// The mean magnitude that the battery carries without sagging: 12 dB under a usual voice.
const FREE_LOAD: f32 = 0.02;
/// The further load at which it sags half as far as it can.
const HALF_SAG_LOAD: f32 = 0.06;
const DEEPEST_SAG: f32 = 0.4;
const LOAD_HERTZ: f32 = 5.0;
/// A skip is the whole periods nearest to this.
const SKIP_SECONDS: f32 = 0.025;
const FADE_SECONDS: f32 = 0.01;
/// Room for a period of the lowest pitch, and what is lost during a fade.
const LINE_SECONDS: f32 = 0.07;
/// What the interpolation needs ahead of the reader.
const SHORTEST_DELAY: f32 = 2.0;

pub(super) struct Battery {
    deepest_sag: f32,
    sample_rate: f32,
    load: OnePole,
    sag: f32,
    /// Its length is a power of two.
    line: Vec<f32>,
    written: usize,
    delay: f32,
    /// The length of the last skip, and the share that the reader from before it still has.
    skipped: f32,
    fading: f32,
}

impl Battery {
    pub(super) fn new(amount: f32, sample_rate: f32) -> Self {
        Self {
            deepest_sag: amount * DEEPEST_SAG,
            sample_rate,
            load: OnePole::new(LOAD_HERTZ, sample_rate),
            sag: 0.0,
            line: vec![0.0; ((LINE_SECONDS * sample_rate) as usize).next_power_of_two()],
            written: 0,
            delay: SHORTEST_DELAY,
            skipped: 0.0,
            fading: 0.0,
        }
    }

    /// By the Catmull-Rom spline.
    fn read(&self, delay: f32) -> f32 {
        let at = |back: usize| {
            self.line[self.written.wrapping_sub(delay as usize + back - 1) & (self.line.len() - 1)]
        };
        let ([a, b, c, d], t) = ([0, 1, 2, 3].map(at), delay.fract());
        b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
    }
}

impl Processor for Battery {
    fn reset(&mut self) {
        self.load.reset();
        self.line.fill(0.0);
        (self.sag, self.delay, self.skipped, self.fading) = (0.0, SHORTEST_DELAY, 0.0, 0.0);
    }

    fn next(&mut self, sample: f32, pitch: f32) -> f32 {
        self.written = (self.written + 1) & (self.line.len() - 1);
        self.line[self.written] = sample;
        self.delay += self.sag;
        let skip = (SKIP_SECONDS * self.sample_rate * pitch).round().max(1.0) / pitch;
        if self.fading == 0.0 && self.delay >= SHORTEST_DELAY + skip {
            (self.delay, self.skipped, self.fading) = (self.delay - skip, skip, 1.0);
        }
        let (after, before) = (self.read(self.delay), self.read(self.delay + self.skipped));
        let output = after + self.fading * (before - after);
        self.fading = (self.fading - 1.0 / (FADE_SECONDS * self.sample_rate)).max(0.0);

        let excess = (self.load.low_pass(output.abs()) - FREE_LOAD).max(0.0);
        self.sag = self.deepest_sag * excess / (excess + HALF_SAG_LOAD);
        output
    }
}
