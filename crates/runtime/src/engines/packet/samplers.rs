//! The two granular samplers (Puckette, 2005). While one's window falls, the other's rises.
//!
//! A sampler takes a new packet only while its window is closed, so no change can click.

use ovpack_format::{PackView, Packet};

use super::{
    frames::{PacketReader, centre, voicing},
    table::{Lookups, Table},
};
use crate::{
    Control,
    dsp::random::Random,
    engines::interface::{Parameters, Setup},
};

/// Unvoiced packets come at uneven times in this range, so that the shaker has no pitch to hide.
const NOISE_PERIOD_SECONDS: [f32; 2] = [0.003, 0.005];
/// Packets of which less than this share is voiced count as unvoiced.
const UNVOICED: f32 = 0.1;

pub(super) struct Samplers {
    sample_rate: f32,
    random: Random,
    tables: [Table; 2],
    lookups: Lookups,
    /// The index of the table whose window is rising.
    rising: usize,
    was_voiced: bool,
    /// Samples from the centre of the falling packet to the centre of the rising one, and to now.
    period: f32,
    elapsed: f32,
}

impl Samplers {
    pub(super) fn new(setup: &mut Setup) -> Self {
        Self {
            sample_rate: setup.sample_rate,
            random: setup.random.fork(),
            tables: [Table::SILENT; 2],
            lookups: Lookups::new(setup.tick_samples),
            rising: 0,
            was_voiced: false,
            period: 0.0,
            elapsed: 0.0,
        }
    }

    pub(super) fn reset(&mut self) {
        self.random.reset();
        self.rising = 0;
    }

    /// Sets the phase to zero, where the falling sampler is silent and the rising one closed.
    pub(super) fn restart(&mut self) {
        self.tables = [Table::SILENT; 2];
        (self.period, self.elapsed, self.was_voiced) = (0.0, 0.0, false);
    }

    /// Fills `out` with packets at an RMS amplitude of 1.
    #[inline(always)]
    pub(super) fn play(
        &mut self,
        reader: &mut PacketReader,
        pack: &PackView,
        parameters: &Parameters,
        out: &mut [f32],
    ) {
        out.fill(0.0);
        let mut done = 0;
        while done < out.len() {
            if self.elapsed >= self.period {
                self.elapsed -= self.period;
                self.take_packet(reader, pack, parameters, done as f32 / self.sample_rate);
            }
            let count = ((self.period - self.elapsed).ceil() as usize).min(out.len() - done);
            let part = &mut out[done..done + count];
            for (table, centre) in [(1 - self.rising, 0.0), (self.rising, self.period)] {
                self.tables[table].add(self.elapsed - centre, self.period, &mut self.lookups, part);
            }
            self.elapsed += count as f32;
            done += count;
        }
    }

    /// Starts a period, `after` seconds into the tick.
    #[inline(always)]
    fn take_packet(
        &mut self,
        reader: &mut PacketReader,
        pack: &PackView,
        parameters: &Parameters,
        after: f32,
    ) {
        let [shortest, longest] = NOISE_PERIOD_SECONDS;
        let noise_period = self.random.between(shortest, longest);
        let likely_period = if self.was_voiced { 1.0 / parameters.pitch } else { noise_period };
        let packets = reader.at(pack, parameters, after + likely_period);
        let is_voiced = voicing(&packets).0 > UNVOICED;
        let seconds =
            if is_voiced && self.was_voiced { 1.0 / parameters.pitch } else { noise_period };
        (self.period, self.was_voiced) = (seconds * self.sample_rate, is_voiced);

        self.rising = 1 - self.rising;
        let stride = centre(parameters.controls) * Packet::RATE / self.sample_rate;
        let own_period = if is_voiced { self.sample_rate / parameters.pitch } else { self.period };
        let narrowing = parameters.controls[Control::PacketBandwidth];
        self.tables[self.rising].fill(&packets, stride, own_period, narrowing);
    }
}
