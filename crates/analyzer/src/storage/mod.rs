//! Files: the cache of analyses, and atomic replacement.

pub(crate) mod append_log;
pub(crate) mod bulk;
pub(crate) mod cache;
pub(crate) mod replace;
