//! Writes 16-bit WAV, and knows again the files that it has signed.

use std::fs;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use super::pcm::{Blocks, quantise};
use super::performance::Performance;

const HEADER_BYTES: u32 = 44;
const SAMPLE_BYTES: u16 = 2;
/// More than a signature takes.
const SPARE_BYTES: u32 = 256;

/// Sings into a file, and returns the checksum of the samples.
pub(super) fn write(song: &mut dyn Performance, out: impl Write + Seek) -> io::Result<u32> {
    data_bytes(song.length(), song.channels())?;
    let spec = WavSpec {
        channels: song.channels(),
        sample_rate: song.sample_rate(),
        bits_per_sample: 8 * SAMPLE_BYTES,
        sample_format: SampleFormat::Int,
    };
    let mut wav = WavWriter::new(out, spec).map_err(io::Error::other)?;
    let (mut blocks, mut checksum) = (Blocks::new(song), crc32fast::Hasher::new());
    while let Some(block) = blocks.next()? {
        let mut samples = wav.get_i16_writer(block.len() as u32);
        block.iter().for_each(|&sample| samples.write_sample(sample));
        samples.flush().map_err(io::Error::other)?;
        checksum.update(&bytes_of(block.iter().copied()));
    }
    wav.finalize().map_err(io::Error::other)?;
    Ok(checksum.finalize())
}

/// Sings into a pipe, where hound could not go back to fill in the length.
pub(crate) fn stream(song: &mut dyn Performance, mut out: impl Write) -> io::Result<()> {
    out.write_all(&header(song.sample_rate(), song.length(), song.channels())?)?;
    let mut blocks = Blocks::new(song);
    while let Some(block) = blocks.next()? {
        out.write_all(&bytes_of(block.iter().copied()))?;
    }
    out.flush()
}

/// The header of so many mono samples.
pub(crate) fn write_header(out: &mut impl Write, sample_rate: u32, samples: u64) -> io::Result<()> {
    out.write_all(&header(sample_rate, samples, 1)?)
}

pub(crate) fn write_samples(out: &mut impl Write, samples: &[f32]) -> io::Result<()> {
    out.write_all(&bytes_of(samples.iter().map(|&sample| quantise(sample))))
}

/// Adds a tag to a whole file, which names ovpack as its software.
pub(super) fn sign(out: &mut (impl Write + Seek), checksum: u32) -> io::Result<()> {
    out.seek(SeekFrom::End(0))?;
    out.write_all(&signature(checksum))?;
    let riff_bytes = out.stream_position()? as u32 - 8;
    out.seek(SeekFrom::Start(4))?;
    out.write_all(&riff_bytes.to_le_bytes())
}

/// Editors keep a file's tags, so the checksum shows whether its sound is still ours.
fn signature(checksum: u32) -> Vec<u8> {
    let text = format!("ovpack {checksum:08x}\0");
    let [list_bytes, text_bytes] =
        [12 + text.len(), text.len()].map(|it| (it as u32).to_le_bytes());
    [b"LIST", &list_bytes[..], b"INFOISFT", &text_bytes, text.as_bytes()].concat()
}

/// Whether a file is just as [`sign`] left it.
pub(crate) fn is_signed(path: &Path) -> bool {
    let extra = signature(0).len();
    let Some(bytes) = read_if_plain(path, extra) else { return false };
    let (samples, tag) =
        bytes[HEADER_BYTES as usize..].split_at(bytes.len() - HEADER_BYTES as usize - extra);
    tag == signature(crc32fast::hash(samples))
}

/// Whether a file has the form of a demo from before they were signed, as a singer's own may.
pub(crate) fn resembles_unsigned_demo(path: &Path) -> bool {
    let is_mono = WavReader::open(path).is_ok_and(|wav| wav.spec().channels == 1);
    is_mono && read_if_plain(path, 0).is_some_and(|bytes| bytes.ends_with(&[0; 256]))
}

/// The bytes of a file that has our header, 16-bit samples and then so many bytes more.
fn read_if_plain(path: &Path, extra: usize) -> Option<Vec<u8>> {
    let wav = WavReader::open(path).ok().filter(|wav| wav.spec().bits_per_sample == 16)?;
    let length =
        u64::from(HEADER_BYTES) + u64::from(wav.len()) * u64::from(SAMPLE_BYTES) + extra as u64;
    let bytes = (path.metadata().ok()?.len() == length).then(|| fs::read(path).ok())??;
    (bytes.len() as u64 == length).then_some(bytes)
}

fn bytes_of(samples: impl Iterator<Item = i16>) -> Vec<u8> {
    samples.map(i16::to_le_bytes).collect::<Vec<_>>().into_flattened()
}

fn data_bytes(frames: u64, channels: u16) -> io::Result<u32> {
    let too_long = || io::Error::other("the song is too long for a WAV file; lower --rate");
    let bytes = u32::try_from(frames * u64::from(channels * SAMPLE_BYTES)).ok();
    bytes.filter(|&bytes| bytes < u32::MAX - SPARE_BYTES).ok_or_else(too_long)
}

fn header(sample_rate: u32, frames: u64, channels: u16) -> io::Result<Vec<u8>> {
    let bytes = data_bytes(frames, channels)?;
    let (format_bytes, pcm, frame_bytes) = (16_u32, 1_u16, channels * SAMPLE_BYTES);
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &(bytes + HEADER_BYTES - 8).to_le_bytes(),
        b"WAVEfmt ",
        &format_bytes.to_le_bytes(),
        &pcm.to_le_bytes(),
        &channels.to_le_bytes(),
        &sample_rate.to_le_bytes(),
        &(sample_rate * u32::from(frame_bytes)).to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &(8 * SAMPLE_BYTES).to_le_bytes(),
        b"data",
        &bytes.to_le_bytes(),
    ];
    Ok(fields.concat())
}
