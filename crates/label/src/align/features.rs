//! Log mel spectra, a byte a band, so that hours of them fit in memory.

use std::f32::consts::PI;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use realfft::{RealFftPlanner, RealToComplex};

pub(super) const FRAME_RATE: usize = 100;
pub(super) const BANDS: usize = 40;
const WINDOW_SECONDS: f64 = 0.023;
const LOWEST_HZ: f32 = 40.0;
const HIGHEST_HZ: f32 = 10_500.0;
/// A level is stored in steps of this size above `FLOOR_DB`, which is relative to full scale.
const STEP_DB: f32 = 0.5;
const FLOOR_DB: f32 = -125.0;
/// Enough frames to be worth sharing among threads.
const BATCH: usize = 1024;

pub(super) type Spectrum = [u8; BANDS];

/// What the aligner keeps of a recording: 14 MB for an hour.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Features {
    /// The number of the first frame. Frame `n` is centred on `(n + 0.5) / FRAME_RATE` seconds.
    pub(super) first: usize,
    pub(super) spectra: Vec<Spectrum>,
}

impl Features {
    /// Analyses a whole mono recording.
    pub fn new(samples: &[f32], sample_rate: u32) -> Self {
        let mut extractor = FeatureExtractor::new(sample_rate);
        extractor.push(samples);
        extractor.finish()
    }

    /// The time that they cover, in seconds.
    pub fn span(&self) -> Range<f64> {
        self.time(0)..self.time(self.spectra.len())
    }

    /// A part of the recording. Times in it still count from the start of the whole.
    pub fn range(&self, seconds: Range<f64>) -> Self {
        let index = |time: f64| {
            let frame = (time * FRAME_RATE as f64).round() as usize;
            frame.saturating_sub(self.first).min(self.spectra.len())
        };
        let start = index(seconds.start);
        let end = index(seconds.end).max(start);
        Self { first: self.first + start, spectra: self.spectra[start..end].to_vec() }
    }

    /// When the frame at `index` starts.
    pub(super) fn time(&self, index: usize) -> f64 {
        (self.first + index) as f64 / FRAME_RATE as f64
    }

    /// The level of the strongest band in quiet frames and in loud ones, in decibels. The second
    /// depends neither on how much of the recording is pauses nor on a few bangs.
    pub(super) fn quiet_and_loud_levels(&self) -> (f32, f32) {
        let mut peaks: Vec<u8> = self.spectra.iter().map(peak).collect();
        peaks.sort_unstable();
        let quantile = |peaks: &[u8], share: f32| {
            decibels(peaks.get((share * peaks.len() as f32) as usize).copied().unwrap_or(0))
        };
        let (quiet, top) = (quantile(&peaks, 0.05), quantile(&peaks, 0.995));
        let threshold = quiet.max(top - 70.0).midpoint(top);
        let sounds = &peaks[peaks.partition_point(|&level| decibels(level) < threshold)..];
        (quiet, quantile(sounds, 0.85))
    }
}

/// The level of the strongest band.
pub(super) fn peak(spectrum: &Spectrum) -> u8 {
    spectrum.iter().copied().fold(0, u8::max)
}

/// A stored level, relative to full scale.
pub(super) fn decibels(level: u8) -> f32 {
    FLOOR_DB + STEP_DB * f32::from(level)
}

/// Makes [`Features`] from mono samples that come in chunks of any size.
pub struct FeatureExtractor {
    sample_rate: usize,
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    /// The first bin and the weights of each band.
    filters: Vec<(usize, Vec<f32>)>,
    /// What frames to come still need of the signal, which has half a window of zeros before it.
    pending: Vec<f32>,
    dropped: usize,
    spectra: Vec<Spectrum>,
}

impl FeatureExtractor {
    /// Starts a recording.
    pub fn new(sample_rate: u32) -> Self {
        let sample_rate = (sample_rate as usize).max(FRAME_RATE);
        let length = (WINDOW_SECONDS * sample_rate as f64) as usize;
        let size = length.next_power_of_two().min(3 * length.div_ceil(3).next_power_of_two());
        // Scaled so that a band's level does not depend on the sample rate.
        let gain = (length as f32 * size as f32 * 3.0 / 16.0).sqrt().recip();
        let hann = |n| gain * (PI * (n as f32 + 0.5) / length as f32).sin().powi(2);
        Self {
            sample_rate,
            window: (0..length).map(hann).collect(),
            fft: RealFftPlanner::new().plan_fft_forward(size),
            filters: mel_filters(sample_rate as f32 / size as f32, size / 2 + 1),
            pending: vec![0.0; length / 2],
            dropped: 0,
            spectra: Vec::new(),
        }
    }

    /// Adds the next samples, with full scale at 1.
    pub fn push(&mut self, samples: &[f32]) {
        for chunk in samples.chunks(self.sample_rate) {
            self.pending.extend(chunk.iter().map(|&x| if x.is_finite() { x } else { 0.0 }));
            let whole = (self.dropped + self.pending.len()).saturating_sub(self.window.len());
            let ready = whole * FRAME_RATE / self.sample_rate;
            if ready >= self.spectra.len() + BATCH {
                self.analyse_until(ready);
            }
        }
    }

    /// Ends the recording.
    pub fn finish(mut self) -> Features {
        let samples = self.dropped + self.pending.len() - self.window.len() / 2;
        self.pending.resize(self.pending.len() + self.window.len(), 0.0);
        self.analyse_until(samples * FRAME_RATE / self.sample_rate);
        self.spectra.shrink_to_fit();
        Features { first: 0, spectra: self.spectra }
    }

    fn window_start(&self, frame: usize) -> usize {
        (2 * frame + 1) * self.sample_rate / (2 * FRAME_RATE) - self.dropped
    }

    fn analyse_until(&mut self, end: usize) {
        let fft = &self.fft;
        let buffers = || (fft.make_input_vec(), fft.make_output_vec(), fft.make_scratch_vec());
        let frames = (self.spectra.len()..end).into_par_iter().with_min_len(64);
        let spectra: Vec<Spectrum> = frames
            .map_init(buffers, |(input, bins, scratch), frame| {
                let samples = &self.pending[self.window_start(frame)..];
                for ((x, sample), weight) in input.iter_mut().zip(samples).zip(&self.window) {
                    *x = sample * weight;
                }
                input[self.window.len()..].fill(0.0);
                fft.process_with_scratch(input, bins, scratch).expect("the plan made the buffers");
                std::array::from_fn(|band| {
                    let (first, weights) = &self.filters[band];
                    let terms = bins[*first..].iter().zip(weights);
                    let power: f32 = terms.map(|(bin, weight)| bin.norm_sqr() * weight).sum();
                    ((10.0 * power.log10() - FLOOR_DB) / STEP_DB + 0.5) as u8
                })
            })
            .collect();
        self.spectra.extend(spectra);
        let used = self.window_start(end).min(self.pending.len());
        self.pending.drain(..used);
        self.dropped += used;
    }
}

/// Triangles that are evenly spaced in mels. Those above the last bin are empty.
fn mel_filters(bin_hz: f32, bins: usize) -> Vec<(usize, Vec<f32>)> {
    let mel = |hz: f32| (1.0 + hz / 700.0).ln();
    let step = (mel(HIGHEST_HZ) - mel(LOWEST_HZ)) / (BANDS + 1) as f32;
    let edge = |n: usize| 700.0 * ((mel(LOWEST_HZ) + n as f32 * step).exp() - 1.0) / bin_hz;
    (0..BANDS)
        .map(|band| {
            let (low, centre, high) = (edge(band), edge(band + 1), edge(band + 2));
            let (first, end) = ((low.ceil() as usize).min(bins), (high.ceil() as usize).min(bins));
            let weight = |bin| {
                ((bin as f32 - low) / (centre - low)).min((high - bin as f32) / (high - centre))
            };
            (first, (first..end).map(weight).collect())
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sine(sample_rate: u32, seconds: u32) -> Vec<f32> {
        let phase =
            |n: u32| (u64::from(n) * 1000 % u64::from(sample_rate)) as f32 / sample_rate as f32;
        (0..seconds * sample_rate).map(|n| 0.1 * (2.0 * PI * phase(n)).sin()).collect()
    }

    #[test]
    fn chunks_do_not_matter() {
        let samples: Vec<f32> = sine(11_025, 25)
            .iter()
            .enumerate()
            .map(|(n, x)| x * (n % 999) as f32 / 999.0)
            .collect();
        let mut extractor = FeatureExtractor::new(11_025);
        samples.chunks(777).for_each(|chunk| extractor.push(chunk));
        let features = extractor.finish();
        assert_eq!(features.span(), 0.0..25.0);
        assert_eq!(features, Features::new(&samples, 11_025));
    }

    #[test]
    fn a_level_does_not_depend_on_the_sample_rate() {
        for sample_rate in [16_000, 22_050, 44_100, 48_000, 96_000] {
            let spectrum = Features::new(&sine(sample_rate, 1), sample_rate).spectra[50];
            let power: f32 = spectrum.iter().map(|&level| 10f32.powf(decibels(level) / 10.0)).sum();
            assert!((power / 0.005 - 1.0).abs() < 0.07, "{power} at {sample_rate} Hz");
        }
    }
}
