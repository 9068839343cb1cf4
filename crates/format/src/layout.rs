//! Finds a pack's arrays, and checks its index against them.

use std::ops::{Range, RangeInclusive};

use bytemuck::Pod;

use crate::{
    Clip, FRAME_RATE, FormantFrame, Frame, LpcFrame, Mark, Metadata, PackView, Packet, Section,
    Subbank, Tag, Take,
    compact::{BLOCK_SAMPLES, Block},
    container,
    error::{Error, require},
};

const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=192_000;
/// The sections that are small enough to check whenever a pack is opened.
const INDEX: [Tag; 4] = [Tag::METADATA, Tag::SUBBANKS, Tag::TAKES, Tag::CLIPS];
/// The size of a record in each section that is an array.
const RECORD_BYTES: [(Tag, usize); 10] = [
    (Tag::SUBBANKS, size_of::<Subbank>()),
    (Tag::TAKES, size_of::<Take>()),
    (Tag::CLIPS, size_of::<Clip>()),
    (Tag::FRAMES, size_of::<Frame>()),
    (Tag::MARKS, size_of::<Mark>()),
    (Tag::WAVEFORM, size_of::<i16>()),
    (Tag::COMPACT_WAVEFORM, size_of::<Block>()),
    (Tag::PACKETS, size_of::<Packet>()),
    (Tag::LPC, size_of::<LpcFrame>()),
    (Tag::FORMANTS, size_of::<FormantFrame>()),
];

/// Where everything is in a pack whose index has been checked.
#[derive(Clone, Debug)]
pub struct Layout {
    sample_rate: u32,
    sections: Vec<Section>,
    /// In the order of [`RECORD_BYTES`]. They are found once, since a view is made for every block.
    arrays: [Range<usize>; RECORD_BYTES.len()],
    metadata: Metadata,
}

impl Layout {
    /// Checks every offset and count, without reading the bulk data.
    /// `bytes` must start at an address that is a multiple of four.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let (header, sections) = container::read_table(bytes)?;
        require(bytes.as_ptr().cast::<u32>().is_aligned(), || {
            "its bytes are not aligned in memory".into()
        })?;
        let sample_rate = header.sample_rate;
        require(SAMPLE_RATES.contains(&sample_rate), || format!("sample rate {sample_rate}"))?;
        let mut layout = Self {
            sample_rate,
            sections,
            arrays: Default::default(),
            metadata: Metadata::default(),
        };
        for tag in INDEX {
            let section = layout
                .section(tag)
                .ok_or_else(|| Error::Malformed(format!("section {tag} is missing")))?;
            container::verify_section(bytes, section)?;
        }
        for (tag, size) in RECORD_BYTES {
            let length = layout.section(tag).map_or(0, |section| section.length);
            require(length.is_multiple_of(size as u64), || {
                format!("section {tag} ends within a record")
            })?;
        }
        layout.arrays = RECORD_BYTES.map(|(tag, _)| layout.range(tag));
        layout.metadata = Metadata::decode(array(bytes, &layout.range(Tag::METADATA)))?;
        check_index(&layout.view(bytes))?;
        Ok(layout)
    }

    /// Checks the bulk data too, and so every byte.
    pub fn verify(&self, bytes: &[u8]) -> Result<(), Error> {
        container::verify(bytes, &self.sections)
    }

    /// The section table.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The pack's text.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The arrays within the bytes that this layout was read from.
    #[inline]
    pub fn view<'a>(&self, bytes: &'a [u8]) -> PackView<'a> {
        let [subbanks, takes, clips, frames, marks, samples, blocks, packets, lpc, formants] =
            &self.arrays;
        PackView {
            sample_rate: self.sample_rate,
            subbanks: array(bytes, subbanks),
            takes: array(bytes, takes),
            clips: array(bytes, clips),
            frames: array(bytes, frames),
            marks: array(bytes, marks),
            samples: array(bytes, samples),
            blocks: array(bytes, blocks),
            packets: array(bytes, packets),
            lpc: array(bytes, lpc),
            formants: array(bytes, formants),
        }
    }

    fn section(&self, tag: Tag) -> Option<&Section> {
        self.sections.iter().find(|section| section.tag == tag)
    }

    /// Empty if there is no such section.
    fn range(&self, tag: Tag) -> Range<usize> {
        self.section(tag).map_or(0..0, Section::range)
    }
}

#[inline]
fn array<'a, T: Pod>(bytes: &'a [u8], range: &Range<usize>) -> &'a [T] {
    bytes
        .get(range.clone())
        .and_then(|bytes| bytemuck::try_cast_slice(bytes).ok())
        .unwrap_or_default()
}

fn check_index(view: &PackView) -> Result<(), Error> {
    require(!view.takes.is_empty(), || "it has no takes".into())?;
    require(view.takes.is_sorted_by_key(|take| take.unit), || "takes are out of order".into())?;
    for count in [view.packets.len(), view.lpc.len(), view.formants.len()] {
        require(count == 0 || count == view.frames.len(), || {
            format!("an engine has {count} frames, not {}", view.frames.len())
        })?;
    }
    for subbank in view.subbanks {
        require(subbank.pitch.is_finite(), || format!("recorded pitch {}", subbank.pitch))?;
    }
    let sample_count = view.samples.len().max(view.blocks.len() * BLOCK_SAMPLES);
    for (index, clip) in view.clips.iter().enumerate() {
        let fits =
            |first: u32, count: u32, all: usize| u64::from(first) + u64::from(count) <= all as u64;
        let sound = fits(clip.first_sample, clip.sample_count, sample_count)
            && fits(clip.first_mark, clip.mark_count, view.marks.len())
            && fits(clip.first_frame, clip.frame_count, view.frames.len())
            && clip.scale.is_finite();
        require(sound, || format!("clip {index} lies outside the data"))?;
    }
    for (index, take) in view.takes.iter().enumerate() {
        let seconds =
            view.clips.get(take.clip as usize).map(|clip| clip.frame_count as f32 / FRAME_RATE);
        let sound = seconds.is_some_and(|seconds| {
            [0.0, take.start, take.release, take.boundary, take.steady, take.end, seconds]
                .is_sorted()
        }) && usize::from(take.subbank) < view.subbanks.len()
            && take.cost.is_finite();
        require(sound, || format!("take {index} lies outside its clip"))?;
    }
    Ok(())
}
