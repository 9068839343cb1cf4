//! Tests of the crate, through what an app can call.

mod choir;
mod keyboard;
mod real_time;
mod seek;
mod song;
mod support;
mod timings;
mod tune;
mod tuning;
