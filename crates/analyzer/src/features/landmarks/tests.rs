//! Landmarks in signals whose moments are known.

use ovpack_format::{FRAME_RATE, Phoneme, Take};

use crate::dsp::resample::narrowband;
use crate::features::mel::MelFilterbank;
use crate::features::rms::RmsMeter;
use crate::features::tracks::Tracks;
use crate::input::excerpt::{CONTEXT_FRAMES, Excerpt, Label};
use crate::input::pitch_range::PitchRange;
use crate::test_vowel::{RATE, VOWELS, noise, vowel};

const HEED: usize = 0;
const HEAD: usize = 1;
const HOD: usize = 3;
const HAWED: usize = 4;

fn lasting(seconds: f32, sound: &[f32]) -> Vec<f32> {
    sound.iter().copied().cycle().take((seconds * RATE as f32) as usize).collect()
}

fn sung(seconds: f32, which: usize) -> Vec<f32> {
    lasting(seconds, &vowel(&VOWELS[which], 200.0))
}

fn hiss(seconds: f32, level: f32) -> Vec<f32> {
    lasting(seconds, &noise()).iter().map(|sample| level * sample).collect()
}

fn silence(seconds: f32) -> Vec<f32> {
    hiss(seconds, 1e-4)
}

/// The takes of one label over all the parts.
fn takes(label: &str, boundary: Option<f32>, parts: &[Vec<f32>]) -> Vec<Take> {
    let (sound, context) = (parts.concat(), CONTEXT_FRAMES as f32 / FRAME_RATE);
    let (phonemes, end) = (Phoneme::parse_all(label).unwrap(), sound.len() as f32 / RATE as f32);
    let last = lasting(0.1, &parts[parts.len() - 1]);
    let anchor = if phonemes[phonemes.len() - 1].is_vowel() { phonemes.len() - 1 } else { 1 };
    let excerpt = Excerpt {
        label: Label { anchor, phonemes, start: 0.0, end, boundary },
        pitch_range: PitchRange::around(55.0),
        origin: 0.0,
        first_sample: 0,
        samples: [lasting(context, &parts[0]), sound, last].concat(),
        sample_rate: RATE,
    };
    let (narrow, rms) = (narrowband(&excerpt.samples, RATE), RmsMeter::new(&excerpt.samples));
    super::find(&excerpt, &Tracks::measure(&excerpt, &narrow, &rms, &MelFilterbank::new(RATE)))
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= tolerance, "{found} s should be {expected} s");
}

#[test]
fn a_boundary_lies_where_the_sound_changes_unless_the_label_gives_it() {
    for (label, parts) in [
        ("s A", [hiss(0.1, 0.1), sung(0.2, HOD)]),
        ("A i", [sung(0.1, HOD), sung(0.2, HEED)]),
        ("_ A", [silence(0.1), sung(0.2, HOD)]),
        ("A _", [sung(0.1, HOD), silence(0.2)]),
    ] {
        assert_near(takes(label, None, &parts)[0].boundary, 0.1, 0.012);
    }
    assert_eq!(takes("s A", Some(0.13), &[hiss(0.1, 0.1), sung(0.2, HOD)])[0].boundary, 0.13);
}

#[test]
fn a_diphthong_keeps_its_glide_before_a_vowel() {
    let take = takes("OI E", None, &[sung(0.1, HAWED), sung(0.08, HEED), sung(0.15, HEAD)])[0];
    assert_near(take.boundary, 0.18, 0.012);
}

#[test]
fn a_burst_is_found_and_is_left_out_of_the_take_that_leads_into_its_stop() {
    let [closure, burst] = [silence(0.05), hiss(0.04, 0.05)];
    let leaving = takes("t A", None, &[closure.clone(), burst.clone(), sung(0.2, HOD)])[0];
    assert_near(leaving.release, 0.05, 0.005);
    assert_near(leaving.boundary, 0.09, 0.015);
    let entering = takes("A t", None, &[sung(0.1, HOD), closure, burst])[0];
    assert_near(entering.boundary, 0.1, 0.012);
    assert_near(entering.end, 0.14, 0.005);
}

#[test]
fn a_vowel_consonant_vowel_label_is_cut_in_the_middle_of_its_consonant() {
    let parts = [sung(0.15, HOD), hiss(0.1, 0.1), sung(0.2, HEED)];
    let [before, after] = takes("a s i", Some(0.25), &parts)[..] else { panic!("not two takes") };
    assert_near(before.boundary, 0.15, 0.012);
    assert_near(before.end, 0.2, 0.012);
    assert_eq!((after.start, after.boundary), (before.end, 0.25));
}

#[test]
fn a_cluster_gives_a_take_for_each_pair() {
    let [s, closure, burst] = [hiss(0.1, 0.05), silence(0.06), hiss(0.03, 0.03)];
    let opening = [silence(0.1), s.clone(), closure.clone(), burst.clone(), sung(0.2, HEED)];
    let closing = [sung(0.15, HOD), closure.clone(), burst.clone(), silence(0.1)];
    // A vowel that the label does not name is left out.
    let loose = [sung(0.15, HOD), s, closure, burst, silence(0.1)];
    for (label, boundary, parts, expected) in [
        ("_ s p i", Some(0.29), &opening[..], &[0.1, 0.2, 0.29][..]),
        ("A t _", Some(0.15), &closing, &[0.15, 0.24]),
        ("s t _", None, &loose, &[0.25, 0.34]),
    ] {
        let takes = takes(label, boundary, parts);
        assert_eq!(takes.len(), expected.len(), "{label}");
        takes
            .iter()
            .zip(expected)
            .for_each(|(take, &time)| assert_near(take.boundary, time, 0.016));
        assert!(boundary.is_some() || takes[0].start >= 0.14);
    }
}

#[test]
fn a_held_vowel_and_a_breath_lose_what_a_loose_label_takes_in() {
    let held = takes("A", None, &[silence(0.1), sung(0.4, HOD), sung(0.1, HEED), silence(0.1)])[0];
    assert_near(held.steady, 0.16, 0.02);
    assert_near(held.end, 0.49, 0.02);
    let breath = takes("_", None, &[silence(0.2), hiss(0.3, 0.02), silence(0.2)])[0];
    assert_eq!(breath.unit, Take::BREATH);
    assert_near(breath.start, 0.2, 0.012);
    assert_near(breath.end, 0.5, 0.012);
}
