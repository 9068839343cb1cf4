//! What the controllers and the pitch wheel of a MIDI 1.0 channel mean, in a file and live alike.

use crate::score::Setting;

const CONTROL_CHANGE: u8 = 0xB0;
const PITCH_WHEEL: u8 = 0xE0;

const DATA_ENTRY: u8 = 6;
const VOLUME: u8 = 7;
const EXPRESSION: u8 = 11;
const DATA_ENTRY_FINE: u8 = 38;
const SUSTAIN: u8 = 64;
const UNREGISTERED_PARAMETER: [u8; 2] = [98, 99];
const REGISTERED_PARAMETER: [u8; 2] = [100, 101];
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
/// The changes of mode that follow it end all notes too.
const ALL_NOTES_OFF: u8 = 123;

const BEND_RANGE_PARAMETER: [Option<u8>; 2] = [Some(0); 2];

/// The state of one channel's controllers. It never allocates.
#[derive(Clone, Copy, Debug)]
pub struct MidiChannel {
    /// From -1 to 1.
    wheel: f32,
    /// Semitones and cents.
    bend_range: [u8; 2],
    volume: u8,
    expression: u8,
    sustain: bool,
    /// The registered parameter that data entry sets.
    parameter: [Option<u8>; 2],
}

/// What a message asks of a channel's singer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ChannelChange {
    /// The bend or the volume has this value now.
    Set(Setting),
    /// The sustain pedal has gone down, or come up.
    Sustain(bool),
    /// Every key is lifted. The pedal still holds a note.
    NotesOff,
    /// Silence at once, whatever the pedal does.
    SoundOff,
    /// Controllers that the caller follows by itself return to their defaults.
    Reset,
}

impl Default for MidiChannel {
    fn default() -> Self {
        let (volume, expression) = (127, 127);
        Self {
            wheel: 0.0,
            bend_range: [2, 0],
            volume,
            expression,
            sustain: false,
            parameter: [None; 2],
        }
    }
}

impl MidiChannel {
    /// Takes a message of this channel, and gives what it changes. Notes change nothing.
    pub fn receive(&mut self, message: &[u8]) -> impl Iterator<Item = ChannelChange> + use<> {
        let before = *self;
        let command = match *message {
            [status, number @ ..0x80, value @ ..0x80] => self.update(status & 0xF0, number, value),
            _ => None,
        };
        let (bend, gain) = (self.bend(), self.gain());
        let changes = [
            command,
            (bend != before.bend()).then_some(ChannelChange::Set(Setting::PitchBend(bend))),
            (gain != before.gain()).then_some(ChannelChange::Set(Setting::Volume(gain))),
            (self.sustain != before.sustain).then_some(ChannelChange::Sustain(self.sustain)),
        ];
        changes.into_iter().flatten()
    }

    /// Semitones added to the pitch.
    pub fn bend(&self) -> f32 {
        self.wheel * (f32::from(self.bend_range[0]) + f32::from(self.bend_range[1]) / 100.0)
    }

    /// The amplitude, from 0 to 1, by General MIDI's square law for volume and expression.
    pub fn gain(&self) -> f32 {
        (f32::from(self.volume) * f32::from(self.expression) / (127.0 * 127.0)).powi(2)
    }

    /// Whether the sustain pedal is down.
    pub fn is_sustained(&self) -> bool {
        self.sustain
    }

    fn update(&mut self, kind: u8, number: u8, value: u8) -> Option<ChannelChange> {
        let sets_range = self.parameter == BEND_RANGE_PARAMETER;
        match (kind, number) {
            (PITCH_WHEEL, fine) => {
                self.wheel = (f32::from(value) + f32::from(fine) / 128.0) / 64.0 - 1.0;
            }
            (CONTROL_CHANGE, DATA_ENTRY) if sets_range => self.bend_range = [value, 0],
            (CONTROL_CHANGE, DATA_ENTRY_FINE) if sets_range => self.bend_range[1] = value,
            (CONTROL_CHANGE, VOLUME) => self.volume = value,
            (CONTROL_CHANGE, EXPRESSION) => self.expression = value,
            (CONTROL_CHANGE, SUSTAIN) => self.sustain = value >= 64,
            (CONTROL_CHANGE, _) if UNREGISTERED_PARAMETER.contains(&number) => {
                self.parameter = [None; 2]
            }
            (CONTROL_CHANGE, _) if REGISTERED_PARAMETER.contains(&number) => {
                self.parameter[usize::from(number - REGISTERED_PARAMETER[0])] = Some(value);
            }
            (CONTROL_CHANGE, ALL_SOUND_OFF) => return Some(ChannelChange::SoundOff),
            (CONTROL_CHANGE, RESET_CONTROLLERS) => {
                // The standard keeps the volume and the bend's range.
                *self =
                    Self { volume: self.volume, bend_range: self.bend_range, ..Self::default() };
                return Some(ChannelChange::Reset);
            }
            (CONTROL_CHANGE, ALL_NOTES_OFF..) => return Some(ChannelChange::NotesOff),
            _ => {}
        }
        None
    }
}
