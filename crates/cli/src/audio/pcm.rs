//! A song as blocks of 16-bit samples.

use std::io;

use indicatif::ProgressBar;

use super::performance::Performance;
use crate::{messages, pack};

pub(super) const BLOCK_FRAMES: usize = 4096;

pub(super) struct Blocks<'a> {
    pub song: &'a mut dyn Performance,
    sung: Vec<f32>,
    quantised: Vec<i16>,
    bar: ProgressBar,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(song: &'a mut dyn Performance) -> Self {
        let sung = vec![0.0; BLOCK_FRAMES * usize::from(song.channels())];
        let bar = messages::progress_bar("Singing", song.length());
        Self { song, sung, quantised: Vec::new(), bar }
    }

    /// The next block, interleaved, until the song has ended.
    pub(super) fn next(&mut self) -> io::Result<Option<&[i16]>> {
        let count = self.song.render(&mut self.sung);
        pack::require_unchanged()?;
        self.bar.inc((count / usize::from(self.song.channels())) as u64);
        self.quantised.clear();
        self.quantised.extend(self.sung[..count].iter().map(|&sample| quantise(sample)));
        Ok((count > 0).then_some(&self.quantised))
    }
}

pub(super) fn quantise(sample: f32) -> i16 {
    (sample.clamp(-1.0, 1.0) * f32::from(i16::MAX)).round_ties_even() as i16
}
