//! A pack's arrays, read in place. No index can reach outside them.

use crate::{
    Clip, FormantFrame, Frame, LpcFrame, Mark, Packet, Phoneme, Subbank, Take,
    compact::{BLOCK_SAMPLES, Block},
};

/// The arrays of a pack. One that was left out is empty.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct PackView<'a> {
    pub sample_rate: u32,
    pub subbanks: &'a [Subbank],
    pub takes: &'a [Take],
    pub clips: &'a [Clip],
    pub frames: &'a [Frame],
    pub marks: &'a [Mark],
    pub samples: &'a [i16],
    pub blocks: &'a [Block],
    pub packets: &'a [Packet],
    pub lpc: &'a [LpcFrame],
    pub formants: &'a [FormantFrame],
}

/// The part of each array that belongs to one clip.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct ClipView<'a> {
    /// The recorded amplitude of one step of the waveform.
    pub scale: f32,
    pub waveform: Waveform<'a>,
    pub marks: &'a [Mark],
    pub frames: &'a [Frame],
    pub packets: &'a [Packet],
    pub lpc: &'a [LpcFrame],
    pub formants: &'a [FormantFrame],
}

/// The samples of a clip, plain or compact.
#[derive(Clone, Copy, Debug, Default)]
pub struct Waveform<'a> {
    samples: &'a [i16],
    blocks: &'a [Block],
}

impl Waveform<'_> {
    /// Fills `out` with the samples from `first` on, and with silence outside the clip.
    #[inline(always)]
    pub fn read(&self, first: i64, out: &mut [f32]) {
        let lead = usize::try_from(first.saturating_neg()).unwrap_or(0).min(out.len());
        let (before, out) = out.split_at_mut(lead);
        before.fill(0.0);
        let first = usize::try_from(first).unwrap_or(0);
        let filled = if self.blocks.is_empty() {
            let samples = self.samples.get(first..).unwrap_or_default();
            for (out, &sample) in out.iter_mut().zip(samples) {
                *out = f32::from(sample);
            }
            samples.len().min(out.len())
        } else {
            self.decode(first, out)
        };
        out[filled..].fill(0.0);
    }

    fn decode(&self, first: usize, out: &mut [f32]) -> usize {
        let mut decoded = [0.0; BLOCK_SAMPLES];
        let (mut skip, mut filled) = (first % BLOCK_SAMPLES, 0);
        for block in self.blocks.iter().skip(first / BLOCK_SAMPLES) {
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
}

impl<'a> PackView<'a> {
    /// The takes of one unit, in every subbank.
    pub fn takes_of(&self, unit: [Phoneme; 2]) -> &'a [Take] {
        let later = &self.takes[self.takes.partition_point(|take| take.unit < unit)..];
        &later[..later.partition_point(|take| take.unit == unit)]
    }

    /// The data of a clip; empty if there is no such clip.
    #[inline]
    pub fn clip(&self, index: u32) -> ClipView<'a> {
        let Some(clip) = self.clips.get(index as usize) else { return ClipView::default() };
        let per_block = BLOCK_SAMPLES as u32;
        ClipView {
            scale: clip.scale,
            waveform: Waveform {
                samples: part(self.samples, clip.first_sample, clip.sample_count),
                blocks: part(
                    self.blocks,
                    clip.first_sample / per_block,
                    clip.sample_count.div_ceil(per_block),
                ),
            },
            marks: part(self.marks, clip.first_mark, clip.mark_count),
            frames: part(self.frames, clip.first_frame, clip.frame_count),
            packets: part(self.packets, clip.first_frame, clip.frame_count),
            lpc: part(self.lpc, clip.first_frame, clip.frame_count),
            formants: part(self.formants, clip.first_frame, clip.frame_count),
        }
    }
}

#[inline]
fn part<T>(all: &[T], first: u32, count: u32) -> &[T] {
    all.get(first as usize..).and_then(|rest| rest.get(..count as usize)).unwrap_or_default()
}
