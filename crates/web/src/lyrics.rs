//! Lyrics as JSON, in which they go from the dictionary to a singer that has none.

use ovpack_song::{Lyrics, Phoneme, Syllable};
use serde_json::{Value, json};

use crate::Result;

pub(crate) fn parse(x_sampa: &str) -> Result<Lyrics> {
    let mut syllables = Vec::new();
    for (text, syllable) in Syllable::parse_each(x_sampa) {
        syllables.push(syllable.map_err(|error| format!("in /{text}/: {error}"))?);
    }
    Ok(Lyrics::from_syllables(syllables))
}

pub(crate) fn to_json(lyrics: &Lyrics) -> Value {
    let syllable = |(index, syllable): (usize, &Syllable)| {
        json!({
            "word": lyrics.word(index),
            // A list, since /t/ and /S/ run together would be read back as /tS/.
            "phonemes": Value::from_iter(syllable.phonemes().iter().map(|it| it.name())),
            "longVowel": syllable.long_vowel().name(),
            "startsWord": syllable.starts_word(),
            "stressed": syllable.is_stressed(),
        })
    };
    json!({
        "syllables": Value::from_iter(lyrics.syllables().iter().enumerate().map(syllable)),
        "lineStarts": lyrics.line_starts(),
        "warnings": Value::from_iter(lyrics.warnings().iter().map(ToString::to_string)),
    })
}

pub(crate) fn from_json(lyrics: &Value) -> Result<Lyrics> {
    let syllables = lyrics["syllables"].as_array().and_then(|it| it.iter().map(syllable).collect());
    let expected = "expected the lyrics that voice.pronounce() or voice.parsePhonemes() gives";
    Ok(Lyrics::from_syllables(syllables.ok_or(expected)?))
}

fn syllable(syllable: &Value) -> Option<Syllable> {
    let phoneme = |name: &Value| Phoneme::named(name.as_str()?);
    let phonemes: Option<Vec<_>> = syllable["phonemes"].as_array()?.iter().map(phoneme).collect();
    Some(
        (Syllable::new(&phonemes?).ok()?)
            .with_long_vowel(phoneme(&syllable["longVowel"])?)
            .with_word_start(syllable["startsWord"].as_bool()?)
            .with_stress(syllable["stressed"].as_bool()?),
    )
}

#[cfg(test)]
mod tests {
    use ovpack_song::{Options, Pack};

    use super::*;

    #[test]
    fn syllables_come_back_whole() {
        let pack = Pack::from_bytes(include_bytes!("../../runtime/tests/data/version2.ovpack"));
        let text = "a nutshell, today さんぽ /h@.loU/";
        let lyrics = Lyrics::new(&pack.unwrap(), text, &Options::default()).unwrap();
        assert_eq!(from_json(&to_json(&lyrics)).unwrap().syllables(), lyrics.syllables());
    }
}
