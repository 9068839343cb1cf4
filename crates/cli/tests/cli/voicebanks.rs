//! From the voicebanks that people have to a song.

use std::f32::consts::TAU;
use std::fs;
use std::io::Write;

use ovpack_format::Phoneme;
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::{Studio, assert_says, shared};

const RATE: u32 = 16_000;
const NOTE_SECONDS: f32 = 0.4;
const AUDIBLE: f32 = 0.01;

/// Writes one second of `signal`, which is given the time.
fn record(studio: &Studio, name: &str, sample_rate: u32, signal: impl Fn(f32) -> f32) {
    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 16, sample_format };
    fs::create_dir_all(studio.path("voice")).unwrap();
    let mut wav = hound::WavWriter::create(studio.path(name), spec).unwrap();
    for time in (0..sample_rate).map(|index| index as f32 / sample_rate as f32) {
        wav.write_sample((signal(time) * 32_768.0) as i16).unwrap();
    }
    wav.finalize().unwrap();
}

/// Returns the messages.
fn build(studio: &Studio, voice: &str) -> String {
    studio.succeed(&["build", voice, "-o", "voice.ovpack", "--no-cache", "--engines=psola"]).stderr
}

/// Returns the song and the messages.
fn sing_score(studio: &Studio, score: &str) -> (Vec<f32>, String) {
    let rate = format!("--rate={RATE}");
    let printed =
        studio.succeed(&["sing", "voice.ovpack", score, "-o", "out.wav", "--flat", &rate]);
    (studio.audio("out.wav").0, printed.stderr)
}

fn sing(studio: &Studio, text: &str, note: u8) -> Vec<f32> {
    let score = serde_json::json!({"text": text, "notes": [note], "durations": [NOTE_SECONDS]});
    studio.write("song.json", score.to_string());
    sing_score(studio, "song.json").0
}

/// A3, with so many harmonics.
fn tone(harmonics: u8) -> impl Fn(f32) -> f32 + Copy {
    move |time| {
        let harmonic = |number: f32| 0.2 * (TAU * 220.0 * number * time).sin() / number;
        (1..=harmonics).map(f32::from).map(harmonic).sum()
    }
}

fn level(samples: &[f32]) -> f32 {
    (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt()
}

/// The part of a note that no consonant reaches into.
fn vowel(song: &[f32], note: usize) -> &[f32] {
    let at = |share: f32| ((note as f32 + share) * NOTE_SECONDS * RATE as f32) as usize;
    if note == 0 { &song[at(0.4)..at(0.6)] } else { &song[at(0.1)..at(0.3)] }
}

#[test]
fn a_zip_gives_the_same_pack_as_its_folder() {
    let studio = Studio::new();
    record(&studio, "voice/あ.wav", RATE, tone(12));
    studio.write("voice/oto.ini", b"\x82\xa0.wav=a \x82\xa9,100,300,-600,200,50\r\n");
    studio.write("voice/readme.txt", "Credit me.");
    let mut zip = ZipWriter::new(fs::File::create(studio.path("download.zip")).unwrap());
    for name in ["voice/readme.txt", "voice/あ.wav", "voice/oto.ini"] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&studio.read(name)).unwrap();
    }
    zip.finish().unwrap();
    build(&studio, "voice");
    let from_folder = studio.read("voice.ovpack");
    fs::remove_dir_all(studio.path("voice")).unwrap();
    fs::remove_file(studio.path("voice.ovpack")).unwrap();
    build(&studio, "download.zip");
    assert!(studio.read("voice.ovpack") == from_folder);
}

#[test]
fn strict_accepts_notices_and_fails_on_all_faults_at_once() {
    let studio = Studio::new();
    let strict = ["build", "voice", "-o", "voice.ovpack", "--engines", "psola", "--strict"];
    record(&studio, "voice/audio.wav", RATE, tone(12));
    studio.write("voice/labels.txt", "0.1\t0.6\tA\n0.7\t0.7\ta remark\n");
    assert_says(&studio.succeed(&strict).stderr, &["labels.txt:2: the point label"]);
    let earlier = studio.read("voice.ovpack");

    studio.write("voice/labels.txt", "0.2\t0.9\tI\n0.1\t0.3\tsQ\n0.5\t9\tE\n");
    let faults = ["labels.txt:2: label \"sQ\"", "labels.txt:3: \"E\" ends at 9 s"];
    assert_says(&studio.fail(&strict), &faults);
    assert!(studio.read("voice.ovpack") == earlier);
    assert_says(&build(&studio, "voice"), &faults);
    assert!(studio.read("voice.ovpack") != earlier);
}

#[test]
fn a_silent_take_is_left_out_and_a_clipped_one_is_named() {
    let studio = Studio::new();
    record(&studio, "voice/aa.wav", RATE, |time| 5.0 * tone(12)(time));
    record(&studio, "voice/iy.wav", RATE, |_| 0.1);
    studio.write("voice/oto.ini", "aa.wav=\niy.wav=");
    let said = build(&studio, "voice");
    let says = |place, cause| said.lines().any(|line| line.contains(place) && line.contains(cause));
    assert!(says("oto.ini:1:", "clipped") && says("oto.ini:2:", "silent"), "{said}");
    assert!(level(vowel(&sing(&studio, "/i/", 57), 0)) > AUDIBLE);
}

#[test]
fn mixed_rates_and_an_offset_sing_alike() {
    let studio = Studio::new();
    record(&studio, "voice/aa.wav", 44_100, tone(12));
    record(&studio, "voice/iy.wav", 16_000, |time| tone(12)(time) + 0.3);
    record(&studio, "voice/uw.wav", 192_000, tone(12));
    studio.write("voice/oto.ini", "aa.wav=\niy.wav=\nuw.wav=");
    build(&studio, "voice");
    let [plain, others @ ..] = ["/A/", "/i/", "/u/"].map(|text| sing(&studio, text, 57));
    for song in others {
        let [plain, other] = [&plain, &song].map(|song| vowel(song, 0));
        assert!((level(other) / level(plain) - 1.0).abs() < 0.1);
        assert!((brightness(other) / brightness(plain) - 1.0).abs() < 0.1);
        assert!((other.iter().sum::<f32>() / other.len() as f32).abs() < 0.05 * level(other));
    }
}

/// About the mean frequency, in hertz.
fn brightness(samples: &[f32]) -> f32 {
    let slopes = Vec::from_iter(samples.windows(2).map(|pair| pair[1] - pair[0]));
    level(&slopes) / level(samples) * RATE as f32 / TAU
}

#[test]
fn each_note_is_sung_by_its_subbank_or_by_one_that_has_the_unit() {
    let studio = Studio::new();
    record(&studio, "voice/dull.wav", RATE, tone(2));
    record(&studio, "voice/bright.wav", RATE, tone(20));
    studio.write("voice/oto.ini", "dull.wav=aa_low\ndull.wav=iy_low\nbright.wav=aa_high");
    studio.write("voice/prefix.map", "A3\t\t_low\nA#3\t\t_high");
    build(&studio, "voice");
    for (text, note, is_bright) in [("/A/", 57, false), ("/A/", 58, true), ("/i/", 58, false)] {
        let found = brightness(vowel(&sing(&studio, text, note), 0));
        assert_eq!(found > 450.0, is_bright, "{text} on {note}: {found} Hz");
    }
}

#[test]
fn each_japanese_style_sings_kana_and_romaji_alike() {
    for aliases in ["さ,く,ら", "- さ,a く,u ら,a -", "- さ,a k,く,u r,ら,a -"] {
        let studio = Studio::new();
        record(&studio, "voice/a.wav", RATE, tone(12));
        let line = |alias| format!("a.wav={alias},100,250,-600,100,30\n");
        studio.write("voice/oto.ini", String::from_iter(aliases.split(',').map(line)));
        build(&studio, "voice");
        let songs = ["さくら", "サクラ", "sakura"].map(|text| sing(&studio, text, 57));
        assert!(songs[0] == songs[1] && songs[0] == songs[2], "{aliases}");
        assert!((0..3).all(|note| level(vowel(&songs[0], note)) > AUDIBLE), "{aliases}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn dorodoro_sings_sakura_with_no_fall_back() {
    let studio = Studio::new();
    build(&studio, &shared("voices/dorodoro"));
    let (song, said) = sing_score(&studio, &shared("scores/sakura.ust"));
    assert!(!said.contains("warning"), "{said}");
    assert!(level(&song) > AUDIBLE);
    studio.write("song.json", r#"{"text": "ぴゃ", "notes": [55], "durations": [1]}"#);
    assert!(sing_score(&studio, "song.json").1.contains("warning: the voice lacks"));
}

/// Words ask a voice only for pairs of phonemes, so all pairs stand for all words.
#[test]
#[ignore = "needs the reference data"]
fn the_units_of_a_real_oddvoices_singer_sing_any_word() {
    let words = ovpack_score::common_words();
    let mut phonemes = Vec::from_iter(words.iter().flat_map(|word| word.phonemes.clone()));
    phonemes.sort();
    phonemes.dedup();
    assert!(phonemes.len() >= 39);
    let around = |[first, second]: [Phoneme; 2]| match first.is_vowel() || second.is_vowel() {
        true => format!("/{first} {second}/ "),
        false => format!("/{first} {second} A/ /A {first} {second}/ "),
    };
    let pairs = phonemes.iter().flat_map(|&first| phonemes.iter().map(move |&next| [first, next]));
    let spelled = words.iter().step_by(200).map(|word| format!("{} ", word.spelling));
    let text = String::from_iter(pairs.map(around).chain(spelled));
    let notes = ovpack_score::Lexicon::default().syllables(&text).unwrap().len();

    for singer in ["quake", "cicada"] {
        let studio = Studio::new();
        let labels = fs::read_to_string(shared(&format!("voices/oddvoices-labels/{singer}.txt")));
        let retimed = |line: &str| format!("0.2\t0.5\t{}\n", line.rsplit('\t').next().unwrap());
        studio.write("voice/labels.txt", String::from_iter(labels.unwrap().lines().map(retimed)));
        record(&studio, "voice/audio.wav", RATE, tone(12));
        let said = build(&studio, "voice");
        assert!(!said.contains("warning:"), "{said}");
        let song = sing(&studio, &text, 57);
        let unsung = Vec::from_iter((0..notes).filter(|&note| level(vowel(&song, note)) < AUDIBLE));
        assert!(unsung.is_empty(), "{singer} is silent on notes {unsung:?}");
    }
}
