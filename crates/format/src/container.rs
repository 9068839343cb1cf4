//! The header and section table that frame a pack.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::{
    error::{Error, require},
    tag::{Tag, VERSION},
};

/// The line end shows up a transfer that treated the pack as text.
const MAGIC: [u8; 8] = *b"OVPACK\r\n";
/// A cache line, and enough for any record or vector load.
pub(crate) const ALIGNMENT: usize = 64;
const MAX_SECTIONS: usize = 256;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    magic: [u8; 8],
    pub version: u32,
    section_count: u32,
    file_length: u64,
    pub sample_rate: u32,
    checksum: u32,
}

/// One row of the section table.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Section {
    /// What the section holds.
    pub tag: Tag,
    /// The CRC-32 of its bytes.
    pub checksum: u32,
    /// Where it starts in the file.
    pub offset: u64,
    /// Its size in bytes.
    pub length: u64,
}

impl Section {
    pub(crate) fn range(&self) -> Range<usize> {
        self.offset as usize..(self.offset + self.length) as usize
    }
}

impl Header {
    pub(crate) fn new(sample_rate: u32, sections: &[Section], file_length: u64) -> Self {
        let section_count = sections.len() as u32;
        let header = Self {
            magic: MAGIC,
            version: sections.iter().map(|section| section.tag.version()).fold(1, u32::max),
            section_count,
            file_length,
            sample_rate,
            checksum: 0,
        };
        Self { checksum: header.checksum_with(sections), ..header }
    }

    fn checksum_with(self, sections: &[Section]) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(bytemuck::bytes_of(&Self { checksum: 0, ..self }));
        hasher.update(bytemuck::cast_slice(sections));
        hasher.finalize()
    }
}

/// Where the section table of so many rows ends.
pub(crate) fn table_end(section_count: usize) -> usize {
    size_of::<Header>() + section_count * size_of::<Section>()
}

/// Reads the header and the table, and checks that the sections tile the file.
pub(crate) fn read_table(bytes: &[u8]) -> Result<(Header, Vec<Section>), Error> {
    if !bytes.starts_with(&MAGIC) {
        return Err(Error::NotAPack);
    }
    let found = bytes.len() as u64;
    let too_short = |expected: usize| Error::WrongLength { expected: expected as u64, found };
    let header: Header =
        bytemuck::pod_read_unaligned(bytes.get(..table_end(0)).ok_or(too_short(table_end(0)))?);
    if header.version > VERSION {
        return Err(Error::NewerVersion(header.version));
    }
    require(header.version > 0, || "format version 0".into())?;
    if header.file_length != found {
        return Err(Error::WrongLength { expected: header.file_length, found });
    }
    let count = header.section_count as usize;
    require(count <= MAX_SECTIONS, || format!("{count} sections"))?;
    let table = bytes.get(table_end(0)..table_end(count)).ok_or(too_short(table_end(count)))?;
    let sections: Vec<Section> =
        table.chunks_exact(size_of::<Section>()).map(bytemuck::pod_read_unaligned).collect();
    require(header.checksum == header.checksum_with(&sections), || {
        "the header does not match its checksum".into()
    })?;

    let mut end = table_end(count) as u64;
    for (index, section) in sections.iter().enumerate() {
        let is_first = sections[..index].iter().all(|earlier| earlier.tag != section.tag);
        require(is_first, || format!("section {} is repeated", section.tag))?;
        let follows = section.offset == end.next_multiple_of(ALIGNMENT as u64);
        end = section.offset.saturating_add(section.length);
        require(follows && end <= found, || format!("section {} is misplaced", section.tag))?;
    }
    require(end == found, || "bytes follow the last section".into())?;
    Ok((header, sections))
}

pub(crate) fn verify_section(bytes: &[u8], section: &Section) -> Result<(), Error> {
    let intact = bytes.get(section.range()).map(crc32fast::hash) == Some(section.checksum);
    if intact { Ok(()) } else { Err(Error::Checksum(section.tag)) }
}

/// Checks every byte that [`read_table`] did not: the sections, and the padding between them.
pub(crate) fn verify(bytes: &[u8], sections: &[Section]) -> Result<(), Error> {
    let mut end = table_end(sections.len());
    for section in sections {
        verify_section(bytes, section)?;
        let padding = &bytes[end..section.range().start];
        require(padding.iter().all(|&byte| byte == 0), || {
            format!("the padding before section {} is not zero", section.tag)
        })?;
        end = section.range().end;
    }
    Ok(())
}
