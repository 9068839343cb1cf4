//! Styles that are not read. They are known, so that none is taken for one that is.

use super::words;

/// The aliases of another language.
#[derive(Debug, PartialEq, Eq)]
pub struct UnreadStyle {
    /// Such as "Mandarin".
    pub language: &'static str,
    /// How the names of its phonemizers begin, in lower case.
    phonemizer: &'static str,
    /// A word is one of the first and one of the second, or either alone.
    onsets: &'static str,
    rimes: &'static str,
    /// Whether its symbols run together, so that it can spell nearly anything.
    pub is_unspaced: bool,
    /// The first and last character of its own script.
    script: Option<[char; 2]>,
}

const fn by_name(language: &'static str, phonemizer: &'static str) -> UnreadStyle {
    UnreadStyle { language, phonemizer, onsets: "", rimes: "", is_unspaced: false, script: None }
}

/// Marks of endings and breaths.
const ENDINGS: [&str; 5] = ["-", "R", "L", "B", "H"];
const LONGEST_WORD: usize = 8;

impl UnreadStyle {
    /// Every one.
    pub const ALL: &[Self] = &[
        Self {
            onsets: "b p m f d t n l g k h j q x zh ch sh r z c s y w",
            rimes: "a o e i u v ai ei ao ou an en ang eng ong er ia ie iao iu iou ian in iang ing \
                iong ua uo uai ui uei uan un uen uang ueng ve ue van vn i0 ir e0 en0 w y",
            script: Some(['一', '鿿']),
            ..by_name("Mandarin", "chinese")
        },
        Self {
            onsets: "g gg kk n d dd tt r l m b bb pp s ss sh j jj ch k t p h ng",
            rimes: "a e i o u eo eu ae ui eui ya ye yo yu yeo yae wa we wi wo weo wae y w",
            script: Some(['가', '힣']),
            ..by_name("Korean", "korean")
        },
        Self {
            onsets: "b d f g h j k l m n N p s S t v w x z Z C R; R",
            rimes: "@ 6 2 9 a e E i I o O u U y Y",
            is_unspaced: true,
            ..by_name("German", "german")
        },
        by_name("Cantonese", "cantonese"),
        by_name("French", "french"),
        by_name("Italian", "italian"),
        by_name("Polish", "polish"),
        by_name("Portuguese", "brazilian"),
        by_name("Russian", "russian"),
        by_name("Spanish", "spanish"),
        by_name("Thai", "thai"),
        by_name("Turkish", "turkish"),
        by_name("Vietnamese", "vietnamese"),
    ];

    /// The style that one of OpenUtau's phonemizers asks for.
    pub fn of_phonemizer(name: &str) -> Option<&'static Self> {
        let name = name.rsplit('.').next()?.to_lowercase();
        Self::ALL.iter().find(|style| name.starts_with(style.phonemizer))
    }

    /// Whether an alias that has no prefix or suffix could be of this style.
    pub fn explains(&self, sounds: &str) -> bool {
        let is_native = |word: &str| {
            self.script
                .is_some_and(|[first, last]| word.contains(|it| (first..=last).contains(&it)))
        };
        let sung = words(sounds).filter(|word| !ENDINGS.contains(word));
        let mut sung = sung.map(|word| word.trim_start_matches('_')).peekable();
        sung.peek().is_some() && sung.all(|word| is_native(word) || self.has_word(word))
    }

    fn has_word(&self, word: &str) -> bool {
        let [onsets, rimes] = [self.onsets, self.rimes].map(str::split_whitespace);
        if self.is_unspaced {
            let mut rests = onsets.chain(rimes).filter_map(|symbol| word.strip_prefix(symbol));
            return word.len() <= LONGEST_WORD
                && rests.any(|rest| rest.is_empty() || self.has_word(rest));
        }
        let is_rime = |rest: &str| rimes.clone().any(|rime| rime == rest);
        let mut rests = onsets.filter_map(|onset| word.strip_prefix(onset));
        is_rime(word) || rests.any(|rest| rest.is_empty() || is_rime(rest))
    }
}
