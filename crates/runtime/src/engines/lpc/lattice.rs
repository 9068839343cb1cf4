//! The normalised lattice filter (Gray and Markel, 1975).
//!
//! Each stage is a rotation, so the filter cannot gain energy however fast its coefficients move,
//! and white noise leaves it with the power it came with.

use ovpack_format::LpcFrame;

use crate::dsp::{
    fast_math::{flush_denormal, sine},
    vector::REGISTER,
};

const ORDER: usize = LpcFrame::ORDER;
/// No analysed frame has a larger coefficient. At 1, nothing would pass.
const LARGEST_REFLECTION: f32 = 0.999;

#[derive(Default)]
pub(super) struct Lattice {
    reflection: [f32; ORDER],
    transmission: [f32; ORDER],
    /// The backward wave that enters each stage.
    backward: [f32; ORDER],
}

impl Lattice {
    /// Sets the coefficients. They step between frames once a tick, much as in the chips.
    #[inline(always)]
    pub(super) fn tune(&mut self, reflection: [f32; ORDER]) {
        for (stage, reflection) in reflection.into_iter().enumerate() {
            let reflection = reflection.clamp(-LARGEST_REFLECTION, LARGEST_REFLECTION);
            self.reflection[stage] = reflection;
            self.transmission[stage] = (1.0 - reflection * reflection).sqrt();
            self.backward[stage] = flush_denormal(self.backward[stage]);
        }
    }

    #[inline(always)]
    pub(super) fn step(&mut self, input: f32) -> f32 {
        let mut forward = input;
        for stage in (0..ORDER).rev() {
            let (reflection, transmission) = (self.reflection[stage], self.transmission[stage]);
            let backward = self.backward[stage];
            if let Some(above) = self.backward.get_mut(stage + 1) {
                *above = reflection * forward + transmission * backward;
            }
            forward = transmission * forward - reflection * backward;
        }
        self.backward[0] = forward;
        forward
    }

    /// The gain in power at these frequencies in cycles per sample.
    #[inline(always)]
    pub(super) fn power_gains(&self, frequencies: [f32; REGISTER]) -> [f32; REGISTER] {
        let (mut delay_real, mut delay_imaginary) = ([0.0; REGISTER], [0.0; REGISTER]);
        for lane in 0..REGISTER {
            delay_real[lane] = sine(0.25 - frequencies[lane]);
            delay_imaginary[lane] = -sine(frequencies[lane]);
        }
        // The inverse filter's two waves, as complex numbers.
        let [mut forward, mut backward] = [[[1.0; REGISTER], [0.0; REGISTER]]; 2];
        let mut passed = 1.0;
        for reflection in self.reflection {
            for lane in 0..REGISTER {
                let (real, imaginary) = (backward[0][lane], backward[1][lane]);
                let delayed = [
                    real * delay_real[lane] - imaginary * delay_imaginary[lane],
                    real * delay_imaginary[lane] + imaginary * delay_real[lane],
                ];
                for part in 0..2 {
                    backward[part][lane] = delayed[part] + reflection * forward[part][lane];
                    forward[part][lane] += reflection * delayed[part];
                }
            }
            passed *= 1.0 - reflection * reflection;
        }
        let [real, imaginary] = forward;
        std::array::from_fn(|lane| {
            passed / (real[lane] * real[lane] + imaginary[lane] * imaginary[lane] + 1e-12)
        })
    }
}
