//! One singer of a song, with its part and its effects.

use ovpack_effects::Chain;
use ovpack_runtime::{Conductor, Pack, Settings, Singer};
use ovpack_score::Score;

use crate::choir::Seat;
use crate::error::Error;
use crate::options::Options;
use crate::schedule::Schedule;

pub(crate) struct Member<'a> {
    pub singer: Singer<'a>,
    /// Left and right.
    pub gains: [f32; 2],
    conductor: Conductor,
    settings: Settings,
    schedule: Schedule,
    effects: Chain,
}

impl<'a> Member<'a> {
    pub(crate) fn new(
        pack: &Pack<'a>,
        score: &Score,
        seat: &Seat,
        seed: u64,
        options: &Options,
    ) -> Result<Self, Error> {
        let settings = options.settings_for(pack).with_seed(seed);
        let (singer, conductor) = Singer::new(pack, &settings)?;
        let schedule = Schedule::new(pack, score, seat, options)?;
        let effects = Chain::new(&options.effects, options.rate_for(pack), seed);
        Ok(Self { singer, gains: seat.gains, conductor, settings, schedule, effects })
    }

    /// Another who sings the same from the start, with no effects. `pack` is this one's.
    pub(crate) fn double(&self, pack: &Pack<'a>) -> Option<Self> {
        let (singer, conductor) = Singer::new(pack, &self.settings).ok()?;
        let (settings, mut schedule) = (self.settings.clone(), self.schedule.clone());
        schedule.rewind();
        let effects = Options::default().chain_for(pack);
        Some(Self { singer, gains: self.gains, conductor, settings, schedule, effects })
    }

    pub(crate) fn length(&self) -> u64 {
        self.schedule.length() + self.effects.tail()
    }

    pub(crate) fn sing(&mut self, out: &mut [f32]) {
        self.schedule.feed(&mut self.singer, &mut self.conductor);
        self.effects.render(&mut self.singer, out);
    }

    /// Goes through the motions of so many samples.
    pub(crate) fn skip(&mut self, samples: usize) {
        self.schedule.feed(&mut self.singer, &mut self.conductor);
        self.singer.skip(samples);
    }

    pub(crate) fn rewind(&mut self) {
        self.singer.reset();
        self.schedule.rewind();
        self.effects.reset();
    }
}
