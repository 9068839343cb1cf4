//! Volume matching.
//!
//! Each phoneme gets the RMS of its levels at the ends of all takes, and each take a linear
//! envelope that brings both its ends there. Then the whole is set to one loudness, and limited.

use std::collections::BTreeMap;

use ovpack_format::{Frame, Phoneme, Take};

use crate::clip::{AnalysedClip, ClipFrame};
use crate::dsp::statistics::root_mean_square;
use crate::features::landmarks::{END_SECONDS, is_sustained};
use crate::features::tracks::{frames_between, time_of};

/// -20 dBFS.
const VOICE_LEVEL: f32 = 0.1;
/// 22 dB under the voice.
const LOUDEST_BREATH: f32 = 0.008;
/// -6 dBFS.
const HIGHEST_PEAK: f32 = 0.5;
/// The most that a vowel is corrected by: 24 dB. More would only raise noise.
const LARGEST_VOWEL_CORRECTION: f32 = 16.0;
/// A label may catch a consonant as it swells or fades, so it stays within 9 dB of the
/// correction of the vowel in its take.
const LARGEST_CONSONANT_CORRECTION: f32 = 2.8;

/// The level and gain of every frame of every clip, given by subbank, the main one first.
pub(crate) fn match_levels(subbanks: &[Vec<&AnalysedClip>]) -> Vec<Vec<Frame>> {
    let main = phoneme_levels(&subbanks[0]);
    let mut frames = Vec::new();
    for clips in subbanks {
        let mut targets = phoneme_levels(clips);
        let gain = follow_vowels(&main, &mut targets);
        frames.extend(clips.iter().map(|clip| envelope(clip, &targets, gain)));
    }
    let clips = subbanks.concat();
    // Twice, since the limiter takes away a little of what the first pass gives.
    for _ in 0..2 {
        let sung = frames.iter().flatten().map(|frame| frame.level * frame.gain);
        let gain = VOICE_LEVEL / root_mean_square(sung).max(1e-9);
        for (frames, clip) in frames.iter_mut().zip(&clips) {
            for (frame, measured) in frames.iter_mut().zip(&clip.frames) {
                frame.gain = (frame.gain * gain).min(HIGHEST_PEAK / measured.peak.max(1e-9));
            }
        }
    }
    for (frames, clip) in frames.iter_mut().zip(&clips) {
        if clip.takes[0].unit == Take::BREATH {
            soften_breath(frames);
        }
    }
    frames
}

/// Makers often normalise a breath's file, and so make it as loud as a vowel.
fn soften_breath(frames: &mut [Frame]) {
    let level = root_mean_square(frames.iter().map(|frame| frame.level * frame.gain));
    let gain = (LOUDEST_BREATH / level.max(1e-9)).min(1.0);
    frames.iter_mut().for_each(|frame| frame.gain *= gain);
}

/// The phoneme and its level at each end of a take.
fn ends(take: &Take, clip: &AnalysedClip) -> [Option<(Phoneme, f32)>; 2] {
    let spans = [(take.start, take.start + END_SECONDS), (take.end - END_SECONDS, take.end)];
    let phonemes = take.phonemes_at_ends();
    [0, 1].map(|side| {
        let frames = &clip.frames[frames_between(spans[side].0, spans[side].1, clip.frames.len())];
        let sounds = is_sustained(phonemes[side]);
        sounds.then(|| (phonemes[side], root_mean_square(frames.iter().map(|frame| frame.level))))
    })
}

fn phoneme_levels(clips: &[&AnalysedClip]) -> BTreeMap<Phoneme, f32> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    for clip in clips {
        for (phoneme, level) in clip.takes.iter().flat_map(|take| ends(take, clip)).flatten() {
            levels.entry(phoneme).or_default().push(level);
        }
    }
    levels.into_iter().map(|(phoneme, levels)| (phoneme, root_mean_square(levels))).collect()
}

/// Gives a subbank's vowels the balance of the main one's, so that a vowel keeps its loudness
/// from one to the other. Returns the gain that brings the subbank to the main one's level.
fn follow_vowels(main: &BTreeMap<Phoneme, f32>, levels: &mut BTreeMap<Phoneme, f32>) -> f32 {
    let is_shared = |vowel: &Phoneme| vowel.is_vowel() && main.contains_key(vowel);
    let shared: Vec<_> = levels.keys().copied().filter(is_shared).collect();
    let [wanted, found] =
        [main, levels].map(|levels| root_mean_square(shared.iter().map(|vowel| levels[vowel])));
    let gain = if wanted > 0.0 && found > 0.0 { wanted / found } else { 1.0 };
    levels.extend(shared.iter().map(|vowel| (*vowel, main[vowel] / gain)));
    gain
}

/// One line over the whole clip, so that two takes that share it still meet without a step.
fn envelope(clip: &AnalysedClip, targets: &BTreeMap<Phoneme, f32>, gain: f32) -> Vec<Frame> {
    let (first, last) = (&clip.takes[0], &clip.takes[clip.takes.len() - 1]);
    let corrections = [ends(first, clip)[0], ends(last, clip)[1]].map(|end| {
        let (phoneme, level) = end?;
        Some((phoneme, targets.get(&phoneme)? / level.max(1e-9)))
    });
    let within = |gain: f32, centre: f32, ratio: f32| gain.clamp(centre / ratio, centre * ratio);
    let vowel_gain = corrections.iter().flatten().find(|(phoneme, _)| phoneme.is_vowel());
    let vowel_gain = vowel_gain.map_or(1.0, |end| within(end.1, 1.0, LARGEST_VOWEL_CORRECTION));
    let [from, to] = corrections.map(|end| {
        end.map(|(phoneme, gain)| match phoneme.is_vowel() {
            true => within(gain, 1.0, LARGEST_VOWEL_CORRECTION),
            false => within(gain, vowel_gain, LARGEST_CONSONANT_CORRECTION),
        })
    });
    let (from, to) = (gain * from.or(to).unwrap_or(1.0), gain * to.or(from).unwrap_or(1.0));
    let (start, length) = (first.start + 0.5 * END_SECONDS, last.end - first.start - END_SECONDS);
    let frame = |(index, measured): (usize, &ClipFrame)| {
        let progress = ((time_of(index) - start) / length.max(1e-3)).clamp(0.0, 1.0);
        Frame { level: measured.level, gain: from + (to - from) * progress }
    };
    clip.frames.iter().enumerate().map(frame).collect()
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;

    use super::*;
    use crate::dsp::statistics::decibels;

    /// A third of a second, whose level steps from the first to the second half way.
    fn clip(unit: &str, levels: [f32; 2]) -> AnalysedClip {
        let phonemes = [Phoneme::parse_all(unit).unwrap(), vec![Phoneme::NONE]].concat();
        let take = Take { unit: [phonemes[0], phonemes[1]], end: 0.29, ..Take::zeroed() };
        let frame = |index: usize| levels[index / 15];
        let frames =
            (0..30).map(frame).map(|level| ClipFrame { pitch: 0.0, level, peak: 2.0 * level });
        AnalysedClip { takes: vec![take], frames: frames.collect(), ..AnalysedClip::default() }
    }

    /// The decibels at both ends of each clip.
    fn matched(subbanks: &[&[AnalysedClip]]) -> Vec<[f32; 2]> {
        let subbanks: Vec<Vec<_>> = subbanks.iter().map(|clips| clips.iter().collect()).collect();
        let ends =
            |frames: &Vec<Frame>| [frames[0], frames[29]].map(|it| decibels(it.level * it.gain));
        match_levels(&subbanks).iter().map(ends).collect()
    }

    #[test]
    fn a_phoneme_has_one_level_in_all_takes_and_subbanks() {
        let main = [clip("s A", [0.01, 0.2]), clip("A s", [0.1, 0.008]), clip("A", [0.05; 2])];
        let levels = matched(&[&main, &[clip("A", [0.9; 2])]]);
        for vowel in [levels[1][0], levels[2][0], levels[2][1], levels[3][0]] {
            assert!((vowel - levels[0][1]).abs() < 0.01, "{levels:?}");
        }
        assert!((levels[0][0] - levels[1][1]).abs() < 0.01, "{levels:?}");
        assert!(levels[0][0] < levels[0][1] - 20.0, "{levels:?}");
    }

    #[test]
    fn the_voice_has_one_loudness_and_a_breath_stays_well_under_it() {
        for level in [0.001, 0.4] {
            assert!((matched(&[&[clip("A", [level; 2])]])[0][0] + 20.0).abs() < 0.01);
            let levels = matched(&[&[clip("A", [level; 2]), clip("_", [level; 2])]]);
            assert!((levels[1][0] - levels[0][0] + 22.0).abs() < 0.1, "{levels:?}");
        }
    }

    #[test]
    fn a_vowel_is_raised_by_24_decibels_at_most() {
        let levels = matched(&[&[clip("A", [0.1; 2]), clip("A", [0.0001; 2])]]);
        assert!((levels[0][0] - levels[1][0] - 32.9).abs() < 0.1, "{levels:?}");
    }
}
