//! A span of a file, as Symphonia reads it.

use std::io::{self, Read, Seek, SeekFrom};

use symphonia::core::io::{MediaSource, MediaSourceStream};

use crate::files::Span;

pub(super) fn stream(span: Span) -> MediaSourceStream<'static> {
    patched(span, Vec::new())
}

/// With other bytes at some offsets.
pub(super) fn patched(span: Span, patches: Vec<(u64, u8)>) -> MediaSourceStream<'static> {
    MediaSourceStream::new(Box::new(Cursor { span, patches, position: 0 }), Default::default())
}

struct Cursor {
    span: Span,
    patches: Vec<(u64, u8)>,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.span.read_at(buffer, self.position)?;
        let read = self.position..self.position + count as u64;
        for &(offset, byte) in self.patches.iter().filter(|patch| read.contains(&patch.0)) {
            buffer[(offset - read.start) as usize] = byte;
        }
        self.position = read.end;
        Ok(count)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.span.len().checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl MediaSource for Cursor {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.span.len())
    }
}
