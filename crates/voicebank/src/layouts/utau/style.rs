//! Which style each folder spells in: by the declared phonemizer, and by how many of its aliases
//! each style explains.

use std::collections::BTreeSet;

use ovpack_format::Phoneme;
use ovpack_text::alias::{Style, UnreadStyle};

use super::affixes::{Affixes, split_at_pitch};
use super::alias::{self, Alias, Meaning};

/// Plenty to decide by, and it spares reading a large bank in every style.
const SAMPLE: usize = 200;
/// The last two stand for C+V and CVVC as well.
const STYLES: [Style; 4] = [Style::Vccv, Style::XSampa, Style::Arpasing, Style::Japanese];
/// In VCCV and X-SAMPA at least this share of the aliases has a vowel that romaji lacks.
const LEAST_ENGLISH_SHARE: f64 = 0.15;
const ENGLISH_VOWELS: &str = "@{&AEIOQUVx013689";
/// Fewer aliases than this that nothing explains are mistakes, not a style.
const FEWEST_OF_A_STYLE: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Read(Style),
    /// With its language, if that is known.
    Unread(Option<&'static UnreadStyle>),
}

/// The aliases of one `oto.ini`, without their declared affixes.
pub(super) struct Folder<'a> {
    aliases: Vec<&'a str>,
    pub(super) affixes: Affixes<'a>,
}

/// Estimated numbers of aliases.
#[derive(Default)]
struct Tally {
    all: f64,
    with_english_vowel: f64,
    /// In the order of [`STYLES`]: units; those with effects and the like; and those with rare
    /// suffixes too, which may be sounds of another style.
    units: [f64; 4],
    understood: [f64; 4],
    readable: [f64; 4],
    unread: [f64; UnreadStyle::ALL.len()],
}

/// One for each folder. A folder has the bank's style unless another explains clearly more of it.
pub(super) fn choose(folders: &[Folder], phonemizer: &str) -> Vec<Choice> {
    let tallies: Vec<_> = folders.iter().map(Folder::tally).collect();
    let declared = Style::of_phonemizer(phonemizer);
    let of_bank = match (declared, UnreadStyle::of_phonemizer(phonemizer)) {
        (Some(style), _) => Choice::Read(family(style)),
        (_, Some(style)) => Choice::Unread(Some(style)),
        _ => majority(&tallies),
    };
    let of_folder = |(folder, tally): (&Folder, &Tally)| match tally.or_better(of_bank) {
        Choice::Read(style) if declared.is_some_and(|it| it != style && family(it) == style) => {
            Choice::Read(declared.unwrap_or(style))
        }
        Choice::Read(style) => Choice::Read(folder.variant(style)),
        unread => unread,
    };
    folders.iter().zip(&tallies).map(of_folder).collect()
}

/// The style of most aliases, if each folder had its own.
fn majority(tallies: &[Tally]) -> Choice {
    let mut votes = Vec::<(Choice, f64)>::new();
    for tally in tallies {
        let best = tally.best();
        match votes.iter_mut().find(|vote| vote.0 == best) {
            Some(vote) => vote.1 += tally.all,
            None => votes.push((best, tally.all)),
        }
    }
    let most = votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    most.map_or(Choice::Read(Style::Arpasing), |vote| vote.0)
}

fn family(style: Style) -> Style {
    match style {
        Style::CPlusV => Style::Arpasing,
        Style::JapaneseCvvc => Style::Japanese,
        other => other,
    }
}

impl<'a> Folder<'a> {
    pub(super) fn new(aliases: Vec<&'a str>) -> Self {
        Self { affixes: Affixes::count(&aliases), aliases }
    }

    fn tally(&self) -> Tally {
        let step = self.aliases.len() / SAMPLE + 1;
        let weight = |counts: bool| if counts { step as f64 } else { 0.0 };
        let mut tally = Tally::default();
        for &written in self.aliases.iter().step_by(step) {
            let bare = self.bare(written);
            tally.all += weight(true);
            tally.with_english_vowel += weight(bare.contains(|it| ENGLISH_VOWELS.contains(it)));
            for (sum, style) in tally.unread.iter_mut().zip(UnreadStyle::ALL) {
                *sum += weight(style.explains(bare));
            }
            // Romaji may be in capitals, but not half in them.
            let is_mixed =
                bare.contains(['A', 'E', 'I', 'O', 'U']) && bare.contains(char::is_lowercase);
            for (index, style) in STYLES.into_iter().enumerate() {
                let Alias { meaning, colour, suffix, .. } =
                    alias::read(written, style, &self.affixes);
                let is_plain = match colour {
                    "" => !(style.is_japanese() && is_mixed),
                    _ => self.affixes.is_usual(suffix),
                };
                let is_readable =
                    !matches!(meaning, Meaning::Unknown(_) | Meaning::SeveralSyllables);
                tally.units[index] += weight(is_plain && matches!(meaning, Meaning::Unit(_)));
                tally.understood[index] += weight(is_plain && is_readable);
                tally.readable[index] += weight(is_readable);
            }
        }
        tally
    }

    /// An alias without its pitch and any usual suffix, whatever its style.
    fn bare<'s>(&self, alias: &'s str) -> &'s str {
        let bare = split_at_pitch(alias)[0];
        let suffix = self.affixes.usual_suffix(bare, str::is_ascii);
        bare[..bare.len() - suffix.len()].trim_end_matches('_')
    }

    /// Tells C+V from Arpasing, and CVVC from CV and VCV. One odd alias changes neither.
    fn variant(&self, style: Style) -> Style {
        let meanings = self.aliases.iter().map(|it| alias::read(it, style, &self.affixes).meaning);
        let is_sounded = |phoneme: &Phoneme| *phoneme != Phoneme::SILENCE;
        match style {
            Style::Arpasing => {
                let (mut lone, mut pairs) = (0, 0);
                meanings.for_each(|meaning| match meaning {
                    Meaning::LoneConsonant => lone += 1,
                    Meaning::Unit(unit) if unit.iter().copied().filter(is_sounded).count() > 1 => {
                        pairs += 1
                    }
                    _ => {}
                });
                if lone > 1 && lone > pairs { Style::CPlusV } else { style }
            }
            Style::Japanese => {
                let closing = |meaning| match meaning {
                    Meaning::Unit(unit) if unit.len() == 2 && unit[0].is_vowel() => Some(unit[1]),
                    _ => None,
                };
                // っ and a breathy ending close a vowel in every style.
                let is_telling =
                    |it: &Phoneme| it.is_consonant() && !["?", "h"].contains(&it.name());
                let consonants: BTreeSet<_> =
                    meanings.filter_map(closing).filter(is_telling).collect();
                if consonants.len() > 1 { Style::JapaneseCvvc } else { style }
            }
            _ => style,
        }
    }
}

impl Tally {
    fn index(style: Style) -> usize {
        STYLES.iter().position(|&it| it == style).unwrap_or(0)
    }

    fn explained(&self, choice: Choice) -> f64 {
        match choice {
            Choice::Read(style) => self.understood[Self::index(style)],
            Choice::Unread(style) => {
                let index = UnreadStyle::ALL.iter().position(|it| Some(it) == style);
                index.map_or(0.0, |index| self.unread[index])
            }
        }
    }

    fn is_clearly_more(&self, first: Choice, second: Choice) -> bool {
        self.explained(first) > self.explained(second) + (0.1 * self.all).max(1.0)
    }

    /// Arpasing and Japanese are strict. The others can spell nearly anything, and so must do
    /// clearly better.
    fn best(&self) -> Choice {
        let units = |style| self.units[Self::index(style)];
        let readable = |style| self.readable[Self::index(style)];
        let merit = |style| (units(style) + self.explained(Choice::Read(style)), readable(style));
        let strict = if merit(Style::Arpasing) >= merit(Style::Japanese) {
            Style::Arpasing
        } else {
            Style::Japanese
        };
        let is_english = self.with_english_vowel >= LEAST_ENGLISH_SHARE * self.all;
        let english =
            STYLES.into_iter().filter(|it| it.is_unspaced() && is_english).map(Choice::Read);
        let unread = UnreadStyle::ALL.iter().filter(|it| is_english || !it.is_unspaced);
        let others = english.chain(unread.map(|it| Choice::Unread(Some(it))));
        // Of equals, the first.
        let other = others.rev().max_by(|a, b| self.explained(*a).total_cmp(&self.explained(*b)));
        let best = other.filter(|&it| self.is_clearly_more(it, Choice::Read(strict)));
        let explained = best.map_or(readable(strict), |best| self.explained(best));
        match best.unwrap_or(Choice::Read(strict)) {
            _ if self.all >= FEWEST_OF_A_STYLE && 2.0 * explained < self.all => {
                Choice::Unread(None)
            }
            best => best,
        }
    }

    fn is_nearly_all_spaced(&self) -> bool {
        let units = [Style::Arpasing, Style::Japanese].map(|style| self.units[Self::index(style)]);
        units[0].max(units[1]) >= 0.9 * self.all
    }

    /// The `usual` style, unless another explains clearly more.
    fn or_better(&self, usual: Choice) -> Choice {
        let best = self.best();
        let is_strict = |choice| matches!(choice, Choice::Read(style) if !style.is_unspaced());
        let is_plainly_strict = is_strict(best) && self.is_nearly_all_spaced();
        let prevails = match usual {
            Choice::Unread(_) => is_plainly_strict && self.explained(best) > self.explained(usual),
            // VCCV and X-SAMPA can spell romaji, but a whole folder of theirs has other vowels too.
            _ if !is_strict(usual) && is_plainly_strict && self.all >= FEWEST_OF_A_STYLE => {
                best == Choice::Read(Style::Japanese) || self.is_clearly_more(best, usual)
            }
            _ if best == Choice::Unread(None) => 2.0 * self.explained(usual) < self.all,
            _ => self.is_clearly_more(best, usual) || self.explained(usual) == 0.0,
        };
        if prevails { best } else { usual }
    }
}
