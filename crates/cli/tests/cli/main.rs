//! Tests of the `ovpack` command, run as a user runs it.

mod build;
mod cache;
mod check;
mod coding;
mod info;
mod label;
mod new;
mod outputs;
mod play;
mod real_voices;
mod report;
mod resing;
mod sing;
mod styles;
mod support;
mod voicebanks;
mod watch;
