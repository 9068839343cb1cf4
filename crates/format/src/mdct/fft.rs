//! A complex Fourier transform of 128 points, in Bailey's four steps: down the columns of a
//! matrix, a twiddle, a transposition, and down the columns again. So each butterfly works on
//! whole rows, which vectorise. `rustfft` would take the runtime past its twelve crates.

use std::{array::from_fn, f64::consts::TAU};

pub(super) const POINTS: usize = ROWS * COLUMNS;
const ROWS: usize = 16;
const COLUMNS: usize = 8;

/// Complex numbers, with their real and imaginary parts apart.
#[derive(Clone, Copy)]
pub(super) struct Split<const N: usize> {
    pub re: [f32; N],
    pub im: [f32; N],
}

impl<const N: usize> Split<N> {
    /// Points on the unit circle, clockwise from `first` by `step`. Both are in cycles.
    pub(super) const fn phasors(first: f64, step: f64) -> Self {
        let (mut phasors, mut index) = (Self { re: [0.0; N], im: [0.0; N] }, 0);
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
            let (re, im) = (self.re[index], self.im[index]);
            self.re[index] = re * by.re[index] - im * by.im[index];
            self.im[index] = re * by.im[index] + im * by.re[index];
        }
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

const ROOTS: Split<{ ROWS / 2 }> = Split::phasors(0.0, 1.0 / ROWS as f64);
static TWIDDLES: [Split<COLUMNS>; ROWS] = {
    let (mut twiddles, mut row) = ([Split::phasors(0.0, 0.0); ROWS], 0);
    while row < ROWS {
        twiddles[row] = Split::phasors(0.0, row as f64 / POINTS as f64);
        row += 1;
    }
    twiddles
};

/// Unscaled, and in place.
#[inline(always)]
pub(super) fn transform(points: &mut Split<POINTS>) {
    let mut tall: [Split<COLUMNS>; ROWS] = rows_of(points);
    butterflies::<ROWS, COLUMNS, 8>(&mut tall);
    butterflies::<ROWS, COLUMNS, 4>(&mut tall);
    butterflies::<ROWS, COLUMNS, 2>(&mut tall);
    butterflies::<ROWS, COLUMNS, 1>(&mut tall);

    let mut wide = [Split { re: [0.0; ROWS], im: [0.0; ROWS] }; COLUMNS];
    for (row, twiddles) in TWIDDLES.iter().enumerate() {
        let values = &mut tall[bit_reversed::<ROWS>(row)];
        values.multiply(twiddles);
        for (column, wide) in wide.iter_mut().enumerate() {
            (wide.re[row], wide.im[row]) = (values.re[column], values.im[column]);
        }
    }
    butterflies::<COLUMNS, ROWS, 4>(&mut wide);
    butterflies::<COLUMNS, ROWS, 2>(&mut wide);
    butterflies::<COLUMNS, ROWS, 1>(&mut wide);
    for row in 0..COLUMNS {
        let values = &wide[bit_reversed::<COLUMNS>(row)];
        points.re[row * ROWS..][..ROWS].copy_from_slice(&values.re);
        points.im[row * ROWS..][..ROWS].copy_from_slice(&values.im);
    }
}

#[inline(always)]
fn rows_of(points: &Split<POINTS>) -> [Split<COLUMNS>; ROWS] {
    let (re, im) = (points.re.as_chunks().0, points.im.as_chunks().0);
    from_fn(|row| Split { re: re[row], im: im[row] })
}

/// One stage of decimation in frequency, between rows that are `SPAN` apart.
#[inline(always)]
fn butterflies<const HEIGHT: usize, const WIDTH: usize, const SPAN: usize>(
    rows: &mut [Split<WIDTH>; HEIGHT],
) {
    for pair in 0..HEIGHT / 2 {
        let (first, root) = (pair / SPAN * 2 * SPAN + pair % SPAN, pair % SPAN * ROWS / 2 / SPAN);
        let (upper, lower) = (rows[first], rows[first + SPAN]);
        let (mut sum, mut difference) = (upper, upper);
        for lane in 0..WIDTH {
            sum.re[lane] += lower.re[lane];
            sum.im[lane] += lower.im[lane];
            difference.re[lane] -= lower.re[lane];
            difference.im[lane] -= lower.im[lane];
        }
        if SPAN > 1 {
            difference.multiply(&Split { re: [ROOTS.re[root]; _], im: [ROOTS.im[root]; _] });
        }
        (rows[first], rows[first + SPAN]) = (sum, difference);
    }
}

#[inline(always)]
const fn bit_reversed<const COUNT: usize>(index: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - COUNT.ilog2())
}
