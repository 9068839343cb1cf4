//! Small statistics that several stages share.

/// The middle value, or the upper of the two.
pub fn median(mut values: Vec<f32>) -> Option<f32> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

/// 0 if there are no values.
pub(crate) fn root_mean_square(values: impl IntoIterator<Item = f32>) -> f32 {
    let add = |(sum, count), value| (sum + f64::from(value).powi(2), count + 1.0);
    let (sum, count): (f64, f64) = values.into_iter().fold((0.0, 0.0), add);
    (sum / count.max(1.0)).sqrt() as f32
}

/// An amplitude in decibels, down to -180.
pub fn decibels(amplitude: f32) -> f32 {
    20.0 * amplitude.max(1e-9).log10()
}
