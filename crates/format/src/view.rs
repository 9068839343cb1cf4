//! A pack's arrays, read in place. No index can reach outside them.

use crate::{
    Clip, FormantFrame, Frame, LpcFrame, Mark, Packet, Phoneme, Subbank, Take,
    compact::{BLOCK_SAMPLES, Block},
    mdct::Stream,
    quantised,
    waveform::{Coding, Waveform},
};

/// The arrays of a pack. One that was left out is empty, as are those from `frames` on in format
/// version 2. The methods of [`ClipView`] read either version.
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
    #[doc(hidden)]
    pub quantised: quantised::Arrays<'a>,
    pub(crate) stream: Stream<'a>,
}

/// The part of each array that belongs to one clip.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct ClipView<'a> {
    /// The recorded amplitude of a sample of 1.
    pub scale: f32,
    pub waveform: Waveform<'a>,
    pub marks: &'a [Mark],
    pub frames: &'a [Frame],
    pub packets: &'a [Packet],
    pub lpc: &'a [LpcFrame],
    pub formants: &'a [FormantFrame],
    #[doc(hidden)]
    pub quantised: quantised::Arrays<'a>,
}

impl<'a> PackView<'a> {
    /// The takes of one unit, in every subbank.
    pub fn takes_of(&self, unit: [Phoneme; 2]) -> &'a [Take] {
        let later = &self.takes[self.takes.partition_point(|take| take.unit < unit)..];
        &later[..later.partition_point(|take| take.unit == unit)]
    }

    /// The data of a clip; empty if there is no such clip.
    #[inline(always)]
    pub fn clip(&self, index: u32) -> ClipView<'a> {
        let Some(clip) = self.clips.get(index as usize) else { return ClipView::default() };
        let (frames, marks) =
            ((clip.first_frame, clip.frame_count), (clip.first_mark, clip.mark_count));
        ClipView {
            scale: clip.scale,
            waveform: Waveform(self.coding(clip)),
            marks: part(self.marks, marks),
            frames: part(self.frames, frames),
            packets: part(self.packets, frames),
            lpc: part(self.lpc, frames),
            formants: part(self.formants, frames),
            quantised: quantised::Arrays {
                marks: part(self.quantised.marks, marks),
                frames: part(self.quantised.frames, frames),
                envelopes: part(self.quantised.envelopes, frames),
                lpc: part(self.quantised.lpc, frames),
                formants: part(self.quantised.formants, frames),
            },
        }
    }

    #[inline(always)]
    fn coding(&self, clip: &Clip) -> Coding<'a> {
        let (first, count, block) = (clip.first_sample, clip.sample_count, BLOCK_SAMPLES as u32);
        if !self.stream.offsets.is_empty() {
            Coding::Mdct { stream: self.stream, first, count }
        } else if !self.blocks.is_empty() {
            Coding::Adpcm(part(self.blocks, (first / block, count.div_ceil(block))))
        } else {
            Coding::Pcm(part(self.samples, (first, count)))
        }
    }
}

impl ClipView<'_> {
    /// How many frames it has.
    #[inline(always)]
    pub fn frame_count(&self) -> usize {
        self.frames.len() + self.quantised.frames.len()
    }

    /// The level and gain of a frame.
    #[inline(always)]
    pub fn frame(&self, index: usize) -> Option<Frame> {
        either(self.frames, self.quantised.frames, index)
    }

    /// A pitch mark.
    #[inline(always)]
    pub fn mark(&self, index: usize) -> Option<Mark> {
        either(self.marks, self.quantised.marks, index)
    }

    /// The all-pole filter of a frame.
    #[inline(always)]
    pub fn lpc_frame(&self, index: usize) -> Option<LpcFrame> {
        either(self.lpc, self.quantised.lpc, index)
    }

    /// The formants of a frame.
    #[inline(always)]
    pub fn formant_frame(&self, index: usize) -> Option<FormantFrame> {
        either(self.formants, self.quantised.formants, index)
    }
}

#[inline(always)]
fn either<T: Copy, Q: Copy + Into<T>>(plain: &[T], quantised: &[Q], index: usize) -> Option<T> {
    match quantised.get(index) {
        Some(&record) => Some(record.into()),
        None => plain.get(index).copied(),
    }
}

#[inline(always)]
fn part<T>(all: &[T], (first, count): (u32, u32)) -> &[T] {
    all.get(first as usize..).and_then(|rest| rest.get(..count as usize)).unwrap_or_default()
}
