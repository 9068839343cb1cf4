//! What is sung where the voice lacks a unit.

use ovpack_format::{Phoneme, Syllable};
use ovpack_runtime::{Control, Event, Note, Pack, Settings, Singer};

use crate::{
    made_up::{Signal, like_speech, pack_bytes, units_of},
    support::{RATE, assert_near, decibels_above, note, set, sing_from},
};

/// The pitch of the made-up tones.
const PITCH: f32 = 55.35;

/// Sings the pair between two /A/s, and gives the share of the sound that is other phonemes.
fn foreign_decibels(pair: [Phoneme; 2], units: &[[Phoneme; 2]]) -> f32 {
    let carrier = Phoneme::named("A").unwrap();
    let signal_of = |phoneme| match phoneme {
        Phoneme::SILENCE => Signal::Silence,
        _ if phoneme == carrier || pair.contains(&phoneme) => Signal::Tone(2),
        _ => Signal::Tone(15),
    };
    let bytes = pack_bytes(8_000, units.iter().copied().filter(|&unit| unit != pair), signal_of);
    let pack = Pack::from_bytes(&bytes).unwrap();
    let (mut singer, mut conductor) = Singer::new(&pack, &Settings::new(8_000)).unwrap();
    let closing = if pair[0].is_vowel() { vec![pair[0]] } else { vec![carrier, pair[0]] };
    let opening = if pair[1].is_vowel() { vec![pair[1]] } else { vec![pair[1], carrier] };
    // A silence is a rest between the two notes.
    let rest = if pair.contains(&Phoneme::SILENCE) { 3_000 } else { 0 };
    for (mut phonemes, start) in [(closing, 0), (opening, 3_000 + rest)] {
        phonemes.retain(|&phoneme| phoneme != Phoneme::SILENCE);
        conductor.queue_syllable(Syllable::new(&phonemes).unwrap().with_word_start(false)).unwrap();
        conductor.send(start, Event::Note(Note::new(PITCH).with_length(3_000))).unwrap();
    }
    let mut sound = vec![0.0; 10_240];
    singer.render(&mut sound);
    decibels_above(&sound, 2_500.0 / 8_000.0)
}

fn every_unit() -> Vec<[Phoneme; 2]> {
    units_of(&Phoneme::all().skip(1).map(Phoneme::name).collect::<Vec<_>>().join(" "))
}

#[test]
fn no_missing_unit_brings_in_a_phoneme_that_was_not_asked_for() {
    let units = every_unit();
    for &pair in units.iter().filter(|unit| unit[1] != Phoneme::NONE) {
        let foreign = foreign_decibels(pair, &units);
        assert!(foreign < -55.0, "{pair:?} has {foreign} dB of other phonemes");
    }
}

/// Such a bank has no clusters, and no way into silence or out of it.
#[test]
fn nor_does_any_in_a_bank_of_only_consonants_and_vowels_in_turn() {
    let all = every_unit();
    let is_kept = |[first, next]: [Phoneme; 2]| {
        first.is_vowel() && next != Phoneme::SILENCE || first.is_consonant() && next.is_vowel()
    };
    let units: Vec<_> = all.iter().copied().filter(|&unit| is_kept(unit)).collect();
    for &pair in all.iter().filter(|&&unit| !is_kept(unit)) {
        let foreign = foreign_decibels(pair, &units);
        assert!(foreign < -55.0, "{pair:?} has {foreign} dB of other phonemes");
    }
}

#[test]
fn a_glottal_stop_that_the_voice_lacks_doubles_the_next_consonant_and_is_not_reported() {
    let bytes = pack_bytes(RATE, units_of("ast"), like_speech);
    let pack = Pack::from_bytes(&bytes).unwrap();
    let events = [set(Control::Legato, 1.0), note(0.0, 0.6, PITCH), note(0.6, 0.6, PITCH)];
    let unvoiced_seconds = |lyrics| {
        let (sound, missing) = sing_from(&pack, lyrics, &events, 1.5);
        assert!(missing.is_empty(), "{lyrics} lacks {missing:?}");
        let is_vowel = |time: f32| {
            sound.decibels(time, time + 0.01) > -30.0 && sound.brightness(time, time + 0.01) < 1e3
        };
        0.005 * (20..200).filter(|&step| !is_vowel(0.005 * step as f32)).count() as f32
    };
    for [single, double] in [["a.ta", "a?.ta"], ["a.sa", "a?.sa"], ["a.a", "a?.a"]] {
        assert_near(unvoiced_seconds(double) - unvoiced_seconds(single), 0.1, 0.03);
    }
    assert_near(unvoiced_seconds("?a.a?"), 0.0, 0.0);
}
