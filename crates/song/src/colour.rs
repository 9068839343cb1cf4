//! A voice's colours, by name.

use std::collections::BTreeSet;

use ovpack_runtime::Pack;
use ovpack_score::Score;

use crate::error::Error;
use crate::options::Options;
use crate::warning::Warning;

pub(crate) const ORDINARY: u32 = 0;

pub(crate) fn named(pack: &Pack, name: &str) -> Option<u32> {
    let mut colours = pack.metadata().colours.iter();
    colours.position(|colour| colour.eq_ignore_ascii_case(name)).map(|index| index as u32)
}

/// The colour that the options ask for, if they do.
pub(crate) fn chosen(pack: &Pack, options: &Options) -> Result<Option<u32>, Error> {
    let Some(name) = &options.colour else { return Ok(None) };
    named(pack, name).map(Some).ok_or_else(|| {
        let known = pack.metadata().colours.iter().filter(|colour| !colour.is_empty());
        Error::UnknownColour { name: name.clone(), known: known.cloned().collect() }
    })
}

/// A warning for each colour of the scores that the voice lacks.
pub(crate) fn missing(pack: &Pack, scores: &[Score], options: &Options) -> Vec<Warning> {
    let notes = scores.iter().flat_map(|score| &score.notes).filter(|_| options.colour.is_none());
    let names: BTreeSet<_> = notes.filter_map(|note| note.colour.as_deref()).collect();
    let missing = names.into_iter().filter(|name| named(pack, name).is_none());
    missing.map(|name| Warning::MissingColour(name.into())).collect()
}
