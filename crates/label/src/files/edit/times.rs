//! Where a label is to lie.

/// Seconds in the recording. What is `None` stays where it is.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs)]
pub struct Times {
    pub start: Option<f64>,
    pub boundary: Option<f64>,
    pub end: Option<f64>,
}
