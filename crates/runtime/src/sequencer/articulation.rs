//! How long and how loud each kind of phoneme is sung. All times are in seconds.
//!
//! The values were chosen by a speech recogniser's errors on lines that the published figures
//! do not use. Most lie on a broad plateau: a third more or less changes little.

use ovpack_format::{Class, Phoneme, PlaceOfArticulation, Take};

use super::phone::{Phone, WordPosition};

/// The fade of a take that stands in for half of a missing unit, and of sound out of silence.
pub(super) const SPLICE: f32 = 0.015;

const CLOSURE: f32 = 0.05;
/// A long closure is what tells the end of "bat" from that of "bad".
const UNVOICED_FINAL_CLOSURE: f32 = 0.08;
/// After a silence or a nasal, the mouth is shut already.
const CLOSURE_WHEN_SHUT: f32 = 0.026;
const SHORTEST_CONSONANT: f32 = 0.04;
/// What doubling adds to a closure or a consonant.
const GEMINATION: f32 = 0.09;
/// In an unbroken line, a word is marked by its start: its first consonant is longer and louder by
/// these ratios, and a first vowel has a light glottal onset (Fougeron and Keating, 1997).
const INITIAL_CLOSURE: f32 = 1.6;
const INITIAL_LENGTH: f32 = 1.2;
const INITIAL_GAIN: f32 = 1.15;
const MEDIAL_LENGTH: f32 = 0.9;
const GLOTTAL_ONSET: f32 = 0.3;
/// What a consonant gains by serving two words, as in "with the".
pub(super) const SHARED_CONSONANT: f32 = 0.02;
/// What a pause between words keeps of the takes on either side of it.
const PAUSE_EDGES: [f32; 2] = [0.019, 0.008];

/// The longest way out of a vowel, and the most of the note's vowel that it may take.
const VOWEL_EXIT: (f32, f32) = (0.105, 0.5);
/// Likewise for a diphthong, whose glide so comes at the end of a note however long.
pub(super) const GLIDE: (f32, f32) = (0.22, 0.7);

/// What a take has recorded of its first phoneme.
pub(super) fn lead(take: Option<&Take>) -> f32 {
    take.map_or(0.0, |take| take.boundary - take.start)
}

/// What a take has recorded of its second phoneme.
pub(super) fn trail(take: Option<&Take>) -> f32 {
    take.map_or(0.0, |take| take.end - take.boundary)
}

/// What a consonant or a pause takes from each of its two takes, when there is room.
pub(super) fn natural_spans(
    phone: &Phone,
    previous: Phoneme,
    next: Phoneme,
    pause: f32,
) -> [f32; 2] {
    let [reached, left] = single_spans(phone, previous, next, pause);
    let [reached, left] = match phone.position {
        WordPosition::Initial if phone.phoneme.is_plosive() => [INITIAL_CLOSURE * reached, left],
        WordPosition::Initial => [reached, left].map(|span| INITIAL_LENGTH * span),
        WordPosition::Medial if phone.phoneme.is_consonant() => {
            [reached, left].map(|span| MEDIAL_LENGTH * span)
        }
        _ => [reached, left],
    };
    [if phone.geminate { reached + GEMINATION } else { reached }, left]
}

fn single_spans(phone: &Phone, previous: Phoneme, next: Phoneme, pause: f32) -> [f32; 2] {
    let (phoneme, outgoing) = (phone.phoneme, phone.outgoing.as_ref());
    let (trail, lead) = (trail(phone.incoming.as_ref()), lead(outgoing));
    if phoneme == Phoneme::SILENCE {
        return [trail.min(PAUSE_EDGES[0]) + pause, lead.min(PAUSE_EDGES[1])];
    }
    if phoneme.is_plosive() {
        let release = outgoing.map_or(0.0, |take| take.boundary - take.release);
        return [closure(phoneme, previous, next), release.min(longest(phoneme, next))];
    }
    let recorded = (trail + lead).max(1e-3);
    let length = recorded.min(longest(phoneme, next)).max(SHORTEST_CONSONANT);
    [length * (1.0 - lead / recorded), length * lead / recorded]
}

fn closure(plosive: Phoneme, previous: Phoneme, next: Phoneme) -> f32 {
    let ends_syllable = previous.is_sonorant() && !next.is_sonorant();
    match previous.class() {
        _ if plosive.is_tap() => 0.5 * CLOSURE,
        Class::Nasal if ends_syllable && !plosive.is_voiced() => CLOSURE,
        Class::Silence | Class::Nasal => CLOSURE_WHEN_SHUT,
        _ if ends_syllable && !plosive.is_voiced() => UNVOICED_FINAL_CLOSURE,
        _ => CLOSURE,
    }
}

/// The most that is sung of a consonant, or of what follows a plosive's closure.
fn longest(consonant: Phoneme, next: Phoneme) -> f32 {
    match (consonant.class(), consonant.is_voiced()) {
        (Class::Stop, true) => 0.048,
        (Class::Stop, false) if !next.is_sonorant() => 0.07,
        (Class::Fricative, true) => 0.095,
        (Class::Fricative, false) if consonant.place() != PlaceOfArticulation::Glottal => 0.165,
        (Class::Approximant, _) => 0.12,
        _ => 0.11,
    }
}

/// For how long the first phone's last take sounds before its boundary, given the `room`.
pub(super) fn exit_span(phone: &Phone, room: f32) -> f32 {
    let (longest, share) = match phone.phoneme.class() {
        Class::Diphthong => GLIDE,
        Class::Vowel => VOWEL_EXIT,
        _ => (SPLICE, 1.0),
    };
    lead(phone.outgoing.as_ref()).min(longest).min(room * share)
}

/// The gains of a phone, as it is reached and as it is left.
///
/// A room's echo fills closures and pauses, and turns /t/ into /d/, so they are turned down.
/// Bursts are turned up, and a syllable that speech would not stress is a little softer.
pub(super) fn gains(phone: &Phone) -> [f32; 2] {
    let is_strengthened = phone.position == WordPosition::Initial && !phone.phoneme.is_sonorant();
    let gains = match phone.phoneme {
        Phoneme::SILENCE => [0.44; 2],
        plosive if plosive.is_plosive() => [if plosive.is_voiced() { 0.65 } else { 0.3 }, 1.3],
        _ if !phone.stressed => [0.8; 2],
        _ => [1.0; 2],
    };
    gains.map(|gain| if is_strengthened { INITIAL_GAIN * gain } else { gain })
}

/// The share by which the level dips as a phone starts.
pub(super) fn dip(phone: &Phone) -> f32 {
    let starts_word = phone.position == WordPosition::Initial && phone.phoneme.is_vowel();
    if starts_word { GLOTTAL_ONSET } else { 0.0 }
}
