//! Bounds far above real use, which keep a damaged file from taking all time, memory or disk.

use std::ops::RangeInclusive;

/// Large UTAU banks hold about 10,000 files, caches included.
pub(crate) const FILES: usize = 200_000;
pub(crate) const FOLDER_DEPTH: usize = 16;
pub(crate) const TEXT_BYTES: u64 = 16 << 20;
/// Name, credit and terms go into the pack, whose metadata is read whole.
pub(crate) const ABOUT_BYTES: usize = 64 << 10;
pub(crate) const UNZIPPED_BYTES: u64 = 16 << 30;
/// Recordings deflate to about half their size, and a zip bomb to a thousandth.
pub(crate) const ZIP_RATIO: u64 = 100;
/// A small zip may be mostly digital silence, so the ratio applies only above this size.
pub(crate) const ZIP_RATIO_FROM_BYTES: u64 = 256 << 20;

/// A bank of twelve pitches and colours has about 40,000.
pub(crate) const TAKES: usize = 200_000;
pub(crate) const SUBBANKS: usize = 250;
pub(crate) const PROBLEMS: usize = 10_000;
/// The longest held vowel of the OddVoices singers lasts under 10 s.
pub(crate) const TAKE_SECONDS: RangeInclusive<f64> = 0.001..=60.0;
pub(crate) const LABELLED_HOURS: f64 = 12.0;

pub(crate) const RECORDING_HOURS: u64 = 12;
pub(crate) const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=384_000;
pub(crate) const PACK_SAMPLE_RATES: RangeInclusive<u32> = 8_000..=192_000;
pub(crate) const CHANNELS: RangeInclusive<usize> = 1..=32;
/// Over all channels: 1 GiB in memory, or 93 minutes of mono at 48 kHz.
pub(crate) const SAMPLES_AT_ONCE: u64 = 1 << 28;
