//! The plain types that every layer above shares.

pub(crate) mod limits;
mod problem;
pub mod record;
mod settings;
mod take;

pub use problem::{Error, Place, Problem, Severity};
pub(crate) use problem::{encoding_hint, is_suspect};
pub use settings::{Options, Settings};
pub use take::{Recording, Subbank, Take};
