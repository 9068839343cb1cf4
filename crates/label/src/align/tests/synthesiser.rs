//! A cascade formant synthesiser (Klatt, 1980), whose boundaries are known. The network has never
//! heard it.

use std::f64::consts::{PI, TAU};

use ovpack_format::Phoneme;

use crate::align::{Features, Transcript, Word};

pub(super) struct Synthesiser {
    pub sample_rate: u32,
    pub pitch: f64,
    /// The formants, as multiples of a man's.
    pub tract: f64,
    pub vowel_seconds: f64,
    /// The level of the room's noise. The vowels have about 0.1.
    pub room: f64,
    pub samples: Vec<f32>,
    pub seed: u32,
}

impl Default for Synthesiser {
    fn default() -> Self {
        Self {
            sample_rate: 24_000,
            pitch: 140.0,
            tract: 1.0,
            vowel_seconds: 0.35,
            room: 2e-4,
            samples: Vec::new(),
            seed: 1,
        }
    }
}

/// Words are parted by commas, and a word's pronunciations by bars.
pub(super) fn transcript(text: &str) -> Transcript {
    let word = |word: &str| Word {
        pronunciations: word.split('|').map(|way| Phoneme::parse_all(way).unwrap()).collect(),
    };
    text.split(',').map(word).collect()
}

impl Synthesiser {
    pub(super) fn now(&self) -> f64 {
        self.samples.len() as f64 / f64::from(self.sample_rate)
    }

    pub(super) fn pause(&mut self, seconds: f64) {
        self.samples.resize(self.samples.len() + self.count(seconds), 0.0);
    }

    /// Returns when each phoneme starts, and when the last ends.
    pub(super) fn sing(&mut self, x_sampa: &str) -> Vec<f64> {
        let mut times = vec![self.now()];
        for phoneme in Phoneme::parse_all(x_sampa).unwrap() {
            let vowel = self.vowel_seconds;
            match phoneme.name() {
                "A" => self.voice(vowel, 0.1, [730.0, 1100.0, 2450.0], 80.0),
                "E" => self.voice(vowel, 0.1, [560.0, 1800.0, 2500.0], 80.0),
                "i" => self.voice(vowel, 0.08, [280.0, 2250.0, 3000.0], 70.0),
                "u" => self.voice(vowel, 0.08, [320.0, 950.0, 2250.0], 70.0),
                "m" => self.voice(0.1, 0.035, [220.0, 1100.0, 2200.0], 300.0),
                "s" => self.hiss(0.13, 0.02, 6500.0, 0.0),
                "S" => self.hiss(0.13, 0.03, 2900.0, 0.0),
                name @ ("t" | "k") => {
                    self.pause(0.06);
                    self.hiss(0.05, 0.03, if name == "t" { 4500.0 } else { 1700.0 }, 2.0);
                }
                _ => panic!("cannot sing {phoneme}"),
            }
            times.push(self.now());
        }
        times
    }

    /// As [`Self::sing`], with a pause on each side.
    pub(super) fn line(&mut self, x_sampa: &str) -> Vec<f64> {
        self.pause(0.3);
        let times = self.sing(x_sampa);
        self.pause(0.3);
        times
    }

    pub(super) fn cough(&mut self) {
        self.hiss(0.3, 0.05, 700.0, 4.0);
    }

    pub(super) fn guide_tone(&mut self, seconds: f64) {
        let step = TAU * self.pitch / f64::from(self.sample_rate);
        let sample = |n: usize| {
            (1..6).map(|k| (step * n as f64 * f64::from(k)).sin() / f64::from(1 << k)).sum()
        };
        self.add((0..self.count(seconds)).map(sample).collect(), 0.1);
    }

    pub(super) fn features(&mut self) -> Features {
        let noise = self.noise(self.samples.len());
        let mix = self
            .samples
            .iter()
            .zip(noise)
            .map(|(sample, noise)| sample + (self.room * noise) as f32);
        Features::new(&mix.collect::<Vec<_>>(), self.sample_rate)
    }

    fn count(&self, seconds: f64) -> usize {
        (seconds * f64::from(self.sample_rate)) as usize
    }

    fn voice(&mut self, seconds: f64, level: f64, formants: [f64; 3], bandwidth: f64) {
        let rate = f64::from(self.sample_rate);
        let (mut signal, mut phase, mut tilt) = (self.noise(self.count(seconds)), 0.0, 0.0);
        for (n, sample) in signal.iter_mut().enumerate() {
            phase += self.pitch / rate * (1.0 + 0.015 * (TAU * 5.5 * n as f64 / rate).sin());
            // Harmonics of one strength, up to 7 kHz.
            let harmonics = (7000.0 / self.pitch).floor();
            let pulse = ((2.0 * harmonics + 1.0) * PI * phase).sin() / (PI * phase).sin() - 1.0;
            tilt += (pulse + 0.3 * *sample - tilt) * TAU * 400.0 / rate;
            *sample = tilt;
        }
        let higher = [3500.0, 4500.0, 5500.0, 6500.0];
        for (index, hertz) in formants.into_iter().chain(higher).enumerate() {
            let hertz = (hertz * self.tract).max(1.1 * self.pitch);
            self.resonate(&mut signal, hertz, bandwidth + 50.0 * index as f64);
        }
        self.add(signal, level);
    }

    fn hiss(&mut self, seconds: f64, level: f64, hertz: f64, decay: f64) {
        let mut signal = self.noise(self.count(seconds) + 1);
        self.resonate(&mut signal, hertz * self.tract, 0.3 * hertz);
        let fade = |n: usize| (-decay * n as f64 / signal.len() as f64).exp();
        let slopes = signal.windows(2).enumerate().map(|(n, pair)| (pair[1] - pair[0]) * fade(n));
        self.add(slopes.collect(), level);
    }

    fn resonate(&self, signal: &mut [f64], hertz: f64, bandwidth: f64) {
        let rate = f64::from(self.sample_rate);
        let radius = (-PI * bandwidth / rate).exp();
        let (b, c) = (2.0 * radius * (TAU * hertz / rate).cos(), -radius * radius);
        let mut last = [0.0; 2];
        for sample in signal {
            *sample += b * last[0] + c * last[1];
            last = [*sample, last[0]];
        }
    }

    /// Scales a sound to `level`, and takes the clicks off its ends.
    fn add(&mut self, signal: Vec<f64>, level: f64) {
        let (length, ramp) = (signal.len(), self.count(0.004) as f64);
        let gain = level / (signal.iter().map(|x| x * x).sum::<f64>() / length as f64).sqrt();
        let edge = |n: usize| (n.min(length - n) as f64 / ramp).min(1.0);
        self.samples.extend(signal.iter().enumerate().map(|(n, x)| (x * gain * edge(n)) as f32));
    }

    /// White, with a mean square of 1.
    pub(super) fn noise(&mut self, count: usize) -> Vec<f64> {
        let mut next = || {
            self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (f64::from(self.seed) / f64::from(u32::MAX) - 0.5) * 12f64.sqrt()
        };
        (0..count).map(|_| next()).collect()
    }
}
