//! Curves: values that a score or an app draws over time, in straight segments.

use std::collections::VecDeque;

use crate::{Error, event_queue::CAPACITY};

/// What a [`Segment`] draws. Where nothing is drawn, the singer sings as it would have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curve {
    /// The whole pitch, as a MIDI note from 0 to 127. It takes the place of the note's pitch, and
    /// of the singer's glide, vibrato and drift. `pitch_bend` and `jitter` are still added.
    Pitch,
    /// Amplitude, from 0 to 4, which multiplies the note's velocity and `volume`.
    Level,
    /// A ratio, from 0.25 to 4, which multiplies `formant_shift` within that control's range.
    FormantShift,
}

impl Curve {
    /// Every curve.
    pub const ALL: &'static [Self] = &[Self::Pitch, Self::Level, Self::FormantShift];

    /// The curve with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|curve| curve.name() == name)
    }

    /// The name that the C interface uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pitch => "pitch",
            Self::Level => "level",
            Self::FormantShift => "formant_shift",
        }
    }

    fn clamp(self, value: f32) -> f32 {
        match self {
            Self::Pitch => value.clamp(0.0, 127.0),
            Self::Level => value.clamp(0.0, 4.0),
            Self::FormantShift => value.clamp(0.25, 4.0),
        }
    }
}

/// A straight piece of a [`Curve`]. It lasts for its length, or until the curve's next one starts.
///
/// ```
/// # use ovpack_runtime::{Curve, Event, Note, Pack, Segment, Settings, Singer};
/// # let pack = Pack::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version1.ovpack"))?;
/// # let (_singer, mut conductor) = Singer::new(&pack, &Settings::new(48_000))?;
/// // A scoop from two semitones below.
/// conductor.send(0, Event::Note(Note::new(50.0).with_length(48_000)))?;
/// conductor.send(0, Event::Draw(Curve::Pitch, Segment::new(48.0, 50.0, 9_600)))?;
/// # Ok::<(), ovpack_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub(crate) from: f32,
    pub(crate) to: f32,
    length: u64,
}

impl Segment {
    /// Runs between two values over so many samples. One of no length only ends the one before.
    pub fn new(from: f32, to: f32, samples: u64) -> Self {
        Self { from, to, length: samples }
    }

    fn value_at(&self, elapsed: u64) -> Option<f32> {
        let share = (elapsed < self.length).then(|| elapsed as f32 / self.length as f32)?;
        Some(self.from + (self.to - self.from) * share)
    }
}

/// For each curve, the segment that has started and those that wait, by their times.
#[derive(Debug)]
pub(crate) struct Curves([VecDeque<(u64, Segment)>; Curve::ALL.len()]);

impl Curves {
    pub(crate) fn new() -> Self {
        Self(std::array::from_fn(|_| VecDeque::with_capacity(CAPACITY + 1)))
    }

    pub(crate) fn insert(&mut self, time: u64, curve: Curve, new: Segment) -> Result<(), Error> {
        let segments = &mut self.0[curve as usize];
        if segments.len() == segments.capacity() {
            return Err(Error::QueueFull);
        }
        let clamped = Segment { from: curve.clamp(new.from), to: curve.clamp(new.to), ..new };
        segments.insert(segments.partition_point(|entry| entry.0 <= time), (time, clamped));
        Ok(())
    }

    /// Forgets the segments that others have taken over from by `position`.
    pub(crate) fn advance(&mut self, position: u64) {
        for segments in &mut self.0 {
            while segments.get(1).is_some_and(|next| next.0 <= position) {
                segments.pop_front();
            }
        }
    }

    /// The value at a sample, if one is drawn there.
    pub(crate) fn value_at(&self, curve: Curve, time: u64) -> Option<f32> {
        let started = self.0[curve as usize].iter().take_while(|entry| entry.0 <= time);
        started.last().and_then(|(start, segment)| segment.value_at(time - start))
    }

    pub(crate) fn clear(&mut self) {
        self.0.iter_mut().for_each(VecDeque::clear);
    }
}
