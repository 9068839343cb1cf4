//! Turns timed phones into cues: where each take enters, and how it is crossfaded.
//!
//! A take stays near its recorded speed around its boundary, where the ear listens, and loses
//! time from the steady middle of a phoneme first. All times are in seconds.

use ovpack_format::{Class, Phoneme, Take};

use super::{
    articulation::{GLIDE, SPLICE, dip, gains, lead, trail},
    fixed_vec::FixedVec,
    phone::Phone,
};

/// Half of the crossfade in the middle of a consonant.
const CONSONANT_HALF_FADE: f32 = 0.013;
/// The share of the way out of a vowel, and out of a diphthong, that is a crossfade.
const EXIT_FADE_SHARE: f32 = 0.55;
const GLIDE_FADE_SHARE: f32 = 0.4;
/// A glide is sung whole, up to this much faster than it was recorded.
const FASTEST_GLIDE: f32 = 2.5;
/// The start of a plosive's release, which is never hurried.
const BURST: f32 = 0.019;
/// A little faster than recorded, so that even a short note reaches its vowel.
const VOWEL_SPEED: f32 = 1.2;
/// The most of a vowel that is sung from the take that opens it, and the fade to the held one.
const VOWEL_HEAD: f32 = 0.3;
const HOLD_FADE: f32 = 0.08;
/// The most that is kept of the dying away at the end of a phrase.
const DECAY: f32 = 0.1;

/// A take, or silence, and when it sounds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cue {
    pub take: Option<Take>,
    /// When it starts to fade in, and for how many seconds.
    pub start: f64,
    pub fade: f32,
    /// When the take's boundary sounds.
    pub boundary_time: f64,
    /// Before the boundary, in seconds sung: the part of the take from `entry` takes `lead`,
    /// and the first `burst` of it is not hurried.
    pub entry: f32,
    pub lead: f32,
    pub burst: f32,
    /// The speed after the boundary.
    pub trail_speed: f32,
    /// Before the boundary and after it.
    pub gains: [f32; 2],
    /// The share by which the level dips at the boundary.
    pub dip: f32,
}

impl Cue {
    pub(super) fn silence(start: f64, fade: f32) -> Self {
        Self { start, fade, ..Self::default() }
    }

    /// The position in the take that sounds at `time`, and the speed there.
    #[inline(always)]
    pub(super) fn position(&self, take: &Take, time: f64) -> (f32, f32) {
        let past_boundary = (time - self.boundary_time) as f32;
        if past_boundary >= 0.0 {
            return (take.boundary + past_boundary * self.trail_speed, self.trail_speed);
        }
        let past_entry = past_boundary + self.lead;
        if past_entry <= self.burst {
            return (self.entry + past_entry, 1.0);
        }
        let speed = (take.boundary - self.entry - self.burst) / (self.lead - self.burst);
        (take.boundary + past_boundary * speed, speed)
    }
}

/// Writes the cues of a passage whose consonants are `speed_up` times as fast as is natural.
/// `held` sustains the last phone, and nothing starts before `earliest`.
pub(super) fn write(
    phones: &[Phone],
    held: Option<Take>,
    speed_up: f32,
    earliest: f64,
    cues: &mut FixedVec<Cue>,
) {
    // Half of the speed-up is made up by speed, and half by cutting.
    let speed = speed_up.sqrt();
    let mut push = |cue: Cue| cues.push(Cue { start: cue.start.max(earliest), ..cue });
    for (index, pair) in phones.windows(2).enumerate() {
        let (phone, next) = (&pair[0], &pair[1]);
        let blank = Cue {
            boundary_time: next.start,
            trail_speed: if next.phoneme.is_vowel() { VOWEL_SPEED } else { speed },
            gains: [gains(phone)[1], gains(next)[0]],
            dip: dip(next),
            ..Cue::silence(next.start, 0.0)
        };
        if let Some(take) = phone.outgoing {
            push(leave(phone, take, index == 0, speed, blank));
        }
        if (phone.outgoing.is_none() || phone.outgoing != next.incoming)
            && let Some(cue) = splice(next, blank)
        {
            push(cue);
        }
    }
    if let Some(cue) = phones.last().and_then(|last| ending(last, held, earliest)) {
        push(cue);
    }
}

/// The take that leaves `phone`, which is the passage's `first` or one of its consonants.
fn leave(phone: &Phone, take: Take, first: bool, speed: f32, blank: Cue) -> Cue {
    let [reached, span] = phone.spans;
    let lead = lead(Some(&take));
    // What is sung of the take's first phoneme, and the fade's extent before and after its entry.
    let (recorded, before, after) = match phone.phoneme.class() {
        Class::Stop | Class::Affricate if !first => {
            // The fade ends within the closure, and reaches no further back than the take's own.
            let closure = reached.min((take.release - take.start).max(0.005));
            (take.boundary - take.release, 0.56 * closure, -0.1 * closure)
        }
        Class::Diphthong if first => {
            (lead.min(GLIDE.0).min(span * FASTEST_GLIDE), 0.0, span * GLIDE_FADE_SHARE)
        }
        Class::Vowel if first => (span, 0.0, span * EXIT_FADE_SHARE),
        _ => (
            (span * speed).min(lead),
            CONSONANT_HALF_FADE.min(0.7 * reached),
            CONSONANT_HALF_FADE.min(0.7 * span),
        ),
    };
    let bursts = phone.phoneme.is_plosive() && !first;
    Cue {
        take: Some(take),
        start: blank.boundary_time - f64::from(span + before),
        fade: before + after,
        entry: take.boundary - recorded,
        lead: span,
        burst: if bursts { BURST.min(0.7 * span).min(recorded) } else { 0.0 },
        ..blank
    }
}

/// The second half of a unit that the voice lacks.
fn splice(next: &Phone, blank: Cue) -> Option<Cue> {
    let start = next.start - f64::from(0.5 * SPLICE);
    let is_silent = next.phoneme.is_plosive() || next.phoneme == Phoneme::SILENCE;
    match next.incoming {
        Some(take) => {
            Some(Cue { take: Some(take), start, fade: SPLICE, entry: take.boundary, ..blank })
        }
        None => is_silent.then(|| Cue::silence(start, 2.0 * SPLICE)),
    }
}

/// What follows the last take: silence, or the held vowel.
fn ending(last: &Phone, held: Option<Take>, earliest: f64) -> Option<Cue> {
    let trail = trail(last.incoming.as_ref());
    if last.phoneme == Phoneme::SILENCE {
        let half = 0.5 * trail.min(DECAY);
        return Some(Cue::silence(last.start + f64::from(half), half.max(SPLICE)));
    }
    let head = trail.min(VOWEL_HEAD);
    let fade = (0.6 * head).clamp(SPLICE, HOLD_FADE);
    Some(hold(held?, (last.start + f64::from(head - fade)).max(earliest), fade, gains(last)))
}

/// Fades into the steady part of a take.
pub(super) fn hold(take: Take, start: f64, fade: f32, gains: [f32; 2]) -> Cue {
    let boundary_time = start - f64::from(take.steady - take.boundary);
    Cue { take: Some(take), boundary_time, trail_speed: 1.0, gains, ..Cue::silence(start, fade) }
}
