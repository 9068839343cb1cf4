//! An open pack.

use std::{fmt, fs::File, hint::black_box, io, path::Path, sync::Arc};

use memmap2::Mmap;
use ovpack_format::{Layout, Metadata, PackView};

use crate::Error;

/// A voice, ready to sing. Any number of singers on any threads can share one.
///
/// Clones are cheap and share the bytes. The lifetime is that of borrowed bytes,
/// and is `'static` for a file.
#[derive(Clone)]
pub struct Pack<'a> {
    storage: Storage<'a>,
    layout: Arc<Layout>,
}

#[derive(Clone)]
enum Storage<'a> {
    Mapped(Arc<Mmap>),
    Borrowed(&'a [u8]),
    /// Words, for their alignment, and the length in bytes.
    Copied(Arc<Vec<u32>>, usize),
}

impl Storage<'_> {
    fn copy_of(bytes: &[u8]) -> Self {
        let mut words = vec![0_u32; bytes.len().div_ceil(4)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::Copied(Arc::new(words), bytes.len())
    }

    fn bytes(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Borrowed(bytes) => bytes,
            Self::Copied(words, length) => &bytemuck::cast_slice(words)[..*length],
        }
    }
}

impl Pack<'static> {
    /// Maps a file and checks its index. The audio is not read until it is sung.
    ///
    /// The file may be replaced while it is open, as `ovpack build` does, by
    /// renaming another over it. It must not be overwritten in place.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let map = map_file(path).map_err(|error| Error::Io(path.into(), error))?;
        Self::new(Storage::Mapped(Arc::new(map)))
    }

    /// As [`Self::open`], but copies the file into memory. Whatever then becomes of the file or
    /// its drive does no harm, which a plug-in owes its host.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Storage::copy_of(Self::open(path)?.storage.bytes()))
    }
}

#[allow(unsafe_code)]
fn map_file(path: &Path) -> io::Result<Mmap> {
    // Checked first, since opening a named pipe would wait for a writer.
    if !path.metadata()?.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a file"));
    }
    // SAFETY: a map is sound while nobody changes the file in place. Packs are
    // replaced by renaming, and `open` asks the same of other writers.
    unsafe { Mmap::map(&File::open(path)?) }
}

impl<'a> Pack<'a> {
    /// Borrows a pack that is already in memory. Bytes that do not start at a
    /// multiple of four, as those of `include_bytes!` may not, are copied once.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        if bytes.as_ptr().cast::<u32>().is_aligned() {
            return Self::new(Storage::Borrowed(bytes));
        }
        Self::new(Storage::copy_of(bytes))
    }

    fn new(storage: Storage<'a>) -> Result<Self, Error> {
        let layout = Arc::new(Layout::read(storage.bytes())?);
        Ok(Self { storage, layout })
    }

    /// The name, credit, terms and colours of the voice.
    pub fn metadata(&self) -> &Metadata {
        self.layout.metadata()
    }

    /// The sample rate of the recordings. Singing at this rate is fastest.
    pub fn sample_rate(&self) -> u32 {
        self.view().sample_rate
    }

    /// The pitch, as a MIDI note, at which most of the voice was recorded.
    pub fn pitch(&self) -> f32 {
        self.view().subbanks.first().map_or(60.0, |subbank| subbank.pitch)
    }

    /// Checks every byte against its checksum.
    pub fn verify(&self) -> Result<(), Error> {
        Ok(self.layout.verify(self.storage.bytes())?)
    }

    /// Brings every page into memory, so that live singing does not wait for the disk.
    pub fn prefault(&self) {
        const SMALLEST_PAGE: usize = 4096;
        black_box(
            self.storage.bytes().iter().step_by(SMALLEST_PAGE).fold(0, |all, byte| all ^ byte),
        );
    }

    /// The pack's sections, for tools that use `ovpack-format`.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The pack's arrays, for tools that use `ovpack-format`.
    #[inline]
    pub fn view(&self) -> PackView<'_> {
        self.layout.view(self.storage.bytes())
    }
}

impl fmt::Debug for Pack<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pack").field("name", &self.metadata().name).finish_non_exhaustive()
    }
}
