//! A score being sung.

use std::fmt;
use std::path::Path;

use ovpack_runtime::{Pack, Phoneme};
use ovpack_score::Score;

use crate::choir::{self, Seat};
use crate::error::Error;
use crate::member::Member;
use crate::options::Options;
use crate::timing::{self, Timing};
use crate::warning::{self, Warning};
use crate::{colour, range, tune};

/// The singers sing this many frames at a time, wherever the caller's blocks fall.
const CHUNK_FRAMES: usize = 128;
/// Sung unheard before the frame that is sought, for the engine to reach its level.
const PRE_ROLL_SECONDS: f64 = 0.05;

/// A score and its singer or choir, from beat 0 until the last note has died away.
pub struct Song<'a> {
    pack: Pack<'a>,
    members: Vec<Member<'a>>,
    /// The last chunk, interleaved.
    chunk: Vec<f32>,
    /// Samples, of all channels, that have been handed out.
    samples_done: u64,
    length: u64,
    scores: Vec<Score>,
    sample_rate: u32,
    warnings: Vec<Warning>,
}

impl<'a> Song<'a> {
    /// Reads a score file: OddVoices JSON, MIDI, UST, USTX or MusicXML.
    pub fn open(pack: &Pack<'a>, path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let (path, reading) = (path.as_ref(), options.reading_for(pack));
        match options.choir {
            true => Self::from_parts(pack, ovpack_score::read_choir(path, &reading)?, options),
            false => Self::new(pack, ovpack_score::read(path, &reading)?, options),
        }
    }

    /// As [`Self::open`], for a file that is in memory. `name` is for messages.
    pub fn parse(
        pack: &Pack<'a>,
        bytes: &[u8],
        name: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        let reading = options.reading_for(pack);
        match options.choir {
            true => {
                Self::from_parts(pack, ovpack_score::parse_choir(bytes, name, &reading)?, options)
            }
            false => Self::new(pack, ovpack_score::parse(bytes, name, &reading)?, options),
        }
    }

    /// Sets words to a simple tune in the voice's range.
    pub fn from_lyrics(pack: &Pack<'a>, lyrics: &str, options: &Options) -> Result<Self, Error> {
        Self::new(pack, tune::compose(lyrics, pack.pitch(), options.reading_for(pack))?, options)
    }

    /// Takes a score that has been read already, so [`Options::reading`] plays no part, and of
    /// its tuning [`Options::untuned`] and [`Options::flat`] leave out only the pitch curve.
    pub fn new(pack: &Pack<'a>, score: Score, options: &Options) -> Result<Self, Error> {
        Self::from_parts(pack, vec![score], options)
    }

    /// As [`Self::new`]. Several parts are always a choir.
    pub fn from_parts(
        pack: &Pack<'a>,
        scores: Vec<Score>,
        options: &Options,
    ) -> Result<Self, Error> {
        let is_choir = options.choir || scores.len() != 1;
        let seats = if is_choir { choir::seats(scores.len()) } else { vec![choir::SOLO] };
        let member = |(index, seat): (u64, &Seat)| {
            Member::new(pack, &scores[seat.part], seat, options.seed.wrapping_add(index), options)
        };
        let members = (0..).zip(&seats).map(member).collect::<Result<Vec<_>, Error>>()?;
        let warnings = (warning::of_reading(&scores).into_iter())
            .chain(options.idle_controls())
            .chain(range::check(pack, &scores, options.transpose))
            .chain(colour::missing(pack, &scores, options))
            .collect();
        Ok(Self {
            pack: pack.clone(),
            length: members.iter().map(Member::length).max().unwrap_or(0),
            members,
            chunk: vec![0.0; CHUNK_FRAMES * if is_choir { 2 } else { 1 }],
            samples_done: 0,
            scores,
            sample_rate: options.rate_for(pack),
            warnings,
        })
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
        let count = self.samples_left().min(out.len() as u64) as usize;
        let (mut rest, after_end) = out.split_at_mut(count);
        after_end.fill(0.0);
        while !rest.is_empty() {
            let used = (self.samples_done % self.chunk.len() as u64) as usize;
            if used == 0 {
                self.sing_chunk();
            }
            let block;
            (block, rest) = rest.split_at_mut(rest.len().min(self.chunk.len() - used));
            block.copy_from_slice(&self.chunk[used..][..block.len()]);
            self.samples_done += block.len() as u64;
        }
        count
    }

    /// Sings all that is left.
    pub fn render_all(&mut self) -> Vec<f32> {
        let mut samples = vec![0.0; self.samples_left() as usize];
        self.render(&mut samples);
        samples
    }

    /// Goes to a frame, or to the end. What follows has the phonemes, takes and pitch that singing
    /// from the start would have given; at frame 0, the very samples.
    ///
    /// It does not allocate. It runs through the score from its start, without making sound, so
    /// its time grows with `frame`.
    pub fn seek(&mut self, frame: u64) {
        let (frame, chunk) = (frame.min(self.length), CHUNK_FRAMES as u64);
        let pre_roll = (PRE_ROLL_SECONDS * f64::from(self.sample_rate)) as u64;
        let skipped = frame.saturating_sub(pre_roll) / chunk;
        for member in &mut self.members {
            member.rewind();
            (0..skipped).for_each(|_| member.skip(CHUNK_FRAMES));
        }
        (skipped..frame.div_ceil(chunk)).for_each(|_| self.sing_chunk());
        self.samples_done = frame * u64::from(self.channels());
    }

    fn samples_left(&self) -> u64 {
        self.length.saturating_mul(self.channels().into()) - self.samples_done
    }

    fn sing_chunk(&mut self) {
        if let [soloist] = &mut self.members[..] {
            return soloist.sing(&mut self.chunk);
        }
        self.chunk.fill(0.0);
        let mut voice = [0.0; CHUNK_FRAMES];
        for member in &mut self.members {
            member.sing(&mut voice);
            for ([left, right], sample) in self.chunk.as_chunks_mut().0.iter_mut().zip(voice) {
                *left += member.gains[0] * sample;
                *right += member.gains[1] * sample;
            }
        }
    }

    /// 1, or 2 for a choir, whose samples are left and right in turn.
    pub fn channels(&self) -> u16 {
        (self.chunk.len() / CHUNK_FRAMES) as u16
    }

    /// Frames a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// In frames, from beat 0 until the last note has died away.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// How many frames have been rendered.
    pub fn position(&self) -> u64 {
        self.samples_done / u64::from(self.channels())
    }

    /// What the first part is singing, as [`Singer::phoneme`](crate::Singer::phoneme). It may be up
    /// to 128 frames ahead of [`Self::position`].
    pub fn phoneme(&self) -> Phoneme {
        self.members.first().map_or(Phoneme::SILENCE, |member| member.singer.phoneme())
    }

    /// Every phoneme and rest of the whole song, part by part, wherever it has got to. This
    /// allocates.
    pub fn timings(&self) -> Vec<Timing> {
        // Each part's first singer has the seat of that number.
        let leaders = self.members.iter().take(self.scores.len());
        let doubles = leaders.filter_map(|member| member.double(&self.pack)).enumerate();
        let rehearse =
            |(part, member)| timing::rehearse(member, part, self.length, self.sample_rate);
        doubles.flat_map(rehearse).collect()
    }

    /// The clip that the first singer is singing from; `None` in a rest.
    #[doc(hidden)]
    pub fn clip(&self) -> Option<u32> {
        self.members.first()?.singer.clip()
    }

    /// The notes and syllables of each part, before any transposition.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// All warnings so far. [`Warning::MissingUnits`] comes last, and grows as the song is sung;
    /// the others are known from the start. This allocates.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut units = Vec::new();
        for unit in self.members.iter().flat_map(|member| member.singer.missing_units()) {
            if !units.contains(&unit) {
                units.push(unit);
            }
        }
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
