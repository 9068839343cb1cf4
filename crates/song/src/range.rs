//! Whether a song suits a voice's range.

use ovpack_runtime::Pack;
use ovpack_score::Score;

use crate::warning::Warning;

/// Two octaves from any recording, a voice is no longer itself.
const FAR_SEMITONES: f32 = 24.0;

pub(crate) fn check(pack: &Pack, scores: &[Score], transpose: f32) -> Option<Warning> {
    let subbanks = pack.view().subbanks;
    let is_far = |pitch: &f32| {
        subbanks.iter().all(|subbank| (pitch - subbank.pitch.round()).abs() > FAR_SEMITONES)
    };
    let pitches = || scores.iter().flat_map(|it| &it.notes).map(|note| note.pitch + transpose);
    let notes = pitches().filter(is_far).count();
    let middle = pitches().sum::<f32>() / pitches().count() as f32;
    let centring = transpose + 12.0 * ((pack.pitch() - middle) / 12.0).round();
    let transpose = (centring != transpose).then_some(centring);
    (notes > 0).then_some(Warning::OutOfRange { notes, transpose })
}
