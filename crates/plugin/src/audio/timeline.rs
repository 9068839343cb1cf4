//! Remembers on which beats the song has notes, so that the lyrics never drift.
//!
//! A plug-in sees only the notes that are being played, but a note's syllable depends on all those
//! before it. So each is marked as it goes by, and after a jump the marks before the playhead are
//! counted. Playing over a stretch records it anew, which is how edits are noticed.

use serde::{Deserialize, Serialize};
use triple_buffer::{Input, Output, TripleBuffer};

use super::Cursor;

pub(crate) const MOST_MARKS: usize = 16_384;
/// In beats: a note this near to a mark is the same note.
const TOLERANCE: f64 = 1.0 / 64.0;
/// In beats: a mark this little before a jump's target was only rounded so, and is still to come.
/// A host may round its position to ticks, of 960 to the beat.
const ROUNDING: f64 = 1.0 / 768.0;
/// In beats: how long a note is taken to last past a stop, so that resuming finds it sounding.
const PAST_A_STOP: f64 = 0.25;

/// A note that has been played.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Mark {
    pub(super) beat: f64,
    /// `None` while it is first heard.
    pub(super) end: Option<f64>,
    pub(super) key: u8,
    /// The value of the Line parameter, or `None` for a melisma, which takes no syllable.
    pub(super) line: Option<u8>,
}

/// In order of their beats, with room for all that may come.
struct Marks(Vec<Mark>);

impl Default for Marks {
    fn default() -> Self {
        Self(Vec::with_capacity(MOST_MARKS))
    }
}

impl Clone for Marks {
    fn clone(&self) -> Self {
        let mut marks = Self::default();
        marks.0.extend(&self.0);
        marks
    }
}

/// The marks, as the other threads see them.
pub(crate) struct Recording(Output<Marks>);

impl Default for Recording {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Recording {
    pub(crate) fn new(mut marks: Vec<Mark>) -> Self {
        marks.sort_by(|first, second| first.beat.total_cmp(&second.beat));
        marks.truncate(MOST_MARKS);
        Self(TripleBuffer::new(&Marks(marks)).split().1)
    }

    pub(crate) fn marks(&mut self) -> &[Mark] {
        &self.0.read().0
    }

    /// Makes a timeline that starts with these marks, and follows that one from now on.
    pub(crate) fn resume(&mut self) -> Timeline {
        let marks = self.0.read().clone();
        let published;
        (published, self.0) = TripleBuffer::new(&marks).split();
        Timeline {
            marks: marks.0,
            published,
            is_changed: false,
            cursor: Cursor::default(),
            next: 0,
            start: 0.0,
            is_first_note: true,
            held: 0,
        }
    }
}

pub(crate) struct Timeline {
    marks: Vec<Mark>,
    published: Input<Marks>,
    is_changed: bool,
    /// After the marks that are behind the playhead, and any keys since the transport stopped.
    pub(super) cursor: Cursor,
    /// The index of the first mark that is ahead of the playhead.
    next: usize,
    /// The beat at which the transport last started or landed.
    start: f64,
    is_first_note: bool,
    /// A bit for each key that has gone down since then, and not come up.
    held: u128,
}

impl Timeline {
    pub(super) fn locate(&mut self, beat: f64) {
        self.next = self.marks.partition_point(|mark| mark.beat < beat - ROUNDING);
        // A key that was struck during a count-in must not move the whole song's words for good.
        if beat < ROUNDING && self.next > 0 {
            self.marks.drain(..std::mem::take(&mut self.next));
            self.is_changed = true;
        }
        (self.start, self.is_first_note, self.held) = (beat, true, 0);
        self.cursor = Cursor::default();
        for line in self.marks[..self.next].iter().filter_map(|mark| mark.line) {
            self.cursor.step(line);
        }
    }

    /// Forgets the notes that should have come by this beat, and did not.
    pub(super) fn pass(&mut self, beat: f64) {
        let missed = self.marks[self.next..].partition_point(|mark| mark.beat < beat - TOLERANCE);
        self.marks.drain(self.next..self.next + missed);
        self.is_changed |= missed > 0;
    }

    /// Marks a note, and gives the place of its syllable.
    pub(super) fn press(&mut self, beat: f64, key: u8, mut line: Option<u8>) -> Cursor {
        self.pass(beat);
        self.held |= 1 << key;
        let mut near = self.marks[self.next..].iter().take_while(|it| it.beat < beat + TOLERANCE);
        let known = near.position(|mark| mark.key == key).map(|index| self.next + index);
        if known.is_none() && self.is_chased(beat, key) {
            return self.cursor.previous();
        }
        // The key whose vowel a melisma carries on may have been jumped over.
        if std::mem::take(&mut self.is_first_note)
            && known.is_some_and(|index| self.marks[index].line.is_none())
        {
            line = None;
        }
        self.record(Mark { beat, end: None, key, line }, known);
        match line {
            Some(line) => self.cursor.step(line),
            None => self.cursor.previous(),
        }
    }

    pub(super) fn lift(&mut self, beat: f64, key: u8) {
        if self.held & (1 << key) == 0 {
            return;
        }
        self.held &= !(1 << key);
        if let Some(mark) = self.marks[..self.next].iter_mut().rfind(|mark| mark.key == key)
            && mark.end.is_none_or(|end| (end - beat).abs() > TOLERANCE)
        {
            (mark.end, self.is_changed) = (Some(beat), true);
        }
    }

    /// The playhead jumps away from this beat. Notes that have no end yet are taken to end there.
    pub(super) fn leave(&mut self, beat: f64) {
        for mark in self.marks[..self.next].iter_mut().rev() {
            if self.held & 1_u128.unbounded_shl(mark.key.into()) != 0 && mark.end.is_none() {
                (mark.end, self.is_changed) = (Some(beat), true);
            }
        }
    }

    pub(super) fn stop(&mut self, beat: f64) {
        self.leave(beat + PAST_A_STOP);
    }

    /// Shows any change to the other threads, and says whether there was one.
    pub(super) fn publish(&mut self) -> bool {
        if self.is_changed {
            self.published.input_buffer_mut().0.clone_from(&self.marks);
            self.published.publish();
        }
        std::mem::take(&mut self.is_changed)
    }

    /// A host that starts within a note may send it then, though it is no new note.
    fn is_chased(&self, beat: f64, key: u8) -> bool {
        let past = &self.marks[..self.next];
        let is_sounding = |index: usize| match past[index].end {
            Some(end) => end > beat + TOLERANCE,
            None => index + 1 == past.len(),
        };
        beat < self.start + TOLERANCE
            && past.iter().rposition(|mark| mark.key == key).is_some_and(is_sounding)
    }

    /// `known` is the index of the mark that the note had.
    fn record(&mut self, mut mark: Mark, known: Option<usize>) {
        match known.map(|index| self.marks.remove(index)) {
            Some(old) => {
                self.is_changed |= old.line != mark.line;
                // A note that was nudged must move, or a jump to it would count it as past.
                let is_moved = (old.beat - mark.beat).abs() > ROUNDING;
                self.is_changed |= is_moved;
                mark = Mark {
                    beat: if is_moved { mark.beat } else { old.beat },
                    end: old.end,
                    ..mark
                };
            }
            None if self.marks.len() >= MOST_MARKS => return,
            None => self.is_changed = true,
        }
        // The order must hold, though the host's clock wavers.
        let earliest = self.marks[..self.next].last().map_or(f64::MIN, |last| last.beat);
        mark.beat = mark.beat.max(earliest);
        for ahead in self.marks[self.next..].iter_mut().take_while(|it| it.beat < mark.beat) {
            ahead.beat = mark.beat;
        }
        self.marks.insert(self.next, mark);
        self.next += 1;
    }
}
