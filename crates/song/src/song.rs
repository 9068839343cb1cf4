//! A score being sung.

use std::fmt;
use std::path::Path;

use ovpack_runtime::{Conductor, Pack, Singer};
use ovpack_score::Score;

use crate::error::Error;
use crate::options::Options;
use crate::schedule::Schedule;
use crate::warning::Warning;
use crate::{colour, range, tune};

/// The singer's queues are topped up at each multiple of this, wherever the caller's blocks fall.
const FEED_FRAMES: usize = 1024;

/// A score and its singer, from beat 0 until the last note has died away.
pub struct Song<'a> {
    singer: Singer<'a>,
    conductor: Conductor,
    schedule: Schedule,
    scores: Vec<Score>,
    sample_rate: u32,
    warnings: Vec<Warning>,
}

impl<'a> Song<'a> {
    /// Reads a score file: OddVoices JSON, MIDI, UST, USTX or MusicXML.
    pub fn open(pack: &Pack<'a>, path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::new(pack, ovpack_score::read(path.as_ref(), &options.reading_for(pack))?, options)
    }

    /// As [`Self::open`], for a file that is in memory. `name` is for messages.
    pub fn parse(
        pack: &Pack<'a>,
        bytes: &[u8],
        name: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::new(pack, ovpack_score::parse(bytes, name, &options.reading_for(pack))?, options)
    }

    /// Sets words to a simple tune in the voice's range.
    pub fn from_lyrics(pack: &Pack<'a>, lyrics: &str, options: &Options) -> Result<Self, Error> {
        Self::new(pack, tune::compose(lyrics, pack.pitch(), options.reading_for(pack))?, options)
    }

    /// Takes a score that has been read already, so [`Options::reading`] plays no part.
    pub fn new(pack: &Pack<'a>, score: Score, options: &Options) -> Result<Self, Error> {
        let (singer, conductor) = Singer::new(pack, &options.settings_for(pack))?;
        let schedule = Schedule::new(pack, &score, options)?;
        let scores = vec![score];
        let reading = scores.iter().flat_map(|score| &score.warnings);
        let warnings = (reading.cloned().map(Warning::Reading))
            .chain(options.idle_controls())
            .chain(range::check(pack, &scores, options.transpose))
            .chain(colour::missing(pack, &scores, options))
            .collect();
        let sample_rate = options.rate_for(pack);
        Ok(Self { singer, conductor, schedule, scores, sample_rate, warnings })
    }

    /// Sings the next block, of any size, and returns how many of its samples belong to the song:
    /// all of them until the end, after which the rest are silent. It is fit for an audio callback.
    ///
    /// ```
    /// # use ovpack_song::{Options, Pack, Song};
    /// # let voice = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack");
    /// # let mut song = Song::from_lyrics(&Pack::open(voice)?, "hello", &Options::default())?;
    /// # let mut sung = Vec::new();
    /// let mut block = [0.0; 256];
    /// while let count @ 1.. = song.render(&mut block) {
    ///     sung.extend_from_slice(&block[..count]);
    /// }
    /// # assert_eq!(sung.len() as u64, song.length());
    /// # Ok::<(), ovpack_song::Error>(())
    /// ```
    pub fn render(&mut self, out: &mut [f32]) -> usize {
        let count = (self.length() - self.position()).min(out.len() as u64) as usize;
        let (mut rest, after_end) = out.split_at_mut(count);
        after_end.fill(0.0);
        while !rest.is_empty() {
            let since_feed = (self.position() % FEED_FRAMES as u64) as usize;
            if since_feed == 0 {
                self.schedule.feed(&mut self.conductor);
            }
            let block;
            (block, rest) = rest.split_at_mut(rest.len().min(FEED_FRAMES - since_feed));
            self.singer.render(block);
        }
        count
    }

    /// Sings all that is left.
    pub fn render_all(&mut self) -> Vec<f32> {
        let mut samples = vec![0.0; (self.length() - self.position()) as usize];
        self.render(&mut samples);
        samples
    }

    /// Frames a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// In frames, from beat 0 until the last note has died away.
    pub fn length(&self) -> u64 {
        self.schedule.length()
    }

    /// How many frames have been rendered.
    pub fn position(&self) -> u64 {
        self.singer.position()
    }

    /// The notes and syllables of each part, before any transposition.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// All warnings so far. [`Warning::MissingUnits`] comes last, and grows as the song is sung;
    /// the others are known from the start. This allocates.
    pub fn warnings(&self) -> Vec<Warning> {
        let units: Vec<_> = self.singer.missing_units().collect();
        let units = (!units.is_empty()).then_some(Warning::MissingUnits(units));
        self.warnings.iter().cloned().chain(units).collect()
    }
}

impl fmt::Debug for Song<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (position, length) = (self.position(), self.length());
        (f.debug_struct("Song").field("position", &position).field("length", &length))
            .finish_non_exhaustive()
    }
}
