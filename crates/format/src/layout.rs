//! Finds a pack's arrays, and checks its index against them.

use std::ops::{Range, RangeInclusive};

use bytemuck::Pod;

use crate::{
    Clip, FRAME_RATE, FormantFrame, Frame, LpcFrame, Mark, Metadata, PackView, Packet, Section,
    Subbank, Tag, Take,
    compact::{BLOCK_SAMPLES, Block},
    container,
    error::{Error, require},
    mdct::Stream,
    quantised::{
        self, PacketEnvelope, QuantisedFormants, QuantisedFrame, QuantisedLpc, QuantisedMark,
    },
};

const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=192_000;
/// The sections that are small enough to check whenever a pack is opened.
const INDEX: [Tag; 4] = [Tag::METADATA, Tag::SUBBANKS, Tag::TAKES, Tag::CLIPS];
/// The size of a record in each section that is an array.
const RECORD_BYTES: [(Tag, usize); 17] = [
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
    (Tag::QUANTISED_FRAMES, size_of::<QuantisedFrame>()),
    (Tag::QUANTISED_MARKS, size_of::<QuantisedMark>()),
    (Tag::PACKET_ENVELOPES, size_of::<PacketEnvelope>()),
    (Tag::QUANTISED_LPC, size_of::<QuantisedLpc>()),
    (Tag::QUANTISED_FORMANTS, size_of::<QuantisedFormants>()),
    (Tag::BLOCK_OFFSETS, size_of::<u32>()),
    (Tag::CODED_WAVEFORM, size_of::<u8>()),
];

/// Where everything is in a pack whose index has been checked.
#[derive(Clone, Debug)]
pub struct Layout {
    version: u32,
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
            version: header.version,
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
        layout.check_version()?;
        layout.arrays = RECORD_BYTES.map(|(tag, _)| layout.range(tag));
        layout.metadata = Metadata::decode(array(bytes, &layout.range(Tag::METADATA)))?;
        check_index(&layout.view(bytes))?;
        Ok(layout)
    }

    /// Checks the bulk data too, and so every byte.
    pub fn verify(&self, bytes: &[u8]) -> Result<(), Error> {
        container::verify(bytes, &self.sections)
    }

    /// The format version.
    pub fn version(&self) -> u32 {
        self.version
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
        let [plain @ .., frames, marks, envelopes, lpc, formants, offsets, coded] = &self.arrays;
        let quantised = quantised::Arrays {
            frames: array(bytes, frames),
            marks: array(bytes, marks),
            envelopes: array(bytes, envelopes),
            lpc: array(bytes, lpc),
            formants: array(bytes, formants),
        };
        let [subbanks, takes, clips, frames, marks, samples, blocks, packets, lpc, formants] =
            plain;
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
            quantised,
            stream: Stream { offsets: array(bytes, offsets), bytes: array(bytes, coded) },
        }
    }

    /// No array may be stored in both ways, or in a way that the header's version lacks.
    fn check_version(&self) -> Result<(), Error> {
        for [earlier, later] in Tag::SUCCESSORS {
            let is_allowed = later.version() <= self.version && self.section(earlier).is_none();
            require(is_allowed || self.section(later).is_none(), || {
                format!("section {later} does not belong")
            })?;
        }
        let [blocks, offsets] =
            [Tag::CODED_WAVEFORM, Tag::BLOCK_OFFSETS].map(|tag| self.range(tag));
        require(blocks.is_empty() == offsets.is_empty(), || "the waveform is incomplete".into())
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
    let quantised = &view.quantised;
    let frame_count = view.frames.len() + quantised.frames.len();
    let mark_count = view.marks.len() + quantised.marks.len();
    for count in [
        view.packets.len() + quantised.envelopes.len(),
        view.lpc.len() + quantised.lpc.len(),
        view.formants.len() + quantised.formants.len(),
    ] {
        require(count == 0 || count == frame_count, || {
            format!("an engine has {count} frames, not {frame_count}")
        })?;
    }
    for subbank in view.subbanks {
        require(subbank.pitch.is_finite(), || format!("recorded pitch {}", subbank.pitch))?;
    }
    let sample_count = view.samples.len().max(view.blocks.len() * BLOCK_SAMPLES);
    let sample_count = sample_count.max(view.stream.sample_count());
    for (index, clip) in view.clips.iter().enumerate() {
        let fits =
            |first: u32, count: u32, all: usize| u64::from(first) + u64::from(count) <= all as u64;
        let sound = fits(clip.first_sample, clip.sample_count, sample_count)
            && fits(clip.first_mark, clip.mark_count, mark_count)
            && fits(clip.first_frame, clip.frame_count, frame_count)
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
