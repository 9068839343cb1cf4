//! Polynomial sines and windows, written so that loops over them vectorise. Angles are in cycles.

use ovpack_format::simd::ROUNDER;

/// The nearest whole number, for values under four million.
#[inline(always)]
pub(crate) fn round(value: f32) -> f32 {
    (value + ROUNDER) - ROUNDER
}

/// The same angle, from -½ to ½.
#[inline(always)]
pub(crate) fn wrap(cycles: f32) -> f32 {
    cycles - round(cycles)
}

/// The triangle wave that follows the sine, from -¼ to ¼.
#[inline(always)]
pub(crate) fn triangle(cycles: f32) -> f32 {
    let angle = wrap(cycles);
    let mirrored = 0.5_f32.copysign(angle) - angle;
    if angle.abs() < 0.25 { angle } else { mirrored }
}

/// To within a millionth.
#[inline(always)]
pub(crate) fn sine(cycles: f32) -> f32 {
    let angle = triangle(cycles);
    let square = angle * angle;
    angle * (6.283_164 + square * (-41.337_14 + square * (81.340_77 - square * 70.993_43)))
}

/// Quicker than the sine, and to within 5 parts in 100,000.
#[inline(always)]
pub(crate) fn cosine(cycles: f32) -> f32 {
    let square = wrap(cycles) * wrap(cycles);
    0.999_959
        + square * (-19.730_96 + square * (64.671_61 + square * (-82.391_28 + square * 45.621_18)))
}

/// A raised cosine: 1 at 0, and 0 from ±1 outwards. To within 1 part in 10,000.
#[inline(always)]
pub(crate) fn hann(distance: f32) -> f32 {
    let square = if distance * distance < 1.0 { distance * distance } else { 1.0 };
    let root = (1.0 - square) * (1.0 + square * (-0.233_52 + square * 0.019_095));
    root * root
}

/// Zero for what has decayed beyond hearing, before it turns subnormal and slows the processor.
#[inline(always)]
pub fn flush_denormal(value: f32) -> f32 {
    if value.abs() > 1e-15 { value } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_approximations_keep_their_stated_errors() {
        for cycles in (-3_000..3_000).map(|step| step as f32 / 1_000.0) {
            let angle = f64::from(cycles) * std::f64::consts::TAU;
            assert!((f64::from(sine(cycles)) - angle.sin()).abs() < 1e-6, "at {cycles}");
            assert!((f64::from(cosine(cycles)) - angle.cos()).abs() < 5e-5, "at {cycles}");
            let window = if cycles.abs() < 1.0 { (angle / 4.0).cos().powi(2) } else { 0.0 };
            assert!((f64::from(hann(cycles)) - window).abs() < 1e-4, "at {cycles}");
        }
    }
}
