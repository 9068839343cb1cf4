//! The cache of analyses.

pub(crate) mod cache;
pub(crate) mod pod_array;
pub(crate) mod record_bytes;
