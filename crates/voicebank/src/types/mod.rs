//! The plain types that every layer above shares.

pub(crate) mod limits;
mod problem;
pub mod record;
mod settings;
mod take;

pub use problem::{Error, Place, Problem, Severity};
pub use settings::{Options, Settings};
pub use take::{Recording, Subbank, Take};
