//! Takes a singer's samples to a rate at which it cannot sing, by a whole ratio.

use std::f64::consts::PI;

use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};

use super::Format;

const BLOCK: usize = 1024;
/// Of a Butterworth low-pass filter, two poles each.
const SECTIONS: usize = 4;
/// As a share of the lower rate.
const CUTOFF: f64 = 0.36;
/// Keeps the filter from decaying into denormal numbers, which are slow. As an `f32` it is zero.
const OFFSET: f64 = 1e-100;

pub(super) struct RateConverter {
    decimation: usize,
    interpolation: usize,
    /// How many of the host's samples come before the singer's next.
    gap: usize,
    filter: Vec<DirectForm2Transposed<f64>>,
    block: Vec<f32>,
}

impl RateConverter {
    pub(super) fn new(format: Format) -> Self {
        let (decimation, interpolation) = (format.decimation(), format.interpolation());
        let ratio = (decimation * interpolation) as f64;
        let sections = (0..SECTIONS).filter_map(|section| {
            let q = 0.5 / (PI * (section as f64 + 0.5) / (2 * SECTIONS) as f64).cos();
            Coefficients::from_params(Type::LowPass, ratio.hz(), CUTOFF.hz(), q).ok()
        });
        let filter = sections.map(DirectForm2Transposed::new).collect();
        Self { decimation, interpolation, gap: 0, filter, block: vec![0.0; BLOCK] }
    }

    pub(super) fn reset(&mut self) {
        self.gap = 0;
        self.filter.iter_mut().for_each(Biquad::reset_state);
    }

    /// It asks `source` for no sample early, so the next event is on time.
    pub(super) fn render(&mut self, out: &mut [f32], mut source: impl FnMut(&mut [f32])) {
        let Self { decimation, interpolation, gap, filter, block } = self;
        if *decimation == *interpolation {
            return source(out);
        }
        let mut low_pass = |sample: f32| {
            filter.iter_mut().fold(f64::from(sample) + OFFSET, |it, section| section.run(it)) as f32
        };
        for out in out.chunks_mut(BLOCK / *decimation) {
            let count = (out.len() * *decimation).saturating_sub(*gap).div_ceil(*interpolation);
            source(&mut block[..count]);
            let mut input = block.iter();
            for sample in out {
                for _ in 0..*decimation {
                    let next = if *gap == 0 { input.next() } else { None };
                    *sample = low_pass(next.map_or(0.0, |next| next * *interpolation as f32));
                    *gap = gap.checked_sub(1).unwrap_or(*interpolation - 1);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In decibels, of a sine at the singer's rate.
    fn gain(host_rate: f64, hertz: f64) -> f64 {
        let format = Format::new(host_rate, false).unwrap();
        let step = 2.0 * PI * hertz / f64::from(format.singer_rate());
        let mut sine = (0..).map(|index| (f64::from(index) * step).sin() as f32);
        let mut out = vec![0.0; host_rate as usize];
        let mut converter = RateConverter::new(format);
        for block in out.chunks_mut(333) {
            converter.render(block, |block| block.fill_with(|| sine.next().unwrap()));
        }
        let settled = &out[out.len() / 2..];
        let energy: f64 = settled.iter().map(|&sample| f64::from(sample).powi(2)).sum();
        10.0 * (2.0 * energy / settled.len() as f64).log10()
    }

    #[test]
    fn the_level_is_kept_and_what_would_alias_is_not() {
        assert!(gain(1_234.0, 300.0).abs() < 0.1);
        assert!(gain(768_000.0, 15_000.0).abs() < 0.1);
        assert!(gain(1_234.0, 1_234.0 - 300.0) < -50.0);
    }
}
