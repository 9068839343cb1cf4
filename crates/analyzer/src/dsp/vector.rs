//! Approximations written so that the compiler vectorises them.
//!
//! They are always inlined, and so take the instruction set of their caller: wrap the function
//! that holds the hot loop in [`vectorised!`].

use std::f32::consts::LN_2;

pub(crate) use ovpack_format::simd::{LANES, ROUNDER, dot, sum_lanes};

/// Runs the body of a free function through [`ovpack_format::simd::vectorised`].
macro_rules! vectorised {
    ($(#[$note:meta])* $scope:vis fn $name:ident $arguments:tt -> $result:ty $body:block) => {
        $(#[$note])*
        $scope fn $name $arguments -> $result {
            ovpack_format::simd::vectorised(#[inline(always)] || $body)
        }
    };
}
pub(crate) use vectorised;

/// The natural logarithm of a positive, normal number, to within 2e-5.
#[inline(always)]
pub(crate) fn fast_ln(value: f32) -> f32 {
    // Split into a power of two and a factor between √½ and √2, where the series is short.
    let bits = value.to_bits() as i32;
    let exponent = bits.wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let factor = f32::from_bits(bits.wrapping_sub(exponent << 23) as u32);
    let ratio = (factor - 1.0) / (factor + 1.0);
    let square = ratio * ratio;
    exponent as f32 * LN_2 + ratio * (2.0 + square * (2.0 / 3.0 + square * 0.4))
}

/// The exponential, to within 2 parts in 100,000. The argument is clamped to ±87.
#[inline(always)]
pub(crate) fn fast_exp(value: f32) -> f32 {
    let value = value.clamp(-87.0, 87.0);
    let rounded = value * std::f32::consts::LOG2_E + ROUNDER;
    let rest = value - (rounded - ROUNDER) * LN_2;
    let high_terms = 1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0));
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * high_terms));
    series * f32::from_bits((rounded.to_bits() << 23).wrapping_add(1.0_f32.to_bits()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[inline(always)]
    fn every_helper(left: &[f32], right: &[f32]) -> Vec<f32> {
        let mut results = left.to_vec();
        for value in &mut results {
            *value = fast_ln(*value) + fast_exp(*value);
        }
        results.push(dot(left, right));
        results
    }

    vectorised! {
        fn every_helper_vectorised(left: &[f32], right: &[f32]) -> Vec<f32> {
            every_helper(left, right)
        }
    }

    #[test]
    fn the_chosen_instructions_agree_with_the_plain_path() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 1, 15, 16, 17, 100, 512] {
            let left: Vec<f32> = (0..length).map(|_| random.f32() + 0.01).collect();
            let right: Vec<f32> = (0..length).map(|_| random.f32() - 0.5).collect();
            assert_eq!(every_helper_vectorised(&left, &right), every_helper(&left, &right));
            let scalar: f32 = left.iter().zip(&right).map(|(left, right)| left * right).sum();
            assert!((dot(&left, &right) - scalar).abs() < 1e-4);
        }
    }

    #[test]
    fn approximations_keep_their_stated_error() {
        for step in -8000..8000 {
            let value = step as f32 / 100.0;
            assert!((fast_exp(value) / value.exp() - 1.0).abs() < 2e-5, "exp {value}");
            assert!((fast_ln(value.exp()) - value).abs() < 2e-5, "ln of exp {value}");
        }
    }
}
