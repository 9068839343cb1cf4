//! A pack in memory, and the takes that its clips came from.

use std::collections::HashMap;

use anyhow::Result;
use ovpack_analyzer::inspect::{self, TakeView};
use ovpack_analyzer::{ENGINES, Options, Voice};
use ovpack_format::Take;
use ovpack_song::Pack;
use ovpack_voicebank::Voicebank;

use crate::voice;

pub(super) struct Preview {
    pub voice: Voice,
    bytes: Vec<u8>,
}

impl Preview {
    /// Of all takes, through the cache of analyses.
    pub(super) fn whole(source: &voice::Args, voicebank: &Voicebank) -> Result<Self> {
        let options = options(ENGINES);
        in_own_pool(|| Self::of(source.analyse(voicebank, options)?))?
    }

    /// Of a few takes, for one engine. A cache would forget all the others.
    pub(super) fn partial(voicebank: &Voicebank, engine: &str) -> Result<Self> {
        Self::of(Voice::analyse(voicebank, &options(&[engine]), || {})?)
    }

    fn of(voice: Voice) -> Result<Self> {
        let mut bytes = Vec::new();
        voice.write(&mut bytes)?;
        Ok(Self { voice, bytes })
    }

    pub(super) fn pack(&self) -> Result<Pack<'_>> {
        Ok(Pack::from_bytes(&self.bytes)?)
    }

    /// For each clip but breaths, an index into the takes of the voicebank that it was made from.
    pub(super) fn takes_by_clip(&self, voicebank: &Voicebank) -> Result<HashMap<u32, usize>> {
        let pack = self.pack()?;
        // A pack keeps the voice's takes in their order, but may leave some out.
        let mut views = inspect::takes(&self.voice, voicebank).into_iter();
        let source = |take: &Take| {
            let is_same = |view: &TakeView| {
                let [start, .., end] = view.landmarks();
                (view.unit(), view.subbank()) == (take.unit, take.subbank.into())
                    && (end - start - f64::from(take.end - take.start)).abs() < 1e-5
            };
            Some((take.clip, views.find(is_same)?.label()))
        };
        let units = pack.view().takes.iter().filter(|take| take.unit != Take::BREATH);
        Ok(units.filter_map(source).collect())
    }
}

fn options(engines: &[&str]) -> Options {
    let mut options = Options::default();
    options.engines = Some(engines.iter().map(|&name| name.into()).collect());
    options
}

/// A pool finishes one job before it starts the next, so long work on the shared one would hold up
/// a take or a drag.
pub(super) fn in_own_pool<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(rayon::ThreadPoolBuilder::new().build()?.install(work))
}
