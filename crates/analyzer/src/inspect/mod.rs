//! What the checks and the report may see of an analysis.

mod detail;
mod features;
mod view;

pub use self::detail::Detail;
pub use self::features::{Features, SURROUNDING_FRAMES, Surroundings};
pub use self::view::{TakeView, takes};
pub use crate::dsp::statistics::{decibels, median};
pub use crate::features::landmarks::is_sustained;
pub use crate::features::mel::{
    MelSpectrum, mean as mean_spectrum, median as median_spectrum, shape as spectral_shape,
};
pub use crate::features::tracks::time_of;
