//! What runs on the audio thread: a source's samples, laid out for a device.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use cpal::{FromSample, Sample};

const BLOCK_FRAMES: usize = 256;

/// What a speaker plays.
pub(super) trait Source: Send + 'static {
    /// 1, or 2 for left and right in turn.
    fn channels(&self) -> usize;

    /// Returns how much of the block it filled: less than all once it has ended.
    fn fill(&mut self, block: &mut [f32]) -> usize;
}

/// What the audio thread owns. The source goes home when the stream is dropped.
pub(super) struct Feed<S> {
    pub source: Option<S>,
    pub home: Sender<S>,
    pub device_channels: usize,
    /// Frames of silence that are to follow the end.
    pub silence_owed: usize,
    pub ended: Arc<AtomicBool>,
}

impl<S: Source> Feed<S> {
    /// The voice goes to the front pair. A subwoofer and surround speakers stay silent.
    pub(super) fn fill<T: Sample + FromSample<f32>>(&mut self, frames: &mut [T]) {
        frames.fill(T::EQUILIBRIUM);
        let Some(source) = &mut self.source else { return };
        let channels = source.channels();
        for frames in frames.chunks_mut(BLOCK_FRAMES * self.device_channels) {
            let block =
                &mut [0.0; 2 * BLOCK_FRAMES][..frames.len() / self.device_channels * channels];
            let filled = source.fill(block);
            for (frame, sung) in frames.chunks_mut(self.device_channels).zip(block.chunks(channels))
            {
                let (left, right) = (sung[0], sung[channels - 1]);
                match frame {
                    [first, second, ..] => {
                        (*first, *second) = (T::from_sample(left), T::from_sample(right))
                    }
                    _ => frame.fill(T::from_sample(0.5 * (left + right))),
                }
            }
            self.silence_owed = self.silence_owed.saturating_sub((block.len() - filled) / channels);
        }
        self.ended.store(self.silence_owed == 0, Ordering::Relaxed);
    }
}

impl<S> Drop for Feed<S> {
    fn drop(&mut self) {
        self.source.take().map(|source| self.home.send(source));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Steady(&'static [f32]);

    impl Source for Steady {
        fn channels(&self) -> usize {
            self.0.len()
        }

        fn fill(&mut self, block: &mut [f32]) -> usize {
            block.chunks_mut(self.0.len()).for_each(|frame| frame.copy_from_slice(self.0));
            block.len()
        }
    }

    fn frame<const CHANNELS: usize>(sung: &'static [f32]) -> [u8; CHANNELS] {
        let (source, home, ended) =
            (Some(Steady(sung)), std::sync::mpsc::channel().0, Arc::default());
        let mut frames = [[7; CHANNELS]; 300];
        Feed { source, home, device_channels: CHANNELS, silence_owed: 1, ended }
            .fill(frames.as_flattened_mut());
        frames[299]
    }

    #[test]
    fn only_the_front_pair_sounds() {
        assert_eq!(frame(&[0.5]), [192, 192, 128, 128, 128, 128]);
        assert_eq!(frame(&[0.5, -0.5]), [192, 64, 128, 128]);
        assert_eq!(frame(&[0.5, 0.0]), [160]);
    }
}
