//! Finds the pitch of one voice, every 10 ms.
//!
//! The method follows Nathan Ho's OddVoices dev log 3: peaks of a modified cepstrum propose
//! periods, continuity chooses among them, a small network refines the choice, and points out
//! of range are repaired. The waveform's likeness to itself one period on decides the voicing.
//!
//! ```
//! use ovpack_analyzer::pitch;
//!
//! let step = std::f32::consts::TAU * 220.0 / 44_100.0;
//! let tone: Vec<f32> = (0..4_410).map(|index| (step * index as f32).sin()).collect();
//! let hertz = pitch::track(&tone, 44_100, &pitch::Options::default());
//! assert_eq!(hertz.len(), 11);
//! assert!((hertz[5] - 220.0).abs() < 0.1);
//! ```

mod candidates;
mod cepstrum;
mod prefilter;
mod refine;
mod repair;
mod viterbi;
mod voicing;
mod weights;

use std::ops::{Range, RangeInclusive};

use crate::dsp::fft::{Fft, hann, with_fft};
use crate::dsp::resample::{NARROW_RATE, narrowband};
use crate::dsp::vector::vectorised;
use prefilter::Prefiltered;
use viterbi::Trellis;

const FRAMES_PER_SECOND: u64 = ovpack_format::FRAME_RATE as u64;
/// Narrowband samples in a spectrum: 46 ms, nearly three periods of the lowest voice.
const WINDOW: usize = 512;
/// The pitches of singers, with a little to spare, in hertz.
const VOICES: RangeInclusive<f32> = 55.0..=1300.0;
/// The pitches that a window can show.
const LIMITS: RangeInclusive<f32> = 45.0..=2000.0;
/// A voice that strays from the expected range by up to this ratio stays voiced, and is repaired.
const STRAY: f32 = 1.25;

/// What is known about the voice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The pitches to expect, in hertz: 55 to 1,300 by default. Every pitch given lies within it.
    /// Nothing is sought below 45 Hz or above 2,000 Hz.
    pub range: RangeInclusive<f32>,
}

impl Default for Options {
    fn default() -> Self {
        Self { range: VOICES }
    }
}

impl Options {
    /// The periods to search, in narrowband samples.
    fn periods(&self) -> RangeInclusive<f32> {
        let (low, high) = (*self.range.start(), *self.range.end());
        let low = (low / STRAY).max(low.min(*VOICES.start()));
        let high = (high * STRAY).min(high.max(*VOICES.end()));
        let period = |hertz: f32| NARROW_RATE as f32 / hertz.clamp(*LIMITS.start(), *LIMITS.end());
        period(high)..=period(low)
    }
}

/// The pitch of each frame in hertz, or 0 where it is unvoiced.
///
/// Frame `n` is centred at `n / 100` seconds, and there are
/// `samples.len() * 100 / sample_rate + 1` frames. A rate of 0 gives none.
pub fn track(samples: &[f32], sample_rate: u32, options: &Options) -> Vec<f32> {
    let Some(last) = (samples.len() as u64 * FRAMES_PER_SECOND).checked_div(sample_rate.into())
    else {
        return Vec::new();
    };
    track_narrowband(&narrowband(samples, sample_rate), 0..last as usize + 1, options)
}

/// As [`track`], for just `frames` of a signal that is already narrowband.
pub(crate) fn track_narrowband(
    narrow: &[f32],
    frames: Range<usize>,
    options: &Options,
) -> Vec<f32> {
    with_fft(WINDOW, |fft| run_stages_vectorised(narrow, frames, options, fft))
}

vectorised! {
    fn run_stages_vectorised(
        narrow: &[f32],
        frames: Range<usize>,
        options: &Options,
        fft: &mut Fft,
    ) -> Vec<f32> {
        run_stages(narrow, frames, options, fft)
    }
}

/// The stages are inlined, and so take the instruction set of the caller.
#[inline(always)]
fn run_stages(narrow: &[f32], frames: Range<usize>, options: &Options, fft: &mut Fft) -> Vec<f32> {
    let signal = Prefiltered::new(narrow);
    let window = hann(WINDOW);
    let periods = options.periods();
    let mut trellis = Trellis::with_capacity(frames.len());
    for frame in frames.clone() {
        let mut candidates = cepstrum::propose(signal.window(frame), &window, &periods, fft);
        voicing::weigh(&signal, frame, &periods, &mut candidates);
        trellis.extend(&candidates);
    }
    let mut hertz = trellis.best();
    for (frame, hertz) in frames.zip(&mut hertz).filter(|(_, hertz)| **hertz > 0.0) {
        *hertz = refine::refine(fft.forward_windowed(signal.window(frame), &window), *hertz);
    }
    repair::repair(&mut hertz, &options.range);
    hertz
}

/// The offset and height of the top of a parabola through three evenly spaced values.
#[inline(always)]
fn parabolic_peak(before: f32, centre: f32, after: f32) -> (f32, f32) {
    let curvature = (2.0 * centre - before - after).max(f32::MIN_POSITIVE);
    let slope = 0.5 * (after - before);
    let offset = (slope / curvature).clamp(-0.5, 0.5);
    (offset, centre + offset * (slope - 0.5 * curvature * offset))
}

#[cfg(test)]
mod tests;
