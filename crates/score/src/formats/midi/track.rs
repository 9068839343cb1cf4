//! The events of one track.
//!
//! Sequencers write running status after meta events, and meta events of odd lengths.
//! Both are read here; whatever cannot be read is an error, never the end of a track.

use std::collections::{BTreeMap, VecDeque};

use super::reader::{Reader, big_endian};
use crate::error::Result;
use crate::limits;

const TEXT: u8 = 0x01;
const TRACK_NAME: u8 = 0x03;
const LYRIC: u8 = 0x05;
const END_OF_TRACK: u8 = 0x2F;
const TEMPO: u8 = 0x51;
const DEFAULT_BEND_SEMITONES: f32 = 2.0;

#[derive(Default)]
pub(super) struct Track<'a> {
    pub name: &'a [u8],
    /// In the order in which they start.
    pub notes: Vec<Note>,
    pub lyrics: Vec<Text<'a>>,
    pub texts: Vec<Text<'a>>,
    pub bends: Vec<Bend>,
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

pub(super) struct Bend {
    pub tick: u64,
    pub channel: u8,
    pub semitones: f32,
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
    /// For each channel, the registered parameter that data entry sets. The bend range is 0, 0.
    parameters: [[Option<u8>; 2]; 16],
    bend_ranges: [Option<f32>; 16],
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
                    self.meta(kind, body.counted_bytes()?).map_err(|cause| body.fault(cause))?;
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
                        return Err(body.fault("an event's data is over 127"));
                    }
                    self.running_status = Some(status);
                    self.message(status >> 4, status & 0xF, data);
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
                    60e6 / f64::from(microseconds.ok_or("a tempo is 0 or cut short")?),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn message(&mut self, kind: u8, channel: u8, data: &[u8]) {
        let tick = self.track.last_tick;
        let parameter = &mut self.parameters[usize::from(channel)];
        let bend_range = &mut self.bend_ranges[usize::from(channel)];
        match (kind, data) {
            (0x8, &[key, _]) | (0x9, &[key, 0]) => {
                if let Some(index) = self.sounding.entry((channel, key)).or_default().pop_front() {
                    self.track.notes[index].end = Some(tick);
                }
            }
            (0x9, &[key, velocity]) => {
                self.sounding.entry((channel, key)).or_default().push_back(self.track.notes.len());
                self.track.notes.push(Note { channel, key, velocity, start: tick, end: None });
            }
            (0xB, &[controller @ (100 | 101), value]) => {
                parameter[usize::from(controller - 100)] = Some(value)
            }
            (0xB, &[98 | 99, _]) => *parameter = [None; 2],
            (0xB, &[6, semitones]) if *parameter == [Some(0); 2] => {
                *bend_range = Some(semitones.into())
            }
            (0xE, &[low, high]) => {
                let share = (f32::from(high) * 128.0 + f32::from(low)) / 8192.0 - 1.0;
                let semitones = share * bend_range.unwrap_or(DEFAULT_BEND_SEMITONES);
                self.track.bends.push(Bend { tick, channel, semitones });
            }
            _ => {}
        }
    }
}
