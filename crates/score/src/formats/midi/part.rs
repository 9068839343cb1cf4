//! The notes of one channel of one track.

use super::file::File;
use super::track::{Note, Track};
use crate::input;
use crate::options::Options;

pub(super) struct Part<'a> {
    pub track_index: usize,
    pub track: &'a Track<'a>,
    pub channel: u8,
    pub notes: Vec<Note>,
    /// The ticks at which notes start, each once.
    pub onsets: Vec<u64>,
}

pub(super) fn parts_of<'a>(file: &'a File) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for (track_index, track) in file.tracks.iter().enumerate() {
        let mut notes = track.notes.clone();
        notes.sort_by_key(|note| note.channel);
        for notes in notes.chunk_by(|a, b| a.channel == b.channel) {
            let mut onsets: Vec<_> = notes.iter().map(|note| note.start).collect();
            onsets.dedup();
            parts.push(Part {
                track_index,
                track,
                channel: notes[0].channel,
                notes: notes.to_vec(),
                onsets,
            });
        }
    }
    parts
}

impl Part<'_> {
    pub(super) fn name(&self, options: &Options) -> String {
        let name =
            input::decode(self.track.name, options.encoding.as_deref(), None).unwrap_or_default();
        match name.trim() {
            "" => format!("track {}, channel {}", self.track_index + 1, self.channel + 1),
            name => name.into(),
        }
    }

    /// The index of the onset nearest to a tick.
    pub(super) fn onset_near(&self, tick: u64) -> usize {
        let after = self.onsets.partition_point(|&onset| onset < tick).min(self.onsets.len() - 1);
        let before = after.saturating_sub(1);
        if self.onsets[before].abs_diff(tick) < self.onsets[after].abs_diff(tick) {
            before
        } else {
            after
        }
    }
}
