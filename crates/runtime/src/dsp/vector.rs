//! The shapes in which samples are kept so that loops over them vectorise.

use bytemuck::{Pod, Zeroable};
use ovpack_format::simd;
pub(crate) use ovpack_format::simd::{dot, sum_eight, sum_lanes, vectorised};

/// The floats in one AVX2 register.
pub(crate) const REGISTER: usize = 8;
/// Two registers, whose sums overlap in time. A loop over a multiple of this has no slow tail.
pub(crate) const CHUNK: usize = simd::LANES;

/// Samples that fill one cache line, so that no load or store of them straddles two.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Chunk(pub [f32; CHUNK]);

/// The whole part of a position, or 0 below that. It is quicker than a cast straight to `usize`.
#[inline(always)]
pub(crate) fn index(position: f32) -> usize {
    position as u32 as usize
}
