//! The singer: takes events, steps the sequencer, and has an engine make the samples.

use std::fmt;

use ovpack_format::{PackView, Phoneme, note_to_hertz};

use crate::{
    Conductor, Control, Curve, Error, Event, Pack, Settings,
    conductor::{self, Inbox},
    control::Controls,
    curve::Curves,
    dsp::{limiter::limit_all, random::Random},
    engines::{self, Engine, HIGHEST_PITCH, LOWEST_PITCH, Parameters, TICK_SECONDS},
    event_queue::EventQueue,
    sequencer::Sequencer,
    volume::Volume,
};

/// Enough for the longest consonants at their usual speed.
const LOOK_AHEAD_SECONDS: f32 = 0.5;

/// One voice, singing one note at a time. It belongs on the audio thread.
pub struct Singer<'a> {
    pack: Pack<'a>,
    state: Box<State>,
}

/// All that changes, apart from the pack so that the two can be borrowed together.
struct State {
    inbox: Inbox,
    /// The events that cannot be anticipated. The sequencer holds the notes.
    changes: EventQueue,
    controls: Controls,
    curves: Curves,
    sequencer: Sequencer,
    engine: Box<dyn Engine>,
    volume: Volume,
    sample_rate: f32,
    position: u64,
    tick_samples: usize,
    next_tick: u64,
    silent: bool,
    heard_pitch: f32,
}

impl<'a> Singer<'a> {
    /// Makes a singer, and the conductor that sends it lyrics and events.
    pub fn new(pack: &Pack<'a>, settings: &Settings) -> Result<(Self, Conductor), Error> {
        let Settings { sample_rate, seed, .. } = *settings;
        let view = pack.view();
        let mut random = Random::new(seed);
        let sequencers_random = random.fork();
        let (engine, tick_samples) = engines::build(pack, settings, random)?;
        let (conductor, inbox) = conductor::connect();
        let state = State {
            inbox,
            changes: EventQueue::new(),
            controls: Controls::default(),
            curves: Curves::new(),
            sequencer: Sequencer::new(&view, sample_rate, sequencers_random),
            engine,
            tick_samples,
            volume: Volume::default(),
            sample_rate: sample_rate as f32,
            position: 0,
            next_tick: 0,
            silent: true,
            heard_pitch: resting_pitch(pack),
        };
        Ok((Self { pack: pack.clone(), state: Box::new(state) }, conductor))
    }

    /// Fills `out` with the next mono samples. A block may have any size.
    pub fn render(&mut self, out: &mut [f32]) {
        self.state.render(&self.pack.view(), out);
    }

    /// Moves on by so many samples without making them. The engine then starts afresh.
    #[doc(hidden)]
    pub fn skip(&mut self, samples: usize) {
        self.state.skip(&self.pack.view(), samples);
    }

    /// Becomes as it was made: silent at once, at position 0, with default controls, and with no
    /// lyrics, notes or events waiting. Only [`Self::missing_units`] is kept.
    pub fn reset(&mut self) {
        let state = &mut *self.state;
        state.inbox.clear();
        state.changes.clear();
        state.controls = Controls::default();
        state.curves.clear();
        state.sequencer.reset();
        state.engine.reset();
        (state.position, state.next_tick, state.silent) = (0, 0, true);
        state.heard_pitch = resting_pitch(&self.pack);
        state.publish();
    }

    /// How many samples before its time to send a note, for its vowel to land on that time.
    pub fn look_ahead(&self) -> u64 {
        (LOOK_AHEAD_SECONDS * self.state.sample_rate).round() as u64
    }

    /// As [`Conductor::send`], for events that arise on the audio thread, as in a plug-in.
    pub fn send(&mut self, time: u64, event: Event) -> Result<(), Error> {
        self.state.schedule(time, event.checked()?)
    }

    /// How many samples have been rendered.
    pub fn position(&self) -> u64 {
        self.state.position
    }

    /// The pitch in hertz that is sounding, with its vibrato and glides; in a rest, the last.
    pub fn pitch(&self) -> f32 {
        self.state.heard_pitch
    }

    /// The phoneme that is being sung, or [`Phoneme::SILENCE`] in a rest. Where the voice lacks
    /// the one that was asked for, it is the one that stands in.
    pub fn phoneme(&self) -> Phoneme {
        self.state.sequencer.phoneme_at(self.state.position)
    }

    /// Whether the last note has died away and no other is waiting.
    pub fn is_finished(&self) -> bool {
        let state = &self.state;
        state.silent && !state.sequencer.has_notes_waiting() && state.inbox.peek_event().is_none()
    }

    /// The clip of the take that last began to sound; `None` in a rest.
    #[doc(hidden)]
    pub fn clip(&self) -> Option<u32> {
        self.state.sequencer.clip()
    }

    /// The pairs of phonemes so far that the pack lacks, and that were made from others.
    pub fn missing_units(&self) -> impl Iterator<Item = [Phoneme; 2]> {
        self.state.sequencer.missing_units()
    }
}

impl fmt::Debug for Singer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Singer").field("pack", &self.pack).finish_non_exhaustive()
    }
}

fn resting_pitch(pack: &Pack) -> f32 {
    note_to_hertz(pack.pitch()).clamp(LOWEST_PITCH, HIGHEST_PITCH)
}

impl State {
    fn schedule(&mut self, time: u64, event: Event) -> Result<(), Error> {
        let time = time.max(self.position);
        match event {
            Event::Note(_) | Event::Release => self.sequencer.schedule(time, event),
            Event::End => {
                self.sequencer.end_note(time);
                Ok(())
            }
            Event::Draw(curve, segment) => self.curves.insert(time, curve, segment),
            Event::Stop if time == self.position => {
                // Now, so that the notes sent after it are not forgotten too.
                self.stop();
                Ok(())
            }
            Event::Set(..) | Event::Stop => self.changes.insert(time, event),
        }
    }

    fn stop(&mut self) {
        self.sequencer.stop(self.position);
        self.curves.clear();
        self.next_tick = self.position;
    }

    fn render(&mut self, pack: &PackView, out: &mut [f32]) {
        self.receive();
        let mut rest = &mut *out;
        while !rest.is_empty() {
            let count = self.update(pack).min(rest.len());
            let block;
            (block, rest) = rest.split_at_mut(count);
            if self.silent {
                block.fill(0.0);
            } else {
                self.engine.render(pack, block);
                self.volume.apply(block);
            }
            self.position += count as u64;
        }
        limit_all(out);
        self.publish();
    }

    fn skip(&mut self, pack: &PackView, mut samples: usize) {
        self.receive();
        while samples > 0 {
            let count = self.update(pack).min(samples);
            samples -= count;
            self.position += count as u64;
        }
        self.silent = true;
        self.publish();
    }

    fn receive(&mut self) {
        while let Some((time, event)) = self.inbox.peek_event()
            && self.schedule(time, event).is_ok()
        {
            self.inbox.skip_event();
        }
        self.sequencer.notice_lyrics(&mut self.inbox);
    }

    fn publish(&self) {
        self.inbox.publish(self.position, self.sequencer.phoneme_at(self.position));
    }

    /// Does what is due, and says for how many samples nothing more will be.
    #[inline(always)]
    fn update(&mut self, pack: &PackView) -> usize {
        self.apply_changes();
        if self.sequencer.next_time() <= self.position
            && self.sequencer.advance(self.position, &mut self.inbox, pack, &self.controls)
        {
            self.next_tick = self.position;
        }
        if self.position >= self.next_tick {
            self.tick(pack);
        }
        let until = self.next_tick.min(self.changes.next_time()).min(self.sequencer.next_time());
        (until.saturating_sub(self.position) as usize).max(1)
    }

    fn apply_changes(&mut self) {
        while self.changes.next_time() <= self.position {
            match self.changes.pop() {
                Some(Event::Set(control, value)) => {
                    self.controls.set(control, value);
                    self.sequencer.control_changed(control);
                    self.next_tick = self.position;
                }
                _ => self.stop(),
            }
        }
    }

    /// The drawn pitch at the time when the engine will sound it.
    fn drawn_pitch(&self) -> Option<f32> {
        let present = self.curves.value_at(Curve::Pitch, self.position)?;
        let latency = self.engine.pitch_latency(note_to_hertz(present).max(LOWEST_PITCH));
        let heard = self.position + (latency * self.sample_rate) as u64;
        self.curves.value_at(Curve::Pitch, heard).or(Some(present))
    }

    /// Gives the engine what it is to sing until the next tick.
    fn tick(&mut self, pack: &PackView) {
        self.next_tick = self.position + self.tick_samples as u64;
        self.curves.advance(self.position);
        let Some(output) =
            self.sequencer.output(self.position, self.drawn_pitch(), pack, &self.controls)
        else {
            self.silent = true;
            return;
        };
        let attack = std::mem::take(&mut self.silent);
        let drawn = |curve| self.curves.value_at(curve, self.position);
        let level = drawn(Curve::Level).unwrap_or(1.0);
        let shifted = drawn(Curve::FormantShift).map(|ratio| {
            let mut controls = self.controls.clone();
            controls.set(Control::FormantShift, ratio * controls[Control::FormantShift]);
            controls
        });
        let parameters = Parameters {
            sources: output.sources,
            pitch: output.pitch,
            controls: shifted.as_ref().unwrap_or(&self.controls),
            attack,
        };
        self.engine.update(pack, &parameters);
        // A lag of the engine's latency.
        let share = TICK_SECONDS / (self.engine.pitch_latency(output.pitch) + 0.5 * TICK_SECONDS);
        self.heard_pitch += (output.pitch - self.heard_pitch) * if attack { 1.0 } else { share };
        self.volume.update(
            level * output.velocity * self.controls[Control::Volume],
            self.tick_samples,
            attack,
        );
    }
}
