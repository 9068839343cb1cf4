//! A label as it stands in its file.

use ovpack_voicebank::record::Label;

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub(crate) label: Label,
    /// The indices of the lines that make it up, its own first.
    pub(crate) lines: Vec<usize>,
    /// Whether it is only the point that marks a reading as automatic.
    pub(crate) is_remark: bool,
}
