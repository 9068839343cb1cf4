//! A recording being sung again.

use std::fmt;

use ovpack_effects::Chain;
use ovpack_format::note_to_hertz;
use ovpack_runtime::scrubber::Scrubber;
use ovpack_runtime::{Control, Error as RuntimeError, Pack, Settings};

use crate::analysis::Analysis;
use crate::contour::Contour;
use crate::error::Error;
use crate::options::{Options, Pitch};

const USUAL_RATE: u32 = 44_100;
/// At the end, where a recording may have been cut off.
const FADE_SECONDS: f32 = 0.005;

/// A recording being sung again. Once it is made, it keeps the runtime's real-time contract.
pub struct Resinging<'a> {
    analysis: &'a Analysis,
    contour: Contour,
    scrubber: Scrubber<'a>,
    effects: Chain,
    transpose: f32,
    stretch: f64,
    sample_rate: u32,
    tick: Vec<f32>,
    position: u64,
    length: u64,
}

impl<'a> Resinging<'a> {
    /// Starts at the beginning of the recording.
    pub fn new(analysis: &'a Analysis, options: &Options) -> Result<Self, Error> {
        let Options { stretch, seed, .. } = *options;
        if !Options::STRETCHES.contains(&stretch) {
            return Err(Error::Stretch(stretch));
        }
        if !options.transpose.is_finite()
            || matches!(options.pitch, Pitch::Note(note) if !note.is_finite())
        {
            return Err(RuntimeError::NotFinite.into());
        }
        let pack = Pack::from_bytes(&analysis.clips.pack)?;
        let sample_rate = options.sample_rate.unwrap_or(pack.sample_rate().max(USUAL_RATE));
        let settings = Settings::new(sample_rate).with_engine(analysis.engine).with_seed(seed);
        let scrubber = Scrubber::new(&pack, &settings, &options.controls)?;
        let effects = Chain::new(&options.effects, sample_rate, seed);
        Ok(Self {
            analysis,
            contour: Contour::new(&options.pitch, &analysis.clips.pitch, stretch),
            transpose: options.transpose + scrubber.control(Control::PitchBend),
            stretch,
            sample_rate,
            tick: vec![0.0; scrubber.tick_samples()],
            position: 0,
            length: (analysis.seconds * stretch * f64::from(sample_rate)).round() as u64
                + effects.tail(),
            scrubber,
            effects,
        })
    }

    /// Sings the next block, of any size, and returns how many of its samples belong to the
    /// recording: all of them until the end, after which the rest are silent.
    pub fn render(&mut self, out: &mut [f32]) -> usize {
        let count = (self.length - self.position).min(out.len() as u64) as usize;
        out[count..].fill(0.0);
        let fade = FADE_SECONDS * self.sample_rate as f32;
        for out in &mut out[..count] {
            let used = (self.position % self.tick.len() as u64) as usize;
            if used == 0 {
                self.sing_tick();
            }
            *out = self.tick[used] * ((self.length - self.position) as f32 / fade).min(1.0);
            self.position += 1;
        }
        count
    }

    fn sing_tick(&mut self) {
        let now = self.position as f64 / f64::from(self.sample_rate);
        let hertz_at = |seconds| note_to_hertz(self.contour.note_at(seconds) + self.transpose);
        let heard = hertz_at(now);
        let ahead = hertz_at(now + f64::from(self.scrubber.pitch_latency(heard)));
        let sources = self.analysis.sources(now / self.stretch, self.stretch.recip() as f32);
        self.scrubber.render_tick(sources, ahead, &mut self.tick);
        let volume = self.scrubber.control(Control::Volume);
        self.tick.iter_mut().for_each(|sample| *sample *= volume);
        self.effects.process(&mut self.tick, heard);
    }

    /// Samples a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// In samples.
    pub fn length(&self) -> u64 {
        self.length
    }
}

impl fmt::Debug for Resinging<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resinging").field("position", &self.position).finish_non_exhaustive()
    }
}
