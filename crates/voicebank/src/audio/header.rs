//! What is known of an audio file before its samples are read.

use super::error::{AudioError, Result};
use super::pcm::SampleFormat;
use crate::types::limits;

/// How much of a whole file is decoded at a time: about three seconds.
pub(super) const CHUNK_FRAMES: usize = 1 << 17;

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) sample_rate: u32,
    pub(super) channels: usize,
    /// The length, in samples of one channel.
    pub(super) frames: u64,
    pub(super) is_cut_short: bool,
    /// Where the samples, or the compressed stream, start in the file.
    pub(super) offset: u64,
    pub(super) codec: Codec,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Codec {
    Pcm(SampleFormat),
    Flac,
}

impl Header {
    pub(super) fn checked(self) -> Result<Self> {
        check_length(self.frames, check_sample_rate(self.sample_rate)?)?;
        if self.frames == 0 { Err(AudioError::NoSamples) } else { Ok(self) }
    }
}

pub(super) fn check_sample_rate(rate: u32) -> Result<u32> {
    if limits::SAMPLE_RATES.contains(&rate) { Ok(rate) } else { Err(AudioError::SampleRate(rate)) }
}

pub(super) fn check_length(frames: u64, sample_rate: u32) -> Result<()> {
    let longest = limits::RECORDING_HOURS * 3600 * u64::from(sample_rate);
    if frames <= longest { Ok(()) } else { Err(AudioError::LongRecording) }
}

pub(super) fn check_channels(channels: usize) -> Result<usize> {
    if limits::CHANNELS.contains(&channels) {
        Ok(channels)
    } else {
        Err(AudioError::Channels(channels))
    }
}
