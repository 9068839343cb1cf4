//! A change to some lines, which can be undone after others have changed.

/// The lines that an edit replaces, and what it puts in their place.
#[derive(Clone, Debug)]
pub struct Patch(pub(super) Vec<Hunk>);

#[derive(Clone, Debug)]
pub(super) struct Hunk {
    /// Where the lines were when it was made.
    pub(super) index: usize,
    pub(super) old: Vec<String>,
    pub(super) new: Vec<String>,
}

impl Hunk {
    pub(super) fn new(index: usize, old: &str, new: String) -> Self {
        Self { index, old: vec![old.to_owned()], new: vec![new] }
    }
}

impl Patch {
    /// The patch that undoes it.
    pub fn inverse(&self) -> Self {
        let swap = |Hunk { index, old, new }| Hunk { index, old: new, new: old };
        Self(self.0.iter().cloned().map(swap).collect())
    }

    /// Lines are sought by their text, since they may have moved. `None` if any is gone.
    pub(super) fn apply(&self, lines: &mut Vec<String>) -> Option<()> {
        for Hunk { index, old, new } in &self.0 {
            let places = lines.windows(old.len()).enumerate().filter(|(_, lines)| lines == old);
            let first = places.map(|(first, _)| first).min_by_key(|it| it.abs_diff(*index))?;
            lines.splice(first..first + old.len(), new.iter().cloned());
        }
        Some(())
    }
}
