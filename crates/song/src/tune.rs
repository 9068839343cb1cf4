//! A simple tune for words that come with no score.

use ovpack_score::{Lexicon, Note, Score};

use crate::error::Error;

/// The lists of a JSON score repeat, so this one gives a note to each syllable of any lyrics.
const ONE_NOTE_A_SYLLABLE: &[u8] = br#"{"notes": [60], "durations": [0.01]}"#;
/// Pentatonic melodies, in semitones over the tonic. They are listed from a phrase's last note
/// backwards, so that a phrase of any length has its cadence.
const ANSWER: [u8; 8] = [0, 2, 4, 7, 9, 7, 4, 2];
const QUESTION: [u8; 8] = [7, 4, 2, 0, 2, 4, 7, 9];
/// Puts the voice's own pitch in the middle of the tune.
const TONIC_BELOW_VOICE: f32 = 4.0;

const STRESSED_SECONDS: f64 = 0.6;
const UNSTRESSED_SECONDS: f64 = 0.3;
const CADENCE_SECONDS: f64 = 0.9;
/// Before each phrase: room for a breath, and for the first consonants.
const REST_SECONDS: f64 = 0.3;

/// Sets `lyrics` around `pitch`, in phrases that end at lines and punctuation.
pub(crate) fn compose(
    lyrics: &str,
    pitch: f32,
    mut reading: ovpack_score::Options,
) -> Result<Score, Error> {
    if reading.lexicon.syllables(lyrics).map_err(Error::Lyrics)?.is_empty() {
        return Err(Error::NoWords);
    }
    (reading.lyrics, reading.part, reading.part_name) = (Some(lyrics.into()), None, None);
    let mut score = ovpack_score::parse(ONE_NOTE_A_SYLLABLE, "the tune", &reading)?;
    let lengths = phrase_lengths(&score.notes, lyrics, &reading.lexicon);
    let tonic = pitch.round() - TONIC_BELOW_VOICE;
    let (mut notes, mut time) = (score.notes.iter_mut(), 0.0);
    for (phrases_left, &length) in (0..lengths.len()).rev().zip(&lengths) {
        let melody = if phrases_left % 2 == 0 { ANSWER } else { QUESTION };
        time += REST_SECONDS;
        for (notes_left, note) in (0..length).rev().zip(&mut notes) {
            note.pitch = tonic + f32::from(melody[notes_left % melody.len()]);
            note.start = time;
            note.length = match note.syllable {
                _ if notes_left == 0 => CADENCE_SECONDS,
                Some(syllable) if !syllable.is_stressed() => UNSTRESSED_SECONDS,
                _ => STRESSED_SECONDS,
            };
            time += note.length;
        }
    }
    Ok(score)
}

/// How many of the notes each phrase has. Together they have all.
fn phrase_lengths(notes: &[Note], lyrics: &str, lexicon: &Lexicon) -> Vec<usize> {
    let mut syllables = notes.chunk_by(|_, next| next.syllable.is_none());
    let mut lengths = Vec::new();
    for phrase in phrases(lyrics) {
        let count = lexicon.syllables(phrase).map_or(0, |syllables| syllables.len());
        lengths.push(syllables.by_ref().take(count).map(<[_]>::len).sum());
    }
    lengths.push(syllables.map(<[_]>::len).sum());
    lengths.retain(|&length| length > 0);
    lengths
}

/// A Latin stop needs a space after it, since one within "3.5" or "/h@.loU/" ends nothing.
fn phrases(lyrics: &str) -> impl Iterator<Item = &str> {
    let mut before = ' ';
    lyrics.split_inclusive(move |symbol: char| {
        let follows_stop = ".,;:!?…".contains(std::mem::replace(&mut before, symbol));
        "\n。、！？".contains(symbol) || follows_stop && symbol.is_whitespace()
    })
}
