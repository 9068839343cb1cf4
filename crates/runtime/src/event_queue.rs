//! Events that wait for their time.

use std::collections::VecDeque;

use crate::{Error, Event, Note};

/// How many events can wait.
pub(crate) const CAPACITY: usize = 1024;

/// Events in order of time, and of arrival within one time. It never grows.
#[derive(Debug)]
pub(crate) struct EventQueue(VecDeque<(u64, Event)>);

impl EventQueue {
    pub(crate) fn new() -> Self {
        Self(VecDeque::with_capacity(CAPACITY))
    }

    pub(crate) fn insert(&mut self, time: u64, event: Event) -> Result<(), Error> {
        if self.0.len() == self.0.capacity() {
            return Err(Error::QueueFull);
        }
        self.0.insert(self.0.partition_point(|entry| entry.0 <= time), (time, event));
        Ok(())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u64, Event)> {
        self.0.iter().copied()
    }

    /// The last note that starts by `time`, and its start.
    pub(crate) fn last_note_by(&mut self, time: u64) -> Option<(u64, &mut Note)> {
        self.0.iter_mut().rev().find_map(|entry| match entry {
            (start, Event::Note(note)) if *start <= time => Some((*start, note)),
            _ => None,
        })
    }

    /// The time of the first event; the end of time if there is none.
    pub(crate) fn next_time(&self) -> u64 {
        self.0.front().map_or(u64::MAX, |entry| entry.0)
    }

    pub(crate) fn pop(&mut self) -> Option<Event> {
        self.0.pop_front().map(|entry| entry.1)
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}
