//! A score as the timed events and the syllables that a singer takes.

use ovpack_runtime::{
    Conductor, Consonants, Control, Curve, Event, Note, Pack, Segment, Singer, Syllable,
};
use ovpack_score::Score;

use crate::choir::Seat;
use crate::colour;
use crate::error::Error;
use crate::options::Options;

/// Left after the last note, for it to die away.
const TAIL_SECONDS: f64 = 0.3;

/// All that one singer is to be sent, which may be more than its queues hold.
#[derive(Clone)]
pub(crate) struct Schedule {
    /// A list for each of the singer's queues, so that a full one holds up no other.
    events: Vec<Unsent<(u64, Event)>>,
    syllables: Unsent<Syllable>,
    length: u64,
}

#[derive(Clone)]
struct Unsent<T> {
    all: Vec<T>,
    sent: usize,
}

impl<T: Copy> Unsent<T> {
    fn new(all: Vec<T>) -> Self {
        Self { all, sent: 0 }
    }

    fn send_while(&mut self, mut is_taken: impl FnMut(T) -> bool) {
        self.sent += self.all[self.sent..].iter().take_while(|&&item| is_taken(item)).count();
    }
}

impl Schedule {
    pub(crate) fn new(
        pack: &Pack,
        score: &Score,
        seat: &Seat,
        options: &Options,
    ) -> Result<Self, Error> {
        let sample_rate = f64::from(options.rate_for(pack));
        let writer = Writer { score, seat, options, sample_rate };
        let mut events = vec![writer.notes(pack)?, writer.changes()?];
        let curves = &score.curves;
        events.push(writer.segments(Curve::Level, &curves.level, 0.0));
        if writer.draws_pitch() {
            events.push(writer.segments(Curve::Pitch, &curves.pitch, writer.transposition()));
        }
        if !options.fixes(Control::FormantShift) {
            events.push(writer.segments(Curve::FormantShift, &curves.formant_shift, 0.0));
        }
        let end = score.notes.iter().map(|note| note.start + note.length).fold(0.0, f64::max);
        Ok(Self {
            events: events.into_iter().map(Unsent::new).collect(),
            syllables: Unsent::new(score.notes.iter().filter_map(|note| note.syllable).collect()),
            length: ((end + TAIL_SECONDS) * sample_rate).round() as u64,
        })
    }

    /// In samples, until the last note has died away.
    pub(crate) fn length(&self) -> u64 {
        self.length
    }

    pub(crate) fn rewind(&mut self) {
        self.syllables.sent = 0;
        self.events.iter_mut().for_each(|events| events.sent = 0);
    }

    /// Sends as much as the singer has room for.
    pub(crate) fn feed(&mut self, singer: &mut Singer, conductor: &mut Conductor) {
        self.syllables.send_while(|syllable| conductor.queue_syllable(syllable).is_ok());
        for events in &mut self.events {
            events.send_while(|(time, event)| singer.send(time, event).is_ok());
        }
    }
}

/// Turns the pieces of a score into events, each list in order of time.
struct Writer<'a> {
    score: &'a Score,
    seat: &'a Seat,
    options: &'a Options,
    sample_rate: f64,
}

impl Writer<'_> {
    fn sample_at(&self, seconds: f64) -> u64 {
        ((seconds + self.seat.delay) * self.sample_rate).round() as u64
    }

    fn transposition(&self) -> f32 {
        self.options.transpose + self.seat.detune
    }

    fn draws_pitch(&self) -> bool {
        !self.options.flat && !self.options.untuned
    }

    fn notes(&self, pack: &Pack) -> Result<Vec<(u64, Event)>, Error> {
        let chosen_colour = colour::chosen(pack, self.options)?;
        let mut events = Vec::new();
        for syllable in self.score.notes.chunk_by(|_, next| next.syllable.is_none()) {
            for note in syllable {
                let (start, end) = (self.sample_at(note.start), finite(note.start + note.length)?);
                let own_colour = || colour::named(pack, note.colour.as_deref()?);
                // The singer's own glide would start before the one that is drawn.
                let is_drawn =
                    self.draws_pitch() && self.score.curves.pitch.value_at(note.start).is_some();
                let sung = Note::new(finite(note.pitch + self.transposition())?)
                    .with_length(self.sample_at(end).saturating_sub(start))
                    .with_velocity(finite(note.velocity)?)
                    .with_melisma(note.syllable.is_none())
                    .with_glide(note.glide != Some(0.0) && !is_drawn)
                    .with_colour(chosen_colour.or_else(own_colour).unwrap_or(colour::ORDINARY))
                    .with_onset(self.consonants(note.onset)?)
                    .with_coda(self.consonants(syllable[0].coda)?);
                events.push((start, Event::Note(sung)));
            }
        }
        events.sort_by_key(|event| event.0);
        Ok(events)
    }

    fn consonants(&self, written: ovpack_score::Consonants) -> Result<Consonants, Error> {
        let speed = if self.options.fixes(Control::PhonemeSpeed) { 1.0 } else { written.speed };
        Ok(Consonants::default()
            .with_speed(finite(speed)?)
            .with_extension(finite(written.extension)?))
    }

    fn changes(&self) -> Result<Vec<(u64, Event)>, Error> {
        let vibrato_rate = Control::VibratoRate.default_value() * self.seat.vibrato_rate;
        let mut events = vec![(0, Event::Set(Control::VibratoRate, vibrato_rate))];
        for (control, value) in self.options.fixed_controls() {
            events.push((0, Event::Set(control, finite(value)?)));
        }
        for change in &self.score.changes {
            let Some((control, value)) = self.options.control_for(change.setting) else { continue };
            events.push((self.sample_at(change.time), Event::Set(control, finite(value)?)));
        }
        events.sort_by_key(|event| event.0);
        Ok(events)
    }

    fn segments(
        &self,
        curve: Curve,
        drawn: &ovpack_score::Curve,
        offset: f32,
    ) -> Vec<(u64, Event)> {
        let segment = |ends: &[ovpack_score::Point]| {
            let [start, end] = [ends[0].time, ends[1].time].map(|time| self.sample_at(time));
            let segment = Segment::new(ends[0].value + offset, ends[1].value + offset, end - start);
            (start, Event::Draw(curve, segment))
        };
        let mut segments: Vec<_> =
            drawn.spans().flat_map(|span| span.windows(2)).map(segment).collect();
        // A singer who is late starts on the first value all the same.
        if let Some(first) =
            drawn.spans().next().map(|span| span[0]).filter(|first| first.time == 0.0)
        {
            let held =
                Segment::new(first.value + offset, first.value + offset, self.sample_at(0.0));
            segments.insert(0, (0, Event::Draw(curve, held)));
        }
        segments
    }
}

/// A program may have put any number in a score, and an event that the singer refused would hold
/// up all the others.
fn finite<T: Copy + Into<f64>>(number: T) -> Result<T, ovpack_runtime::Error> {
    number.into().is_finite().then_some(number).ok_or(ovpack_runtime::Error::NotFinite)
}
