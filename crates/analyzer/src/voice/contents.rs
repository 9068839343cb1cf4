//! Lays a voice out as the sections of a pack.

use std::borrow::Cow;

use bytemuck::{cast_slice, pod_collect_to_vec};
use ovpack_format::quantised::{QuantisedFrame, QuantisedMark};
use ovpack_format::{Clip, Frame, Metadata, PackWriter, Subbank, Tag, Take};

use super::stream::{Origin, Stream};
use crate::clip::AnalysedClip;
use crate::options::{AnalysisSettings, Coding};
use crate::storage::record_bytes::record_bytes;

/// Each section, in pieces. The bulk is borrowed from the analyses.
pub(super) struct Contents<'a> {
    sample_rate: u32,
    sections: Vec<(Tag, Vec<Cow<'a, [u8]>>)>,
}

impl<'a> Contents<'a> {
    /// Only the clips of these takes are kept.
    pub(super) fn new(
        settings: &AnalysisSettings,
        metadata: &Metadata,
        subbanks: &[Subbank],
        mut takes: Vec<Take>,
        clips: &[(Origin, &'a AnalysedClip)],
        frames: &[Vec<Frame>],
    ) -> Self {
        let kept = renumber_clips(&mut takes);
        let (origins, clips): (Vec<Origin>, Vec<_>) =
            kept.iter().map(|&index| clips[index]).unzip();
        let is_quantised = settings.coding != Coding::Lossless;
        let stream = Stream::join(&Vec::from_iter(
            origins.into_iter().zip(clips.iter().map(|clip| &clip.blocks)),
        ));
        let mut records = list_clips(&clips);
        if is_quantised {
            records
                .iter_mut()
                .zip(stream.first_samples)
                .for_each(|(record, first)| record.first_sample = first);
        }

        let mut contents = Self { sample_rate: settings.sample_rate, sections: Vec::new() };
        contents.add(Tag::METADATA, [metadata.encode()]);
        contents.add(Tag::SUBBANKS, [pod_collect_to_vec(subbanks)]);
        contents.add(Tag::TAKES, [pod_collect_to_vec(&takes)]);
        contents.add(Tag::CLIPS, [pod_collect_to_vec(&records)]);
        let tag = |plain, quantised| if is_quantised { quantised } else { plain };
        let frames = kept
            .iter()
            .map(|&index| record_bytes::<_, QuantisedFrame>(&frames[index], is_quantised));
        contents.add(tag(Tag::FRAMES, Tag::QUANTISED_FRAMES), frames);
        let marks =
            clips.iter().map(|clip| record_bytes::<_, QuantisedMark>(&clip.marks, is_quantised));
        contents.add(tag(Tag::MARKS, Tag::QUANTISED_MARKS), marks);
        contents.add(Tag::WAVEFORM, clips.iter().map(|clip| cast_slice::<_, u8>(&clip.samples)));
        contents.add(Tag::BLOCK_OFFSETS, [pod_collect_to_vec(&stream.offsets)]);
        contents.add(Tag::CODED_WAVEFORM, stream.pieces);
        let engines = || clips.iter().map(|clip| &clip.engines);
        contents.add(tag(Tag::PACKETS, Tag::PACKET_ENVELOPES), engines().map(|it| &it.packets));
        contents.add(tag(Tag::LPC, Tag::QUANTISED_LPC), engines().map(|it| &it.lpc));
        contents.add(tag(Tag::FORMANTS, Tag::QUANTISED_FORMANTS), engines().map(|it| &it.formants));
        contents
    }

    pub(super) fn writer(&self) -> PackWriter<'_> {
        let mut writer = PackWriter::new(self.sample_rate);
        for (tag, pieces) in &self.sections {
            writer.section(*tag, pieces.iter().map(|piece| &piece[..]));
        }
        writer
    }

    /// An empty section is left out.
    fn add(&mut self, tag: Tag, pieces: impl IntoIterator<Item: Into<Cow<'a, [u8]>>>) {
        let pieces: Vec<Cow<[u8]>> = pieces.into_iter().map(Into::into).collect();
        if pieces.iter().any(|piece| !piece.is_empty()) {
            self.sections.push((tag, pieces));
        }
    }
}

/// Numbers the takes' clips without gaps, and returns the number that each had.
fn renumber_clips(takes: &mut [Take]) -> Vec<usize> {
    let mut kept: Vec<_> = takes.iter().map(|take| take.clip as usize).collect();
    kept.sort_unstable();
    kept.dedup();
    for take in takes {
        take.clip = kept.partition_point(|&clip| clip < take.clip as usize) as u32;
    }
    kept
}

/// Lays the clips end to end.
fn list_clips(clips: &[&AnalysedClip]) -> Vec<Clip> {
    let mut last: Clip = bytemuck::Zeroable::zeroed();
    let follow = |clip: &&AnalysedClip| {
        last = Clip {
            first_sample: last.first_sample + last.sample_count,
            sample_count: clip.summary.sample_count,
            first_mark: last.first_mark + last.mark_count,
            mark_count: clip.marks.len() as u32,
            first_frame: last.first_frame + last.frame_count,
            frame_count: clip.frames.len() as u32,
            scale: clip.summary.scale,
        };
        last
    };
    clips.iter().map(follow).collect()
}
