//! Uncompressed samples.

use super::chunks::ByteOrder;
use super::error::{AudioError, Result};
use crate::files::Span;

/// Small enough to stay in the cache between reading and converting, and a multiple of
/// every sample width.
const BUFFER_BYTES: usize = 24 << 10;
/// Some editors scale floats as 24-bit integers. Anything beyond is damage.
const LARGEST_SAMPLE: f32 = (1 << 24) as f32;

#[derive(Clone, Copy, Debug)]
pub(super) struct SampleFormat {
    pub(super) sample_type: SampleType,
    /// In bytes.
    pub(super) width: usize,
    pub(super) order: ByteOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SampleType {
    Signed,
    Unsigned,
    Float,
    /// 24 bits in the low three of four bytes.
    Low24,
}

impl SampleFormat {
    /// Reads `count` samples from the sample numbered `first`, counting over all channels.
    pub(super) fn read(self, span: &Span, first: u64, count: usize) -> Result<Vec<f32>> {
        let mut samples = Vec::with_capacity(count);
        let mut buffer = [0; BUFFER_BYTES];
        while samples.len() < count {
            let bytes = &mut buffer[..((count - samples.len()) * self.width).min(BUFFER_BYTES)];
            span.read_exact_at(bytes, (first + samples.len() as u64) * self.width as u64)?;
            self.convert(bytes, &mut samples);
        }
        let is_sound = |sample: &&f32| sample.abs() <= LARGEST_SAMPLE;
        if self.sample_type == SampleType::Float
            && let Some(sample) = samples.iter().find(|sample| !is_sound(sample))
        {
            return Err(AudioError::BadSample(*sample));
        }
        Ok(samples)
    }

    fn convert(self, bytes: &mut [u8], samples: &mut Vec<f32>) {
        /// A width known at compile time lets the loop be vectorised.
        fn each<const N: usize>(
            bytes: &[u8],
            samples: &mut Vec<f32>,
            convert: impl Fn([u8; N]) -> f32,
        ) {
            samples.extend(bytes.as_chunks().0.iter().map(|&sample| convert(sample)));
        }
        let scaled = |bytes| i32::from_le_bytes(bytes) as f32 / 2_147_483_648.0;
        if self.order == ByteOrder::Big {
            bytes.chunks_exact_mut(self.width).for_each(<[u8]>::reverse);
        }
        match (self.sample_type, self.width) {
            (SampleType::Unsigned, _) => {
                each(bytes, samples, |[byte]| scaled([0, 0, 0, byte ^ 0x80]))
            }
            (SampleType::Signed, 1) => each(bytes, samples, |[byte]| scaled([0, 0, 0, byte])),
            (SampleType::Signed, 2) => {
                each(bytes, samples, |pair| f32::from(i16::from_le_bytes(pair)) / 32_768.0)
            }
            (SampleType::Signed, 3) => each(bytes, samples, |[a, b, c]| scaled([0, a, b, c])),
            (SampleType::Signed, _) => each(bytes, samples, scaled),
            (SampleType::Low24, _) => each(bytes, samples, |[a, b, c, _]| scaled([0, a, b, c])),
            (SampleType::Float, 4) => each(bytes, samples, f32::from_le_bytes),
            (SampleType::Float, _) => {
                each(bytes, samples, |eight| f64::from_le_bytes(eight) as f32)
            }
        }
    }
}
