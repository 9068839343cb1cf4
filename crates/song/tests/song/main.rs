//! Tests of the crate, through what an app can call.

mod choir;
mod keyboard;
mod real_time;
mod song;
mod support;
mod tune;
mod tuning;
