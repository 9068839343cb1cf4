//! Words that the dictionary lacks, made from ones that it has.

use ovpack_format::Class;

use super::long_vowel::vowel_spellings;
use super::pronunciation::{StressedPhoneme, sounds, syllable_count};

type Lookup<'a> = &'a dyn Fn(&str) -> Option<Vec<StressedPhoneme>>;

/// An empty pronunciation depends on the end of the stem.
#[rustfmt::skip]
const SUFFIXES: &[(&str, &str)] = &[
    ("'s", ""), ("s'", ""), ("s", ""), ("es", ""), ("'d", ""), ("ed", ""), ("ing", "IN"),
    ("in'", "In"), ("'ll", "@l"), ("'st", "st"), ("eth", "@T"), ("est", "@st"), ("er", "@`"),
    ("ly", "li"), ("ness", "n@s"), ("less", "l@s"), ("ful", "f@l"), ("ment", "m@nt"),
    ("able", "@b@l"), ("ish", "IS"), ("y", "i"),
];
#[rustfmt::skip]
const PREFIXES: &[(&str, &str)] = &[
    ("un", "Vn"), ("re", "ri"), ("mis", "mIs"), ("dis", "dIs"), ("be", "bI"), ("out", "aUt"),
];
/// Shorter stems are found by chance.
const SHORTEST_STEM: usize = 3;
const SHORTEST_HALF: usize = 4;

pub(super) fn derive(word: &str, lookup: Lookup) -> Option<Vec<StressedPhoneme>> {
    let once = |word: &str| {
        let found = lookup(word).or_else(|| suffixed(word, lookup));
        found.or_else(|| prefixed(word, lookup)).or_else(|| compound(word, lookup))
    };
    let word = if word.ends_with("in'") || word.ends_with("s'") {
        word
    } else {
        word.trim_end_matches('\'')
    };
    elided(word, lookup).or_else(|| once(word)).or_else(|| suffixed(word, &once))
}

/// "Heav'n" is "heaven" less the vowel that the apostrophe stands for.
fn elided(word: &str, lookup: Lookup) -> Option<Vec<StressedPhoneme>> {
    let (before, after) = word.split_once('\'').filter(|(_, after)| !["", "s"].contains(after))?;
    let mut full =
        ['e', 'o', 'i'].iter().find_map(|vowel| lookup(&format!("{before}{vowel}{after}")))?;
    if syllable_count(&full) > vowel_spellings(word).len().max(1) {
        let mut vowels = (0..full.len()).filter(|&at| full[at].phoneme.is_vowel());
        let at = vowels.nth(vowel_spellings(before).len())?;
        let remnant = sounds(if full[at].is("@`") { "r" } else { "" });
        full.splice(at..=at, remnant);
    }
    Some(full)
}

fn suffixed(word: &str, lookup: Lookup) -> Option<Vec<StressedPhoneme>> {
    SUFFIXES.iter().find_map(|&(suffix, said)| {
        let stem = word.strip_suffix(suffix).filter(|stem| stem.len() >= SHORTEST_STEM)?;
        let stem = stem_spellings(stem, suffix).iter().find_map(|stem| lookup(stem))?;
        let said = if said.is_empty() { agreeing(suffix, *stem.last()?) } else { said };
        let unstressed =
            sounds(said).into_iter().map(|sound| StressedPhoneme { stressed: false, ..sound });
        Some(stem.into_iter().chain(unstressed).collect())
    })
}

/// How a stem may be spelt on its own, likeliest first.
fn stem_spellings(stem: &str, suffix: &str) -> Vec<String> {
    let (body, last) = stem.split_at(stem.len() - 1);
    let mut spellings = Vec::new();
    if last == "i" {
        spellings.push(format!("{body}y"));
    }
    if suffix.starts_with(['a', 'e', 'i', 'y']) || suffix == "'d" {
        spellings.push(format!("{stem}e"));
    }
    spellings.push(stem.into());
    if body.ends_with(last) {
        spellings.push(body.into());
    }
    spellings
}

/// The sound of -s or -ed after a stem's last sound.
fn agreeing(suffix: &str, last: StressedPhoneme) -> &'static str {
    let name = last.phoneme.name();
    let hisses = last.phoneme.class() == Class::Affricate || ["s", "z", "S", "Z"].contains(&name);
    match (suffix.ends_with('d'), last.phoneme.is_voiced()) {
        (true, _) if ["t", "d"].contains(&name) => "Id",
        (true, true) => "d",
        (true, false) => "t",
        (false, _) if hisses => "Iz",
        (false, true) => "z",
        (false, false) => "s",
    }
}

fn prefixed(word: &str, lookup: Lookup) -> Option<Vec<StressedPhoneme>> {
    PREFIXES.iter().find_map(|&(prefix, said)| {
        let stem = word.strip_prefix(prefix).filter(|stem| stem.len() >= SHORTEST_HALF)?;
        Some([sounds(said), lookup(stem)?].concat())
    })
}

fn compound(word: &str, lookup: Lookup) -> Option<Vec<StressedPhoneme>> {
    (SHORTEST_HALF..=word.len().saturating_sub(SHORTEST_HALF)).rev().find_map(|middle| {
        let (first, second) = word.split_at(middle);
        let are_common = [first, second].into_iter().all(super::dictionary::is_common);
        are_common.then(|| Some([lookup(first)?, lookup(second)?].concat()))?
    })
}
