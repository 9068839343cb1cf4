//! What the threads of one instance share.

use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::parameter::Values;
use crate::session::Session;

#[derive(Default)]
pub(crate) struct Shared {
    session: Mutex<Session>,
    pub(crate) values: Values,
    /// The bits of the [`Cursor`](crate::audio::Cursor), for the window to show.
    pub(crate) cursor: AtomicU64,
    /// Asks the audio thread to go back to the first syllable.
    pub(crate) wants_rewind: AtomicBool,
    /// There is something to save that the host has not been told of.
    pub(crate) is_dirty: AtomicBool,
}

impl Shared {
    /// Not for the audio thread.
    pub(crate) fn session(&self) -> MutexGuard<'_, Session> {
        // Even after a panic, the user's lyrics must be saved.
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
