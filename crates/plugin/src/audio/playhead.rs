//! Follows the host's transport from sample to sample, and tells its jumps from its running on.

use clack_plugin::events::event_types::{TransportEvent, TransportFlags as Flags};

/// The tempo that is assumed of a host that gives only seconds.
const BEATS_PER_SECOND: f64 = 2.0;
/// In beats: a shorter loop or jump is rounding.
const SHORTEST_JUMP: f64 = 0.01;
/// A host that rounds the length of a loop down may send its first note this many samples early.
const EARLY_WRAP: f64 = 1.5;

/// A transport that is rolling. Times are in beats.
#[derive(Clone, Copy)]
pub(super) struct Playhead {
    pub(super) beat: f64,
    /// Where the host last said that it was.
    reported: f64,
    beats_per_sample: f64,
    /// The start and end of a loop whose end is still to come.
    cycle: Option<(f64, f64)>,
}

impl Playhead {
    /// `None` if it is stopped, or counting in with its tracks silent.
    pub(super) fn new(transport: &TransportEvent, sample_rate: f64) -> Option<Self> {
        let has = |flags| transport.flags.contains(flags);
        let (times, scale) = if has(Flags::HAS_BEATS_TIMELINE) {
            ([transport.song_pos_beats, transport.loop_start_beats, transport.loop_end_beats], 1.0)
        } else if has(Flags::HAS_SECONDS_TIMELINE) {
            let (start, end) = (transport.loop_start_seconds, transport.loop_end_seconds);
            ([transport.song_pos_seconds, start, end], BEATS_PER_SECOND)
        } else {
            return None;
        };
        let [beat, start, end] = times.map(|time| time.to_float() * scale);
        let has_tempo = has(Flags::HAS_BEATS_TIMELINE | Flags::HAS_TEMPO)
            && (1.0..10_000.0).contains(&transport.tempo);
        let speed = if has_tempo { transport.tempo / 60.0 } else { BEATS_PER_SECOND };
        let is_looping = has(Flags::IS_LOOP_ACTIVE) && end - start > SHORTEST_JUMP && beat < end;
        (has(Flags::IS_PLAYING) && !has(Flags::IS_WITHIN_PRE_ROLL)).then_some(Self {
            beat,
            reported: beat,
            beats_per_sample: speed / sample_rate,
            cycle: is_looping.then_some((start, end)),
        })
    }

    /// Where it will be so many samples on, round the loop if need be.
    pub(super) fn ahead(self, samples: u32) -> Self {
        let beat = match (self.beat_after(samples as usize), self.cycle) {
            (beat, Some((start, end))) if beat >= end => start + (beat - end) % (end - start),
            (beat, _) => beat,
        };
        Self { beat, reported: beat, ..self }
    }

    /// Takes the host's next report, and says whether that is a jump.
    pub(super) fn follow(&mut self, next: Self) -> bool {
        // A host that splits its blocks may give every piece the time of the whole.
        if next.reported == self.reported {
            return false;
        }
        // A change of tempo within the last block puts the estimate out by a share of its length.
        let furthest = self.beat + (self.beat - self.reported) + SHORTEST_JUMP;
        let is_jump = !(self.reported..=furthest).contains(&next.beat);
        *self = next;
        is_jump
    }

    /// Some hosts let a loop end within a block, and do not say so.
    pub(super) fn samples_to_wrap(&self) -> usize {
        let Some((_, end)) = self.cycle else { return usize::MAX };
        ((end - self.beat) / self.beats_per_sample - EARLY_WRAP).ceil().max(1.0) as usize
    }

    pub(super) fn beat_after(&self, samples: usize) -> f64 {
        self.beat + samples as f64 * self.beats_per_sample
    }

    /// Says whether it went back to the start of the loop.
    pub(super) fn advance(&mut self, samples: usize) -> bool {
        let wraps = samples >= self.samples_to_wrap();
        self.beat = self.beat_after(samples);
        if let Some((start, end)) = self.cycle.filter(|_| wraps) {
            self.beat -= end - start;
            self.reported = self.beat;
        }
        wraps
    }
}
