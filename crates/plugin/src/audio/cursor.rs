//! A place in the lyrics, as a count of notes, so that it holds whatever the lyrics are.

use ovpack_song::Lyrics;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cursor {
    /// The line from whose start it counts. The first is 1, and 0 is the same.
    from_line: u8,
    /// The value of the Line parameter at the last syllable.
    last_line: u8,
    count: u32,
}

impl Cursor {
    /// Where the next syllable comes from, if the Line parameter has this value.
    pub(crate) fn with_line(self, line: u8) -> Self {
        match line {
            _ if line == self.last_line => self,
            0 => Self { last_line: 0, ..self },
            _ => Self { from_line: line, last_line: line, count: 0 },
        }
    }

    /// Takes a syllable, and gives its place.
    pub(super) fn step(&mut self, line: u8) -> Self {
        let place = self.with_line(line);
        *self = Self { count: place.count.wrapping_add(1), ..place };
        place
    }

    /// The place of the syllable that was taken last.
    pub(super) fn previous(self) -> Self {
        Self { count: self.count.saturating_sub(1), ..self }
    }

    /// Its index. Past the last line or syllable, the lyrics begin again.
    pub(crate) fn syllable(self, lyrics: &Lyrics) -> Option<usize> {
        let starts = lyrics.line_starts();
        let line = usize::from(self.from_line.saturating_sub(1)).checked_rem(starts.len())?;
        (starts[line] + self.count as usize).checked_rem(lyrics.syllables().len())
    }

    pub(super) fn to_bits(self) -> u64 {
        u64::from(self.from_line) << 40 | u64::from(self.last_line) << 32 | u64::from(self.count)
    }

    pub(crate) fn from_bits(bits: u64) -> Self {
        Self { from_line: (bits >> 40) as u8, last_line: (bits >> 32) as u8, count: bits as u32 }
    }
}
