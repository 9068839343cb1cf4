//! Starts each cue at its time, and crossfades it with the one before.

use ovpack_format::PackView;

use super::{cues::Cue, fixed_vec::FixedVec, playhead::Playhead};
use crate::{dsp::random::Random, engines::Source};

#[derive(Debug)]
pub(super) struct Player {
    random: Random,
    waiting: FixedVec<Cue>,
    /// How many of `waiting` have started.
    started: usize,
    current: Playhead,
    previous: Playhead,
}

impl Player {
    pub(super) fn new(random: Random) -> Self {
        let (current, previous) = (silence(), silence());
        Self { random, waiting: FixedVec::default(), started: 0, current, previous }
    }

    pub(super) fn reset(&mut self) {
        self.random.reset();
        self.waiting.clear();
        (self.started, self.current, self.previous) = (0, silence(), silence());
    }

    /// Plays these cues in place of any that would have started from theirs on.
    pub(super) fn play(&mut self, cues: &[Cue]) {
        let Some(first) = cues.first() else { return };
        let (mut index, started) = (0, std::mem::take(&mut self.started));
        self.waiting.retain(|cue| {
            index += 1;
            index > started && cue.start < first.start
        });
        cues.iter().for_each(|&cue| self.waiting.push(cue));
    }

    /// Forgets the cues that have not started, and fades out.
    pub(super) fn stop(&mut self, time: f64, fade: f32) {
        self.started = self.waiting.len();
        self.play(&[Cue::silence(time, fade)]);
    }

    /// When the last cue will have faded to silence; infinite while a take sounds or waits.
    pub(super) fn silent_from(&self) -> f64 {
        let Cue { take, start, fade, .. } = self.current.cue;
        if take.is_some() || self.started < self.waiting.len() {
            f64::INFINITY
        } else {
            start + f64::from(fade)
        }
    }

    pub(super) fn clip(&self) -> Option<u32> {
        self.current.cue.take.map(|take| take.clip)
    }

    pub(super) fn sources(&mut self, time: f64, pack: &PackView) -> [Source; 2] {
        while let Some(&cue) = self.waiting.get(self.started).filter(|cue| cue.start <= time) {
            // Of three that overlap, the faintest gives way.
            if self.current_weight(cue.start) >= 0.5 {
                self.previous = self.current;
            }
            self.current = Playhead::new(cue);
            self.started += 1;
        }
        let weight = self.current_weight(time);
        [
            self.current.source(time, weight, pack, &mut self.random),
            self.previous.source(time, 1.0 - weight, pack, &mut self.random),
        ]
    }

    fn current_weight(&self, time: f64) -> f32 {
        let (elapsed, fade) = ((time - self.current.cue.start) as f32, self.current.cue.fade);
        if elapsed >= fade { 1.0 } else { (elapsed / fade).max(0.0) }
    }
}

fn silence() -> Playhead {
    Playhead::new(Cue::silence(f64::NEG_INFINITY, 0.0))
}
