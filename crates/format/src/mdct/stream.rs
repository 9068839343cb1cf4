//! Reads any stretch of the coded waveform, by overlap-add of the blocks that cover it.

use std::array::from_fn;

use super::{
    block,
    fft::Split,
    transform::{self, HOP, Scratch},
};
use crate::{
    recent::Recent,
    simd::{LANES, vectorised},
};

/// Blocks that were lately decoded, all from one pack. The default holds most of a held vowel.
#[derive(Clone, Debug)]
pub struct BlockCache<const N: usize = 64> {
    blocks: Recent<Decoded, N>,
    workspace: Workspace,
}

/// Kept, so that it need not be cleared for each block.
#[derive(Clone, Debug)]
#[repr(C)]
struct Workspace {
    coefficients: [f32; HOP],
    scratch: Scratch,
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Decoded([f32; 2 * HOP]);

impl<const N: usize> Default for BlockCache<N> {
    fn default() -> Self {
        Self {
            blocks: Recent::new(Decoded([0.0; _])),
            workspace: Workspace { coefficients: [0.0; _], scratch: [Split::ZEROS; _] },
        }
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
            let [fading, rising] = cache.blocks.get([hop, hop + 1], |number, samples| {
                self.decode(number, &mut cache.workspace, &mut samples.0)
            });
            add(&fading.0[HOP + skip..], &rising.0[skip..], part);
            first += part.len();
        }
    }

    #[inline(never)]
    fn decode(&self, number: usize, workspace: &mut Workspace, samples: &mut [f32; 2 * HOP]) {
        let bytes = self.offsets.get(number).and_then(|&offset| self.bytes.get(offset as usize..));
        vectorised(
            #[inline(always)]
            || {
                let Workspace { coefficients, scratch } = workspace;
                block::read(bytes.unwrap_or_default(), number as u32, coefficients);
                transform::inverse(coefficients, scratch, samples);
            },
        );
    }
}

/// The last run overlaps the one before, so that no sample is left to be added alone.
#[inline(always)]
fn add(a: &[f32], b: &[f32], sums: &mut [f32]) {
    let (a, b) = (&a[..sums.len()], &b[..sums.len()]);
    let Some(last) = sums.len().checked_sub(LANES) else {
        return sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
    };
    for start in (0..sums.len()).step_by(LANES).map(|start| start.min(last)) {
        let run: [f32; LANES] =
            from_fn(|lane| a[start..][..LANES][lane] + b[start..][..LANES][lane]);
        sums[start..][..LANES].copy_from_slice(&run);
    }
}
