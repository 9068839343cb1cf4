//! A complex Fourier transform of 128 points, by decimation in frequency (Gentleman and Sande,
//! 1966). After two passes the points are transposed, so that the last two also work on long runs,
//! which vectorise. `rustfft` would take the runtime past its twelve crates.

use std::{array::from_fn, f64::consts::TAU, hint::black_box};

use crate::simd::transpose;

pub(super) const POINTS: usize = 128;
/// The short transforms that are left after two passes, and their length.
const ROWS: usize = 16;
const COLUMNS: usize = POINTS / ROWS;

/// The real and the imaginary part.
type Complex = [f32; 2];

/// Complex numbers, with their real and imaginary parts apart.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(super) struct Split<const N: usize> {
    pub re: [f32; N],
    pub im: [f32; N],
}

impl<const N: usize> Split<N> {
    pub(super) const ZEROS: Self = Self { re: [0.0; N], im: [0.0; N] };

    /// Points on the unit circle, clockwise from `first` by `step`. Both are in cycles.
    pub(super) const fn phasors(first: f64, step: f64) -> Self {
        let (mut phasors, mut index) = (Self::ZEROS, 0);
        while index < N {
            let cycles = first + step * index as f64;
            phasors.re[index] = sine(cycles + 0.25) as f32;
            phasors.im[index] = -sine(cycles) as f32;
            index += 1;
        }
        phasors
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, by: &Self) {
        for index in 0..N {
            self.set(index, product(self.get(index), by.get(index)));
        }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Complex {
        [self.re[index], self.im[index]]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: Complex) {
        [self.re[index], self.im[index]] = value;
    }
}

/// The sine of an angle from 0 to 2 cycles, by its series, for tables made when compiling.
pub(super) const fn sine(cycles: f64) -> f64 {
    let angle = TAU * (cycles - (cycles + 0.5) as u32 as f64);
    let (mut sum, mut term, mut power) = (0.0, angle, 1.0);
    while power < 26.0 {
        sum += term;
        term *= -angle * angle / ((power + 1.0) * (power + 2.0));
        power += 2.0;
    }
    sum
}

const fn twiddles<const QUARTER: usize>() -> [Split<QUARTER>; 3] {
    let step = 0.25 / QUARTER as f64;
    [Split::phasors(0.0, step), Split::phasors(0.0, 2.0 * step), Split::phasors(0.0, 3.0 * step)]
}

static FIRST_TWIDDLES: [Split<{ POINTS / 4 }>; 3] = twiddles();
static SECOND_TWIDDLES: [Split<COLUMNS>; 3] = twiddles();
const THIRD_TWIDDLES: Split<{ COLUMNS / 2 }> = Split::phasors(0.0, 1.0 / COLUMNS as f64);

/// Unscaled, and in place. Each `black_box` keeps a pass apart, to be vectorised by itself.
#[inline(always)]
pub(super) fn transform(points: &mut Split<POINTS>, spare: &mut Split<POINTS>) {
    radix4_pass(black_box(points), &FIRST_TWIDDLES);
    radix4_pass(black_box(points), &SECOND_TWIDDLES);
    transpose_rows(black_box(&points.re), &mut spare.re);
    transpose_rows(black_box(&points.im), &mut spare.im);
    radix2_pass(black_box(spare));
    last_pass(black_box(spare), points);
}

#[inline(always)]
fn radix4_pass<const QUARTER: usize>(points: &mut Split<POINTS>, twiddles: &[Split<QUARTER>; 3]) {
    for start in (0..POINTS).step_by(4 * QUARTER) {
        for index in 0..QUARTER {
            let [a, b, c, d] = [0, 1, 2, 3].map(|quarter| start + quarter * QUARTER + index);
            let bins = dft4([points.get(a), points.get(b), points.get(c), points.get(d)]);
            points.set(a, bins[0]);
            points.set(b, product(bins[1], twiddles[0].get(index)));
            points.set(c, product(bins[2], twiddles[1].get(index)));
            points.set(d, product(bins[3], twiddles[2].get(index)));
        }
    }
}

/// It also undoes the digit reversal in which the passes left the rows.
#[inline(always)]
fn transpose_rows(rows: &[f32; POINTS], columns: &mut [f32; POINTS]) {
    let (rows, columns) = (rows.as_chunks::<4>().0, columns.as_chunks_mut::<4>().0);
    for low in 0..ROWS / 4 {
        for half in 0..COLUMNS / 4 {
            let tile = transpose(from_fn(|high| rows[2 * (4 * high + low) + half]));
            for (column, values) in tile.into_iter().enumerate() {
                columns[4 * (4 * half + column) + low] = values;
            }
        }
    }
}

#[inline(always)]
fn radix2_pass(columns: &mut Split<POINTS>) {
    for column in 0..COLUMNS / 2 {
        for index in column * ROWS..(column + 1) * ROWS {
            let (a, b) = (columns.get(index), columns.get(index + POINTS / 2));
            columns.set(index, [a[0] + b[0], a[1] + b[1]]);
            let difference = [a[0] - b[0], a[1] - b[1]];
            columns.set(index + POINTS / 2, product(difference, THIRD_TWIDDLES.get(column)));
        }
    }
}

#[inline(always)]
fn last_pass(columns: &Split<POINTS>, points: &mut Split<POINTS>) {
    for parity in 0..2 {
        for index in 0..ROWS {
            let at = |column: usize| columns.get((4 * parity + column) * ROWS + index);
            for (pair, bin) in dft4([at(0), at(1), at(2), at(3)]).into_iter().enumerate() {
                points.set((2 * pair + parity) * ROWS + index, bin);
            }
        }
    }
}

#[inline(always)]
fn dft4([a, b, c, d]: [Complex; 4]) -> [Complex; 4] {
    let (even, odd) = ([a[0] + c[0], a[1] + c[1]], [b[0] + d[0], b[1] + d[1]]);
    let (level, turned) = ([a[0] - c[0], a[1] - c[1]], [b[1] - d[1], d[0] - b[0]]);
    [
        [even[0] + odd[0], even[1] + odd[1]],
        [level[0] + turned[0], level[1] + turned[1]],
        [even[0] - odd[0], even[1] - odd[1]],
        [level[0] - turned[0], level[1] - turned[1]],
    ]
}

#[inline(always)]
fn product([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}
