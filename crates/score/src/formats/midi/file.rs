//! A Standard MIDI File: its tracks, and the time of a tick.

use super::reader::Reader;
use super::track::{self, Track};
use crate::error::{Error, Result};
use crate::limits;
use crate::tempo::TempoMap;

pub(super) struct File<'a> {
    pub tracks: Vec<Track<'a>>,
    ticks_per_beat: f64,
    tempo: TempoMap,
}

impl<'a> File<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        // An RMID file wraps the same bytes in a RIFF header.
        let start = bytes.windows(4).position(|window| window == b"MThd").unwrap_or(0);
        let mut file = Reader::new(bytes, start);
        let (_, mut header) = file.chunk()?;
        let [_format, track_count, division] =
            [header.number(2)?, header.number(2)?, header.number(2)?];
        let (mut tracks, mut events) = (Vec::new(), 0);
        // Some headers count too few tracks.
        while tracks.len() < track_count as usize || file.rest().starts_with(b"MTrk") {
            let in_track = |error| Error::new(format!("track {}: {error}", tracks.len() + 1));
            if let (b"MTrk", body) = file.chunk().map_err(in_track)? {
                tracks.push(track::read(body, &mut events).map_err(in_track)?);
                limits::check_count(tracks.len(), "tracks")?;
            }
        }
        let (ticks_per_beat, tempos) = match (division as u16).to_be_bytes() {
            [0, 0] | [0x80..=0xFF, 0] => return Err(Error::new("the header gives 0 ticks a beat")),
            // Time code: frames a second, negated, and ticks a frame. A beat stands for a second.
            [frames @ 0x80..=0xFF, ticks] => {
                let frames = match frames.wrapping_neg() {
                    29 => 30.0 / 1.001,
                    frames => f64::from(frames),
                };
                (frames * f64::from(ticks), vec![(0, 60.0)])
            }
            _ => (
                f64::from(division),
                tracks.iter().flat_map(|track| track.tempos.clone()).collect(),
            ),
        };
        let tempos = tempos.into_iter().map(|(tick, bpm)| (tick as f64 / ticks_per_beat, bpm));
        Ok(Self { tracks, ticks_per_beat, tempo: TempoMap::new(tempos.collect()) })
    }

    pub(super) fn seconds(&self, tick: u64) -> f64 {
        self.tempo.seconds(tick as f64 / self.ticks_per_beat)
    }

    /// How far a lyric may lie from a note and still be on it: a sixteenth note.
    pub(super) fn tolerance(&self) -> u64 {
        (self.ticks_per_beat / 4.0) as u64
    }
}
