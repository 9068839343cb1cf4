//! State-variable filters (Simper, 2013) side by side, one in each lane of a vector.
//!
//! They integrate by the trapezoid rule, and so stay stable however they are retuned.

use std::{array::from_fn, f32::consts::TAU};

use super::{
    fast_math::{flush_denormal, sine},
    vector::REGISTER,
};

/// The highest frequency to which a filter is tuned, in cycles per sample.
pub const HIGHEST_FREQUENCY: f32 = 0.47;

/// The coefficients of `N` filters: Simper's a₁, a₂ and a₃, rearranged to give the next state.
#[derive(Clone, Copy)]
pub struct SvfCoefficients<const N: usize> {
    a1: [f32; N],
    a2: [f32; N],
    a3: [f32; N],
}

impl<const N: usize> SvfCoefficients<N> {
    /// Frequencies are in cycles per sample. Damping is 1/Q.
    #[inline(always)]
    pub fn new(frequencies: [f32; N], damping: [f32; N]) -> Self {
        let mut coefficients = Self { a1: [0.0; N], a2: [0.0; N], a3: [0.0; N] };
        for lane in 0..N {
            let half = 0.5 * frequencies[lane].min(HIGHEST_FREQUENCY);
            let tangent = sine(half) / sine(0.25 - half);
            let scale = 2.0 / (1.0 + tangent * (tangent + damping[lane]));
            coefficients.a1[lane] = scale - 1.0;
            coefficients.a2[lane] = scale * tangent;
            coefficients.a3[lane] = scale * tangent * tangent;
        }
        coefficients
    }
}

/// The states of `N` filters.
#[derive(Clone, Copy)]
pub struct Svf<const N: usize> {
    band: [f32; N],
    low: [f32; N],
}

impl<const N: usize> Svf<N> {
    pub const AT_REST: Self = Self { band: [0.0; N], low: [0.0; N] };

    /// Twice the band-pass and twice the low-pass outputs. The band-pass peaks at Q.
    #[inline(always)]
    pub fn step(&mut self, coefficients: &SvfCoefficients<N>, input: [f32; N]) -> [[f32; N]; 2] {
        let Self { band, low } = *self;
        for lane in 0..N {
            let difference = input[lane] - low[lane];
            self.band[lane] =
                coefficients.a1[lane] * band[lane] + coefficients.a2[lane] * difference;
            self.low[lane] =
                low[lane] + coefficients.a2[lane] * band[lane] + coefficients.a3[lane] * difference;
        }
        [from_fn(|lane| band[lane] + self.band[lane]), from_fn(|lane| low[lane] + self.low[lane])]
    }

    #[inline(always)]
    pub(crate) fn flush(&mut self) {
        for value in self.band.iter_mut().chain(&mut self.low) {
            *value = flush_denormal(*value);
        }
    }
}

/// Band-pass filters of two like sections each, whose skirts fall by 12 dB an octave.
#[derive(Clone, Copy)]
pub(crate) struct BandPasses {
    coefficients: SvfCoefficients<REGISTER>,
    sections: [Svf<REGISTER>; 2],
    /// The factor, left to the caller, that gives each filter a peak of 1.
    pub scale: [f32; REGISTER],
}

impl BandPasses {
    pub(crate) fn new() -> Self {
        let coefficients = SvfCoefficients::new([0.25; REGISTER], [1.0; REGISTER]);
        Self { coefficients, sections: [Svf::AT_REST; 2], scale: [0.0; REGISTER] }
    }

    /// Both are in cycles per sample. A width is that of the whole filter, 6 dB down.
    #[inline(always)]
    pub(crate) fn tune(&mut self, centres: [f32; REGISTER], widths: [f32; REGISTER]) {
        let mut damping = [0.0; REGISTER];
        for lane in 0..REGISTER {
            // The sine undoes the trapezoid rule's squeezing of the high frequencies.
            damping[lane] = TAU * widths[lane] / sine(centres[lane].min(HIGHEST_FREQUENCY));
            self.scale[lane] = 0.25 * damping[lane] * damping[lane];
        }
        self.coefficients = SvfCoefficients::new(centres, damping);
        self.sections.iter_mut().for_each(Svf::flush);
    }

    #[inline(always)]
    pub(crate) fn step(&mut self, input: [f32; REGISTER]) -> [f32; REGISTER] {
        let [once, _] = self.sections[0].step(&self.coefficients, input);
        let [twice, _] = self.sections[1].step(&self.coefficients, once);
        twice
    }
}
