//! Tests of the crate, through what an app can call.

mod keyboard;
mod real_time;
mod song;
mod support;
mod tune;
