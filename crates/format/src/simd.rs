//! The workspace's one choice of vector instructions, and the sums that suit them.
//!
//! The same Rust is compiled twice. Neither copy fuses or reorders arithmetic, so both give the
//! same bits. It lives here because the analyzer and the runtime both stand on this crate, and
//! `multiversion`, or a crate of our own, would take the runtime past its twelve crates.

use std::{
    array::from_fn,
    hint::black_box,
    sync::atomic::{AtomicBool, Ordering},
};

/// Partial sums kept side by side: two AVX2 registers, or four of SSE or NEON.
pub const LANES: usize = 16;

/// Adding this pushes the fraction out of the mantissa, and leaves the nearest whole number in
/// the low bits, which is quicker than a cast. It holds for values under four million.
pub const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

static BASELINE_ONLY: AtomicBool = AtomicBool::new(false);

/// Keeps the whole process to the baseline instructions, so that a test can compare the two.
pub fn set_baseline_only(baseline_only: bool) {
    BASELINE_ONLY.store(baseline_only, Ordering::Relaxed);
}

/// Runs `work`, and whatever is inlined into it, with the best instructions of this processor.
/// Mark the closure `#[inline(always)]`.
#[inline(always)]
#[allow(unsafe_code)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx2") && !BASELINE_ONLY.load(Ordering::Relaxed) {
            // SAFETY: the processor has just been seen to have AVX2.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// Adds the lanes in halves, as a vector register folds.
#[inline(always)]
pub fn sum_lanes(lanes: [f32; LANES]) -> f32 {
    // Seeing the narrow sums that follow, the compiler would narrow the caller's loop to match.
    sum_eight(black_box(from_fn(|lane| lanes[lane] + lanes[lane + 8])))
}

/// As [`sum_lanes`], for one AVX2 register.
#[inline(always)]
pub fn sum_eight(lanes: [f32; 8]) -> f32 {
    let [a, b, c, d] = from_fn(|lane| lanes[lane] + lanes[lane + 4]);
    (a + c) + (b + d)
}

/// The sum of products, over the shorter of the two. Fastest on multiples of [`LANES`].
#[inline(always)]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) =
        (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest.iter().zip(b_rest).fold(sum_lanes(sums), |sum, (a, b)| sum + a * b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dot_is_the_sum_of_products_over_the_shorter_slice() {
        let rising: Vec<_> = (1..=100_u8).map(f32::from).collect();
        for length in [0, 1, 15, 16, 17, 100] {
            let squares = length * (length + 1) * (2 * length + 1) / 6;
            assert_eq!(vectorised(|| dot(&rising, &rising[..length])), squares as f32);
        }
    }
}
