//! The level of a recording over time, by which a reading is known again after the file has been
//! added to, made louder or saved in another format.

use std::ops::Range;

const FRAME_MILLISECONDS: i64 = 50;
/// Levels are written as the printable ASCII characters, a decibel apart, down from full scale.
const CHARACTERS: Range<u8> = b'#'..b'~';
/// Frames that are this far under the loudest hold little but the room.
const RANGE_DECIBELS: i32 = 30;
const TOLERANCE_DECIBELS: i32 = 2;

#[derive(Debug, Default)]
pub(crate) struct Contour {
    sample_rate: u64,
    samples: u64,
    energy: f32,
    levels: Vec<u8>,
}

impl Contour {
    pub(super) fn new(sample_rate: u32) -> Self {
        Self { sample_rate: sample_rate.into(), ..Self::default() }
    }

    pub(super) fn push(&mut self, mut samples: &[f32]) {
        let frame_length = self.sample_rate as f64 * FRAME_MILLISECONDS as f64 / 1000.0;
        while !samples.is_empty() {
            let frame_end = ((self.levels.len() + 1) as f64 * frame_length) as u64;
            let part;
            (part, samples) =
                samples.split_at(samples.len().min((frame_end - self.samples) as usize));
            self.energy += part.iter().map(|sample| sample * sample).sum::<f32>();
            self.samples += part.len() as u64;
            if self.samples == frame_end {
                let attenuation = -10.0 * (self.energy / frame_length as f32).log10();
                let steps = (attenuation.round() as u8).min(CHARACTERS.len() as u8);
                self.levels.push(CHARACTERS.end - steps);
                self.energy = 0.0;
            }
        }
    }

    /// A stretch of it, in milliseconds, as text.
    pub(crate) fn excerpt(&self, span: Range<i64>) -> String {
        let frame =
            |time: i64| ((time / FRAME_MILLISECONDS).max(0) as usize).min(self.levels.len());
        let levels = self.levels.get(frame(span.start)..frame(span.end)).unwrap_or_default();
        levels.iter().map(|&level| char::from(level)).collect()
    }

    /// Whether a stretch is as it was, but for its gain.
    pub(crate) fn matches(&self, span: Range<i64>, earlier: &str) -> bool {
        let below_peak = |text: &str| {
            let peak = text.bytes().max().unwrap_or(0);
            text.bytes()
                .map(|level| i32::from(peak - level).min(RANGE_DECIBELS))
                .collect::<Vec<_>>()
        };
        let (now, then) = (below_peak(&self.excerpt(span)), below_peak(earlier));
        now.len() == then.len()
            && now.iter().zip(then).all(|(now, then)| (now - then).abs() <= TOLERANCE_DECIBELS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(delay: usize, gain: f32) -> Contour {
        let sample = |n: usize| {
            let is_sung = (2_000 + delay..8_000 + delay).contains(&n);
            if is_sung { gain * (n as f32 * 0.3).sin() } else { 0.0 }
        };
        let mut contour = Contour::new(11_025);
        Vec::from_iter((0..11_025).map(sample)).chunks(777).for_each(|it| contour.push(it));
        contour
    }

    #[test]
    fn a_reading_is_known_at_another_gain_but_not_at_another_time() {
        let earlier = note(0, 0.5).excerpt(100..900);
        assert_eq!(earlier.len(), 16);
        assert!(note(0, 0.07).matches(100..900, &earlier));
        assert!(!note(220, 0.5).matches(100..900, &earlier));
        assert!(!note(0, 0.0).matches(100..900, &earlier));
    }
}
