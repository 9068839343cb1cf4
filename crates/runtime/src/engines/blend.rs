//! Finds the frames that sound at one instant, and the share that each has.

use ovpack_format::{ClipView, FRAME_RATE, PackView};

use super::interface::Source;

/// No sound pack comes near this RMS amplitude. A damaged one must not overflow a filter.
const LOUDEST: f32 = 4.0;

/// The frames on either side of each source's place.
pub(super) struct Blend<T> {
    parts: [Option<(T, f32)>; 4],
    /// The RMS amplitude to sing.
    pub level: f32,
}

impl<T: Copy> Blend<T> {
    /// `read` gives a frame, from a clip's number and data and the frame's index in it.
    #[inline(always)]
    pub(super) fn new(
        pack: &PackView,
        sources: &[Source; 2],
        mut read: impl FnMut(u32, &ClipView, usize) -> Option<T>,
    ) -> Self {
        let mut blend = Self { parts: [None; 4], level: 0.0 };
        for (source, parts) in sources.iter().zip(blend.parts.chunks_exact_mut(2)) {
            let clip = pack.clip(source.clip);
            let last = clip.frame_count().saturating_sub(1);
            let position = (source.time * FRAME_RATE).max(0.0).min(last as f32);
            let before = position as usize;
            let fraction = position - before as f32;
            let neighbours = [(before, 1.0 - fraction), (before + 1, fraction)];
            for (part, (index, nearness)) in parts.iter_mut().zip(neighbours) {
                let recorded = clip.frame(index).map_or(0.0, |frame| frame.level);
                let level = source.weight * source.gain * nearness * recorded;
                if level > 1e-9
                    && let Some(frame) = read(source.clip, &clip, index)
                {
                    *part = Some((frame, level.min(LOUDEST)));
                    blend.level += level.min(LOUDEST);
                }
            }
        }
        blend.parts.iter_mut().flatten().for_each(|(_, share)| *share /= blend.level);
        blend
    }

    /// Each frame with its share of the level, so a loud frame shapes the sound more than a quiet.
    #[inline(always)]
    pub(super) fn parts(&self) -> impl Iterator<Item = (&T, f32)> {
        self.parts.iter().flatten().map(|(frame, share)| (frame, *share))
    }

    /// The means, by share, of some values of the frames; zeros in silence.
    #[inline(always)]
    pub(super) fn mean<const N: usize>(&self, values: impl Fn(&T) -> [f32; N]) -> [f32; N] {
        let mut means = [0.0; N];
        for (frame, share) in self.parts() {
            for (mean, value) in means.iter_mut().zip(values(frame)) {
                *mean += share * value;
            }
        }
        means
    }
}
