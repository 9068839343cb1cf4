//! Why a recording cannot be sung again.

use crate::options::Options;

/// Why a recording cannot be sung again.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A sample rate is out of range, or a number is not finite.
    #[error(transparent)]
    Runtime(#[from] ovpack_runtime::Error),
    /// [`Options::stretch`] is outside [`Options::STRETCHES`].
    #[error("the stretch is {}; expected {} to {}", .0, Options::STRETCHES.start(), Options::STRETCHES.end())]
    Stretch(f64),
}
