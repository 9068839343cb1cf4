//! Scores of every kind; the seeds decide which reader is reached.

#![no_main]

#[path = "../../crates/score/tests/score/promises.rs"]
mod promises;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(score) = ovpack_score::parse(bytes, "score", &Default::default()) {
        promises::assert_valid(&score);
    }
});
