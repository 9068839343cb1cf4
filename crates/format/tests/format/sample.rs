//! A small pack, whose parts a test may change before it is written.

use bytemuck::{NoUninit, Zeroable, cast_slice, cast_slice_mut};
use ovpack_format::{
    Clip, Error, Frame, Layout, LpcFrame, Mark, Metadata, PackWriter, Phoneme, Subbank, Tag, Take,
    mdct::Allocation,
};

pub(crate) struct Sample {
    pub(crate) sample_rate: u32,
    pub(crate) sections: Vec<(Tag, Vec<u8>)>,
}

pub(crate) fn unit(first: &str, second: &str) -> [Phoneme; 2] {
    [first, second].map(|name| Phoneme::named(name).unwrap())
}

impl Sample {
    /// Two takes in two clips, each of 160 samples that count upwards.
    pub(crate) fn new() -> Self {
        fn bytes<T: NoUninit>(records: &[T]) -> Vec<u8> {
            cast_slice(records).to_vec()
        }
        let mut metadata = Metadata::default();
        metadata.name = "さくら".into();
        metadata.engines = vec!["psola".into(), "lpc".into()];
        let take = |unit, clip| Take { unit, clip, end: 0.02, ..Take::zeroed() };
        let clip = |index: u32| Clip {
            first_sample: 160 * index,
            sample_count: 160,
            first_mark: index,
            mark_count: 1,
            first_frame: 2 * index,
            frame_count: 2,
            ..Clip::zeroed()
        };
        let sections = vec![
            (Tag::METADATA, metadata.encode()),
            (Tag::SUBBANKS, bytes(&[Subbank::zeroed()])),
            (Tag::TAKES, bytes(&[take(unit("_", "A"), 0), take(unit("A", "_"), 1)])),
            (Tag::CLIPS, bytes(&[clip(0), clip(1)])),
            (Tag::FRAMES, bytes(&[Frame::zeroed(); 4])),
            (Tag::MARKS, bytes(&[Mark::zeroed(); 2])),
            (Tag::WAVEFORM, bytes(&Vec::from_iter(0..320_i16))),
            (Tag::LPC, bytes(&[LpcFrame::zeroed(); 4])),
            (Tag(*b"NEXT"), b"a section of a later version".to_vec()),
        ];
        Self { sample_rate: 8_000, sections }
    }

    /// The same takes and clips, with the sections of format version 2 in place of the first's.
    pub(crate) fn coded() -> Self {
        let mut sample = Self::new();
        let (mut offsets, mut blocks) = (Vec::new(), Vec::new());
        for _ in 0..3 {
            let coefficients = std::array::from_fn(|bin| 1.0 / (1 + bin) as f32);
            let mut allocation = Allocation::new(&coefficients);
            (allocation.coded_bands, allocation.precision) = (9, 12);
            offsets.extend((blocks.len() as u32).to_le_bytes());
            allocation.write(&coefficients, &mut blocks);
        }
        let coded = [
            (Tag::QUANTISED_FRAMES, vec![0; 4 * 4]),
            (Tag::QUANTISED_MARKS, vec![0; 2 * 6]),
            (Tag::BLOCK_OFFSETS, offsets),
            (Tag::CODED_WAVEFORM, blocks),
            (Tag::QUANTISED_LPC, vec![0; 4 * 12]),
        ];
        sample.sections.splice(4..8, coded);
        sample
    }

    pub(crate) fn of_version(version: u32) -> Self {
        if version == 1 { Self::new() } else { Self::coded() }
    }

    pub(crate) fn section(&mut self, tag: Tag) -> &mut Vec<u8> {
        &mut self.sections.iter_mut().find(|section| section.0 == tag).unwrap().1
    }

    /// The pack, with right checksums whatever was changed.
    pub(crate) fn write(&self) -> Vec<u8> {
        let mut writer = PackWriter::new(self.sample_rate);
        for (tag, bytes) in &self.sections {
            writer.section(*tag, [&bytes[..]]);
        }
        let mut pack = Vec::new();
        writer.write(&mut pack).unwrap();
        pack
    }
}

/// Opens a copy that is aligned as a map would be.
pub(crate) fn open<T>(pack: &[u8], then: impl FnOnce(Layout, &[u8]) -> T) -> Result<T, Error> {
    let mut words = vec![0_u32; pack.len().div_ceil(4)];
    let aligned = &mut cast_slice_mut(&mut words)[..pack.len()];
    aligned.copy_from_slice(pack);
    Ok(then(Layout::read(aligned)?, aligned))
}

pub(crate) fn verify(pack: &[u8]) -> Result<(), Error> {
    open(pack, |layout, bytes| layout.verify(bytes))?
}
