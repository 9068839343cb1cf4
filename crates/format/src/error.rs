//! Why bytes are not a usable pack.
//!
//! `Display` is written out, since thiserror would take the runtime past its twelve crates.

use std::fmt;

use crate::tag::{Tag, VERSION};

/// Why bytes are not a usable pack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes do not start as a pack does.
    NotAPack,
    /// The pack has this format version, which is later than [`VERSION`].
    NewerVersion(u32),
    /// The file is not as long as its header says.
    WrongLength {
        /// The length in the header.
        expected: u64,
        /// The length of the file.
        found: u64,
    },
    /// A section does not match its checksum.
    Checksum(Tag),
    /// The pack contradicts itself in the way described.
    Malformed(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAPack => f.write_str("not an .ovpack file"),
            Self::NewerVersion(version) => write!(
                f,
                "the pack has the newer format version {version}, and this ovpack reads up to \
                 version {VERSION}; upgrade ovpack"
            ),
            Self::WrongLength { expected, found } => {
                write!(f, "the pack is truncated or damaged: it has {found} bytes, not {expected}")
            }
            Self::Checksum(tag) => {
                write!(f, "the pack is damaged: section {tag} does not match its checksum")
            }
            Self::Malformed(detail) => write!(f, "the pack is damaged: {detail}"),
        }
    }
}

impl std::error::Error for Error {}

/// Fails as [`Error::Malformed`] unless `condition` holds.
pub(crate) fn require(condition: bool, detail: impl FnOnce() -> String) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Malformed(detail())) }
}
