//! Writes a pack.

use std::{
    io::{self, Write},
    ops::Range,
};

use crate::{
    container::{ALIGNMENT, Header, Section, table_end},
    tag::Tag,
};

/// Collects sections, each as a list of borrowed pieces, and writes them without copying.
#[derive(Debug)]
pub struct PackWriter<'a> {
    sample_rate: u32,
    sections: Vec<(Tag, Vec<&'a [u8]>)>,
}

impl<'a> PackWriter<'a> {
    /// Starts a pack whose waveform has this sample rate.
    pub fn new(sample_rate: u32) -> Self {
        Self { sample_rate, sections: Vec::new() }
    }

    /// Adds a section that is these pieces, end to end.
    pub fn section(&mut self, tag: Tag, pieces: impl IntoIterator<Item = &'a [u8]>) {
        self.sections.push((tag, pieces.into_iter().collect()));
    }

    /// The length that the pack will have.
    pub fn length(&self) -> u64 {
        self.ranges().last().map_or(self.head_length(), |range| range.end)
    }

    /// Writes the pack and returns its length.
    pub fn write(&self, mut out: impl Write) -> io::Result<u64> {
        out.write_all(&self.head())?;
        self.write_body(out)?;
        Ok(self.length())
    }

    /// The header and table. They hold the checksums, so making them reads every section.
    #[doc(hidden)]
    pub fn head(&self) -> Vec<u8> {
        let row = |((tag, pieces), range): (&(Tag, Vec<&[u8]>), Range<u64>)| {
            let mut hasher = crc32fast::Hasher::new();
            pieces.iter().for_each(|piece| hasher.update(piece));
            let (offset, length) = (range.start, range.end - range.start);
            Section { tag: *tag, checksum: hasher.finalize(), offset, length }
        };
        let table: Vec<_> = self.sections.iter().zip(self.ranges()).map(row).collect();
        let header = Header::new(self.sample_rate, &table, self.length());
        [bytemuck::bytes_of(&header), bytemuck::cast_slice(&table)].concat()
    }

    /// The length of [`Self::head`].
    #[doc(hidden)]
    pub fn head_length(&self) -> u64 {
        table_end(self.sections.len()) as u64
    }

    /// Writes all that follows the head.
    #[doc(hidden)]
    pub fn write_body(&self, mut out: impl Write) -> io::Result<()> {
        let mut end = self.head_length();
        for ((_, pieces), range) in self.sections.iter().zip(self.ranges()) {
            out.write_all(&[0; ALIGNMENT][..(range.start - end) as usize])?;
            pieces.iter().try_for_each(|piece| out.write_all(piece))?;
            end = range.end;
        }
        out.flush()
    }

    /// Where each section lies in the file.
    fn ranges(&self) -> impl Iterator<Item = Range<u64>> {
        self.sections.iter().scan(self.head_length(), |end, (_, pieces)| {
            let start = end.next_multiple_of(ALIGNMENT as u64);
            *end = start + pieces.iter().map(|piece| piece.len() as u64).sum::<u64>();
            Some(start..*end)
        })
    }
}
