//! The files of a voicebank, in a folder or a zip.

mod archive;
mod error;
mod folder;
mod listing;
pub(crate) mod names;
mod source;
mod spool;
mod top;
mod tree;

pub(crate) use listing::Entry;
pub(crate) use source::{Source, Span};
pub(crate) use spool::Spool;
pub(crate) use tree::Files;
