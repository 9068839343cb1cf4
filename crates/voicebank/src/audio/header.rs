//! What is known of an audio file before its samples are read.

use super::error::{AudioError, Result};
use super::pcm::SampleFormat;
use crate::types::limits;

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

pub(super) fn check_channels(channels: usize) -> Result<usize> {
    if limits::CHANNELS.contains(&channels) {
        Ok(channels)
    } else {
        Err(AudioError::Channels(channels))
    }
}
