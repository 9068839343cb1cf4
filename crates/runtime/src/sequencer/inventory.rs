//! What a voice can sing, and what stands in for what it cannot.

use ovpack_format::{Class, PackView, Phoneme};

/// A set of pairs of phonemes.
#[derive(Clone, Debug)]
pub(super) struct PairSet {
    size: usize,
    members: Vec<bool>,
}

impl PairSet {
    pub(super) fn new() -> Self {
        let size = Phoneme::all().count();
        Self { size, members: vec![false; size * size] }
    }

    fn index(&self, [first, second]: [Phoneme; 2]) -> Option<usize> {
        (first.index() < self.size && second.index() < self.size)
            .then(|| first.index() * self.size + second.index())
    }

    pub(super) fn insert(&mut self, pair: [Phoneme; 2]) {
        if let Some(index) = self.index(pair) {
            self.members[index] = true;
        }
    }

    pub(super) fn contains(&self, pair: [Phoneme; 2]) -> bool {
        self.index(pair).is_some_and(|index| self.members[index])
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = [Phoneme; 2]> {
        let pairs =
            Phoneme::all().flat_map(|first| Phoneme::all().map(move |second| [first, second]));
        pairs.filter(|&pair| self.contains(pair))
    }
}

#[derive(Debug)]
pub(super) struct Inventory {
    pairs: PairSet,
    /// For each phoneme, itself or its substitute; `None` if nothing is close enough.
    substitutes: Vec<Option<Phoneme>>,
    /// Whether it has any pair of each two kinds.
    kinds: [[bool; 3]; 3],
}

impl Inventory {
    pub(super) fn new(pack: &PackView) -> Self {
        let mut pairs = PairSet::new();
        let mut present = [false; 256];
        let mut kinds = [[false; 3]; 3];
        for take in pack.takes {
            let [first, second] = take.unit;
            kinds[kind(first)][kind(second)] |= second != Phoneme::NONE;
            pairs.insert(take.unit);
            // A vowel that is only ever left cannot be held.
            present[first.index()] |= second == Phoneme::NONE || !first.is_vowel();
            present[second.index()] = true;
        }
        present[Phoneme::SILENCE.index()] = true;
        let is_present = |phoneme: &Phoneme| present[phoneme.index()];
        let substitute = |wanted: Phoneme| {
            let vowels = Phoneme::all().filter(|other| wanted.is_vowel() && other.is_vowel());
            let listed = std::iter::once(wanted).chain(wanted.substitutes()).find(is_present);
            listed
                .or_else(|| vowels.filter(is_present).min_by_key(|&other| distance(wanted, other)))
        };
        Self { pairs, substitutes: Phoneme::all().map(substitute).collect(), kinds }
    }

    pub(super) fn has(&self, pair: [Phoneme; 2]) -> bool {
        self.pairs.contains(pair)
    }

    /// Whether the voicebank is of a design that records such pairs. A Japanese CV bank
    /// has none from vowel to consonant, and lacks nothing by that.
    pub(super) fn has_any_like(&self, [first, second]: [Phoneme; 2]) -> bool {
        self.kinds[kind(first)][kind(second)]
    }

    /// The phoneme itself, or its substitute.
    pub(super) fn sung(&self, phoneme: Phoneme) -> Option<Phoneme> {
        self.substitutes.get(phoneme.index()).copied().flatten()
    }

    /// What the voice sings for `wanted` before `next`, and whether that is faithful:
    /// the phoneme itself, or a vowel that an accent merges with it.
    pub(super) fn substitute(&self, wanted: Phoneme, next: Phoneme) -> (Option<Phoneme>, bool) {
        if self.sung(wanted) == Some(wanted) {
            return (Some(wanted), true);
        }
        match wanted.merger(next).filter(|&merged| self.sung(merged) == Some(merged)) {
            Some(merged) => (Some(merged), true),
            None => (self.sung(wanted), false),
        }
    }

    /// The unit that leaves the pair's first phoneme for something most like its second.
    pub(super) fn nearest_outgoing(&self, [first, second]: [Phoneme; 2]) -> Option<[Phoneme; 2]> {
        let units = Phoneme::all().map(|other| [first, other]);
        units.filter(|&unit| self.has(unit)).min_by_key(|unit| distance(unit[1], second))
    }

    /// The unit that reaches the pair's second phoneme from something most like its first.
    pub(super) fn nearest_incoming(&self, [first, second]: [Phoneme; 2]) -> Option<[Phoneme; 2]> {
        let units = Phoneme::all().map(|other| [other, second]);
        units.filter(|&unit| self.has(unit)).min_by_key(|unit| distance(unit[0], first))
    }
}

/// How differently two phonemes colour their neighbours.
fn distance(a: Phoneme, b: Phoneme) -> u32 {
    let silent = |phoneme: Phoneme| phoneme.class() == Class::Silence;
    if silent(a) != silent(b) {
        // Silence colours nothing, so it is a fair neighbour for want of a like one.
        return if a.is_sonorant() || b.is_sonorant() { 9 } else { 5 };
    }
    4 * u32::from(a.is_vowel() != b.is_vowel())
        + 3 * u32::from(a.is_sonorant() != b.is_sonorant())
        + 3 * u32::from(a.place() != b.place())
        + 2 * u32::from(a.class() != b.class())
        + u32::from(a.is_voiced() != b.is_voiced())
}

/// Silence, consonant or vowel.
fn kind(phoneme: Phoneme) -> usize {
    usize::from(phoneme.is_consonant()) + 2 * usize::from(phoneme.is_vowel())
}
