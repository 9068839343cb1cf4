//! The samples of a clip, however they are stored.

use crate::{
    compact::{BLOCK_SAMPLES, Block},
    mdct::{BlockCache, Stream},
};

/// The samples of a clip, however they are stored.
#[derive(Clone, Copy, Debug)]
pub struct Waveform<'a>(pub(crate) Coding<'a>);

impl Default for Waveform<'_> {
    fn default() -> Self {
        Self(Coding::Pcm(&[]))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Coding<'a> {
    Pcm(&'a [i16]),
    Adpcm(&'a [Block]),
    /// The whole pack's stream, since clips share its blocks.
    Mdct {
        stream: Stream<'a>,
        first: u32,
        count: u32,
    },
}

impl Waveform<'_> {
    /// Fills `out` with the samples from `first` on, and with silence outside the clip.
    pub fn read(&self, first: i64, out: &mut [f32]) {
        self.read_through(&mut BlockCache::<2>::default(), first, out);
    }

    /// As [`Self::read`], for those who read nearly the same samples again and again.
    #[doc(hidden)]
    #[inline(always)]
    pub fn read_through<const N: usize>(
        &self,
        cache: &mut BlockCache<N>,
        first: i64,
        out: &mut [f32],
    ) {
        let lead = usize::try_from(first.saturating_neg()).unwrap_or(0).min(out.len());
        let (before, out) = out.split_at_mut(lead);
        silence(before);
        let skip = usize::try_from(first.max(0)).unwrap_or(usize::MAX);
        let filled = match self.0 {
            Coding::Pcm(samples) => {
                let samples = samples.get(skip..).unwrap_or_default();
                for (out, &sample) in out.iter_mut().zip(samples) {
                    *out = f32::from(sample);
                }
                samples.len().min(out.len())
            }
            Coding::Adpcm(blocks) => decode_adpcm(blocks, skip, out),
            Coding::Mdct { stream, first, count } => {
                let filled = (count as usize).saturating_sub(skip).min(out.len());
                stream.read((first as usize).saturating_add(skip), &mut out[..filled], cache);
                filled
            }
        };
        silence(&mut out[filled..]);
    }
}

/// There is seldom any to fill, and the test is quicker than the call.
#[inline(always)]
fn silence(samples: &mut [f32]) {
    if !samples.is_empty() {
        std::hint::black_box(samples).fill(0.0);
    }
}

fn decode_adpcm(blocks: &[Block], first: usize, out: &mut [f32]) -> usize {
    let mut decoded = [0.0; BLOCK_SAMPLES];
    let (mut skip, mut filled) = (first % BLOCK_SAMPLES, 0);
    for block in blocks.iter().skip(first / BLOCK_SAMPLES) {
        let count = (BLOCK_SAMPLES - skip).min(out.len() - filled);
        if count == 0 {
            break;
        }
        block.decode(&mut decoded);
        out[filled..filled + count].copy_from_slice(&decoded[skip..skip + count]);
        (skip, filled) = (0, filled + count);
    }
    filled
}
