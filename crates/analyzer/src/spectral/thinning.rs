//! Keeps an envelope at the few points from which the runtime makes its packet.
//!
//! The straight lines between the points are fitted in decibels, by least squares. Averaging the
//! bins near each point would blur the formants, which is heard.

use std::array::from_fn;
use std::sync::LazyLock;

use ovpack_format::quantised::PacketEnvelope;

use crate::dsp::vector::{dot, fast_exp, fast_ln, vectorised};
use crate::spectral::envelope::{BINS, Envelope};

const POINTS: usize = PacketEnvelope::POINTS;

/// For each point, the weight of each bin in its fitted value.
static WEIGHTS: LazyLock<Vec<[f32; BINS]>> = LazyLock::new(pseudoinverse);

vectorised! {
    pub(crate) fn thin(envelopes: &[Envelope]) -> Vec<PacketEnvelope> {
        let mut thinned = Vec::with_capacity(envelopes.len());
        for envelope in envelopes {
            let (mut logarithms, mut magnitudes) = (envelope.power, [0.0; POINTS]);
            for power in &mut logarithms {
                *power = fast_ln(power.max(f32::MIN_POSITIVE));
            }
            for (magnitude, weights) in magnitudes.iter_mut().zip(&*WEIGHTS) {
                *magnitude = fast_exp(0.5 * dot(weights, &logarithms));
            }
            thinned.push(PacketEnvelope::new(magnitudes, envelope.voiced_up_to));
        }
        thinned
    }
}

/// Solves the normal equations. Only neighbouring triangles overlap, so they are tridiagonal.
fn pseudoinverse() -> Vec<[f32; BINS]> {
    let points = PacketEnvelope::points().map(|share| share as f32 * BINS as f32);
    let triangle = |point: usize| -> [f32; BINS] {
        from_fn(|bin| {
            let distance = bin as f32 - points[point];
            let neighbour = if distance < 0.0 { point.wrapping_sub(1) } else { point + 1 };
            (1.0 - distance / (points[neighbour] - points[point])).max(0.0)
        })
    };
    let mut rows: Vec<_> = (0..POINTS).map(triangle).collect();
    let mut diagonal: Vec<_> = rows.iter().map(|row| dot(row, row)).collect();
    let beside: Vec<_> = rows.windows(2).map(|pair| dot(&pair[0], &pair[1])).collect();
    for point in 1..POINTS {
        let factor = beside[point - 1] / diagonal[point - 1];
        diagonal[point] -= factor * beside[point - 1];
        rows[point] = from_fn(|bin| rows[point][bin] - factor * rows[point - 1][bin]);
    }
    for point in (0..POINTS).rev() {
        let next = |bin: usize| beside.get(point).map_or(0.0, |it| it * rows[point + 1][bin]);
        rows[point] = from_fn(|bin| (rows[point][bin] - next(bin)) / diagonal[point]);
    }
    rows
}
