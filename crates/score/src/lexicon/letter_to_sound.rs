//! English letter-to-sound rules, for words that nothing else explains.

use super::letters::without_accents;
use super::pronunciation::{StressedPhoneme, sounds};

/// What comes before, the letters, what comes after, and their X-SAMPA. The first match wins.
///
/// In a context, `|` separates choices, `#` is the word's edge, `V` a vowel letter, `C` a
/// consonant, `F` e, i or y, `*` says that a vowel lies further that way and `!` that none
/// does. `L` is one consonant and an ending that lengthens the vowel, as in "mate".
type Rule = (&'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("", "augh", "", "O"), ("", "air", "", "Er"), ("", "ai", "", "eI"), ("", "ay", "", "eI"),
    ("", "au", "", "O"), ("", "aw", "C|#", "O"), ("", "aa", "", "A"), ("", "ae", "", "eI"),
    ("", "ah", "C|#", "A"), ("*", "able", "#|s#", "@b@l"), ("*C", "age", "#", "IdZ"),
    ("*", "al", "#|s#|ly", "@l"), ("", "all", "#|s#", "Ol"), ("", "alk", "", "Ok"),
    ("*", "an", "#|s#|t#|ts#|ce", "@n"), ("*", "ar", "#|s#|d#", "@`"), ("w|qu", "ar", "", "Or"),
    ("", "arr", "", "Er"), ("", "ar", "V", "Er"), ("", "ar", "", "Ar"), ("!", "a", "#", "A"),
    ("", "a", "#", "@"), ("", "a", "L|tion|nge|ste#", "eI"), ("w|qu", "a", "t|n|s|d", "A"),
    ("*", "a", "CV", "@"), ("", "a", "", "{"),
    ("m", "b", "#|s#", ""), ("", "b", "", "b"),
    ("s", "ch", "", "k"), ("", "ch", "r|l|n", "k"), ("", "ch", "", "tS"), ("", "ck", "", "k"),
    ("*", "ci", "a|ou|en", "S"), ("", "cc", "F", "ks"), ("s|x", "c", "F", ""),
    ("", "c", "F", "s"), ("", "c", "q", ""), ("", "c", "", "k"),
    ("", "dg", "", "dZ"), ("", "d", "", "d"),
    ("*t|*d", "ed", "#", "Id"), ("*p|*k|*s|*f|*x|*c|*sh|*ch", "ed", "#", "t"),
    ("*C", "ed", "#", "d"), ("*s|*z|*x|*c|*g|*sh|*ch", "es", "#", "Iz"),
    ("*p|*t|*k|*f", "es", "#", "s"), ("*C", "es", "#", "z"), ("!", "e", "#", "i"),
    ("", "e", "#", ""), ("VC", "e", "ly#|ment|ness|less|ful", ""), ("", "eau", "", "oU"),
    ("", "eigh", "", "eI"), ("", "eer", "", "Ir"), ("", "ear", "C", "@`"), ("", "ear", "", "Ir"),
    ("", "ee", "", "i"), ("", "ea", "", "i"), ("c", "ei", "", "i"), ("", "ei", "", "eI"),
    ("*", "ey", "#|s#", "i"), ("", "ey", "", "eI"), ("", "ew", "", "u"), ("", "eu", "", "u"),
    ("", "eh", "C|#", "E"), ("", "ere", "#", "Ir"), ("!", "err", "", "Er"),
    ("!", "er", "V", "Er"), ("", "er", "", "@`"), ("*", "e", "n!|l!|ss#|st#|t#", "@"),
    ("", "e", "Ce#|o", "i"), ("#r|#d|#b|#pr", "e", "CV", "I"), ("*", "e", "CV", "@"),
    ("", "e", "", "E"),
    ("*", "ful", "#|ly|ness", "f@l"), ("", "f", "", "f"),
    ("#", "gh", "", "g"), ("", "gh", "", ""), ("#", "gn", "", "n"), ("", "gn", "#|s#", "n"),
    ("", "gg", "", "g"), ("", "gue", "#|s#", "g"), ("#", "gu", "V", "g"), ("#", "g", "i", "g"),
    ("", "g", "F", "dZ"), ("", "g", "", "g"),
    ("", "h", "V", "h"), ("#", "h", "", "h"), ("", "h", "", ""),
    ("", "igh", "", "aI"), ("!", "ie", "#|s#|d#", "aI"), ("*", "ier", "", "i@`"),
    ("", "ie", "", "i"), ("", "ire", "", "aIr"), ("", "ir", "C|#", "@`"),
    ("*", "ive", "#|s#|ly|ness", "Iv"), ("", "i", "L|nd#|ld#|gn#", "aI"), ("!", "i", "a|o", "aI"),
    ("", "i", "V|#", "i"), ("*", "i", "ty|ties|ble|fy", "@"), ("", "i", "", "I"),
    ("", "j", "", "dZ"), ("#", "kn", "", "n"), ("", "k", "", "k"),
    ("l", "le", "#", ""), ("C", "le", "#|s#|d#", "@l"), ("", "l", "", "l"),
    ("", "mn", "#", "m"), ("s", "m", "#|s#", "@m"), ("", "m", "", "m"),
    ("", "ng", "e#|es#|ed#", "ndZ"), ("", "ng", "l|r|u|o|a", "Ng"), ("", "ng", "", "N"),
    ("", "n", "k|x|q|ct", "N"), ("", "n", "", "n"),
    ("", "ough", "t", "O"), ("", "ough", "", "oU"), ("*", "ous", "#|ly|ness", "@s"),
    ("", "oor", "", "Or"), ("", "oo", "k|d#", "U"), ("", "oo", "", "u"), ("", "oar", "", "Or"),
    ("", "oa", "", "oU"), ("", "oi", "", "OI"), ("", "oy", "", "OI"), ("", "oe", "#|s#", "oU"),
    ("", "oh", "C|#", "oU"), ("", "our", "", "Or"), ("", "ou", "#|p", "u"), ("", "ou", "", "aU"),
    ("", "ow", "#|s#|ed|ing", "oU"), ("", "ow", "", "aU"), ("w", "or", "C", "@`"),
    ("*", "or", "#|s#", "@`"), ("", "or", "", "Or"), ("*", "o", "n#|ns#|m#", "@"),
    ("", "o", "L|#|ld|lt|V|CV", "oU"), ("", "o", "ng", "O"), ("", "o", "", "A"),
    ("", "ph", "", "f"), ("#", "p", "s|n", ""), ("", "p", "", "p"),
    ("", "que", "#|s#", "k"), ("", "qu", "", "kw"), ("", "q", "", "k"),
    ("*C", "re", "#", "@`"), ("#", "rh", "", "r"), ("", "r", "", "r"),
    ("", "sh", "", "S"), ("", "ssion", "", "S@n"), ("V", "sion", "", "Z@n"),
    ("", "sion", "", "S@n"), ("V", "sure", "", "Z@`"), ("", "ss", "", "s"),
    ("p|t|k|f|c|th|u|i", "s", "#", "s"), ("*", "s", "#|m#", "z"), ("V", "s", "V", "z"),
    ("", "s", "", "s"),
    ("", "tch", "", "tS"), ("s", "tion", "", "tS@n"), ("", "tion", "", "S@n"),
    ("*", "ti", "al|ous|en", "S"), ("*", "ture", "", "tS@`"), ("V", "th", "er|e#", "D"),
    ("", "th", "", "T"), ("s", "t", "le#|en#", ""), ("", "t", "", "t"),
    ("", "ure", "", "Ur"), ("", "ur", "", "@`"), ("", "ue", "#|s#|d#", "u"), ("", "ui", "", "u"),
    ("", "uh", "C|#", "V"), ("*", "u", "s#|m#", "@"), ("#", "u", "n", "V"), ("ng", "u", "V", "w"),
    ("#|b|c|f|h|m|p", "u", "CV", "ju"), ("", "u", "CV|V|#", "u"), ("", "u", "", "V"),
    ("", "v", "", "v"), ("#", "wr", "", "r"), ("", "wh", "", "w"), ("", "w", "", "w"),
    ("#", "x", "V", "z"), ("", "x", "", "ks"),
    ("#|V", "y", "V", "j"), ("!|if", "y", "#", "aI"), ("", "y", "#|V", "i"),
    ("", "y", "L", "aI"), ("", "y", "", "I"), ("t", "z", "", "s"), ("", "z", "", "z"),
];
const LENGTHENING_ENDINGS: &str = "e#|es#|ed#|er#|ers#|ely#|ement|eness|eless|eful|ing#|or#|le#";

/// Pronounces any word in Latin letters. The first full vowel takes the stress.
pub(super) fn pronounce(key: &str) -> Vec<StressedPhoneme> {
    let sounded = key.strip_suffix('é').map_or(key.into(), |stem| format!("{stem}ay"));
    let word = without_stretching(&without_accents(&sounded.replace('ñ', "ny")));
    let mut said = Vec::new();
    let mut at = 0;
    while at < word.len() {
        let (before, rest) = word.split_at(at);
        let rule = RULES.iter().find(|(left, letters, right, _)| {
            rest.strip_prefix(letters)
                .is_some_and(|after| follows(after, right) && precedes(before, left))
        });
        said.extend(sounds(rule.map_or("", |rule| rule.3)));
        at += rule.map_or(1, |rule| rule.1.len());
    }
    said.dedup_by(|a, b| a == b && a.phoneme.is_consonant());
    let stress = said.iter().position(|sound| sound.phoneme.is_vowel() && sound.stressed);
    for (index, sound) in said.iter_mut().enumerate() {
        sound.stressed = Some(index) == stress;
    }
    said
}

/// "Ooooh" is "ooh", and an apostrophe has no sound.
fn without_stretching(word: &str) -> String {
    let mut short = String::new();
    for letter in word.chars().filter(|&letter| letter != '\'') {
        if short.len() - short.trim_end_matches(letter).len() < 2 {
            short.push(letter);
        }
    }
    short
}

fn follows(after: &str, context: &str) -> bool {
    context.split('|').any(|choice| match choice {
        "L" => {
            matches(after.chars(), "C".chars())
                && !after.starts_with(['x', 'w'])
                && follows(&after[1..], LENGTHENING_ENDINGS)
                && !after.starts_with("ll")
        }
        _ => matches(after.chars(), choice.chars()),
    })
}

fn precedes(before: &str, context: &str) -> bool {
    context.split('|').any(|choice| matches(before.chars().rev(), choice.chars().rev()))
}

/// Both run away from the letters of the rule.
fn matches(
    mut letters: impl Iterator<Item = char>,
    mut context: impl Iterator<Item = char>,
) -> bool {
    let is_vowel = |letter| "aeiouy".contains(letter);
    context.all(|symbol| match symbol {
        '#' => letters.next().is_none(),
        '*' => letters.any(is_vowel),
        '!' => !letters.any(is_vowel),
        'V' => letters.next().is_some_and(is_vowel),
        'C' => letters.next().is_some_and(|letter| !is_vowel(letter)),
        'F' => letters.next().is_some_and(|letter| "eiy".contains(letter)),
        _ => letters.next() == Some(symbol),
    })
}

#[cfg(test)]
mod tests {
    use super::super::{dictionary, pronunciation};
    use super::*;

    #[test]
    fn every_rule_is_x_sampa() {
        for rule in RULES {
            assert!(pronunciation::from_x_sampa(rule.3).is_ok(), "{rule:?}");
        }
    }

    fn edit_distance(a: &[StressedPhoneme], b: &[StressedPhoneme]) -> usize {
        let mut row: Vec<_> = (0..=b.len()).collect();
        for (index, from) in a.iter().enumerate() {
            let mut next = vec![index + 1];
            for (at, to) in b.iter().enumerate() {
                let replaced = row[at] + usize::from(from.phoneme != to.phoneme);
                next.push(replaced.min(row[at + 1] + 1).min(next[at] + 1));
            }
            row = next;
        }
        row[b.len()]
    }

    /// `--nocapture` shows the figures that `docs/scores.md` gives.
    #[test]
    fn the_rules_mostly_agree_with_the_dictionary() {
        let words = dictionary::common();
        let (mut phonemes, mut wrong, mut miscounted) = (0, 0, 0);
        for (word, entry) in &words {
            let said = pronounce(word);
            phonemes += entry.sounds.len();
            wrong += edit_distance(&said, &entry.sounds);
            miscounted += usize::from(
                pronunciation::syllable_count(&said)
                    != pronunciation::syllable_count(&entry.sounds),
            );
        }
        let shares = [wrong as f64 / phonemes as f64, miscounted as f64 / words.len() as f64];
        println!("{} words; wrong phonemes and syllable counts: {shares:.3?}", words.len());
        assert!(shares[0] < 0.16 && shares[1] < 0.07, "{shares:?}");
    }
}
