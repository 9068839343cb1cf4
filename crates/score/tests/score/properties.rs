//! Whatever the input, the result is an error or a score that keeps its promises.

use ovpack_score::Lexicon;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::promises::assert_valid;
use crate::{json, midi, musicxml, try_parse, utau};

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", "0", "-", "9", "e308", "e-308", ".", "99999999999", "\n", " ", "/", "+", "'", "[", "]",
    "ー", "っ", "é", "桜", "\u{301}", "\0",
];

fn samples() -> Vec<Vec<u8>> {
    let xml = musicxml::song();
    let ust = utau::ust_of("- さ|a k|く2|R|won-|+|der|a[k aa]");
    let texts = [json::LISTS, json::EVENTS, utau::USTX, &ust, &xml].map(Vec::from);
    texts
        .into_iter()
        .chain([midi::karaoke(), musicxml::zipped(&[("a.xml", xml.as_bytes())])])
        .collect()
}

fn splinter() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![select(SPLINTERS).prop_map(Vec::from), any::<u8>().prop_map(|byte| vec![byte])]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_score_is_refused_or_sound(
        mut bytes in select(samples()),
        edits in prop::collection::vec((any::<Index>(), 0..3_usize, splinter()), 1..4),
    ) {
        for (place, removed, inserted) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), inserted);
        }
        match try_parse(&bytes, |_| {}) {
            Ok(score) => assert_valid(&score),
            Err(error) => prop_assert!(error.starts_with("song:") && !error.contains(char::is_control)),
        }
    }

    #[test]
    fn any_lyrics_are_refused_or_laid_out(lyrics in "([a-z'/+_ ,.0-9ぁ-んーé-]|\\PC){0,24}") {
        if let Ok(score) = try_parse(midi::karaoke(), |options| options.lyrics = Some(lyrics)) {
            assert_valid(&score);
        }
    }

    #[test]
    fn any_short_word_can_be_sung(word in "[a-z][a-z']{0,4}(-[a-z]{1,5}){0,1}") {
        prop_assert!(!Lexicon::default().syllables(&word).unwrap().is_empty());
    }
}
