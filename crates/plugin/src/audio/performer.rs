//! Plays what the host sends, giving each key the syllable that belongs to its place in the song.

use std::sync::atomic::Ordering::Relaxed;

use clack_plugin::events::event_types::TransportEvent;
use ovpack_score::{ChannelChange, MidiChannel};
use ovpack_song::{Control, Lyrics};

use super::midi::{self, CONTROLLER, NOTE_OFF, NOTE_ON};
use super::playhead::Playhead;
use super::rate_converter::RateConverter;
use super::throttle::{Change, Throttle};
use super::voice::Press;
use super::{Cursor, Format, Timeline, Voice};
use crate::handover::Receiver;
use crate::parameter::Parameter;
use crate::shared::Shared;

/// What the session makes for the audio thread, and may replace at any time.
pub(crate) struct Material {
    pub(crate) voice: Receiver<Voice>,
    pub(crate) lyrics: Receiver<Lyrics>,
    pub(crate) timeline: Receiver<Timeline>,
}

pub(super) struct Performer<'a> {
    shared: &'a Shared,
    sample_rate: f64,
    voice: Receiver<Voice>,
    lyrics: Receiver<Lyrics>,
    timeline: Receiver<Timeline>,
    /// `None` while the transport is stopped.
    playhead: Option<Playhead>,
    throttle: Throttle,
    converter: RateConverter,
    channel: MidiChannel,
    /// A bit for each key that is down.
    pub(super) held: u128,
    /// As the voice has been, or is about to be, told.
    controls: [f32; Control::ALL.len()],
    has_unsaved_notes: bool,
    /// The main thread has something to free, or to tell the host.
    pub(super) wants_callback: bool,
}

impl<'a> Performer<'a> {
    pub(super) fn new(shared: &'a Shared, format: Format, material: Material) -> Self {
        let Material { voice, lyrics, timeline } = material;
        let mut performer = Self {
            shared,
            sample_rate: format.host_rate,
            voice,
            lyrics,
            timeline,
            playhead: None,
            throttle: Throttle::new(),
            converter: RateConverter::new(format),
            channel: MidiChannel::default(),
            held: 0,
            controls: [0.0; _],
            has_unsaved_notes: false,
            wants_callback: false,
        };
        performer.reset();
        performer
    }

    pub(super) fn reset(&mut self) {
        self.reset_voice();
        self.converter.reset();
        self.playhead = None;
        self.timeline.current.cursor = Cursor::default();
    }

    fn reset_voice(&mut self) {
        for &control in Control::ALL {
            self.controls[control as usize] = self.value_of(control);
        }
        self.voice.current.reset(|control| self.controls[control as usize]);
        self.throttle.reset(self.voice.current.latency);
        (self.channel, self.held) = (MidiChannel::default(), 0);
    }

    /// Takes what the other threads have changed.
    pub(super) fn begin_block(&mut self) {
        let has_new_voice = self.voice.update();
        let has_new_lyrics = self.lyrics.update();
        let has_new_timeline = self.timeline.update();
        self.wants_callback |= has_new_voice | has_new_lyrics | has_new_timeline;
        if has_new_voice {
            self.reset_voice();
        }
        if has_new_timeline {
            self.playhead = None;
        }
        if (self.shared.wants_rewind.swap(false, Relaxed) | has_new_lyrics)
            && self.playhead.is_none()
        {
            self.timeline.current.cursor = Cursor::default();
        }
        Control::ALL.iter().for_each(|&control| self.refresh(control));
    }

    pub(super) fn end_block(&mut self) {
        if let Some(playhead) = self.playhead {
            self.timeline.current.pass(playhead.beat);
        }
        self.has_unsaved_notes |= self.timeline.current.publish();
        // Only at a stop, since a host may make a step of its undo history each time it is told.
        if self.playhead.is_none() && std::mem::take(&mut self.has_unsaved_notes) {
            self.shared.is_dirty.store(true, Relaxed);
            self.wants_callback = true;
        }
        self.shared.cursor.store(self.timeline.current.cursor.to_bits(), Relaxed);
    }

    /// `is_late` if the host gives the time of what comes out, and not of the notes that go in.
    pub(super) fn follow(&mut self, transport: Option<&TransportEvent>, is_late: bool) {
        let lag = if is_late { self.voice.current.latency } else { 0 };
        let next = transport.and_then(|it| Some(Playhead::new(it, self.sample_rate)?.ahead(lag)));
        let timeline = &mut self.timeline.current;
        match (&mut self.playhead, next) {
            (Some(playhead), Some(next)) => {
                let last = playhead.beat;
                if playhead.follow(next) {
                    timeline.leave(last);
                    timeline.locate(next.beat);
                }
            }
            (Some(playhead), None) => {
                timeline.stop(playhead.beat);
                self.playhead = None;
            }
            (None, next) => self.playhead = next.inspect(|next| timeline.locate(next.beat)),
        }
    }

    /// Acts on the value that a parameter has just been given. Most wait for the next key.
    pub(super) fn notice(&mut self, parameter: Parameter) {
        match parameter {
            Parameter::Control(control) => self.refresh(control),
            // Played live, turning away from a line and back starts it again.
            Parameter::Line if self.playhead.is_none() => {
                self.timeline.current.cursor = self.timeline.current.cursor.with_line(self.line());
            }
            _ => {}
        }
    }

    pub(super) fn receive(&mut self, [status, number, value]: midi::Message) {
        let message = [status & 0xF0, number, value];
        if number.max(value) >= 0x80 {
            return;
        }
        for change in self.channel.receive(&message) {
            if matches!(change, ChannelChange::NotesOff | ChannelChange::SoundOff) {
                self.held = 0;
            }
        }
        match (message[0], Change::of(message)) {
            (_, Some(change)) => self.throttle.push(change),
            (NOTE_ON, _) if value > 0 => self.press(number, value),
            (NOTE_ON | NOTE_OFF, _) => self.lift(number),
            (CONTROLLER, _) => self.send(message),
            _ => {}
        }
    }

    pub(super) fn render(&mut self, mut out: &mut [f32]) {
        while !out.is_empty() {
            self.send_changes();
            let to_wrap = self.playhead.map_or(usize::MAX, |playhead| playhead.samples_to_wrap());
            let count = out.len().min(self.throttle.time_to_next()).min(to_wrap);
            let block;
            (block, out) = out.split_at_mut(count);
            self.converter.render(block, |block| self.voice.current.render(block));
            self.throttle.advance(count);
            if let Some(playhead) = &mut self.playhead {
                let last = playhead.beat_after(count);
                if playhead.advance(count) {
                    self.timeline.current.pass(last);
                    self.timeline.current.leave(last);
                    self.timeline.current.locate(playhead.beat);
                }
            }
        }
    }

    fn press(&mut self, key: u8, velocity: u8) {
        let is_sustained = self.channel.is_sustained();
        let is_melisma = is_sustained && self.held != 0;
        self.held |= 1 << key;
        let line = (!is_melisma).then(|| self.line());
        let timeline = &mut self.timeline.current;
        let place = match (self.playhead, line) {
            (Some(playhead), _) => timeline.press(playhead.beat, key, line),
            (None, Some(line)) => timeline.cursor.step(line),
            (None, None) => timeline.cursor.previous(),
        };
        self.send_changes();
        if let Some(syllable) = place.syllable(&self.lyrics.current) {
            let press = Press { key, velocity, syllable, is_melisma, is_sustained };
            self.voice.current.press(&press, &mut self.lyrics.current, &self.shared.values);
        }
    }

    fn lift(&mut self, key: u8) {
        self.held &= !(1 << key);
        if let Some(playhead) = self.playhead {
            self.timeline.current.lift(playhead.beat, key);
        }
        self.send([NOTE_OFF, key, 0]);
    }

    fn send(&mut self, message: midi::Message) {
        self.send_changes();
        self.voice.current.receive(message);
    }

    fn send_changes(&mut self) {
        while let Some(change) = self.throttle.pop() {
            self.voice.current.change(change);
        }
    }

    fn refresh(&mut self, control: Control) {
        let value = self.value_of(control);
        if std::mem::replace(&mut self.controls[control as usize], value) != value {
            self.throttle.push(Change::Control(control, value));
        }
    }

    fn value_of(&self, control: Control) -> f32 {
        self.shared.values.get(Parameter::Control(control)) as f32
    }

    fn line(&self) -> u8 {
        self.shared.values.get(Parameter::Line) as u8
    }
}
