//! Reads any stretch of the coded waveform, by overlap-add of the blocks that cover it.

use super::{
    block,
    transform::{self, HOP},
};
use crate::{recent::Recent, simd::vectorised};

/// The last `N` blocks that were decoded, all from one pack. The default holds two grains of a
/// low voice, as a crossfade reads them.
#[derive(Clone, Debug)]
pub struct BlockCache<const N: usize = 16>(Recent<[f32; 2 * HOP], N>);

impl<const N: usize> Default for BlockCache<N> {
    fn default() -> Self {
        Self(Recent::new([0.0; _]))
    }
}

/// All the blocks of a pack.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stream<'a> {
    /// Where each block starts in `bytes`.
    pub offsets: &'a [u32],
    pub bytes: &'a [u8],
}

impl Stream<'_> {
    pub(crate) fn sample_count(&self) -> usize {
        self.offsets.len().saturating_sub(1).saturating_mul(HOP)
    }

    /// Fills `out` with the samples from `first` on.
    #[inline(always)]
    pub(crate) fn read<const N: usize>(
        &self,
        mut first: usize,
        mut out: &mut [f32],
        cache: &mut BlockCache<N>,
    ) {
        while !out.is_empty() {
            let (hop, skip) = (first / HOP, first % HOP);
            let part;
            (part, out) = out.split_at_mut(out.len().min(HOP - skip));
            part.copy_from_slice(&self.block(hop, cache)[HOP + skip..][..part.len()]);
            for (out, sample) in part.iter_mut().zip(&self.block(hop + 1, cache)[skip..]) {
                *out += sample;
            }
            first += part.len();
        }
    }

    #[inline(always)]
    fn block<'c, const N: usize>(
        &self,
        number: usize,
        cache: &'c mut BlockCache<N>,
    ) -> &'c [f32; 2 * HOP] {
        cache.0.get(number as u64, |samples| self.decode(number, samples))
    }

    #[inline(never)]
    fn decode(&self, number: usize, samples: &mut [f32; 2 * HOP]) {
        let bytes = self.offsets.get(number).and_then(|&offset| self.bytes.get(offset as usize..));
        vectorised(
            #[inline(always)]
            || {
                let mut coefficients = [0.0; HOP];
                block::read(bytes.unwrap_or_default(), number as u32, &mut coefficients);
                transform::inverse(&mut coefficients, samples);
            },
        );
    }
}
