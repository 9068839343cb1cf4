//! What a formant synthesiser is given for each tick.

use crate::{control::Controls, dsp::ramp::Ramp};

/// The voice bar, and the four formants above it.
pub(super) const FORMANTS: usize = 5;

/// A formant, measured in harmonics of the sung pitch.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engines) struct Resonance {
    /// At least 1: as a singer does, a high note takes the formants under it along.
    pub centre: f32,
    pub width: f32,
    /// The RMS amplitude.
    pub level: f32,
}

impl Resonance {
    /// Takes over a share of another's power.
    #[inline(always)]
    pub(super) fn absorb(&mut self, other: &mut Self, share: f32) {
        self.level = (self.level * self.level + share * other.level * other.level).sqrt();
        other.level *= (1.0 - share).sqrt();
    }
}

/// One tick of the phasor. The slices run on to a whole number of vectors.
pub(in crate::engines) struct Phasor<'a> {
    /// From 0 to 1 over each pitch period.
    pub phases: &'a [f32],
    /// From 0 to 1 over the tick.
    pub progress: &'a [f32],
    /// The pitch in cycles per sample.
    pub step: Ramp,
    /// The samples that count.
    pub length: usize,
}

impl Phasor<'_> {
    /// Adds `wave(phase, progress)` to each sample.
    #[inline(always)]
    pub(super) fn add(&self, out: &mut [f32], wave: impl Fn(f32, f32) -> f32) {
        for ((out, &phase), &progress) in out.iter_mut().zip(self.phases).zip(self.progress) {
            *out += wave(phase, progress);
        }
    }
}

/// Turns formants into harmonics.
pub(in crate::engines) trait Synth: Default + Send + 'static {
    /// Adds one tick to `out`, gliding to `formants` from the last ones.
    fn render_tick(
        &mut self,
        phasor: &Phasor,
        formants: [Resonance; FORMANTS],
        controls: &Controls,
        out: &mut [f32],
    );
}
