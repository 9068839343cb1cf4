//! Label files, which are edited so that the user's lines stay byte for byte as they were.

mod audacity;
pub mod edit;
mod label_file;
mod mark;
mod oto;
mod text_file;

pub(crate) use label_file::{Addition, Format, LabelFile};
pub(crate) use mark::Mark;
