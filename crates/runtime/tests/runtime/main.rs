//! Tests of the runtime, on the sound that it renders.

mod breaths;
mod contours;
mod controls;
mod curves;
mod images;
mod made_up;
mod phonemes;
mod real_time;
mod splices;
mod support;
mod timing;
mod tone;
mod vectors;
mod versions;
