//! What can be written to an audio file.

use ovpack_resing::Resinging;
use ovpack_song::Song;

pub(crate) trait Performance {
    /// Returns how much of the block it filled: less than all once it has ended.
    fn render(&mut self, block: &mut [f32]) -> usize;
    fn channels(&self) -> u16;
    fn sample_rate(&self) -> u32;
    /// In frames.
    fn length(&self) -> u64;
}

impl Performance for Song<'_> {
    fn render(&mut self, block: &mut [f32]) -> usize {
        self.render(block)
    }

    fn channels(&self) -> u16 {
        self.channels()
    }

    fn sample_rate(&self) -> u32 {
        self.sample_rate()
    }

    fn length(&self) -> u64 {
        self.length()
    }
}

impl Performance for Resinging<'_> {
    fn render(&mut self, block: &mut [f32]) -> usize {
        self.render(block)
    }

    fn channels(&self) -> u16 {
        1
    }

    fn sample_rate(&self) -> u32 {
        self.sample_rate()
    }

    fn length(&self) -> u64 {
        self.length()
    }
}
