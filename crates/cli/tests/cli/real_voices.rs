//! The real recordings of the reference data.

use ovpack_format::{Clip, Tag, mdct::HOP};
use ovpack_runtime::Pack;

use crate::sing::cents_off;
use crate::support::{Studio, decibels, shared};

fn build(voice: &str) -> Studio {
    let studio = Studio::new();
    studio.succeed(&[
        "build",
        &shared(voice),
        "-o",
        "voice.ovpack",
        "--engines",
        "psola",
        "--no-cache",
    ]);
    studio
}

#[test]
#[ignore = "needs the reference data"]
fn each_excerpt_sings_vocaloid_in_tune() {
    for singer in ["quake", "cicada", "air"] {
        let studio = build(&format!("voices/{singer}-excerpt"));
        let home = Pack::open(studio.path("voice.ovpack")).unwrap().pitch().round();
        let notes = [home, home + 4.0, home - 1.0];
        studio.write(
            "song.json",
            format!(r#"{{"text": "/voUk@lOId/", "notes": {notes:?}, "durations": [0.5]}}"#),
        );
        studio.succeed(&["sing", "voice.ovpack", "song.json", "-o", "song.wav"]);
        let cents = cents_off(&studio, "song.wav", &notes);
        assert!(cents.iter().all(|&cents| cents < 25.0), "{singer}: {cents:?}");
    }
}

/// Each note passes from the take that opens its vowel to the one that holds it, and on to the one
/// that leaves it. Its step is the largest change of level over 60 ms, wherever the joins fall.
#[test]
#[ignore = "needs the reference data"]
fn milks_level_hardly_steps_at_the_joins_within_a_sung_vowel() {
    // Six periods of A3.
    const WINDOW: usize = 1_203;
    let studio = build("voices/milk");
    let consonants = "p b t d k g tS dZ f v T D s z S m n l r".split(' ');
    let mut steps = Vec::new();
    for vowel in "A { V E @` I i U u".split(' ') {
        let text: String = consonants.clone().map(|first| format!("/{first}{vowel}/ ")).collect();
        let song = format!(r#"{{"text": "{text}", "notes": [57], "durations": [1]}}"#);
        studio.write("song.json", song);
        // Quick consonants leave the joins at a known place, clear of themselves.
        let settings = ["--flat", "--set", "phoneme_speed=4"];
        studio.succeed(
            &[&["sing", "voice.ovpack", "song.json", "-o", "song.wav"], &settings[..]].concat(),
        );
        let (samples, _) = studio.audio("song.wav");
        steps.extend(samples.chunks_exact(44_100).map(|note| {
            let vowel = note[3_500..41_000].windows(WINDOW).step_by(441);
            let levels: Vec<_> = vowel.map(decibels).collect();
            levels.windows(7).map(|run| (run[6] - run[0]).abs()).fold(0.0, f32::max)
        }));
    }
    steps.sort_by(f32::total_cmp);
    let [median, high] = [50, 95].map(|percent| steps[steps.len() * percent / 100]);
    println!(
        "of {} notes, the median step is {median:.2} dB, and 95 % are under {high:.2}",
        steps.len()
    );
    assert!(steps.len() == 171 && median < 0.7 && high < 1.5);
}

#[test]
#[ignore = "needs the reference data"]
fn milk_sings_its_high_notes_from_c5() {
    let studio = build("voices/milk");
    let bytes = studio.read("voice.ovpack");
    let pack = Pack::from_bytes(&bytes).unwrap();
    let view = pack.view();
    assert_eq!(
        view.subbanks.iter().map(|subbank| subbank.pitch.round()).collect::<Vec<_>>(),
        [57.0, 72.0]
    );

    // With C5's waveform blanked, the notes that it serves fall silent and no others.
    let mut blanked = bytes.clone();
    let mut sections = pack.layout().sections().iter();
    let offsets =
        sections.find(|section| section.tag == Tag::BLOCK_OFFSETS).unwrap().offset as usize;
    for take in view.takes.iter().filter(|take| take.subbank == 1) {
        let Clip { first_sample, sample_count, .. } = view.clips[take.clip as usize];
        let [first, last] =
            [first_sample, first_sample + sample_count - 1].map(|it| it as usize / HOP);
        blanked[offsets..][4 * first..4 * (last + 2)].fill(u8::MAX);
    }
    studio.write("blanked.ovpack", blanked);
    studio.write("song.json", r#"{"text": "/i/ /i/", "notes": [57, 74], "durations": [1]}"#);
    studio.succeed(&["sing", "blanked.ovpack", "song.json", "-o", "song.wav"]);
    let (samples, _) = studio.audio("song.wav");
    assert!(
        decibels(&samples[20_000..30_000]) > -30.0 && decibels(&samples[64_000..74_000]) < -80.0
    );
}

#[test]
#[ignore = "needs the reference data"]
fn milk_keeps_its_loudness_from_an_octave_below_to_an_octave_above() {
    let studio = build("voices/milk");
    for vowel in ["A", "i", "u", "oU", "E"] {
        let text = format!("/{vowel}/ ").repeat(9);
        let notes: Vec<_> = (45..=69).step_by(3).collect();
        studio.write(
            "song.json",
            format!(r#"{{"text": "{text}", "notes": {notes:?}, "durations": [1]}}"#),
        );
        studio.succeed(&["sing", "voice.ovpack", "song.json", "-o", "song.wav"]);
        let (samples, _) = studio.audio("song.wav");
        let mut levels: Vec<_> =
            samples.chunks_exact(44_100).map(|note| decibels(&note[10_000..30_000])).collect();
        levels.sort_by(f32::total_cmp);
        println!("/{vowel}/ spans {:.1} dB", levels[8] - levels[0]);
        assert!(levels[8] - levels[0] < 0.35, "/{vowel}/: {levels:?}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn milks_pack_is_a_sixth_of_the_lossless_one() {
    assert!(build("voices/milk").read("voice.ovpack").len() < 22_500_000);
}
