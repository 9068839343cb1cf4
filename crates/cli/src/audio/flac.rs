//! Writes FLAC.

use std::io::{self, Write};

use flacenc::component::BitRepr;
use flacenc::error::{SourceError, SourceErrorReason, Verify};
use flacenc::source::{Fill, Source};

use super::pcm::{BLOCK_FRAMES, Blocks};
use super::performance::Performance;

/// The most that the encoder takes.
const HIGHEST_RATE: u32 = 96_000;

/// The song is compressed in memory, since the header holds a checksum of all of it.
pub(super) fn write(song: &mut dyn Performance, mut out: impl Write) -> io::Result<()> {
    if song.sample_rate() > HIGHEST_RATE {
        let advice = "lower --rate, or write WAV";
        return Err(io::Error::other(format!(
            "FLAC is written at up to {HIGHEST_RATE} Hz; {advice}"
        )));
    }
    let config =
        flacenc::config::Encoder::default().into_verified().map_err(|(_, error)| other(error))?;
    let mut source = SongSource { blocks: Blocks::new(song), failure: None };
    let stream = flacenc::encode_with_fixed_block_size(&config, &mut source, BLOCK_FRAMES);
    let mut stream = stream.map_err(|error| source.failure.unwrap_or_else(|| other(error)))?;
    // The encoder counts the short last block, and some decoders then expect blocks that vary.
    stream.stream_info_mut().set_block_sizes(BLOCK_FRAMES, BLOCK_FRAMES).map_err(other)?;
    let mut bytes = flacenc::bitsink::ByteSink::new();
    stream.write(&mut bytes).map_err(other)?;
    out.write_all(bytes.as_slice())
}

/// The encoder's errors cannot cross threads, so only their text is kept.
fn other(error: impl ToString) -> io::Error {
    io::Error::other(error.to_string())
}

struct SongSource<'a> {
    blocks: Blocks<'a>,
    failure: Option<io::Error>,
}

impl Source for SongSource<'_> {
    fn channels(&self) -> usize {
        self.blocks.song.channels().into()
    }

    fn bits_per_sample(&self) -> usize {
        i16::BITS as usize
    }

    fn sample_rate(&self) -> usize {
        self.blocks.song.sample_rate() as usize
    }

    fn read_samples<F: Fill>(&mut self, _: usize, frame: &mut F) -> Result<usize, SourceError> {
        let block = self.blocks.next().map_err(|error| {
            self.failure = Some(error);
            SourceError::by_reason(SourceErrorReason::IO(None))
        })?;
        let samples: Vec<_> =
            block.unwrap_or_default().iter().map(|&sample| i32::from(sample)).collect();
        frame.fill_interleaved(&samples)?;
        Ok(samples.len() / self.channels())
    }
}
