//! Samples and files on their way to and from the page, as base64 in JSON.

use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::audio::wav;

pub(super) fn encode(bytes: &[u8]) -> String {
    BASE64_STANDARD.encode(bytes)
}

pub(super) fn decode(text: &str) -> Result<Vec<u8>> {
    BASE64_STANDARD.decode(text).ok().context("the request's bytes are not base64")
}

/// As a mono WAV file, which a browser decodes at any rate.
pub(super) fn encode_wav(samples: &[f32], sample_rate: u32) -> Result<String> {
    let mut bytes = Vec::new();
    wav::write_header(&mut bytes, sample_rate, samples.len() as u64)?;
    wav::write_samples(&mut bytes, samples)?;
    Ok(encode(&bytes))
}
