//! What a chain asks of an effect.

/// It never allocates or panics, for samples within ±1.
pub(crate) trait Processor: Send {
    /// The next sample of a voice whose pitch is `pitch` cycles per sample.
    fn next(&mut self, sample: f32, pitch: f32) -> f32;

    /// Forgets all that it has been given.
    fn reset(&mut self);

    /// How long it rings on.
    fn tail_seconds(&self) -> f32 {
        0.0
    }
}
