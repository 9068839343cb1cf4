//! Bytes on disk that many threads read at once, each at its own position.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A stretch of an open file.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    file: Arc<File>,
    start: u64,
    length: u64,
}

/// A file that is open, or can be opened again.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Open { span: Span, path: Option<PathBuf> },
    Closed(PathBuf),
}

impl Source {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        Ok(Self::Open { span: Span::whole(path)?, path: Some(path.to_owned()) })
    }

    /// Gives up the file handle, if the file has a path to open it by.
    pub(crate) fn close(&mut self) {
        if let Self::Open { path: Some(path), .. } = self {
            *self = Self::Closed(std::mem::take(path));
        }
    }

    pub(crate) fn span(&self) -> io::Result<Span> {
        match self {
            Self::Open { span, .. } => Ok(span.clone()),
            Self::Closed(path) => Span::whole(path),
        }
    }
}

impl From<Span> for Source {
    fn from(span: Span) -> Self {
        Self::Open { span, path: None }
    }
}

impl Span {
    pub(super) fn new(file: Arc<File>, start: u64, length: u64) -> Self {
        Self { file, start, length }
    }

    fn whole(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        Ok(Self::new(Arc::new(file), 0, length))
    }

    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    /// What follows the first `bytes`.
    pub(crate) fn skip(self, bytes: u64) -> Self {
        let bytes = bytes.min(self.length);
        Self::new(self.file, self.start + bytes, self.length - bytes)
    }

    /// The first `bytes`.
    pub(crate) fn take(self, bytes: u64) -> Self {
        Self::new(self.file, self.start, self.length.min(bytes))
    }

    pub(crate) fn array_at<const N: usize>(&self, offset: u64) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read_exact_at(&mut bytes, offset)?;
        Ok(bytes)
    }

    pub(crate) fn read_exact_at(&self, mut buffer: &mut [u8], mut offset: u64) -> io::Result<()> {
        while !buffer.is_empty() {
            match self.read_at(buffer, offset) {
                Ok(0) => return Err(io::Error::other("the file is cut short")),
                Ok(count) => (buffer, offset) = (&mut buffer[count..], offset + count as u64),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(crate) fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let offset = offset.min(self.length);
        let count = (self.length - offset).min(buffer.len() as u64) as usize;
        let (buffer, offset) = (&mut buffer[..count], self.start + offset);
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(&*self.file, buffer, offset);
        #[cfg(windows)]
        return std::os::windows::fs::FileExt::seek_read(&*self.file, buffer, offset);
    }
}
