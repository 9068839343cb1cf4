//! Engines turn what the sequencer decides into samples.

mod blend;
mod formant;
mod interface;
mod lpc;
mod packet;
mod psola;
#[cfg(test)]
mod tests;
mod ticked;

pub(crate) use self::interface::{
    Engine, HIGHEST_PITCH, LOWEST_PITCH, Parameters, Setup, Source, TICK_SECONDS,
};
use self::{formant::FormantEngine, ticked::Ticked};
use crate::{EngineKind, Pack};

impl EngineKind {
    /// Whether `pack` holds the data that this engine sings from.
    pub fn is_in(self, pack: &Pack) -> bool {
        let pack = pack.view();
        match self {
            Self::Psola => !pack.marks.is_empty(),
            Self::Packet => !pack.packets.is_empty(),
            Self::Lpc => !pack.lpc.is_empty(),
            Self::Fm | Self::Sam | Self::Filter | Self::Pulsar => !pack.formants.is_empty(),
        }
    }

    pub(crate) fn build(self, setup: Setup) -> Box<dyn Engine> {
        match self {
            Self::Psola => Box::new(psola::Psola::new(setup)),
            Self::Packet => Ticked::<packet::Packets>::boxed(setup),
            Self::Fm => Ticked::<FormantEngine<formant::Fm>>::boxed(setup),
            Self::Lpc => Ticked::<lpc::Lpc>::boxed(setup),
            Self::Sam => Ticked::<FormantEngine<formant::Sam>>::boxed(setup),
            Self::Filter => Ticked::<FormantEngine<formant::Filter>>::boxed(setup),
            Self::Pulsar => Ticked::<FormantEngine<formant::Pulsar>>::boxed(setup),
        }
    }
}
