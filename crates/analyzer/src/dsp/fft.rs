//! Real Fourier transforms and Hann windows, made once on each thread and then reused.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

thread_local! {
    static IDLE_TRANSFORMS: RefCell<Vec<Fft>> = const { RefCell::new(Vec::new()) };
    static WINDOWS: RefCell<BTreeMap<usize, Rc<[f32]>>> = const { RefCell::new(BTreeMap::new()) };
}

/// A transform of one size, with its buffers. Neither direction is scaled, so a round trip
/// multiplies by the size.
pub(crate) struct Fft {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    samples: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

/// Lends this thread's transform of `size` samples to `work`. Calls may nest.
pub(crate) fn with_fft<T>(size: usize, work: impl FnOnce(&mut Fft) -> T) -> T {
    let idle = IDLE_TRANSFORMS.with_borrow_mut(|idle| {
        let index = idle.iter().position(|fft| fft.samples.len() == size)?;
        Some(idle.swap_remove(index))
    });
    let mut fft = idle.unwrap_or_else(|| Fft::new(size));
    let result = work(&mut fft);
    IDLE_TRANSFORMS.with_borrow_mut(|idle| idle.push(fft));
    result
}

impl Fft {
    fn new(size: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let scratch_length = forward.get_scratch_len().max(inverse.get_scratch_len());
        Self {
            samples: forward.make_input_vec(),
            bins: forward.make_output_vec(),
            scratch: vec![Complex32::ZERO; scratch_length],
            forward,
            inverse,
        }
    }

    /// The `size / 2 + 1` bins of `samples`, which are cut or padded with zeros to the size.
    pub(crate) fn forward(&mut self, samples: &[f32]) -> &mut [Complex32] {
        let length = samples.len().min(self.samples.len());
        self.samples[..length].copy_from_slice(&samples[..length]);
        self.transform_first(length)
    }

    /// As [`Self::forward`], of `samples` times `window`.
    #[inline]
    pub(crate) fn forward_windowed(&mut self, samples: &[f32], window: &[f32]) -> &mut [Complex32] {
        for ((product, sample), weight) in self.samples.iter_mut().zip(samples).zip(window) {
            *product = sample * weight;
        }
        self.transform_first(samples.len().min(window.len()).min(self.samples.len()))
    }

    /// The bins that [`Self::inverse`] reads, to fill without a forward transform.
    pub(crate) fn bins(&mut self) -> &mut [Complex32] {
        &mut self.bins
    }

    /// The samples of the bins, as a forward transform or the caller left them. Spoils the bins.
    pub(crate) fn inverse(&mut self) -> &mut [f32] {
        // A real signal has no phase at 0 Hz or at half the rate.
        self.bins[0].im = 0.0;
        if self.samples.len().is_multiple_of(2) {
            self.bins[self.samples.len() / 2].im = 0.0;
        }
        self.inverse
            .process_with_scratch(&mut self.bins, &mut self.samples, &mut self.scratch)
            .expect("the buffers were made for this plan");
        &mut self.samples
    }

    fn transform_first(&mut self, length: usize) -> &mut [Complex32] {
        self.samples[length..].fill(0.0);
        self.forward
            .process_with_scratch(&mut self.samples, &mut self.bins, &mut self.scratch)
            .expect("the buffers were made for this plan");
        &mut self.bins
    }
}

/// The periodic Hann window: 0 at index 0 and 1 at `length / 2`.
pub(crate) fn hann(length: usize) -> Rc<[f32]> {
    let weight = |index| (0.5 - 0.5 * (TAU * index as f64 / length as f64).cos()) as f32;
    WINDOWS.with_borrow_mut(|windows| {
        windows.entry(length).or_insert_with(|| (0..length).map(weight).collect()).clone()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_trip_pads_and_scales_whatever_came_before() {
        with_fft(8, |fft| fft.forward(&[9.0; 8]).len());
        let samples = with_fft(8, |fft| {
            fft.forward(&[1.0, -2.0, 3.0]);
            with_fft(8, |nested| nested.forward(&[5.0; 8]).len());
            fft.inverse().to_vec()
        });
        for (sample, expected) in samples.iter().zip([8.0, -16.0, 24.0, 0.0, 0.0, 0.0, 0.0, 0.0]) {
            assert!((sample - expected).abs() < 1e-4, "{samples:?}");
        }
    }

    #[test]
    fn the_window_spreads_a_constant_over_two_bins() {
        let bins = with_fft(16, |fft| fft.forward_windowed(&[1.0; 16], &hann(16)).to_vec());
        for (bin, expected) in bins.iter().zip([8.0, -4.0, 0.0, 0.0]) {
            assert!((bin - expected).norm() < 1e-5, "{bins:?}");
        }
    }
}
