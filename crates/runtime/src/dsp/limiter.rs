//! A soft limiter, which keeps samples finite and below full scale.

use super::vector::vectorised;

/// Samples below -3 dBFS pass unchanged. The analyzer leaves peaks below -6.
const KNEE: f32 = 0.7;
/// Just under -1 dBFS, which leaves room for peaks between samples.
const CEILING: f32 = 0.88;

/// Each sample is limited by itself, so a block may have any size.
pub fn limit_all(samples: &mut [f32]) {
    vectorised(
        #[inline(always)]
        || {
            // The bits of magnitudes sort as the magnitudes do, with NaN above them all.
            let peak = samples.iter().map(|sample| sample.abs().to_bits()).fold(0, u32::max);
            if peak > KNEE.to_bits() {
                samples.iter_mut().for_each(|sample| *sample = limit(*sample));
            }
        },
    );
}

/// Follows a parabola from the knee, with no corner, until it is level at the ceiling.
#[inline(always)]
fn limit(sample: f32) -> f32 {
    const BEND: f32 = 2.0 * (CEILING - KNEE);
    let size = sample.abs().min(KNEE + BEND);
    let excess = (size - KNEE).max(0.0);
    if sample.is_nan() { 0.0 } else { (size - excess * excess * (0.5 / BEND)).copysign(sample) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limiter_passes_quiet_samples_and_bounds_all_others() {
        assert_eq!([limit(0.5), limit(-KNEE), limit(f32::NAN)], [0.5, -KNEE, 0.0]);
        assert!(limit(0.8) > limit(0.75) && limit(0.8) < 0.8);
        for loud in [1.1, 1e30, f32::INFINITY] {
            assert!((limit(loud) - CEILING).abs() < 1e-6 && limit(-loud) == -limit(loud));
        }
    }
}
