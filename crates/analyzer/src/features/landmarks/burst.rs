//! Where the closure of a plosive bursts.

use crate::dsp::vector::dot;
use crate::input::excerpt::Excerpt;

const STEP_SECONDS: f32 = 0.002;
/// A burst is compared with this many steps before it: more than a bass's period, so that
/// a glottal pulse is not taken for one.
const CLOSURE_STEPS: usize = 7;
const BURST_STEPS: usize = 3;
const LEAST_RISE_DECIBELS: f32 = 7.0;
/// A click this far under the loudest step is the room's, not the singer's.
const FAINTEST_DECIBELS: f32 = 35.0;

/// The first sudden rise in the high frequencies between two times.
pub(super) fn find(excerpt: &Excerpt, start: f32, end: f32) -> Option<f32> {
    let from = start - CLOSURE_STEPS as f32 * STEP_SECONDS;
    let count = ((end - start) / STEP_SECONDS) as usize + CLOSURE_STEPS + BURST_STEPS;
    let steps: Vec<f32> = (0..count).map(|step| slope_decibels(excerpt, from, step)).collect();
    let loudest = |steps: &[f32]| steps.iter().copied().fold(f32::MIN, f32::max);
    let faintest = loudest(&steps) - FAINTEST_DECIBELS;
    let rise = |window: &[f32]| {
        let (closure, burst) = window.split_at(CLOSURE_STEPS);
        loudest(burst) - loudest(closure).max(faintest)
    };
    let rises: Vec<f32> = steps.windows(CLOSURE_STEPS + BURST_STEPS).map(rise).collect();
    // The vowel may rise more steeply than the burst before it.
    let enough = LEAST_RISE_DECIBELS.max(0.5 * loudest(&rises));
    let first = rises.iter().position(|&rise| rise >= enough)?;
    Some((start + (first + BURST_STEPS / 2) as f32 * STEP_SECONDS).min(end))
}

/// The last time at which a grain can be centred without touching the burst.
pub(super) fn closed_until(burst: f32) -> f32 {
    burst - 0.01
}

/// The energy of the waveform's slope, in which a voice bar is faint and a burst is strong.
fn slope_decibels(excerpt: &Excerpt, from: f32, step: usize) -> f32 {
    let [first, end] =
        [step, step + 1].map(|step| excerpt.index(from + step as f32 * STEP_SECONDS));
    let samples = &excerpt.samples[first..end];
    let Some((_, later)) = samples.split_first() else { return f32::MIN };
    let earlier = &samples[..later.len()];
    let energy = dot(later, later) + dot(earlier, earlier) - 2.0 * dot(later, earlier);
    10.0 * energy.max(1e-12).log10()
}
