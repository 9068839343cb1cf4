//! When each phoneme of a song is sung.

use ovpack_runtime::{MouthShape, Phoneme};

use crate::member::Member;

/// How often a second the singer is asked for its phoneme.
const READINGS: u32 = 1_000;

/// One phoneme of a song, or a rest. One that is sung twice running counts once.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// An index into [`Song::scores`](crate::Song::scores).
    pub part: usize,
    /// What is sung, which stands in for what was written if the voice lacks that.
    pub phoneme: Phoneme,
    /// What it looks like.
    pub mouth: MouthShape,
    /// In seconds from the song's first sample, to the millisecond.
    pub start: f64,
    /// The start of the next, or the end of the song.
    pub end: f64,
}

/// Has a singer run through `length` samples in silence.
pub(crate) fn rehearse(mut member: Member, part: usize, length: u64, rate: u32) -> Vec<Timing> {
    let end = length as f64 / f64::from(rate);
    let mut timings: Vec<Timing> = Vec::new();
    for reading in 0..(length * u64::from(READINGS)).div_ceil(rate.into()) {
        // In the middle of the millisecond, which rounds each time to the nearest.
        let position = (2 * reading + 1) * u64::from(rate) / u64::from(2 * READINGS);
        member.skip((position - member.singer.position()) as usize);
        let phoneme = member.singer.phoneme();
        if timings.last().is_none_or(|last| last.phoneme != phoneme) {
            let start = reading as f64 / f64::from(READINGS);
            if let Some(last) = timings.last_mut() {
                last.end = start;
            }
            timings.push(Timing { part, phoneme, mouth: MouthShape::of(phoneme), start, end });
        }
    }
    timings
}
