//! The signal processing of each effect. All follow Nathan Ho's essays: see `docs/methods.md`.

mod battery;
mod integrators;
mod interface;
mod membrane;
mod moisture;
mod one_pole;
mod ring;
mod shifter;

use ovpack_runtime::dsp::random::Random;

pub(crate) use self::interface::Processor;
use crate::effect::{Effect, Kind};

pub(crate) fn build(effect: Effect, sample_rate: f32, random: Random) -> Box<dyn Processor> {
    let amount = effect.amount();
    match effect.kind() {
        Kind::Battery => Box::new(battery::Battery::new(amount, sample_rate)),
        Kind::Moisture => Box::new(moisture::Moisture::new(amount, sample_rate)),
        Kind::Ring => Box::new(ring::Ring::new(amount, sample_rate)),
        Kind::Shifter => Box::new(shifter::Shifter::new(amount, sample_rate)),
        Kind::Membrane => Box::new(membrane::Membrane::new(amount, sample_rate)),
        Kind::Integrators => Box::new(integrators::Integrators::new(amount, sample_rate, random)),
    }
}
