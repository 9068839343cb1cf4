//! Several channels as one.

/// The mean of the channels, or one of them if the others are silent or cancel it.
pub(super) fn to_mono(interleaved: Vec<f32>, channels: usize) -> Vec<f32> {
    // The mean of two unrelated channels keeps half the energy; with one silent, a quarter.
    const LEAST_ENERGY_KEPT: f32 = 0.3;
    fn energy<'a>(samples: impl Iterator<Item = &'a f32>) -> f32 {
        samples.map(|sample| sample * sample).sum()
    }
    if channels == 1 {
        return interleaved;
    }
    let channel = |index: usize| interleaved.iter().skip(index).step_by(channels);
    let energies: Vec<f32> = (0..channels).map(|index| energy(channel(index))).collect();
    let loudest = energies.iter().copied().fold(0.0, f32::max);
    let mean_of = |samples: &[f32]| samples.iter().sum::<f32>() / channels as f32;
    let mean: Vec<f32> = interleaved.chunks_exact(channels).map(mean_of).collect();
    if energy(mean.iter()) >= LEAST_ENERGY_KEPT * loudest {
        return mean;
    }
    // The first strong channel, not the loudest, so that all takes keep one polarity.
    let strong = energies.iter().position(|&energy| energy >= LEAST_ENERGY_KEPT * loudest);
    channel(strong.unwrap_or(0)).copied().collect()
}
