//! Words that are drawn out in writing, as in "looove".

use super::dictionary;

/// More runs than this are not tried in every way.
const MOST_RUNS: usize = 5;

/// The word that this is a longer spelling of. A word with no letter thrice may be meant as it is,
/// unless the dictionary lacks it and has the shorter one in common use.
pub(super) fn shortened(word: &str) -> Option<String> {
    let runs: Vec<&[u8]> = word.as_bytes().chunk_by(|a, b| a == b).collect();
    let long = runs.iter().filter(|run| run.len() > 1).count();
    if !(1..=MOST_RUNS).contains(&long) || !word.is_ascii() || dictionary::is_common(word) {
        return None;
    }
    match runs[..] {
        [[b'a', ..]] => return Some("ah".into()),
        [[b'o', ..]] | [[b'o', b'o', ..], [b'h', ..]] => return Some("ooh".into()),
        [_] => return None,
        _ => {}
    }
    // Each bit says whether one of the long runs keeps two letters.
    let spelling = |mut doubles: usize| -> String {
        let letters = runs.iter().flat_map(|run| {
            let is_double = run.len() > 1 && doubles & 1 == 1;
            doubles >>= usize::from(run.len() > 1);
            &run[..1 + usize::from(is_double)]
        });
        letters.map(|&letter| char::from(letter)).collect()
    };
    let listed = (0..1 << long).map(spelling).filter(|it| dictionary::usual(it).is_some());
    let best = listed.max_by_key(|it| (dictionary::is_common(it), it.len()))?;
    let is_meant =
        has_triple(word) || dictionary::usual(word).is_none() && dictionary::is_common(&best);
    is_meant.then_some(best)
}

/// No English word has one letter thrice in a row.
pub(super) fn has_triple(word: &str) -> bool {
    word.as_bytes().windows(3).any(|letters| letters == [letters[0]; 3])
}
