//! Conductors.

use std::ffi::c_char;

use ovpack_runtime::{Conductor, Control, Curve, Event, Note, Phoneme, Segment};

use crate::boundary::{Failure, OvpackStatus, guard, named, required, text};
use crate::names;

/// Sends lyrics and events to one singer, from the audio thread or from another.
pub struct OvpackConductor(pub(crate) Conductor);

/// The time of an event that is to happen at once.
pub const OVPACK_NOW: u64 = 0;
/// The length of a note that lasts until `ovpack_conductor_release` or the next note.
pub const OVPACK_UNTIL_RELEASE: u64 = 0;
/// A flag: the note carries on the vowel before it, and takes no syllable.
pub const OVPACK_MELISMA: u32 = 1;
/// A flag: the pitch jumps to the note and does not glide.
pub const OVPACK_JUMP: u32 = 2;

fn send(conductor: Option<&mut OvpackConductor>, time: u64, event: Event) -> Result<(), Failure> {
    Ok(required(conductor, "conductor")?.0.send(time, event)?)
}

/// Adds X-SAMPA to the lyrics, all or nothing: spaces part words, and dots part syllables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_conductor_queue_phonemes(
    conductor: Option<&mut OvpackConductor>,
    x_sampa: *const c_char,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let x_sampa = unsafe { text(x_sampa, "x_sampa") }?;
        Ok(required(conductor, "conductor")?.0.queue_phonemes(x_sampa)?)
    })
}

/// Forgets the syllables that have not been started.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_clear_lyrics(conductor: Option<&mut OvpackConductor>) {
    if let Some(conductor) = conductor {
        conductor.0.clear_lyrics();
    }
}

/// Sings the next syllable. `pitch` is a MIDI note, `velocity` is from 0 to 1, and `colour`
/// counts from 0, the ordinary voice. With a `length`, the vowel lands on `time`; with
/// `OVPACK_UNTIL_RELEASE`, the consonants start then.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_note(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
    length: u64,
    pitch: f32,
    velocity: f32,
    colour: u32,
    flags: u32,
) -> OvpackStatus {
    guard(|| {
        // Refused, so that a later version can give them a meaning.
        if flags & !(OVPACK_MELISMA | OVPACK_JUMP) != 0 {
            return Err(Failure::argument(format_args!("unknown flags in {flags:#x}")));
        }
        let note = Note::new(pitch)
            .with_velocity(velocity)
            .with_colour(colour)
            .with_melisma(flags & OVPACK_MELISMA != 0)
            .with_glide(flags & OVPACK_JUMP == 0);
        let note = if length == OVPACK_UNTIL_RELEASE { note } else { note.with_length(length) };
        send(conductor, time, Event::Note(note))
    })
}

/// Starts the closing consonants of the note that is sounding.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_release(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
) -> OvpackStatus {
    guard(|| send(conductor, time, Event::Release))
}

/// Ends the last note to start by `time`, as if it had been sent with that length: its closing
/// consonants come before the end. It is for a sender who is early but learns lengths late, and
/// who gives each note a length of `UINT64_MAX`.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_end(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
) -> OvpackStatus {
    guard(|| send(conductor, time, Event::End))
}

/// Falls silent, and forgets the notes and the curves that are waiting.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_stop(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
) -> OvpackStatus {
    guard(|| send(conductor, time, Event::Stop))
}

/// Sets a control, such as "vibrato_depth". The value is clamped to its range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_conductor_set(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
    control: *const c_char,
    value: f32,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let control = unsafe { named(control, "control", Control::named) }?;
        send(conductor, time, Event::Set(control, value))
    })
}

/// Draws a straight segment of a curve, for `length` samples or until its next segment starts.
/// "pitch" is a MIDI note, in place of the note's own with its glide, vibrato and drift; send it
/// 30 ms early or more. "level" and "formant_shift" are ratios.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_conductor_draw(
    conductor: Option<&mut OvpackConductor>,
    time: u64,
    length: u64,
    curve: *const c_char,
    from: f32,
    to: f32,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let curve = unsafe { named(curve, "curve", Curve::named) }?;
        send(conductor, time, Event::Draw(curve, Segment::new(from, to, length)))
    })
}

/// How many samples the singer has rendered.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_position(conductor: Option<&OvpackConductor>) -> u64 {
    conductor.map_or(0, |conductor| conductor.0.position())
}

/// As `ovpack_singer_phoneme`, when the singer last rendered.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_phoneme(conductor: Option<&OvpackConductor>) -> *const c_char {
    names::of_phoneme(conductor.map_or(Phoneme::SILENCE, |conductor| conductor.0.phoneme()))
}

/// Frees a conductor. Its singer may sing on.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_conductor_free(conductor: Option<Box<OvpackConductor>>) {
    drop(conductor);
}
