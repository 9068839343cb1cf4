//! A score as the timed events and the syllables that a singer takes.

use ovpack_runtime::{Conductor, Control, Event, Note, Pack, Syllable};
use ovpack_score::{Score, Setting};

use crate::colour;
use crate::error::Error;
use crate::options::Options;

/// Notes are sent this far ahead of other events, so that a queue full of pitch bends never
/// keeps a note from the singer until too late for its consonants.
const NOTE_HEAD_START_SECONDS: f64 = 5.0;
/// Left after the last note, for it to die away.
const TAIL_SECONDS: f64 = 0.3;

/// All that one singer is to be sent, which may be more than its queues hold.
pub(crate) struct Schedule {
    events: Vec<(u64, Event)>,
    events_sent: usize,
    syllables: Vec<Syllable>,
    syllables_sent: usize,
    length: u64,
}

impl Schedule {
    pub(crate) fn new(pack: &Pack, score: &Score, options: &Options) -> Result<Self, Error> {
        let sample_rate = f64::from(options.rate_for(pack));
        let samples = |seconds: f64| (seconds * sample_rate).round() as u64;
        let mut events = Vec::new();
        for change in &score.changes {
            let Some((control, value)) = control_for(change.setting) else { continue };
            if options.fixed_controls().all(|fixed| fixed.0 != control) {
                events.push((samples(change.time), Event::Set(control, finite(value)?)));
            }
        }
        for (control, value) in options.fixed_controls() {
            events.push((0, Event::Set(control, finite(value)?)));
        }

        let chosen_colour = colour::chosen(pack, options)?;
        let mut last_end = 0.0_f64;
        for note in &score.notes {
            let (start, end) = (samples(note.start), finite(note.start + note.length)?);
            let own_colour = || colour::named(pack, note.colour.as_deref()?);
            let sung = Note::new(finite(note.pitch + options.transpose)?)
                .with_length(samples(end).saturating_sub(start))
                .with_velocity(finite(note.velocity)?)
                .with_melisma(note.syllable.is_none())
                .with_glide(note.glide != Some(0.0))
                .with_colour(chosen_colour.or_else(own_colour).unwrap_or(colour::ORDINARY));
            events.push((start, Event::Note(sung)));
            last_end = last_end.max(end);
        }
        events.sort_by_key(|&(time, event)| match event {
            Event::Note(_) => time.saturating_sub(samples(NOTE_HEAD_START_SECONDS)),
            _ => time,
        });
        Ok(Self {
            events,
            events_sent: 0,
            syllables: score.notes.iter().filter_map(|note| note.syllable).collect(),
            syllables_sent: 0,
            length: samples(last_end + TAIL_SECONDS),
        })
    }

    /// In samples, until the last note has died away.
    pub(crate) fn length(&self) -> u64 {
        self.length
    }

    /// Sends as much as the singer has room for.
    pub(crate) fn feed(&mut self, conductor: &mut Conductor) {
        while let Some(&syllable) = self.syllables.get(self.syllables_sent)
            && conductor.queue_syllable(syllable).is_ok()
        {
            self.syllables_sent += 1;
        }
        while let Some(&(time, event)) = self.events.get(self.events_sent)
            && conductor.send(time, event).is_ok()
        {
            self.events_sent += 1;
        }
    }
}

fn control_for(setting: Setting) -> Option<(Control, f32)> {
    match setting {
        Setting::FormantShift(ratio) => Some((Control::FormantShift, ratio)),
        Setting::PhonemeSpeed(ratio) => Some((Control::PhonemeSpeed, ratio)),
        Setting::PitchBend(semitones) => Some((Control::PitchBend, semitones)),
        _ => None,
    }
}

/// A program may have put any number in a score, and an event that the singer refused would hold
/// up all the others.
fn finite<T: Copy + Into<f64>>(number: T) -> Result<T, ovpack_runtime::Error> {
    number.into().is_finite().then_some(number).ok_or(ovpack_runtime::Error::NotFinite)
}
