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

pub use self::interface::Source;
pub(crate) use self::interface::{Engine, HIGHEST_PITCH, LOWEST_PITCH, Parameters, TICK_SECONDS};
use self::{formant::FormantEngine, interface::Setup, ticked::Ticked};
use crate::{EngineKind, Error, Pack, Settings, dsp::random::Random};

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

    fn build(self, setup: Setup) -> Box<dyn Engine> {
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

/// The engine of the settings, if the pack and the sample rate allow it, and its tick in samples.
pub(crate) fn build(
    pack: &Pack,
    settings: &Settings,
    random: Random,
) -> Result<(Box<dyn Engine>, usize), Error> {
    if !Settings::SAMPLE_RATES.contains(&settings.sample_rate) {
        return Err(Error::SampleRate(settings.sample_rate));
    }
    if !settings.engine.is_in(pack) {
        return Err(Error::EngineLeftOut(settings.engine));
    }
    let (sample_rate, pack_rate) = (settings.sample_rate as f32, pack.sample_rate() as f32);
    let tick_samples = (TICK_SECONDS * sample_rate).round() as usize;
    let setup = Setup { sample_rate, pack_rate, tick_samples, random: random.remainder() };
    Ok((settings.engine.build(setup), tick_samples))
}
