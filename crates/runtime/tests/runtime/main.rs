//! Tests of the runtime, on the sound that it renders.

mod contours;
mod controls;
mod real_time;
mod support;
mod timing;
mod tone;
mod vectors;
mod version1;
