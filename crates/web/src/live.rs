//! A singer on the clock of an audio context.
//!
//! Only making one, and changing its engine, colour or lyrics, allocate or free.

use ovpack_song::{
    Chain, Control, EngineKind, Event, Keyboard, Lyrics, Options, Pack, Phoneme, Singer,
};
use serde_json::{Value, json};

use crate::Result;

pub(crate) struct Live {
    pack: Pack<'static>,
    /// Its controls have room for each to be added, so that they outlast a change of engine.
    options: Options,
    singer: Singer<'static>,
    keyboard: Keyboard,
    effects: Chain,
    /// The context's frame at the singer's sample 0.
    origin: u64,
}

pub(crate) struct NoteRequest {
    pub pitch: f32,
    /// In frames. Without one, the note lasts until a release.
    pub length: Option<u64>,
    pub velocity: f32,
    pub is_melisma: bool,
}

impl Live {
    pub(crate) fn new(pack: Pack<'static>, mut options: Options, frame: u64) -> Result<Self> {
        options.controls.reserve(Control::ALL.len());
        let (singer, keyboard) = Keyboard::with_lyrics(&pack, Lyrics::default(), &options)?;
        let effects = options.chain_for(&pack);
        Ok(Self { pack, options, singer, keyboard, effects, origin: frame })
    }

    pub(crate) fn describe(&self) -> Value {
        json!({"lookAhead": self.singer.look_ahead(), "latency": self.keyboard.latency()})
    }

    pub(crate) fn set_lyrics(&mut self, lyrics: Lyrics) {
        drop(self.keyboard.replace_lyrics(lyrics));
    }

    /// Forgets the notes, and keeps the controls and the place in the lyrics.
    pub(crate) fn set_engine(&mut self, engine: EngineKind) -> Result<()> {
        let mut options = self.options.clone();
        options.engine = engine;
        let mut next = Self::new(self.pack.clone(), options, self.next_frame())?;
        let next_syllable = self.next_syllable();
        next.set_lyrics(self.keyboard.replace_lyrics(Lyrics::default()));
        next.set_next_syllable(next_syllable);
        *self = next;
        Ok(())
    }

    pub(crate) fn set_transpose(&mut self, semitones: f32) {
        self.options.transpose = semitones;
        self.keyboard.set_transpose(semitones);
    }

    /// Without a name, the ordinary one.
    pub(crate) fn set_colour(&mut self, name: Option<&str>) -> Result<()> {
        let mut colours = self.pack.metadata().colours.iter();
        let index = name.map_or(Some(0), |name| colours.position(|colour| colour == name));
        self.keyboard.set_colour(index.ok_or("the voice has no such colour")? as u32);
        self.options.colour = name.map(String::from);
        Ok(())
    }

    pub(crate) fn next_syllable(&self) -> usize {
        self.keyboard.next_syllable()
    }

    pub(crate) fn set_next_syllable(&mut self, index: usize) {
        self.keyboard.set_next_syllable(index);
    }

    pub(crate) fn phoneme(&self) -> Phoneme {
        self.singer.phoneme()
    }

    pub(crate) fn note(&mut self, frame: u64, request: &NoteRequest) -> Result<()> {
        let time = self.time_of(frame);
        let note = self.keyboard.prepare_note(request.pitch, request.is_melisma)?;
        let note = note.with_velocity(request.velocity);
        let note = request.length.map_or(note, |length| note.with_length(length));
        self.keyboard.send(time, Event::Note(note))?;
        // A keyboard that looks ahead leaves every note open until it is told of the end.
        if let Some(length) = request.length.filter(|_| self.keyboard.latency() > 0) {
            self.keyboard.send(time.saturating_add(length), Event::Release)?;
        }
        Ok(())
    }

    pub(crate) fn release(&mut self, frame: u64) -> Result<()> {
        Ok(self.keyboard.send(self.time_of(frame), Event::Release)?)
    }

    pub(crate) fn midi(&mut self, frame: u64, message: &[u8]) -> Result<()> {
        Ok(self.keyboard.receive(self.time_of(frame), message)?)
    }

    pub(crate) fn set(&mut self, frame: u64, control: Control, value: f32) -> Result<()> {
        self.keyboard.set(self.time_of(frame), control, value)?;
        self.options.controls.retain(|set| set.0 != control);
        self.options.controls.push((control, value));
        Ok(())
    }

    pub(crate) fn reset(&mut self) {
        self.origin = self.next_frame();
        self.keyboard.reset(&mut self.singer);
        self.effects.reset();
    }

    /// `frame` is that of the first sample. A browser may pass over a node, as it does until the
    /// node has joined its graph, and the singer then catches up so that later notes are on time.
    pub(crate) fn render(&mut self, frame: u64, out: &mut [f32]) {
        if let missed @ 1.. = frame.saturating_sub(self.next_frame()) {
            self.singer.skip(missed as usize);
        }
        self.effects.render(&mut self.singer, out);
    }

    fn next_frame(&self) -> u64 {
        self.origin + self.singer.position()
    }

    /// The singer's time for a frame; the present, for one that has passed.
    fn time_of(&self, frame: u64) -> u64 {
        frame.max(self.next_frame()) - self.origin
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOTE: NoteRequest =
        NoteRequest { pitch: 48.0, length: Some(8_000), velocity: 1.0, is_melisma: false };

    fn live(frame: u64) -> Live {
        let pack = Pack::from_bytes(include_bytes!("../../runtime/tests/data/version2.ovpack"));
        Live::new(pack.unwrap(), Options::default(), frame).unwrap()
    }

    fn first_sound(live: &mut Live, frame: u64) -> Option<u64> {
        let mut samples = [0.0; 32_768];
        live.render(frame, &mut samples);
        samples.iter().position(|&sample| sample != 0.0).map(|index| frame + index as u64)
    }

    #[test]
    fn playing_allocates_nothing() {
        let mut live = live(0);
        live.set_engine(EngineKind::Lpc).unwrap();
        let counted = allocation_counter::measure(|| {
            for &control in Control::ALL.iter().chain(Control::ALL) {
                live.set(0, control, control.default_value()).unwrap();
            }
            live.note(0, &NOTE).unwrap();
            live.midi(10_000, &[0x90, 50, 100]).unwrap();
            live.release(20_000).unwrap();
            assert!(first_sound(&mut live, 0).is_some());
            live.reset();
        });
        assert_eq!(counted.count_total, 0);
    }

    #[test]
    fn a_note_keeps_its_frame_though_the_browser_passes_over_the_node() {
        let sound_after = |first_frame| {
            let mut live = live(1_000);
            live.note(30_000, &NOTE).unwrap();
            first_sound(&mut live, first_frame).unwrap()
        };
        assert_eq!(sound_after(5_096), sound_after(1_000));
    }
}
