//! Packs made for one test, whose phonemes are plain signals that a test can tell apart.

use std::f32::consts::TAU;

use bytemuck::{Zeroable, cast_slice};
use ovpack_format::{
    Clip, FRAME_RATE, Frame, Mark, Metadata, PackWriter, Phoneme, Subbank, Tag, Take,
};

/// The length of every take. A pair's boundary is half way.
const SECONDS: f32 = 0.3;
/// The pitch of the tones.
const HERTZ: f32 = 200.0;
/// The RMS amplitude of every signal.
const LEVEL: f32 = 0.1;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Signal {
    Silence,
    /// A voiced sound of one harmonic, by its number.
    Tone(u8),
    /// White noise, right up to the pack's Nyquist frequency.
    Noise,
}

/// A pack with one take of each unit, and the signal that `signal_of` gives for each phoneme.
pub(crate) fn pack_bytes(
    rate: u32,
    units: impl IntoIterator<Item = [Phoneme; 2]>,
    signal_of: impl Fn(Phoneme) -> Signal,
) -> Vec<u8> {
    let (mut halves, mut takes) = (Vec::new(), Vec::new());
    for unit in units {
        let is_held = unit[1] == Phoneme::NONE;
        let signals = [unit[0], unit[usize::from(!is_held)]].map(&signal_of);
        let signals = if unit == Take::BREATH { [Signal::Noise; 2] } else { signals };
        let clip = halves.iter().position(|&known| known == signals).unwrap_or_else(|| {
            halves.push(signals);
            halves.len() - 1
        }) as u32;
        let (start, end) = (0.02, SECONDS - 0.02);
        let [boundary, steady] = if is_held { [start; 2] } else { [0.5 * SECONDS, 0.7 * SECONDS] };
        let release = if unit[0].is_plosive() { boundary - 0.05 } else { start };
        takes.push(Take { unit, clip, start, release, boundary, steady, end, ..Take::zeroed() });
    }
    takes.sort_by_key(|take| take.unit);

    let mut audio = Audio::default();
    let clips: Vec<_> =
        halves.iter().map(|&signals| audio.add_clip(signals, rate as f32)).collect();
    let (metadata, subbanks) = (Metadata::default().encode(), [Subbank::zeroed()]);
    let mut writer = PackWriter::new(rate);
    writer.section(Tag::METADATA, [&metadata[..]]);
    writer.section(Tag::SUBBANKS, [cast_slice(&subbanks)]);
    writer.section(Tag::TAKES, [cast_slice(&takes)]);
    writer.section(Tag::CLIPS, [cast_slice(&clips)]);
    writer.section(Tag::FRAMES, [cast_slice(&audio.frames)]);
    writer.section(Tag::MARKS, [cast_slice(&audio.marks)]);
    writer.section(Tag::WAVEFORM, [cast_slice(&audio.samples)]);
    let mut bytes = Vec::new();
    writer.write(&mut bytes).unwrap();
    bytes
}

#[derive(Default)]
struct Audio {
    samples: Vec<i16>,
    marks: Vec<Mark>,
    frames: Vec<Frame>,
}

impl Audio {
    fn add_clip(&mut self, signals: [Signal; 2], rate: f32) -> Clip {
        let lengths = |audio: &Self| [audio.samples.len(), audio.marks.len(), audio.frames.len()];
        let [first_sample, first_mark, first_frame] = lengths(self).map(|length| length as u32);
        let steps = |rate: f32| {
            let times = (0..(SECONDS * rate) as u32).map(move |step| step as f32 / rate);
            times.map(|time| (time, signals[usize::from(time >= 0.5 * SECONDS)]))
        };
        let level = |signal| if signal == Signal::Silence { 0.0 } else { LEVEL };
        let mut state = 1_u32;
        self.samples.extend(steps(rate).map(|(time, signal)| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let sample = match signal {
                Signal::Tone(number) => {
                    2_f32.sqrt() * (TAU * HERTZ * f32::from(number) * time).cos()
                }
                _ => 3_f32.sqrt() * state as i32 as f32 / i32::MAX as f32,
            };
            // A step from one signal to another would be a click.
            let nearness =
                if signals[0] == signals[1] { 1.0 } else { (time - 0.5 * SECONDS).abs() * HERTZ };
            let taper = 0.5 - 0.5 * (0.5 * TAU * nearness.min(1.0)).cos();
            (32_768.0 * level(signal) * taper * sample) as i16
        }));
        self.marks.extend(steps(HERTZ).map(|(time, signal)| Mark {
            position: time * rate,
            period: if matches!(signal, Signal::Tone(_)) { rate / HERTZ } else { 0.0 },
            level: level(signal),
        }));
        self.frames.extend(steps(FRAME_RATE).map(|step| Frame { level: level(step.1), gain: 1.0 }));
        let [samples, marks, frames] = lengths(self).map(|length| length as u32);
        Clip {
            first_sample,
            sample_count: samples - first_sample,
            first_mark,
            mark_count: marks - first_mark,
            first_frame,
            frame_count: frames - first_frame,
            scale: 1.0 / 32_768.0,
        }
    }
}

/// Every pair of these phonemes and silence, and each of their vowels held.
pub(crate) fn units_of(x_sampa: &str) -> Vec<[Phoneme; 2]> {
    let phonemes = [vec![Phoneme::SILENCE], Phoneme::parse_all(x_sampa).unwrap()].concat();
    let pairs = phonemes.iter().flat_map(|&first| phonemes.iter().map(move |&next| [first, next]));
    let unit = |[first, next]: [Phoneme; 2]| match first == next {
        true => first.is_vowel().then_some([first, Phoneme::NONE]),
        false => Some([first, next]),
    };
    pairs.filter_map(unit).collect()
}

/// Tones for what is voiced, noise for other fricatives, and silence for the rest.
pub(crate) fn like_speech(phoneme: Phoneme) -> Signal {
    match phoneme {
        _ if phoneme.is_voiced() => Signal::Tone(2),
        _ if phoneme.class() == ovpack_format::Class::Fricative => Signal::Noise,
        _ => Signal::Silence,
    }
}
