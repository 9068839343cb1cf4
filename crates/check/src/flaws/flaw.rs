//! What a test finds in a take.

use crate::finding::Kind;

/// One thing that is wrong with one take, or with a whole subbank.
pub(crate) struct Flaw {
    /// An index into the voicebank's takes; `None` for a whole subbank.
    pub take: Option<usize>,
    pub kind: Kind,
    /// The measure as a multiple of its limit, so at least 1.
    pub degree: f32,
    /// What was measured, worded to follow the take's label.
    pub message: String,
    /// What to do.
    pub advice: String,
}

impl Flaw {
    /// A flaw, if `degree` reaches 1.
    pub(super) fn of(
        kind: Kind,
        degree: f32,
        words: impl FnOnce() -> (String, String),
    ) -> Option<Self> {
        (degree >= 1.0).then(|| {
            let (message, advice) = words();
            Self { take: None, kind, degree, message, advice }
        })
    }
}
