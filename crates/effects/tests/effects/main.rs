//! Each effect against a known signal, and the contract that they share.

mod contract;
mod sounds;
mod support;
