//! Fits a passage to the beat: when each phoneme starts, and how long it lasts.

use super::{
    articulation::{exit_span, natural_spans},
    phone::Phone,
};

/// The way out of a vowel when the passage could not be anticipated.
const HASTY_EXIT_SECONDS: f32 = 0.02;

/// Where a passage must lie. Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub anchor: Anchor,
    /// The most that the consonants may take.
    pub room: f32,
    /// The most by which consonants that lack room may delay the last phoneme.
    pub overrun: f32,
    /// The passage may not start before this.
    pub earliest: f64,
    /// The `phoneme_speed` control.
    pub speed: f32,
    /// The silence between two parted words.
    pub pause: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Anchor {
    /// The last phoneme begins at this time.
    Arrive(f64),
    /// The passage starts at its earliest time.
    Start,
}

/// Gives each phone its start and spans. Returns how many times as fast as is natural
/// the consonants are then sung.
pub(super) fn fit(phones: &mut [Phone], schedule: &Schedule) -> f32 {
    for index in 1..phones.len().saturating_sub(1) {
        let (previous, next) = (phones[index - 1].phoneme, phones[index + 1].phoneme);
        let spans = natural_spans(&phones[index], previous, next, schedule.pause);
        phones[index].spans = as_asked(&phones[index], spans.map(|span| span / schedule.speed));
    }
    let [first, consonants @ .., last] = phones else { return 1.0 };
    let natural: f32 = consonants.iter().flat_map(|phone| phone.spans).sum();
    let overrun = (0.5 * (natural - schedule.room)).min(schedule.overrun).max(0.0);
    let length = natural.min(schedule.room + overrun).max(0.0);
    let compression = if natural > 0.0 { length / natural } else { 1.0 };

    let mut time = match schedule.anchor {
        Anchor::Arrive(time) => (time - f64::from(length - overrun)).max(schedule.earliest),
        Anchor::Start => {
            schedule.earliest + f64::from(exit_span(first, f32::INFINITY).min(HASTY_EXIT_SECONDS))
        }
    };
    first.spans[1] = exit_span(first, (time - schedule.earliest) as f32);
    for phone in consonants {
        phone.start = time;
        phone.spans = phone.spans.map(|span| span * compression);
        time += f64::from(phone.spans[0] + phone.spans[1]);
    }
    last.start = time;
    schedule.speed / compression.max(0.01)
}

/// The spans of a consonant at the speed and length that its note asks for.
fn as_asked(phone: &Phone, spans: [f32; 2]) -> [f32; 2] {
    const SHORTEST_SHARE: f32 = 0.25;
    let (spans, extension) = (spans.map(|span| span / phone.timing.speed), phone.timing.extension);
    if phone.phoneme.is_plosive() && extension > 0.0 {
        // A long stop is a long closure.
        return [spans[0] + extension, spans[1]];
    }
    let stretch = (1.0 + extension / (spans[0] + spans[1]).max(1e-3)).max(SHORTEST_SHARE);
    spans.map(|span| span * stretch)
}
