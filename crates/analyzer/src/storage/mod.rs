//! The cache of analyses.

pub(crate) mod append_log;
pub(crate) mod bulk;
pub(crate) mod cache;
