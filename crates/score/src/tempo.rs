//! Beats to seconds.

/// Of a score that names no tempo.
pub(crate) const DEFAULT_BPM: f64 = 120.0;

/// A stretch of one tempo.
struct TempoSegment {
    beat: f64,
    seconds: f64,
    bpm: f64,
}

pub(crate) struct TempoMap(Vec<TempoSegment>);

impl TempoMap {
    /// Takes each change as a beat and a tempo above 0. Of two on one beat, the later stands.
    pub(crate) fn new(mut changes: Vec<(f64, f64)>) -> Self {
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut map = Self(vec![TempoSegment { beat: 0.0, seconds: 0.0, bpm: DEFAULT_BPM }]);
        for (beat, bpm) in changes {
            let beat = beat.max(0.0);
            map.0.push(TempoSegment { beat, seconds: map.seconds(beat), bpm });
        }
        map
    }

    pub(crate) fn seconds(&self, beat: f64) -> f64 {
        let segment =
            &self.0[self.0.partition_point(|segment| segment.beat <= beat).saturating_sub(1)];
        segment.seconds + (beat - segment.beat) * 60.0 / segment.bpm
    }
}
