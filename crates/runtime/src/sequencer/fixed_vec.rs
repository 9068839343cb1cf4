//! A list with a fixed capacity.

use std::ops::{Deref, DerefMut};

/// Room for a coda and an onset, with the vowels, silences and patches around them.
pub(super) const CAPACITY: usize = 64;

/// A vector that takes its memory when it is made, and ignores what does not fit.
#[derive(Debug)]
pub(super) struct FixedVec<T>(Vec<T>);

impl<T> Default for FixedVec<T> {
    fn default() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }
}

impl<T> FixedVec<T> {
    pub(super) fn push(&mut self, item: T) {
        if self.0.len() < CAPACITY {
            self.0.push(item);
        }
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn remove(&mut self, index: usize) {
        self.0.remove(index);
    }

    pub(super) fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }
}

impl<T> Deref for FixedVec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for FixedVec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
