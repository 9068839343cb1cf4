//! What may be asked of the labeller.

/// How to label.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Label afresh what has labels already, and keep a copy of each file that changes.
    pub force: bool,
    /// The encoding of the voice's text files, if it is not to be detected.
    pub encoding: Option<String>,
}
