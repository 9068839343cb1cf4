//! A made-up voice whose pitch is known, sung again.

use std::f32::consts::TAU;

use ovpack_analyzer::pitch;
use ovpack_format::{hertz_to_note, note_to_hertz};
use ovpack_resing::{Analysis, EngineKind, Options, Pitch, Resinging};
use ovpack_runtime::Control;

const RATE: u32 = 16_000;
/// Long enough to pass from clip to clip twice.
const SECONDS: f32 = 4.5;

fn recorded_note(seconds: f32) -> f32 {
    52.0 + 4.0 * (0.4 * TAU * seconds).sin()
}

/// Harmonics under the first two formants of "ah".
fn recording() -> Vec<f32> {
    let formant = |hertz: f32, centre: f32| 1.0 / (1.0 + ((hertz - centre) / 150.0).powi(2));
    let mut phase = 0.0_f32;
    let sample = |index: u32| {
        let pitch = note_to_hertz(recorded_note(index as f32 / RATE as f32));
        phase = (phase + pitch / RATE as f32).fract();
        let harmonic = |number: f32| {
            let level =
                0.3 / number + formant(number * pitch, 700.0) + formant(number * pitch, 1_200.0);
            0.04 * level * (TAU * number * phase).cos()
        };
        (1..25_u8).map(f32::from).map(harmonic).sum::<f32>()
    };
    (0..(SECONDS * RATE as f32) as u32).map(sample).collect()
}

fn sing(analysis: &Analysis, block: usize, change: impl FnOnce(&mut Options)) -> Vec<f32> {
    let mut options = Options::default();
    options.sample_rate = Some(RATE);
    change(&mut options);
    let mut resinging = Resinging::new(analysis, &options).unwrap();
    let mut sung = vec![0.0; resinging.length() as usize];
    sung.chunks_mut(block).for_each(|block| assert_eq!(resinging.render(block), block.len()));
    assert_eq!(resinging.render(&mut [0.0]), 0);
    assert!(sung.iter().all(|sample| sample.abs() < 0.891));
    sung
}

/// `wanted` gives the note at each time at which there is one.
#[track_caller]
fn assert_pitch(sung: &[f32], engine: EngineKind, wanted: impl Fn(f32) -> Option<f32>) {
    let track = pitch::track(sung, RATE, &Default::default());
    for (frame, &hertz) in track.iter().enumerate().take(track.len() - 8).skip(8) {
        let Some(note) = wanted(frame as f32 / 100.0) else { continue };
        let cents = 100.0 * (hertz_to_note(hertz) - note);
        assert!(cents.abs() < 20.0, "{engine}: {cents} cents at frame {frame}");
    }
}

fn decibels(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32)
        .log10()
}

#[test]
fn every_engine_sings_the_pitch_and_length_that_were_asked_for() {
    let recording = recording();
    let json = br#"{"text": "la la la", "notes": [50, 57, 53], "durations": [1]}"#;
    let score = ovpack_score::parse(json, "tune.json", &Default::default()).unwrap();
    for &engine in EngineKind::ALL {
        let analysis = Analysis::new(&recording, RATE, engine).unwrap();
        let same = sing(&analysis, 512, |_| ());
        assert!(same.len() == recording.len() && same == sing(&analysis, 7, |_| ()));
        assert_pitch(&same, engine, |seconds| Some(recorded_note(seconds)));

        let moved = sing(&analysis, 512, |it| (it.transpose, it.stretch) = (5.0, 1.5));
        assert_eq!(moved.len(), recording.len() * 3 / 2);
        assert_pitch(&moved, engine, |seconds| Some(recorded_note(seconds / 1.5) + 5.0));
        assert_pitch(&sing(&analysis, 512, |it| it.pitch = Pitch::Note(45.0)), engine, |_| {
            Some(45.0)
        });

        let tune = sing(&analysis, 512, |it| it.pitch = Pitch::Score(score.clone().into()));
        assert_pitch(&tune, engine, |seconds| {
            let note = |shift: f64| {
                score.notes.iter().rfind(|note| note.start <= f64::from(seconds) + shift)
            };
            note(-0.05).filter(|&it| Some(it) == note(0.09)).map(|note| note.pitch)
        });
    }
}

#[test]
fn psola_keeps_the_level_from_clip_to_clip_and_heeds_its_controls() {
    let recording = recording();
    let analysis = Analysis::new(&recording, RATE, EngineKind::Psola).unwrap();
    let same = sing(&analysis, 512, |_| ());
    let gain = decibels(&same) - decibels(&recording);
    for (sung, recorded) in same.chunks(800).zip(recording.chunks(800)).skip(1) {
        assert!((decibels(sung) - decibels(recorded) - gain).abs() < 1.0);
    }
    let half = sing(&analysis, 512, |it| it.controls = vec![(Control::Volume, 0.5)]);
    assert!((decibels(&half) - decibels(&same) + 6.0).abs() < 0.1);
    let slopes =
        |samples: &[f32]| decibels(&Vec::from_iter(samples.windows(2).map(|it| it[1] - it[0])));
    let raised = sing(&analysis, 512, |it| it.controls = vec![(Control::FormantShift, 1.5)]);
    assert!(slopes(&raised) > slopes(&same) + 2.0);
}

#[test]
fn nothing_silence_and_chords_do_no_harm() {
    let chord = |index: u32| {
        [0.07, 0.088, 0.105, 0.9].map(|step| 9.0 * (step * index as f32).sin()).iter().sum()
    };
    let chord: Vec<f32> = (0..40_000).map(chord).collect();
    for &engine in EngineKind::ALL {
        for silence in [&[][..], &[0.0], &[0.0; 40_000]] {
            let analysis = Analysis::new(silence, RATE, engine).unwrap();
            let sung = sing(&analysis, 512, |_| ());
            assert!(!analysis.is_voiced() && sung.iter().all(|sample| sample.abs() < 1e-6));
        }
        for rate in [4_000, 22_050, 96_000] {
            let sung = sing(&Analysis::new(&chord, rate, engine).unwrap(), 512, |_| ());
            assert!((-25.0..-8.0).contains(&decibels(&sung)), "{engine}: {}", decibels(&sung));
        }
    }
    assert!(Analysis::new(&[f32::NAN], RATE, EngineKind::Psola).is_err());
}
