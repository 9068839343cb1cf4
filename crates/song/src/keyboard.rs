//! Turns what is played on a MIDI keyboard into singing: each key takes the next syllable.

use ovpack_runtime::{Conductor, Control, Event, NOW, Note, Pack, Phoneme, Singer};
use ovpack_score::{ChannelChange, MidiChannel, Setting};

use crate::colour;
use crate::error::Error;
use crate::lyrics::Lyrics;
use crate::options::Options;
use crate::warning::Warning;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xB0;
const MODULATION: u8 = 1;

const DEEPEST_VIBRATO_CENTS: f32 = 100.0;
const KEYS: usize = 128;
/// The length of a note that is sent ahead of time, until its key comes up.
const OPEN_ENDED: u64 = u64::MAX;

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
    lyrics: Lyrics,
    next_syllable: usize,
    transpose: f32,
    colour: u32,
    latency: u64,
    /// The keys that are down, with their notes. The last is sounding.
    held: Vec<(u8, Note)>,
    channel: MidiChannel,
    /// The value of each of [`Control::ALL`], before the channel's controllers act on it.
    controls: Vec<f32>,
    warnings: Vec<Warning>,
}

impl Keyboard {
    /// Makes a singer, and the keyboard that conducts it. With no lyrics in
    /// [`Options::reading`], it sings "la".
    pub fn new<'a>(pack: &Pack<'a>, options: &Options) -> Result<(Singer<'a>, Self), Error> {
        let lyrics = options.reading.lyrics.as_deref().map(|text| Lyrics::new(pack, text, options));
        Self::with_lyrics(pack, lyrics.transpose()?.unwrap_or_default(), options)
    }

    /// As [`Self::new`], with lyrics that have been pronounced already.
    pub fn with_lyrics<'a>(
        pack: &Pack<'a>,
        lyrics: Lyrics,
        options: &Options,
    ) -> Result<(Singer<'a>, Self), Error> {
        let (singer, conductor) = Singer::new(pack, &options.settings_for(pack))?;
        let mut keyboard = Self {
            conductor,
            warnings: options.idle_controls().chain(lyrics.warnings().iter().cloned()).collect(),
            lyrics,
            next_syllable: 0,
            transpose: options.transpose,
            colour: colour::chosen(pack, options)?.unwrap_or(colour::ORDINARY),
            latency: if options.look_ahead { singer.look_ahead() } else { 0 },
            held: Vec::with_capacity(KEYS),
            channel: MidiChannel::default(),
            controls: Control::ALL.iter().map(|&control| options.value_of(control)).collect(),
        };
        keyboard.send_controls()?;
        Ok((singer, keyboard))
    }

    /// What was found in the options and the first lyrics.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The samples by which everything is delayed: none, but for [`Options::look_ahead`].
    pub fn latency(&self) -> u64 {
        self.latency
    }

    /// The phoneme that its singer was singing when it last rendered.
    pub fn phoneme(&self) -> Phoneme {
        self.conductor.phoneme()
    }

    /// What it steps through.
    pub fn lyrics(&self) -> &Lyrics {
        &self.lyrics
    }

    /// Starts on other lyrics, and gives back the old ones, to be freed off the audio thread.
    #[must_use = "freeing them is not for the audio thread"]
    pub fn replace_lyrics(&mut self, lyrics: Lyrics) -> Lyrics {
        self.next_syllable = 0;
        std::mem::replace(&mut self.lyrics, lyrics)
    }

    /// The index of the syllable that the next key takes.
    pub fn next_syllable(&self) -> usize {
        self.next_syllable
    }

    /// Goes to a syllable. Past the last, the lyrics begin again.
    pub fn set_next_syllable(&mut self, index: usize) {
        self.next_syllable = index.checked_rem(self.lyrics.syllables().len()).unwrap_or(0);
    }

    /// The semitones to add, from the next key on.
    pub fn set_transpose(&mut self, semitones: f32) {
        self.transpose = semitones;
    }

    /// As [`Note::with_colour`], from the next key on.
    pub fn set_colour(&mut self, colour: u32) {
        self.colour = colour;
    }

    /// Sets a control at a time, as [`Self::receive`] takes it. MIDI's volume scales `volume`, and
    /// its bend is added to `pitch_bend`. Its modulation sets `vibrato_depth` too.
    pub fn set(&mut self, time: u64, control: Control, value: f32) -> Result<(), Error> {
        self.send(time, self.change(control, value))?;
        self.controls[control as usize] = value;
        Ok(())
    }

    /// [Resets](Singer::reset) its singer, lifts every key and controller, and goes back to the
    /// first syllable. The controls keep their values.
    pub fn reset(&mut self, singer: &mut Singer) {
        singer.reset();
        self.held.clear();
        (self.channel, self.next_syllable) = (MidiChannel::default(), 0);
        // It cannot fail: the queue is empty, and each value has been taken before.
        let _ = self.send_controls();
    }

    /// Takes one MIDI message, on any channel, to act at the singer's sample `time` or at [`NOW`].
    /// Messages must come in order. It fails if the singer's queue is full.
    pub fn receive(&mut self, time: u64, message: &[u8]) -> Result<(), Error> {
        for change in self.channel.receive(message) {
            if let Some(event) = self.follow(time, change) {
                self.send(time, event)?;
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
        event.map_or(Ok(()), |event| self.send(time, event))
    }

    /// Looking ahead, a key's note becomes one with a length, which the singer can prepare for.
    #[doc(hidden)]
    pub fn send(&mut self, time: u64, event: Event) -> Result<(), Error> {
        let later = time.max(self.conductor.position()).saturating_add(self.latency);
        let (time, event) = match event {
            _ if self.latency == 0 => (time, event),
            // Were it late, it would forget the notes that are played in the meantime.
            Event::Stop => (time, event),
            Event::Note(note) => {
                self.conductor.send(later, Event::End)?;
                (later, Event::Note(note.with_length(OPEN_ENDED)))
            }
            Event::Release => (later, Event::End),
            _ => (later, event),
        };
        Ok(self.conductor.send(time, event)?)
    }

    fn send_controls(&mut self) -> Result<(), Error> {
        for &control in Control::ALL {
            self.conductor.send(NOW, self.refresh(control))?;
        }
        Ok(())
    }

    fn change(&self, control: Control, value: f32) -> Event {
        let combined = match control {
            Control::Volume => value * self.channel.gain(),
            Control::PitchBend => value + self.channel.bend(),
            _ => value,
        };
        Event::Set(control, combined)
    }

    fn refresh(&self, control: Control) -> Event {
        self.change(control, self.controls[control as usize])
    }

    fn follow(&mut self, time: u64, change: ChannelChange) -> Option<Event> {
        match change {
            ChannelChange::Set(Setting::PitchBend(_)) => Some(self.refresh(Control::PitchBend)),
            ChannelChange::Set(Setting::Volume(_)) => Some(self.refresh(Control::Volume)),
            ChannelChange::Sustain(_) => self.release(),
            ChannelChange::NotesOff => {
                self.held.clear();
                self.release()
            }
            // A stop that is sent ahead would forget the notes that follow it too.
            ChannelChange::SoundOff if time > self.conductor.position() => {
                self.held.clear();
                Some(Event::Release)
            }
            ChannelChange::SoundOff => {
                self.held.clear();
                // Or the syllables of the notes that it forgets would fall to later ones.
                self.conductor.clear_lyrics();
                Some(Event::Stop)
            }
            ChannelChange::Reset => Some(self.refresh(Control::VibratoDepth)),
            _ => None,
        }
    }

    /// Under the pedal, a key carries on the vowel that is sounding.
    fn press(&mut self, key: u8, velocity: f32) -> Result<Event, Error> {
        let is_melisma = self.channel.is_sustained() && !self.held.is_empty();
        let note = self.prepare_note(key.into(), is_melisma)?.with_velocity(velocity);
        self.held.retain(|held| held.0 != key);
        self.held.push((key, note));
        Ok(Event::Note(note))
    }

    /// A note for [`Self::send`], whose syllable this queues.
    #[doc(hidden)]
    pub fn prepare_note(&mut self, pitch: f32, is_melisma: bool) -> Result<Note, Error> {
        if !is_melisma && let Some(&syllable) = self.lyrics.syllables().get(self.next_syllable) {
            self.conductor.queue_syllable(syllable)?;
            self.set_next_syllable(self.next_syllable + 1);
        }
        Ok(Note::new(pitch + self.transpose).with_colour(self.colour).with_melisma(is_melisma))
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
