//! The waveform of format version 2: a transform coder whose blocks decode independently.
//!
//! Block `n` is the spectrum of hops `n - 1` and `n`, so any sample needs only two blocks. How
//! finely to code a block is the analyzer's choice; this module has what a reader must agree on.

mod block;
mod fft;
mod rice;
mod stream;
mod transform;

pub use self::block::{Allocation, BANDS, band};
pub use self::stream::BlockCache;
pub(crate) use self::stream::Stream;
pub use self::transform::{HOP, forward};
