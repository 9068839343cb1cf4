//! Finds the flat tops of a clipped waveform.

/// Clipping piles samples up at the highest and the lowest value, even if the take was turned down
/// afterwards. A sound wave has fewer there than just short of it.
pub fn count_flat(samples: &[f32]) -> usize {
    /// Allows for the dither of 16-bit audio.
    const STEP: f32 = 1.5 / 32_768.0;
    const NEAR_STEPS: f32 = 6.0;
    // Audio of fewer bits has wider steps, on which peaks pile up without any clipping.
    let changes = samples.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let step = changes.filter(|&change| change > 0.0).fold(1.0, f32::min).max(STEP);
    let count = |sign: f32| {
        let top = samples.iter().map(|sample| sign * sample).fold(0.0, f32::max);
        let within = |gap: f32| samples.iter().filter(|&it| top - sign * it <= gap).count();
        let (flat, near) = (within(STEP), within(NEAR_STEPS * step));
        if top < 20.0 * NEAR_STEPS * STEP { 0 } else { flat.saturating_sub(near - flat + 1) }
    };
    count(1.0) + count(-1.0)
}
