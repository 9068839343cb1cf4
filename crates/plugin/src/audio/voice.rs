//! A pack's singers: one for each engine, all made beforehand, so that the engine can be automated.

use ovpack_song::{Control, EngineKind, Error, Keyboard, Lyrics, NOW, Options, Pack, Singer};

use super::Format;
use super::midi::{self, ALL_NOTES_OFF, CONTROLLER, NOTE_ON, SUSTAIN};
use super::throttle::Change;
use crate::parameter::{Parameter, Values};

const BLOCK: usize = 256;

/// The default has no singers, and is silent.
///
/// A keyboard fails only when a thousand notes are waiting. The message is then dropped, as nothing
/// better can be done on the audio thread.
#[derive(Default)]
pub(crate) struct Voice {
    players: Vec<Player>,
    /// The index of the player that took the last key.
    active: usize,
    colours: usize,
    /// In the host's samples.
    pub(super) latency: u32,
}

struct Player {
    engine: EngineKind,
    singer: Singer<'static>,
    keyboard: Keyboard,
}

/// A key that goes down.
pub(super) struct Press {
    pub(super) key: u8,
    pub(super) velocity: u8,
    pub(super) syllable: usize,
    pub(super) is_melisma: bool,
    pub(super) is_sustained: bool,
}

impl Voice {
    pub(crate) fn new(pack: &Pack<'static>, format: Format) -> Result<Self, Error> {
        let mut options = Options::default();
        (options.sample_rate, options.look_ahead) =
            (Some(format.singer_rate()), format.looks_ahead);
        let mut players = Vec::new();
        for &engine in EngineKind::ALL {
            options.engine = engine;
            match Keyboard::with_lyrics(pack, Lyrics::from_syllables(Vec::new()), &options) {
                Ok((singer, keyboard)) => players.push(Player { engine, singer, keyboard }),
                Err(Error::Runtime(ovpack_runtime::Error::EngineLeftOut(_))) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            players,
            active: 0,
            colours: pack.metadata().colours.len(),
            latency: format.latency(),
        })
    }

    /// Falls silent, and takes the controls' values with no latency.
    pub(super) fn reset(&mut self, value_of: impl Fn(Control) -> f32) {
        for Player { singer, keyboard, .. } in &mut self.players {
            // The first makes room in the queue, and the second sends the values for now.
            keyboard.reset(singer);
            for &control in Control::ALL {
                let _ = keyboard.set(NOW, control, value_of(control));
            }
            keyboard.reset(singer);
        }
    }

    pub(super) fn change(&mut self, change: Change) {
        match change {
            Change::Midi(message) => self.receive(message),
            Change::Control(control, value) => {
                for player in &mut self.players {
                    let _ = player.keyboard.set(NOW, control, value);
                }
            }
        }
    }

    /// Takes any message but a key's going down.
    pub(super) fn receive(&mut self, message: midi::Message) {
        for player in &mut self.players {
            let _ = player.keyboard.receive(NOW, &message);
        }
    }

    /// The lyrics are lent to the keyboard for this key, so one copy serves every engine.
    pub(super) fn press(&mut self, press: &Press, lyrics: &mut Lyrics, values: &Values) {
        if !press.is_melisma {
            self.change_engine(values.get(Parameter::Engine) as usize, press.is_sustained);
        }
        let Some(Player { keyboard, .. }) = self.players.get_mut(self.active) else { return };
        let colour = values.get(Parameter::Colour) as usize;
        keyboard.set_colour(if colour < self.colours { colour as u32 } else { 0 });
        keyboard.set_transpose(values.get(Parameter::Transpose) as f32);
        let lent = std::mem::replace(lyrics, Lyrics::from_syllables(Vec::new()));
        let none = keyboard.replace_lyrics(lent);
        keyboard.set_next_syllable(press.syllable);
        let _ = keyboard.receive(NOW, &[NOTE_ON, press.key, press.velocity]);
        *lyrics = keyboard.replace_lyrics(none);
    }

    /// The last engine closes its syllable as the next begins. The pack's first stands in for one
    /// that it lacks.
    fn change_engine(&mut self, index: usize, is_sustained: bool) {
        let is_wanted = |player: &Player| Some(&player.engine) == EngineKind::ALL.get(index);
        let next = self.players.iter().position(is_wanted).unwrap_or(0);
        let last = std::mem::replace(&mut self.active, next);
        if let Some(player) = self.players.get_mut(last).filter(|_| last != next) {
            let pedal = |is_down| [CONTROLLER, SUSTAIN, 127 * u8::from(is_down)];
            for message in [pedal(false), ALL_NOTES_OFF, pedal(is_sustained)] {
                let _ = player.keyboard.receive(NOW, &message);
            }
        }
    }

    /// Those that rest are rendered too, which costs little and keeps their controls up to date.
    pub(super) fn render(&mut self, out: &mut [f32]) {
        out.fill(0.0);
        let mut block = [0.0; BLOCK];
        for player in &mut self.players {
            for out in out.chunks_mut(BLOCK) {
                player.singer.render(&mut block[..out.len()]);
                out.iter_mut().zip(&block).for_each(|(sum, sample)| *sum += sample);
            }
        }
    }
}
