//! Turns what is played on a MIDI keyboard into singing: each key takes the next syllable.

use ovpack_runtime::{Conductor, Control, Event, NOW, Note, Pack, Singer, Syllable};
use ovpack_score::{ChannelChange, MidiChannel, Setting};

use crate::colour;
use crate::error::Error;
use crate::options::Options;
use crate::warning::Warning;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xB0;
const MODULATION: u8 = 1;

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
    channel: MidiChannel,
    /// The volume that the controllers scale, and the vibrato that a reset returns to.
    volume: f32,
    vibrato_depth: f32,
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
            channel: MidiChannel::default(),
            volume: options.value_of(Control::Volume),
            vibrato_depth: options.value_of(Control::VibratoDepth),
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
        for change in self.channel.receive(message) {
            if let Some(event) = self.follow(change) {
                self.conductor.send(time, event)?;
            }
        }
        let &[status, number @ ..0x80, value @ ..0x80] = message else { return Ok(()) };
        let share = f32::from(value) / 127.0;
        let event = match (status & 0xF0, number) {
            (NOTE_ON, key) if value > 0 => Some(self.press(key, share)?),
            (NOTE_ON | NOTE_OFF, key) => self.lift(key),
            (CONTROLLER, MODULATION) => {
                Some(Event::Set(Control::VibratoDepth, share * DEEPEST_VIBRATO_CENTS))
            }
            _ => None,
        };
        Ok(event.map_or(Ok(()), |event| self.conductor.send(time, event))?)
    }

    fn follow(&mut self, change: ChannelChange) -> Option<Event> {
        match change {
            ChannelChange::Set(Setting::PitchBend(bend)) => {
                Some(Event::Set(Control::PitchBend, bend))
            }
            ChannelChange::Set(Setting::Volume(gain)) => {
                Some(Event::Set(Control::Volume, gain * self.volume))
            }
            ChannelChange::Sustain(_) => self.release(),
            ChannelChange::NotesOff => {
                self.held.clear();
                self.release()
            }
            ChannelChange::SoundOff => {
                self.held.clear();
                Some(Event::Stop)
            }
            ChannelChange::Reset => Some(Event::Set(Control::VibratoDepth, self.vibrato_depth)),
            _ => None,
        }
    }

    /// Under the pedal, a key carries on the vowel that is sounding.
    fn press(&mut self, key: u8, velocity: f32) -> Result<Event, Error> {
        let is_melisma = self.channel.is_sustained() && !self.held.is_empty();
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
        (self.held.is_empty() && !self.channel.is_sustained()).then_some(Event::Release)
    }
}
