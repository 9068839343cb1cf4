//! Sings a syllable or two with one take, even if the voice would choose another.
//!
//! Only the takes that it needs are analysed, so it comes as quickly in a voice of any size.

use std::collections::HashMap;

use anyhow::{Context, Result};
use ovpack_format::Phoneme;
use ovpack_song::Song;
use ovpack_voicebank::{Take, Voicebank};
use serde::Deserialize;

use super::hear::options;
use super::notation::x_sampa;
use super::overview::units;
use super::preview::Preview;
use super::sound;
use super::workspace::Workspace;

/// A syllable of an audition: long enough to reach a held vowel.
const AUDITION_SECONDS: f64 = 0.6;
/// Of each unit around the one that is auditioned.
const NEIGHBOURS_A_UNIT: usize = 3;

#[derive(Deserialize)]
pub(super) struct Audition {
    engine: String,
    take: String,
}

/// Returns a WAV file.
pub(super) fn sing(workspace: &Workspace, request: Audition) -> Result<String> {
    let contents = workspace.contents();
    let (voicebank, take) = contents.take(&request.take)?;
    let (phrase, options) = (carrier_phrase(take, voicebank)?, options(&request.engine)?);
    let mut few = voicebank.clone();
    few.takes = neighbours(take, &phrase, voicebank);
    few.takes.push(take.clone());
    let preview = Preview::partial(&few, options.engine.name())?;
    let pack = preview.pack()?;

    let syllables = phrase.iter().filter(|phoneme| phoneme.is_vowel()).count();
    let score = serde_json::json!({
        "text": format!("/{}/", x_sampa(phrase)),
        "notes": vec![pack.pitch().round(); syllables],
        "durations": [AUDITION_SECONDS],
        "bpm": 60,
    });
    let mut score =
        ovpack_score::parse(score.to_string().as_bytes(), "audition", &options.reading)?;
    // A rest comes first, for the consonants before the beat.
    score.notes.iter_mut().for_each(|note| note.start += AUDITION_SECONDS / 2.0);
    let mut song = Song::new(&pack, score, &options)?;
    let samples = song.render_all();
    let silence = samples.iter().take_while(|&&sample| sample == 0.0).count();
    sound::encode_wav(&samples[silence.min(samples.len() - 1)..], song.sample_rate())
}

/// The take's sounds, with the subbank's commonest vowel wherever consonants need one.
fn carrier_phrase(take: &Take, voicebank: &Voicebank) -> Result<Vec<Phoneme>> {
    let alike = voicebank.takes.iter().filter(|other| other.subbank == take.subbank);
    let mut vowels: Vec<_> = alike.flat_map(|it| &it.phonemes).filter(|it| it.is_vowel()).collect();
    vowels.sort();
    let commonest = vowels.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    let vowel = *commonest.context("the voice has no vowel to sing this take with")?[0];
    let (first, last) = (take.phonemes[0], take.phonemes[take.phonemes.len() - 1]);
    let before = (first.is_consonant() && !last.is_vowel() || take.is_breath()).then_some(vowel);
    let after = (last.is_consonant() && !first.is_vowel()).then_some(vowel);
    let sounds = take.phonemes.iter().copied().filter(|&phoneme| phoneme != Phoneme::SILENCE);
    Ok(before.into_iter().chain(sounds).chain(after).collect())
}

/// A few takes of each other unit that the phrase's sounds make, and a few that lead into each of
/// its vowels, in case none of those does.
fn neighbours(take: &Take, phrase: &[Phoneme], voicebank: &Voicebank) -> Vec<Take> {
    let own_units = units(take);
    let is_needed =
        |it: &Phoneme| phrase.contains(it) || [Phoneme::SILENCE, Phoneme::NONE].contains(it);
    let mut counts = HashMap::<_, usize>::new();
    let mut is_wanted = |other: &Take| {
        let units = units(other);
        let vowel = other.phonemes.last().filter(|it| it.is_vowel() && phrase.contains(it));
        let within = units.iter().copied().rfind(|unit| unit.iter().all(is_needed));
        let needed = within.or(vowel.map(|&vowel| [Phoneme::NONE, vowel]));
        let is_rival = units.iter().any(|unit| own_units.contains(unit));
        needed.filter(|_| other.subbank == take.subbank && !is_rival).is_some_and(|unit| {
            let count = counts.entry(unit).or_default();
            *count += 1;
            *count <= NEIGHBOURS_A_UNIT
        })
    };
    voicebank.takes.iter().filter(|other| is_wanted(other)).cloned().collect()
}
