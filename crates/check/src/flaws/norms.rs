//! What is usual in a subbank.

use std::collections::BTreeMap;

use ovpack_analyzer::inspect::median;

use super::measures::{HalfPhone, Measures, Segment};
use super::noise::HISS;

/// Fewer takes than this say nothing of what is usual.
pub(super) const FEWEST_EXAMPLES: usize = 5;

/// The middle of some values, and a standard deviation that outliers do not sway.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    pub middle: f32,
    pub deviation: f32,
}

impl Spread {
    fn of(values: Vec<f32>) -> Option<Self> {
        /// From the median deviation of a normal distribution to its standard deviation.
        const TO_STANDARD: f32 = 1.483;
        let middle = median(values.clone()).filter(|_| values.len() >= FEWEST_EXAMPLES)?;
        let deviation = median(values.iter().map(|value| (value - middle).abs()).collect())?;
        Some(Self { middle, deviation: TO_STANDARD * deviation })
    }
}

/// The spread of one measure for each sound.
pub(super) struct ByPhone {
    phones: BTreeMap<HalfPhone, Spread>,
    /// For a vowel that has too few takes of its own.
    vowels: Option<Spread>,
}

impl ByPhone {
    fn new(takes: &[Measures], measure: impl Fn(&Measures, &Segment) -> f32) -> Self {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for take in takes {
            for segment in &take.segments {
                all.entry(segment.phone).or_default().push(measure(take, segment));
            }
        }
        let vowels = all.iter().filter(|(phone, _)| phone.phoneme.is_vowel());
        let vowels = Spread::of(vowels.flat_map(|(_, values)| values).copied().collect());
        let phones = all.into_iter().filter_map(|(phone, all)| Some((phone, Spread::of(all)?)));
        Self { phones: phones.collect(), vowels }
    }

    /// The spread of each sound of a take that has one.
    pub(super) fn of<'a>(&'a self, take: &'a Measures) -> impl Iterator<Item = Spread> {
        take.segments.iter().filter_map(|Segment { phone, .. }| {
            self.phones.get(phone).copied().or(self.vowels.filter(|_| phone.phoneme.is_vowel()))
        })
    }
}

/// One of the takes' floors of noise.
pub(super) struct UsualFloor {
    by_phone: ByPhone,
    /// The excess that one take in ten reaches.
    pub common_excess: f32,
}

impl UsualFloor {
    fn new(takes: &[Measures], span: usize, band: usize) -> Self {
        let floor = |take: &Measures| take.noise.floors[span][band];
        let usual =
            Self { by_phone: ByPhone::new(takes, |take, _| floor(take)), common_excess: 0.0 };
        // Hiss that is too faint to hear varies widely, as where takes fade into digital silence.
        let counts = |it: &Measures| band != HISS || it.audibility(floor(it)) > 0.0;
        let excess = |it| if counts(it) { usual.excess(it, floor(it)) } else { Some(0.0) };
        let mut all: Vec<_> = takes.iter().filter_map(excess).collect();
        all.sort_by(|a, b| b.total_cmp(a));
        Self { common_excess: all.get(all.len().div_ceil(10)).copied().unwrap_or(0.0), ..usual }
    }

    /// How far a take's floor is over that of its quietest sound.
    pub(super) fn excess(&self, take: &Measures, floor: f32) -> Option<f32> {
        self.by_phone.of(take).map(|usual| floor - usual.middle).reduce(f32::max)
    }
}

pub(super) struct Norms {
    pub levels: ByPhone,
    /// Of the loudest moment around takes without a vowel, and with one.
    pub levels_around: [Option<Spread>; 2],
    /// As the floors of a take's noise.
    pub floors: [[UsualFloor; 2]; 2],
    /// Of vowels, as a MIDI note.
    pub pitch: Spread,
    /// Of vowels: in pitch and in level.
    pub wavering: [Spread; 2],
}

impl Norms {
    pub(super) fn new(takes: &[Measures], note: f32) -> Self {
        let level_around = |has_vowel| {
            let alike = takes.iter().filter(|take| take.has_vowel() == has_vowel);
            Spread::of(alike.map(Measures::loudest_around).collect())
        };
        let waverings: Vec<_> = takes.iter().filter_map(Measures::wavering).collect();
        let wavering = |index: usize| Spread::of(waverings.iter().map(|it| it[index]).collect());
        Self {
            levels: ByPhone::new(takes, |take, segment| take.loudest(segment.frames.clone())),
            levels_around: [false, true].map(level_around),
            floors: [0, 1].map(|span| [0, 1].map(|band| UsualFloor::new(takes, span, band))),
            pitch: Spread::of(takes.iter().filter_map(Measures::sung_note).collect())
                .unwrap_or(Spread { middle: note, deviation: 0.0 }),
            wavering: [0, 1].map(|index| wavering(index).unwrap_or_default()),
        }
    }
}
