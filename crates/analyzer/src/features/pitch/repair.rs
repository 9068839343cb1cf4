//! Replaces pitches outside the expected range by a line between their good neighbours.

use std::ops::RangeInclusive;

/// Repairs each voiced stretch on its own. One with no good point is moved to the range's edge.
pub(super) fn repair(hertz: &mut [f32], range: &RangeInclusive<f32>) {
    for stretch in hertz.split_mut(|&pitch| pitch == 0.0) {
        let mut start = 0;
        while start < stretch.len() {
            let length = stretch[start..].iter().take_while(|pitch| !range.contains(pitch)).count();
            let before = start.checked_sub(1).map(|index| stretch[index]);
            let after = stretch.get(start + length).copied();
            for (step, pitch) in stretch[start..start + length].iter_mut().enumerate() {
                *pitch = match (before, after) {
                    (Some(before), Some(after)) => {
                        before + (after - before) * (step + 1) as f32 / (length + 1) as f32
                    }
                    (Some(only), None) | (None, Some(only)) => only,
                    (None, None) => pitch.max(*range.start()).min(*range.end()),
                };
            }
            start += length + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_points_follow_their_own_stretch() {
        let mut hertz = [50.0, 110.0, 900.0, 20.0, 140.0, 900.0, 0.0, 210.0, 0.0, 150.0];
        repair(&mut hertz, &(100.0..=200.0));
        assert_eq!(hertz, [110.0, 110.0, 120.0, 130.0, 140.0, 140.0, 0.0, 200.0, 0.0, 150.0]);
    }
}
