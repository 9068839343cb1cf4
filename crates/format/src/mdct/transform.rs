//! The modified discrete cosine transform (Princen, Johnson and Bradley, 1987), under the window
//! of Vorbis. It is orthonormal, so noise has the same power on both sides of it.

use super::fft::{self, POINTS, Split, sine};

/// The coefficients of a block, and the samples from one block to the next.
pub const HOP: usize = 2 * POINTS;
const HALF: usize = HOP / 2;

/// Room for a transform to work in.
pub(super) type Scratch = [Split<POINTS>; 2];

/// With the factor that makes the transform orthonormal.
static WINDOW: [f32; 2 * HOP] = {
    const SCALE: f64 = std::f64::consts::SQRT_2 / HOP.isqrt() as f64;
    let (mut window, mut index) = ([0.0; _], 0);
    while index < 2 * HOP {
        let inner = sine((index as f64 + 0.5) / (4 * HOP) as f64);
        window[index] = (SCALE * sine(0.25 * inner * inner)) as f32;
        index += 1;
    }
    window
};
static PRE_TWIDDLES: Split<POINTS> = Split::phasors(0.125 / HOP as f64, 0.5 / HOP as f64);
static POST_TWIDDLES: Split<POINTS> = Split::phasors(0.0, 0.5 / HOP as f64);

/// The coefficients of two hops of samples.
#[inline(always)]
pub fn forward(samples: &[f32; 2 * HOP]) -> [f32; HOP] {
    let at = |index: usize| samples[index] * WINDOW[index];
    let mut folded = [0.0; HOP];
    for index in 0..HALF {
        folded[index] = -at(3 * HALF - 1 - index) - at(3 * HALF + index);
        folded[HALF + index] = at(index) - at(HOP - 1 - index);
    }
    dct4(&mut folded, &mut [Split::ZEROS; 2]);
    folded
}

/// Two windowed hops, whose aliasing cancels when they are added to their neighbours'.
#[inline(always)]
pub(super) fn inverse(
    coefficients: &mut [f32; HOP],
    scratch: &mut Scratch,
    samples: &mut [f32; 2 * HOP],
) {
    dct4(coefficients, scratch);
    for index in 0..HALF {
        samples[index] = coefficients[HALF + index] * WINDOW[index];
        samples[3 * HALF + index] = -coefficients[index] * WINDOW[3 * HALF + index];
    }
    for index in 0..HOP {
        samples[HALF + index] = -coefficients[HOP - 1 - index] * WINDOW[HALF + index];
    }
}

/// The DCT-IV, which is its own inverse, through a Fourier transform of half the length.
#[inline(always)]
fn dct4(values: &mut [f32; HOP], [points, spare]: &mut Scratch) {
    let pairs = values.as_chunks_mut::<2>().0;
    for (index, pair) in pairs.iter().enumerate() {
        [points.re[index], points.im[POINTS - 1 - index]] = *pair;
    }
    points.multiply(&PRE_TWIDDLES);
    fft::transform(points, spare);
    points.multiply(&POST_TWIDDLES);
    for (index, pair) in pairs.iter_mut().enumerate() {
        *pair = [points.re[index], -points.im[POINTS - 1 - index]];
    }
}

#[cfg(test)]
mod tests {
    use std::{array::from_fn, f64::consts::PI};

    use super::*;

    /// As `docs/format-version2.md` writes it.
    fn basis(bin: usize, sample: usize) -> f32 {
        let (bin, sample) = (bin as f64 + 0.5, sample as f64 + 0.5);
        let window = (PI / 2.0 * (PI * sample / 512.0).sin().powi(2)).sin();
        (window * (PI / 256.0 * (sample + 128.0) * bin).cos() / 128_f64.sqrt()) as f32
    }

    #[test]
    fn both_directions_agree_with_the_definition() {
        for bin in 0..HOP {
            let mut samples = [0.0; _];
            inverse(
                &mut from_fn(|index| f32::from(index == bin)),
                &mut [Split::ZEROS; 2],
                &mut samples,
            );
            assert!((0..2 * HOP).all(|at| (samples[at] - basis(bin, at)).abs() < 1e-6), "{bin}");
            let found = forward(&samples);
            assert!((0..HOP).all(|at| (found[at] - f32::from(at == bin)).abs() < 1e-5), "{bin}");
        }
    }
}
