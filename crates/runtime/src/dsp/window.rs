//! A Hann window whose halves have different lengths, made a chunk at a time.

use std::array::from_fn;

use super::vector::CHUNK;

/// Two straight lines cross at the centre, and the lower of them is bent into a sine.
pub(crate) struct Hann {
    rising: [f32; CHUNK],
    falling: [f32; CHUNK],
    /// How far each line moves from one chunk to the next.
    steps: [f32; 2],
}

impl Hann {
    /// A window that starts `offset` samples from its centre. The lengths are in samples.
    #[inline(always)]
    pub(crate) fn new(offset: f32, rise: f32, fall: f32) -> Self {
        let (up, down) = (2.0 / rise, -2.0 / fall);
        Self {
            rising: from_fn(|lane| 1.0 + (offset + lane as f32) * up),
            falling: from_fn(|lane| 1.0 + (offset + lane as f32) * down),
            steps: [up * CHUNK as f32, down * CHUNK as f32],
        }
    }

    #[inline(always)]
    pub(crate) fn next_chunk(&mut self) -> [f32; CHUNK] {
        let mut chunk = [0.0; CHUNK];
        for ((value, rising), falling) in
            chunk.iter_mut().zip(&mut self.rising).zip(&mut self.falling)
        {
            // Comparisons, since `min` and `max` spend instructions on NaN.
            let x = if *rising < *falling { *rising } else { *falling };
            let x = if x < -1.0 { -1.0 } else { x };
            // sin(πx/2) to within 2e-4. It is odd, so neighbouring windows sum to 1.
            *value = 0.5 + x * (0.785_121 + x * x * (-0.320_85 + x * x * 0.035_729));
            *rising += self.steps[0];
            *falling += self.steps[1];
        }
        chunk
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn it_is_hann_and_then_zero_however_long() {
        for (rise, fall, error) in [(50.3, 100.0, 2e-4), (2_400.0, 96.0, 1e-3), (19e3, 19e3, 1e-3)]
        {
            let mut window = Hann::new(-rise, rise, fall);
            let values = std::iter::repeat_with(|| window.next_chunk()).flatten();
            for (index, value) in values.take((rise + fall) as usize + CHUNK).enumerate() {
                let distance = index as f32 - rise;
                let share = (distance / if distance < 0.0 { -rise } else { fall }).min(1.0);
                assert!((value - (share * FRAC_PI_2).cos().powi(2)).abs() < error, "at {distance}");
            }
        }
    }
}
