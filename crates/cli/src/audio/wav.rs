//! Writes 16-bit WAV.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec, WavWriter};
use ovpack_song::Song;

use crate::messages;

const HEADER_BYTES: u32 = 44;
const SAMPLE_BYTES: u16 = 2;
const BLOCK_SAMPLES: usize = 4096;

/// Sings into a file.
pub(crate) fn write(song: &mut Song, out: impl Write + Seek) -> io::Result<()> {
    data_bytes(song.length())?;
    let spec = WavSpec {
        channels: 1,
        sample_rate: song.sample_rate(),
        bits_per_sample: 8 * SAMPLE_BYTES,
        sample_format: SampleFormat::Int,
    };
    let mut wav = WavWriter::new(out, spec).map_err(io::Error::other)?;
    for_each_block(song, |block| {
        let mut samples = wav.get_i16_writer(block.len() as u32);
        block.iter().for_each(|&sample| samples.write_sample(quantise(sample)));
        samples.flush().map_err(io::Error::other)
    })?;
    wav.finalize().map_err(io::Error::other)
}

/// Sings into a pipe, where hound could not go back to fill in the length.
pub(crate) fn stream(song: &mut Song, mut out: impl Write) -> io::Result<()> {
    write_header(&mut out, song.sample_rate(), song.length())?;
    for_each_block(song, |block| write_samples(&mut out, block))?;
    out.flush()
}

fn for_each_block(
    song: &mut Song,
    mut write: impl FnMut(&[f32]) -> io::Result<()>,
) -> io::Result<()> {
    let bar = messages::progress_bar("Singing", song.length());
    let mut block = [0.0; BLOCK_SAMPLES];
    while let count @ 1.. = song.render(&mut block) {
        write(&block[..count])?;
        bar.set_position(song.position());
    }
    Ok(())
}

fn data_bytes(samples: u64) -> io::Result<u32> {
    let too_long = || io::Error::other("the song is too long for a WAV file; lower --rate");
    let bytes = u32::try_from(samples * u64::from(SAMPLE_BYTES)).ok();
    bytes.filter(|&bytes| bytes < u32::MAX - HEADER_BYTES).ok_or_else(too_long)
}

fn quantise(sample: f32) -> i16 {
    (sample.clamp(-1.0, 1.0) * f32::from(i16::MAX)).round_ties_even() as i16
}

pub(crate) fn write_header(out: &mut impl Write, sample_rate: u32, samples: u64) -> io::Result<()> {
    let bytes = data_bytes(samples)?;
    let (format_bytes, pcm, channels) = (16_u32, 1_u16, 1_u16);
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &(bytes + HEADER_BYTES - 8).to_le_bytes(),
        b"WAVEfmt ",
        &format_bytes.to_le_bytes(),
        &pcm.to_le_bytes(),
        &channels.to_le_bytes(),
        &sample_rate.to_le_bytes(),
        &(sample_rate * u32::from(SAMPLE_BYTES)).to_le_bytes(),
        &SAMPLE_BYTES.to_le_bytes(),
        &(8 * SAMPLE_BYTES).to_le_bytes(),
        b"data",
        &bytes.to_le_bytes(),
    ];
    out.write_all(&fields.concat())
}

pub(crate) fn write_samples(out: &mut impl Write, samples: &[f32]) -> io::Result<()> {
    let bytes: Vec<_> = samples.iter().map(|&sample| quantise(sample).to_le_bytes()).collect();
    out.write_all(bytes.as_flattened())
}
