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

/// Exchanges rows and columns. Left to itself, the compiler moves each value alone.
#[inline(always)]
#[allow(unsafe_code)]
pub fn transpose(rows: [[f32; 4]; 4]) -> [[f32; 4]; 4] {
    #[cfg(target_arch = "x86_64")]
    {
        let [mut a, mut b, mut c, mut d] = bytemuck::cast(rows);
        // SAFETY: it needs only SSE, which every x86-64 processor has.
        unsafe { std::arch::x86_64::_MM_TRANSPOSE4_PS(&mut a, &mut b, &mut c, &mut d) };
        bytemuck::cast([a, b, c, d])
    }
    #[cfg(not(target_arch = "x86_64"))]
    from_fn(|column| rows.map(|row| row[column]))
}

/// [`sum_eight`] of four registers at once.
#[inline(always)]
#[allow(unsafe_code)]
pub fn sum_each(registers: &[[f32; 8]; 4]) -> [f32; 4] {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_TRANSPOSE4_PS, _mm_add_ps as add, _mm_loadu_ps as load};
        // SAFETY: it needs only SSE, which every x86-64 processor has, and each load is of four
        // values that lie within a register.
        unsafe {
            let halve = |lanes: &[f32; 8]| add(load(lanes.as_ptr()), load(lanes[4..].as_ptr()));
            let [a, b, c, d] = registers;
            let [mut a, mut b, mut c, mut d] = [halve(a), halve(b), halve(c), halve(d)];
            _MM_TRANSPOSE4_PS(&mut a, &mut b, &mut c, &mut d);
            bytemuck::cast(add(add(a, c), add(b, d)))
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    registers.map(sum_eight)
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
    fn the_shuffles_agree_with_their_plain_forms() {
        let value = |row: usize, column: usize| 1.0 / (1 + 8 * row + column) as f32;
        let (rows, registers) = (
            from_fn(|row| from_fn(|at| value(row, at))),
            from_fn(|row| from_fn(|at| value(row, at))),
        );
        assert_eq!(transpose(rows), from_fn(|column| from_fn(|row| value(row, column))));
        assert_eq!(sum_each(&registers), registers.map(sum_eight));
    }

    #[test]
    fn dot_is_the_sum_of_products_over_the_shorter_slice() {
        let rising: Vec<_> = (1..=100_u8).map(f32::from).collect();
        for length in [0, 1, 15, 16, 17, 100] {
            let squares = length * (length + 1) * (2 * length + 1) / 6;
            assert_eq!(vectorised(|| dot(&rising, &rising[..length])), squares as f32);
        }
    }
}
