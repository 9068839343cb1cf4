//! Lyrics that come with no notes.

use ovpack_runtime::{Pack, Phoneme, Syllable};

use crate::error::Error;
use crate::options::Options;
use crate::warning::Warning;

/// Words that have been pronounced, for a [`Keyboard`](crate::Keyboard) or a
/// [`Conductor`](crate::Conductor). The default is "la".
///
/// ```
/// use ovpack_song::{Lyrics, Options, Pack};
///
/// # let voice = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack");
/// let lyrics = Lyrics::new(&Pack::open(voice)?, "Hello, world\nさくら", &Options::default())?;
/// assert_eq!(format!("{:?}", &lyrics.syllables()[3..]), "[/sa/, /kM/, /4a/]");
/// assert_eq!([0, 1, 2, 3].map(|index| lyrics.word(index)), ["Hello", "Hello", "world", "さくら"]);
/// assert_eq!(lyrics.line_starts(), [0, 3]);
/// # Ok::<(), ovpack_song::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lyrics {
    syllables: Vec<Syllable>,
    words: Vec<String>,
    line_starts: Vec<usize>,
    warnings: Vec<Warning>,
}

impl Lyrics {
    /// Pronounces English, kana and `/X-SAMPA/` for this voice, with the options' lexicon.
    pub fn new(pack: &Pack, text: &str, options: &Options) -> Result<Self, Error> {
        let mut unsung = Vec::new();
        let lexicon = options.reading_for(pack).lexicon;
        let slots = lexicon.sing(text, &mut unsung).map_err(Error::Lyrics)?;
        let mut lyrics = Self::from_syllables(Vec::new());
        let (mut word, mut line) = (String::new(), None);
        for slot in slots {
            let carried = || lyrics.syllables.last_mut().and_then(hold);
            let Some(syllable) = slot.syllable.or_else(carried) else { continue };
            if line.replace(slot.origin) != Some(slot.origin) {
                lyrics.line_starts.push(lyrics.syllables.len());
            }
            if !slot.lyric.is_empty() {
                word = slot.lyric;
            }
            lyrics.syllables.push(syllable);
            lyrics.words.push(word.clone());
        }
        let warning = |cause| Warning::Reading(format!("in the lyrics: {cause}"));
        Ok(Self { warnings: unsung.into_iter().map(warning).collect(), ..lyrics })
    }

    /// One line, whose words are its phonemes. An app that calls only this links no dictionary.
    pub fn from_syllables(syllables: Vec<Syllable>) -> Self {
        Self {
            words: syllables.iter().map(Syllable::to_string).collect(),
            line_starts: syllables.first().map(|_| 0).into_iter().collect(),
            syllables,
            warnings: Vec::new(),
        }
    }

    /// One for each note. A syllable that `+` or `_` holds is split at its vowel: /lV/, /Vv/.
    pub fn syllables(&self) -> &[Syllable] {
        &self.syllables
    }

    /// The word that a syllable belongs to, or the piece if it was typed in pieces. It is empty
    /// past the last.
    pub fn word(&self, syllable: usize) -> &str {
        self.words.get(syllable).map_or("", String::as_str)
    }

    /// The index of the first syllable of each line that has any.
    pub fn line_starts(&self) -> &[usize] {
        &self.line_starts
    }

    /// What was guessed or left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Default for Lyrics {
    fn default() -> Self {
        Self {
            words: vec!["la".into()],
            ..Self::from_syllables("lA".parse().into_iter().collect())
        }
    }
}

/// Leaves a syllable open on its vowel, and gives the rest of it for another note. A melisma would
/// do only where the keys overlap, and that is not known beforehand.
fn hold(syllable: &mut Syllable) -> Option<Syllable> {
    let (whole, vowel) = (*syllable, syllable.vowel());
    // A diphthong glides once, on its last note.
    let held = match vowel.name() {
        "aI" | "aU" => Phoneme::named("A")?,
        "eI" => Phoneme::named("E")?,
        "oU" | "OI" => Phoneme::named("O")?,
        _ => vowel,
    };
    let piece = |phonemes: &[Phoneme]| {
        let piece = Syllable::new(phonemes).ok()?.with_stress(whole.is_stressed());
        Some(if piece.vowel() == vowel { piece.with_long_vowel(whole.long_vowel()) } else { piece })
    };
    *syllable = piece(&[whole.onset(), &[held]].concat())?.with_word_start(whole.starts_word());
    Some(piece(&[&[vowel], whole.coda()].concat())?.with_word_start(false))
}
