//! The chunks of which WAV and AIFF files are made.

use crate::files::Span;

/// Editors write a dozen at most; a run of zeros would otherwise read as millions.
const MOST_CHUNKS: usize = 1000;
const FILE_HEADER_BYTES: u64 = 12;
const CHUNK_HEADER_BYTES: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The unsigned number in up to eight bytes.
    pub(super) fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub(super) name: [u8; 4],
    /// Where its contents start.
    pub(super) offset: u64,
    /// As declared, which may be more than the file holds.
    pub(super) size: u64,
}

impl Chunk {
    pub(super) fn at(span: &Span, position: u64, order: ByteOrder) -> Option<Self> {
        let bytes: [u8; 8] = span.array_at(position).ok()?;
        let name = *bytes.first_chunk()?;
        let is_name =
            name[0].is_ascii_graphic() && name.iter().all(|byte| (b' '..=b'~').contains(byte));
        let offset = position + CHUNK_HEADER_BYTES;
        is_name.then(|| Self { name, offset, size: order.number(&bytes[4..]) })
    }

    /// The first bytes of its contents, padded with zeros.
    pub(super) fn start<const N: usize>(&self, span: &Span) -> std::io::Result<[u8; N]> {
        let mut bytes = [0; N];
        span.read_exact_at(&mut bytes[..self.size.min(N as u64) as usize], self.offset)?;
        Ok(bytes)
    }

    fn next(&self, span: &Span, order: ByteOrder) -> Option<Self> {
        let end = self.offset + self.size;
        if self.size.is_multiple_of(2) {
            return Self::at(span, end, order);
        }
        // A byte should pad an odd size, but some writers leave it out.
        let [padded, unpadded] = [end + 1, end].map(|position| Self::at(span, position, order));
        let fits = |chunk: &Self| &chunk.name == b"data" || chunk.offset + chunk.size <= span.len();
        padded.filter(fits).or(unpadded).or(padded)
    }
}

/// The first chunk of a name.
pub(super) fn find(span: &Span, order: ByteOrder, name: &str) -> Option<Chunk> {
    let mut chunk = Chunk::at(span, FILE_HEADER_BYTES, order)?;
    for _ in 0..MOST_CHUNKS {
        if chunk.name == name.as_bytes() {
            return Some(chunk);
        }
        chunk = chunk.next(span, order)?;
    }
    None
}
