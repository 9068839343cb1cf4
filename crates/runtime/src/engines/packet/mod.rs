//! Phase-bashed packet synthesis (Puckette, 2005).
//!
//! Two granular samplers, half a cycle apart, play one packet a period. Their sum is shifted in
//! frequency, and the part of it that should be noise is shaken.

mod frames;
mod samplers;
mod shaker;
mod shifter;
mod table;

use ovpack_format::PackView;

use self::{frames::PacketReader, samplers::Samplers, shaker::Shaker, shifter::Shifter};
use super::{
    interface::{Parameters, Setup},
    ticked::TickEngine,
};
use crate::{Control, dsp::ramp};

pub(super) struct Packets {
    reader: PacketReader,
    samplers: Samplers,
    shifter: Shifter,
    shaker: Shaker,
    progress: Vec<f32>,
}

impl TickEngine for Packets {
    fn new(mut setup: Setup) -> Self {
        Self {
            reader: PacketReader::new(),
            samplers: Samplers::new(&mut setup),
            shifter: Shifter::new(setup.sample_rate),
            progress: ramp::progress(setup.tick_samples),
            shaker: Shaker::new(setup),
        }
    }

    fn reset(&mut self) {
        self.samplers.reset();
        self.shifter.reset();
        self.shaker.reset();
    }

    #[inline(always)]
    fn render_tick(&mut self, pack: &PackView, parameters: &Parameters, out: &mut [f32]) {
        if parameters.attack {
            self.samplers.restart();
            self.shifter.restart();
            self.shaker.restart();
        }
        self.samplers.play(&mut self.reader, pack, parameters, out);
        let shift = parameters.controls[Control::PacketShift] * parameters.pitch;
        self.shifter.process(shift, &self.progress, out);
        self.shaker.process(
            &self.reader.at(pack, parameters, 0.0),
            parameters.controls,
            &self.progress,
            out,
        );
    }
}
