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

use ovpack_format::Tag;

pub(crate) use self::interface::{
    Engine, HIGHEST_PITCH, LOWEST_PITCH, Parameters, Setup, Source, TICK_SECONDS,
};
use self::{formant::FormantEngine, ticked::Ticked};
use crate::{EngineKind, Pack};

impl EngineKind {
    /// Whether `pack` holds the data that this engine sings from.
    pub fn is_in(self, pack: &Pack) -> bool {
        let tags = match self {
            Self::Psola => [Tag::MARKS, Tag::QUANTISED_MARKS],
            Self::Packet => [Tag::PACKETS, Tag::PACKET_ENVELOPES],
            Self::Lpc => [Tag::LPC, Tag::QUANTISED_LPC],
            Self::Fm | Self::Sam | Self::Filter | Self::Pulsar => {
                [Tag::FORMANTS, Tag::QUANTISED_FORMANTS]
            }
        };
        let mut sections = pack.layout().sections().iter();
        sections.any(|section| tags.contains(&section.tag) && section.length > 0)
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
