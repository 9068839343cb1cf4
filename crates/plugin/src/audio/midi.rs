//! The MIDI 1.0 messages that the plug-in makes or looks into.

pub(super) type Message = [u8; 3];

pub(super) const NOTE_OFF: u8 = 0x80;
pub(super) const NOTE_ON: u8 = 0x90;
pub(super) const CONTROLLER: u8 = 0xB0;
pub(super) const PITCH_WHEEL: u8 = 0xE0;

pub(super) const MODULATION: u8 = 1;
pub(super) const VOLUME: u8 = 7;
pub(super) const EXPRESSION: u8 = 11;
pub(super) const SUSTAIN: u8 = 64;

pub(super) const ALL_SOUND_OFF: Message = [CONTROLLER, 120, 0];
pub(super) const ALL_NOTES_OFF: Message = [CONTROLLER, 123, 0];
