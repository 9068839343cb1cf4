//! The recording lists.

use std::collections::HashSet;

use ovpack_check::{Language, RecordingList};
use ovpack_format::Phoneme;
use ovpack_score::Lexicon;

fn phonemes(x_sampa: &str) -> Vec<Phoneme> {
    Phoneme::parse_all(x_sampa).unwrap()
}

#[test]
fn each_line_reads_back_as_its_prompt_and_its_sounds_are_those_of_its_lyrics() {
    for &language in Language::ALL {
        let list = RecordingList::new(language);
        let text = list.to_text("C4");
        let lines: Vec<_> =
            text.lines().filter(|it| !it.is_empty() && !it.starts_with('#')).collect();
        assert_eq!(lines.len(), list.prompts.len());
        for ((line, prompt), number) in lines.into_iter().zip(&list.prompts).zip(1..) {
            let columns: Vec<_> =
                line.split("  ").map(str::trim).filter(|it| !it.is_empty()).collect();
            let [written_number, words, sounds, labels] = columns[..] else { panic!("{line}") };
            assert_eq!((written_number.parse(), words), (Ok(number), &prompt.text[..]));
            assert_eq!(phonemes(sounds.trim_matches('/')), prompt.phonemes, "{line}");
            let unit = |label| [phonemes(label), vec![Phoneme::NONE]].concat()[..2].to_vec();
            assert_eq!(labels.split(", ").map(unit).collect::<Vec<_>>(), prompt.units, "{line}");

            let syllables = Lexicon::default().syllables(words).unwrap();
            let sung: Vec<_> = syllables.iter().flat_map(|it| it.phonemes()).copied().collect();
            assert_eq!(sung, prompt.phonemes, "{line}");
        }
    }
}

#[test]
fn the_english_list_is_short_and_covers_the_language() {
    let list = RecordingList::new(Language::English);
    assert!(list.prompts.len() < 470, "{}", list.prompts.len());
    assert!(list.coverage().share() >= Some(0.988), "{:?}", &list.coverage().missing()[..20]);
}

#[test]
fn english_prompts_have_the_vowels_that_their_spelling_suggests() {
    let two_ways = "raw mod dog long off on the a to was read live wind tear either often route \
        data root roof aunt new marry get again our what when";
    let [cot, caught] = ["A", "O"].map(|name| Phoneme::named(name).unwrap());
    for prompt in RecordingList::new(Language::English).prompts {
        let has = |spellings: &[&str]| spellings.iter().any(|&it| prompt.text.contains(it));
        let mut words = prompt.text.split(' ');
        assert!(words.all(|word| two_ways.split(' ').all(|it| it != word)), "{prompt:?}");
        if prompt.phonemes.contains(&caught) {
            assert!(
                has(&["aw", "au", "al", "ought", "or", "oar", "our", "war", "uar"]),
                "{prompt:?}"
            );
        }
        if prompt.phonemes.contains(&cot) {
            assert!(has(&["o", "ar", "spa", "father"]), "{prompt:?}");
        }
    }
}

#[test]
fn the_japanese_list_has_every_mora_after_silence_and_after_every_vowel() {
    let list = RecordingList::new(Language::Japanese);
    assert_eq!(list.coverage().language(), Language::Japanese);
    assert_eq!(list.coverage().missing(), []);
    let units: HashSet<_> = list.prompts.iter().flat_map(|it| it.units.clone()).collect();
    let all: HashSet<_> = units.iter().map(|unit| unit[1]).collect();
    for first in phonemes("_ a i M e o N\\") {
        let can_follow =
            |&&next: &&Phoneme| next != first && [first, next] != [Phoneme::SILENCE, Phoneme::NONE];
        for &second in all.iter().filter(can_follow) {
            assert!(units.contains(&[first, second]), "{first} {second}");
        }
    }
}
