//! Joins the clips' blocks into the pack's one stream, where shared audio is stored once.

use ovpack_format::mdct::HOP;

use crate::psola::coding::Blocks;

/// The recording and the number of a clip's first block in it, if its blocks can be shared.
pub(super) type Origin = Option<(usize, i64)>;

#[derive(Default)]
pub(super) struct Stream<'a> {
    /// For each clip, its first sample.
    pub first_samples: Vec<u32>,
    pub offsets: Vec<u32>,
    pub pieces: Vec<&'a [u8]>,
}

impl<'a> Stream<'a> {
    pub(super) fn join(clips: &[(Origin, &'a Blocks)]) -> Self {
        let mut order: Vec<_> = (0..clips.len()).collect();
        order.sort_by_key(|&index| clips[index].0);
        let mut stream = Self { first_samples: vec![0; clips.len()], ..Self::default() };
        let (mut length, mut next): (u32, Origin) = (0, None);
        for index in order {
            let (origin, blocks) = clips[index];
            // How many of the stream's last blocks lie at or after this clip's first.
            let overlap = match (origin, next) {
                (Some((recording, first)), Some((same, next))) if recording == same => {
                    (next - first).max(0) as usize
                }
                _ => 0,
            };
            stream.first_samples[index] =
                ((stream.offsets.len() - overlap) * HOP) as u32 + blocks.lead;
            let Some(new @ &[skipped, ..]) = blocks.offsets.get(overlap..) else { continue };
            stream.offsets.extend(new.iter().map(|offset| length + (offset - skipped)));
            stream.pieces.push(&blocks.bytes[skipped as usize..]);
            length += blocks.bytes.len() as u32 - skipped;
            next =
                origin.map(|(recording, first)| (recording, first + blocks.offsets.len() as i64));
        }
        stream
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_clip_finds_its_own_blocks_and_shared_ones_are_stored_once() {
        let spans = [
            (Some((0, 2)), 2..6),
            (Some((0, 0)), 0..5),
            (Some((0, 3)), 3..5),
            (Some((0, 9)), 9..11),
            (Some((1, 10)), 20..22),
            (None, 30..32),
            (None, 40..42),
        ];
        let blocks = spans.clone().map(|(_, numbers)| Blocks {
            lead: 7,
            offsets: (0..numbers.len() as u32).map(|block| 2 * block).collect(),
            bytes: numbers.flat_map(|number| [number, 0]).collect(),
        });
        let clips: Vec<_> = spans.iter().map(|span| span.0).zip(&blocks).collect();
        let stream = Stream::join(&clips);
        let bytes = stream.pieces.concat();
        assert_eq!(stream.offsets.len(), 14);
        for ((_, numbers), first) in spans.into_iter().zip(stream.first_samples) {
            assert_eq!(first as usize % HOP, 7);
            let offsets = stream.offsets[first as usize / HOP..].iter().take(numbers.len());
            assert!(offsets.map(|&offset| bytes[offset as usize]).eq(numbers));
        }
    }
}
