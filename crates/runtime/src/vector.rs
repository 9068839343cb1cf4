//! Chooses vector instructions at run time, and has the small sums that suit them.
//!
//! The same Rust is compiled twice. Neither copy fuses or reorders arithmetic,
//! so both give the same bits.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

/// The floats in one AVX2 register. Sums kept in this many lanes vectorise.
pub(crate) const LANES: usize = 8;
/// Two registers, whose sums overlap in time. A loop over a multiple of this has no slow tail.
pub(crate) const RUN: usize = 2 * LANES;

/// Samples that fill one cache line, so that no load or store of them straddles two.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Run(pub [f32; RUN]);

/// Runs `work`, and whatever is inlined into it, with the best instructions of this processor.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(test)]
    if tests::PLAIN_ONLY.get() {
        return work();
    }
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has just been seen to have AVX2.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// The whole part of a position, or 0 below that. It is quicker than a cast straight to `usize`.
#[inline(always)]
pub(crate) fn index(position: f32) -> usize {
    position as u32 as usize
}

#[inline(always)]
pub(crate) fn sum_lanes(lanes: [f32; LANES]) -> f32 {
    let [a, b, c, d] = from_fn(|lane| lanes[lane] + lanes[lane + 4]);
    (a + c) + (b + d)
}

#[inline(always)]
pub(crate) fn sum_run(sums: [f32; RUN]) -> f32 {
    // Seeing the narrow sums that follow, the compiler would narrow the caller's loop to match.
    sum_lanes(std::hint::black_box(from_fn(|lane| sums[lane] + sums[lane + LANES])))
}

/// The sum of products, over the shorter of the two.
#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) =
        (a[..length].as_chunks::<RUN>(), b[..length].as_chunks::<RUN>());
    let mut sums = [0.0; RUN];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..RUN {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest.iter().zip(b_rest).fold(sum_run(sums), |sum, (a, b)| sum + a * b)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::{Control, EngineKind, Event, Note, Pack, Settings, Singer};

    thread_local!(pub(super) static PLAIN_ONLY: Cell<bool> = const { Cell::new(false) });

    /// Loud enough to reach the limiter, and with each engine's optional parts at work.
    fn sing(pack: &Pack, engine: EngineKind, rate: u32) -> Vec<f32> {
        use Control::{FmAm, FmIxa, PacketShift, Volume};
        let (mut singer, mut conductor) =
            Singer::new(pack, &Settings::new(rate).with_engine(engine)).unwrap();
        for (control, value) in [(Volume, 2.0), (PacketShift, 0.1), (FmAm, 0.5), (FmIxa, 0.3)] {
            conductor.send(0, Event::Set(control, value)).unwrap();
        }
        conductor.queue_phonemes("sA mi tA").unwrap();
        let length = u64::from(rate / 3);
        for (beat, pitch) in (0..).zip([38.0, 50.0, 62.0]) {
            let note = Note::new(pitch).with_length(length);
            conductor.send(beat * length, Event::Note(note)).unwrap();
        }
        let mut samples = vec![0.0; rate as usize];
        singer.render(&mut samples);
        samples
    }

    #[test]
    fn the_chosen_instructions_give_the_samples_of_the_plain_ones() {
        let open = |name| {
            Pack::open(format!("{}/tests/data/{name}.ovpack", env!("CARGO_MANIFEST_DIR"))).unwrap()
        };
        let (whole, compact) = (open("version1"), open("version1-compact"));
        let engines = EngineKind::ALL.iter().map(|&engine| (&whole, engine));
        for (pack, engine) in engines.chain([(&compact, EngineKind::Psola)]) {
            // Below, at and above the pack's rate, which `psola` reads in three ways.
            for rate in [11_025, 16_000, 44_100] {
                let [plain, chosen] = [true, false].map(|plain_only| {
                    PLAIN_ONLY.set(plain_only);
                    sing(pack, engine, rate)
                });
                assert!(plain.iter().any(|sample| sample.abs() > 0.1), "{engine} is silent");
                assert!(plain == chosen, "{engine} at {rate} Hz");
            }
        }
    }
}
