//! The volume, which follows its control smoothly.

/// Of a change in volume, the share that is made in one tick.
const SMOOTHING: f32 = 0.25;

#[derive(Debug, Default)]
pub(crate) struct Volume {
    /// The gain when the tick began, and its change with each sample.
    gain: f32,
    slope: f32,
    /// Samples since the tick began. Counting them keeps the ramp the same however blocks fall.
    elapsed: i32,
}

impl Volume {
    /// Starts a tick of `samples` that moves towards `target`, or jumps there.
    pub(crate) fn update(&mut self, target: f32, samples: usize, jump: bool) {
        let reached = self.gain + self.slope * self.elapsed as f32;
        let arrived = jump || (target - reached).abs() < 1e-5;
        self.gain = if arrived { target } else { reached };
        self.slope = (target - self.gain) * SMOOTHING / samples as f32;
        self.elapsed = 0;
    }

    #[inline]
    pub(crate) fn apply(&mut self, samples: &mut [f32]) {
        let Self { gain, slope, elapsed } = *self;
        self.elapsed += samples.len() as i32;
        if (gain, slope) != (1.0, 0.0) {
            for (sample, index) in samples.iter_mut().zip(elapsed..) {
                *sample *= gain + slope * index as f32;
            }
        }
    }
}
