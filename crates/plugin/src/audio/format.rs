//! The sample rate and the latency, for which a voice's singers are made.

use std::ops::RangeInclusive;

use ovpack_song::Settings;

const HOST_RATES: RangeInclusive<f64> = 100.0..=10e6;
/// A singer's own, but known before there is one, so that choosing a voice changes no latency.
const LOOK_AHEAD_SECONDS: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub(super) host_rate: f64,
    pub(crate) looks_ahead: bool,
}

impl Format {
    pub(super) fn new(host_rate: f64, looks_ahead: bool) -> Option<Self> {
        HOST_RATES.contains(&host_rate).then_some(Self { host_rate, looks_ahead })
    }

    /// In the host's samples.
    pub(crate) fn latency(self) -> u32 {
        if self.looks_ahead { (LOOK_AHEAD_SECONDS * self.host_rate).round() as u32 } else { 0 }
    }

    /// The singer's samples for each of the host's, where the host's rate is too low for it.
    pub(super) fn decimation(self) -> usize {
        (f64::from(*Settings::SAMPLE_RATES.start()) / self.host_rate).ceil() as usize
    }

    /// The host's samples for each of the singer's, where the host's rate is too high for it.
    pub(super) fn interpolation(self) -> usize {
        (self.host_rate / f64::from(*Settings::SAMPLE_RATES.end())).ceil() as usize
    }

    /// Rounding moves the pitch by 0.11 cents at most, and no note in time.
    pub(super) fn singer_rate(self) -> u32 {
        (self.host_rate * self.decimation() as f64 / self.interpolation() as f64).round() as u32
    }
}
