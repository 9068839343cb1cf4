//! The events of one track.
//!
//! Sequencers write running status after meta events, and meta events of odd lengths.
//! Both are read here; whatever cannot be read is an error, never the end of a track.

use std::collections::{BTreeMap, VecDeque};

use super::reader::{Reader, big_endian};
use crate::error::{Error, Result};
use crate::limits;

const TEXT: u8 = 0x01;
const TRACK_NAME: u8 = 0x03;
const LYRIC: u8 = 0x05;
const END_OF_TRACK: u8 = 0x2F;
const TEMPO: u8 = 0x51;
/// With the changes of mode after it, and all-sound-off, it ends the notes of a channel.
const ALL_NOTES_OFF: u8 = 123;
const ALL_SOUND_OFF: u8 = 120;

#[derive(Default)]
pub(super) struct Track<'a> {
    pub name: &'a [u8],
    /// In the order in which they start.
    pub notes: Vec<Note>,
    pub lyrics: Vec<Text<'a>>,
    pub texts: Vec<Text<'a>>,
    /// Controllers, programs and the pitch wheel.
    pub messages: Vec<Message>,
    /// The first value that could not be used.
    pub warning: Option<Error>,
    pub last_tick: u64,
    /// Ticks, with beats a minute.
    pub tempos: Vec<(u64, f64)>,
}

#[derive(Clone, Copy)]
pub(super) struct Note {
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
    pub start: u64,
    pub end: Option<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub tick: u64,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy)]
pub(super) struct Message {
    pub tick: u64,
    pub bytes: [u8; 3],
}

/// `events` counts those of the whole file, against the limit.
pub(super) fn read<'a>(body: Reader<'a>, events: &mut usize) -> Result<Track<'a>> {
    TrackReader::default().read(body, events)
}

#[derive(Default)]
struct TrackReader<'a> {
    track: Track<'a>,
    running_status: Option<u8>,
    /// The notes that have not ended, by channel and key.
    sounding: BTreeMap<(u8, u8), VecDeque<usize>>,
}

impl<'a> TrackReader<'a> {
    fn read(mut self, mut body: Reader<'a>, events: &mut usize) -> Result<Track<'a>> {
        while !body.rest().is_empty() {
            *events += 1;
            if *events > limits::EVENTS {
                return Err(body.fault(&format!("there are over {} events", limits::EVENTS)));
            }
            self.track.last_tick += u64::from(body.variable_number()?);
            let status = match body.rest().first() {
                Some(0..0x80) => {
                    self.running_status.ok_or_else(|| body.fault("an event has no status"))?
                }
                _ => body.number(1)? as u8,
            };
            match status {
                0xFF => {
                    let kind = body.number(1)? as u8;
                    if let Err(cause) = self.meta(kind, body.counted_bytes()?) {
                        self.track.warning.get_or_insert(body.fault(cause));
                    }
                    if kind == END_OF_TRACK && body.rest().iter().all(|&padding| padding == 0) {
                        break;
                    }
                }
                0xF0 | 0xF7 => _ = body.counted_bytes()?,
                0xF1.. => {
                    return Err(
                        body.fault(&format!("status {status:#X} does not belong in a file"))
                    );
                }
                _ => {
                    let data = body.take(if (0xC0..0xE0).contains(&status) { 1 } else { 2 })?;
                    if !data.is_ascii() {
                        let cause = "a value is over 127, and is taken for 127";
                        self.track.warning.get_or_insert(body.fault(cause));
                    }
                    self.running_status = Some(status);
                    let value = |index: usize| data.get(index).map_or(0, |&byte| byte.min(0x7F));
                    self.message([status, value(0), value(1)]);
                }
            }
        }
        Ok(self.track)
    }

    fn meta(&mut self, kind: u8, bytes: &'a [u8]) -> std::result::Result<(), &'static str> {
        let tick = self.track.last_tick;
        match kind {
            TEXT => self.track.texts.push(Text { tick, bytes }),
            LYRIC => self.track.lyrics.push(Text { tick, bytes }),
            TRACK_NAME if self.track.name.is_empty() => self.track.name = bytes,
            TEMPO => {
                let microseconds = bytes.get(..3).map(big_endian).filter(|&length| length > 0);
                self.track.tempos.push((
                    tick,
                    60e6 / f64::from(
                        microseconds.ok_or("a tempo is 0 or cut short, and is left out")?,
                    ),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn message(&mut self, bytes @ [status, key, velocity]: [u8; 3]) {
        let (tick, channel) = (self.track.last_tick, status & 0xF);
        match (status >> 4, velocity) {
            (0x8, _) | (0x9, 0) => {
                if let Some(index) = self.sounding.entry((channel, key)).or_default().pop_front() {
                    self.track.notes[index].end = Some(tick);
                }
            }
            (0x9, _) => {
                self.sounding.entry((channel, key)).or_default().push_back(self.track.notes.len());
                self.track.notes.push(Note { channel, key, velocity, start: tick, end: None });
            }
            (0xB | 0xC | 0xE, _) => self.track.messages.push(Message { tick, bytes }),
            _ => {}
        }
        if matches!((status >> 4, key), (0xB, ALL_SOUND_OFF | ALL_NOTES_OFF..)) {
            // A sequencer may send it on the tick of a note that is only starting.
            for (_, waiting) in self.sounding.range_mut((channel, 0)..=(channel, 127)) {
                while let Some(&index) =
                    waiting.front().filter(|&&it| self.track.notes[it].start < tick)
                {
                    self.track.notes[index].end = Some(tick);
                    waiting.pop_front();
                }
            }
        }
    }
}
