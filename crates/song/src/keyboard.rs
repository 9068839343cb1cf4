//! Turns what is played on a MIDI keyboard into singing: each key takes the next syllable.

use ovpack_runtime::{Conductor, Control, Event, NOW, Note, Pack, Singer, Syllable};

use crate::colour;
use crate::error::Error;
use crate::options::Options;
use crate::warning::Warning;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xB0;
const PITCH_WHEEL: u8 = 0xE0;

const MODULATION: u8 = 1;
const VOLUME: u8 = 7;
const SUSTAIN: u8 = 64;
const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

const BEND_SEMITONES: f32 = 2.0;
const DEEPEST_VIBRATO_CENTS: f32 = 100.0;
const KEYS: usize = 128;
const WORDLESS: &str = "/lA/";

/// Conducts a [`Singer`] from MIDI messages, as `ovpack play` does. Each key takes the next
/// syllable, and after the last the lyrics begin again.
///
/// ```
/// use ovpack_song::{Keyboard, NOW, Options, Pack};
///
/// # let voice = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack");
/// let (mut singer, mut keyboard) = Keyboard::new(&Pack::open(voice)?, &Options::default())?;
/// keyboard.receive(NOW, &[0x90, 48, 100])?; // on the MIDI thread
/// # let mut block = [0.0; 16_384];
/// singer.render(&mut block); // on the audio thread
/// # assert!(block.iter().any(|sample| sample.abs() > 0.05));
/// # Ok::<(), ovpack_song::Error>(())
/// ```
#[derive(Debug)]
pub struct Keyboard {
    conductor: Conductor,
    lyrics: Vec<Syllable>,
    next_syllable: usize,
    transpose: f32,
    colour: u32,
    /// The keys that are down, with their notes. The last is sounding.
    held: Vec<(u8, Note)>,
    pedal_is_down: bool,
    warnings: Vec<Warning>,
}

impl Keyboard {
    /// Makes a singer, and the keyboard that conducts it. With no lyrics in
    /// [`Options::reading`], it sings "la".
    pub fn new<'a>(pack: &Pack<'a>, options: &Options) -> Result<(Singer<'a>, Self), Error> {
        let (singer, mut conductor) = Singer::new(pack, &options.settings_for(pack))?;
        for (control, value) in options.fixed_controls() {
            conductor.send(NOW, Event::Set(control, value))?;
        }
        let reading = options.reading_for(pack);
        let text = reading.lyrics.as_deref().unwrap_or(WORDLESS);
        let (lyrics, unsung) =
            reading.lexicon.syllables_and_warnings(text).map_err(Error::Lyrics)?;
        let unsung = unsung.iter().map(|cause| Warning::Reading(format!("in the lyrics: {cause}")));
        let keyboard = Self {
            conductor,
            lyrics,
            next_syllable: 0,
            transpose: options.transpose,
            colour: colour::chosen(pack, options)?.unwrap_or(colour::ORDINARY),
            held: Vec::with_capacity(KEYS),
            pedal_is_down: false,
            warnings: options.idle_controls().chain(unsung).collect(),
        };
        Ok((singer, keyboard))
    }

    /// What was found in the options and the lyrics.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Takes one MIDI message, on any channel, to act at the singer's sample `time` or at [`NOW`].
    /// Messages must come in order. It fails if the singer's queue is full.
    pub fn receive(&mut self, time: u64, message: &[u8]) -> Result<(), Error> {
        let &[status, number @ ..0x80, value @ ..0x80] = message else { return Ok(()) };
        let share = f32::from(value) / 127.0;
        let event = match (status & 0xF0, number) {
            (NOTE_ON, key) if value > 0 => Some(self.press(key, share)?),
            (NOTE_ON | NOTE_OFF, key) => self.lift(key),
            (CONTROLLER, MODULATION) => {
                Some(Event::Set(Control::VibratoDepth, share * DEEPEST_VIBRATO_CENTS))
            }
            (CONTROLLER, VOLUME) => Some(Event::Set(Control::Volume, share)),
            (CONTROLLER, SUSTAIN) => {
                self.pedal_is_down = share > 0.5;
                self.release()
            }
            (CONTROLLER, ALL_SOUND_OFF | ALL_NOTES_OFF) => {
                self.held.clear();
                Some(Event::Stop)
            }
            (PITCH_WHEEL, fine) => {
                let turn = (f32::from(value) + f32::from(fine) / 128.0) / 64.0 - 1.0;
                Some(Event::Set(Control::PitchBend, turn * BEND_SEMITONES))
            }
            _ => None,
        };
        Ok(event.map_or(Ok(()), |event| self.conductor.send(time, event))?)
    }

    /// Under the pedal, a key carries on the vowel that is sounding.
    fn press(&mut self, key: u8, velocity: f32) -> Result<Event, Error> {
        let is_melisma = self.pedal_is_down && !self.held.is_empty();
        if !is_melisma && let Some(&syllable) = self.lyrics.get(self.next_syllable) {
            self.conductor.queue_syllable(syllable)?;
            self.next_syllable = (self.next_syllable + 1) % self.lyrics.len();
        }
        let note = Note::new(f32::from(key) + self.transpose)
            .with_velocity(velocity)
            .with_colour(self.colour);
        self.held.retain(|held| held.0 != key);
        self.held.push((key, note));
        Ok(Event::Note(note.with_melisma(is_melisma)))
    }

    /// Lifting the sounding key returns to one that is still down, as in a trill.
    fn lift(&mut self, key: u8) -> Option<Event> {
        let was_sounding = self.held.last().is_some_and(|held| held.0 == key);
        self.held.retain(|held| held.0 != key);
        match self.held.last() {
            Some((_, note)) => was_sounding.then(|| Event::Note(note.with_melisma(true))),
            None => self.release(),
        }
    }

    fn release(&self) -> Option<Event> {
        (self.held.is_empty() && !self.pedal_is_down).then_some(Event::Release)
    }
}
