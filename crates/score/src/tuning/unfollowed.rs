//! The one warning about tuning.

use std::collections::BTreeSet;

/// The names of what a file asks for in vain.
#[derive(Default)]
pub(crate) struct Unfollowed(BTreeSet<String>);

impl Unfollowed {
    pub(crate) fn add(&mut self, name: impl Into<String>) {
        self.0.insert(name.into());
    }

    /// The one warning that names them.
    pub(crate) fn warning(&self) -> Option<String> {
        const LISTED: usize = 16;
        let names: Vec<_> = self.0.iter().take(LISTED).map(String::as_str).collect();
        let more = if self.0.len() > LISTED { ", …" } else { "" };
        (!names.is_empty()).then(|| format!("not followed: {}{more}", names.join(", ")))
    }
}
