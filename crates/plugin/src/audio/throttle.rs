//! Thins out dense automation, by the generic cell rate algorithm.
//!
//! Looking ahead, every change waits in the singer's queue for half a second, and a full queue
//! would hold up the notes. So past a rate, changes wait here, where a later value replaces them.

use std::collections::VecDeque;

use ovpack_song::{Conductor, Control};

use super::midi::{self, CONTROLLER, EXPRESSION, MODULATION, PITCH_WHEEL, VOLUME};

/// How many changes may pass in the time of the latency, and how many more at once.
const SUSTAINED: u64 = Conductor::CAPACITY as u64 * 3 / 4;
const BURST: u64 = Conductor::CAPACITY as u64 / 8;
const CONTROLLERS: [u8; 3] = [MODULATION, VOLUME, EXPRESSION];

/// Something of which only the latest value matters.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Control(Control, f32),
    Midi(midi::Message),
}

impl Change {
    /// The message is on the first channel.
    pub(super) fn of(message: midi::Message) -> Option<Self> {
        let is_controller = message[0] == CONTROLLER && CONTROLLERS.contains(&message[1]);
        (is_controller || message[0] == PITCH_WHEEL).then_some(Self::Midi(message))
    }

    fn replaces(self, other: Self) -> bool {
        match (self, other) {
            (Self::Control(this, _), Self::Control(other, _)) => this == other,
            (Self::Midi([PITCH_WHEEL, ..]), Self::Midi([PITCH_WHEEL, ..])) => true,
            (Self::Midi(this), Self::Midi(other)) => this[..2] == other[..2],
            _ => false,
        }
    }
}

/// Times are in samples.
pub(super) struct Throttle {
    waiting: VecDeque<Change>,
    interval: u64,
    /// How long the changes that have passed would still take at the sustained rate.
    debt: u64,
}

impl Throttle {
    pub(super) fn new() -> Self {
        let waiting = VecDeque::with_capacity(Control::ALL.len() + CONTROLLERS.len() + 1);
        Self { waiting, interval: 0, debt: 0 }
    }

    /// With no latency, every change passes at once.
    pub(super) fn reset(&mut self, latency: u32) {
        self.waiting.clear();
        (self.interval, self.debt) = (u64::from(latency).div_ceil(SUSTAINED), 0);
    }

    pub(super) fn push(&mut self, change: Change) {
        match self.waiting.iter_mut().find(|waiting| change.replaces(**waiting)) {
            Some(waiting) => *waiting = change,
            None => self.waiting.push_back(change),
        }
    }

    /// The next change that may pass now.
    pub(super) fn pop(&mut self) -> Option<Change> {
        if self.time_to_next() > 0 {
            return None;
        }
        self.debt += self.interval;
        self.waiting.pop_front()
    }

    pub(super) fn time_to_next(&self) -> usize {
        let wait = self.debt.saturating_sub(BURST * self.interval) as usize;
        if self.waiting.is_empty() { usize::MAX } else { wait }
    }

    pub(super) fn advance(&mut self, samples: usize) {
        self.debt = self.debt.saturating_sub(samples as u64);
    }
}
