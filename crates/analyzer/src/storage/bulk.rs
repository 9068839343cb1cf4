//! A large array of a clip, which a rebuild uses straight from the mapped cache.

use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::Pod;
use memmap2::Mmap;

#[derive(Clone, Debug)]
pub(crate) enum Bulk<T> {
    Owned(Vec<T>),
    Mapped(Arc<Mmap>, Range<usize>),
}

impl<T: Pod> Deref for Bulk<T> {
    type Target = [T];

    /// A damaged range gives nothing, which then fails its record's checksum.
    fn deref(&self) -> &[T] {
        match self {
            Self::Owned(array) => array,
            Self::Mapped(map, range) => {
                bytemuck::try_cast_slice(&map[range.clone()]).unwrap_or_default()
            }
        }
    }
}

impl<T> Default for Bulk<T> {
    fn default() -> Self {
        Self::Owned(Vec::new())
    }
}

impl<T: Pod + PartialEq> PartialEq for Bulk<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}
