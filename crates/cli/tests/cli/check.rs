//! `ovpack check`, on the small voice. `tests/test_check.py` measures it on a real one.

use std::ops::Range;

use serde_json::Value;

use crate::support::voice::{RATE, UNITS};
use crate::support::{Studio, assert_says, shared};

fn findings(studio: &Studio, voice: &str) -> Vec<Value> {
    let printed = studio.succeed(&["check", voice, "--json"]).stdout;
    serde_json::from_str::<Value>(&printed).unwrap()["findings"].as_array().unwrap().clone()
}

/// The kind and line of each finding that is not of a missing unit.
fn flaws(studio: &Studio) -> Vec<(String, u64)> {
    let flaw = |it: Value| Some((it["kind"].as_str()?.to_owned(), it["line"].as_u64()?));
    findings(studio, "voice").into_iter().filter_map(flaw).collect()
}

/// Changes the half second of one unit, and returns the unit's line.
fn spoil(studio: &Studio, unit: &str, change: impl Fn(&[f32], usize) -> f32) -> u64 {
    let place = UNITS.iter().position(|known| *known == unit).unwrap();
    let span: Range<usize> = place * RATE as usize / 2..(place + 1) * RATE as usize / 2;
    let (samples, _) = studio.audio("voice/audio.wav");
    let spec = hound::WavReader::open(studio.path("voice/audio.wav")).unwrap().spec();
    let mut wav = hound::WavWriter::create(studio.path("voice/audio.wav"), spec).unwrap();
    for (index, &sample) in samples.iter().enumerate() {
        let spoilt =
            span.contains(&index).then(|| change(&samples[span.clone()], index - span.start));
        wav.write_sample((32_768.0 * spoilt.unwrap_or(sample)) as i16).unwrap();
    }
    wav.finalize().unwrap();
    place as u64 + 1
}

#[test]
fn a_sound_voice_has_no_flaws() {
    assert_eq!(flaws(&Studio::with_voice()), []);
}

#[test]
fn each_spoilt_take_is_named_with_its_flaw() {
    fn swing(index: usize, hertz: f32) -> f32 {
        (std::f32::consts::TAU * hertz * index as f32 / RATE as f32).sin()
    }
    type Change = fn(&[f32], usize) -> f32;
    let faults: [(&str, &str, Change); 6] = [
        ("clipped", "mA", |take, index| 20.0 * take[index]),
        ("clipped", "mi", |take, index| take[index].clamp(-0.08, 0.08)),
        ("noisy", "A", |take, index| take[index] + 0.05 * swing(index, 50.0)),
        ("quiet", "mA", |take, index| 0.03 * take[index]),
        ("off-pitch", "i", |take, index| take[index * 5 / 6]),
        ("unsteady", "A", |take, index| take[index] * (1.0 + 0.7 * swing(index, 7.0))),
    ];
    for (kind, unit, change) in faults {
        let studio = Studio::with_voice();
        let line = spoil(&studio, unit, change);
        let flaws = flaws(&studio);
        assert!(flaws.contains(&(kind.into(), line)), "{kind} {unit}: {flaws:?}");
        assert!(flaws.iter().all(|flaw| flaw.1 == line), "{kind} {unit}: {flaws:?}");
    }
}

#[test]
fn findings_come_worst_first_with_file_line_time_and_advice() {
    let studio = Studio::with_voice();
    studio.edit("voice/labels.txt", "2.600\t2.900\tmA", "2.740\t2.760\tmA");
    studio.edit("voice/labels.txt", "\tm_", "\tm\u{1b}é");
    let printed = studio.succeed(&["check", "voice"]);
    assert_says(printed.stdout.lines().next().unwrap(), &["labels.txt:18: error: "]);
    let short =
        "labels.txt:6: warning: \"mA\" lasts only 20 ms\n    At 2.740 s in audio.wav. Widen";
    assert_says(&printed.stdout, &[short, "--json lists"]);
    let summary = printed.stdout.lines().find(|line| line.contains("most needed first")).unwrap();
    assert_says(summary, &["voice: warning: ", "more units (", " common)"]);
    assert!(printed.stdout.lines().count() < 80);
    assert!(!printed.stdout.contains('\u{1b}'));
    assert_says(&printed.stderr, &["Checked 17 takes: 1 error, "]);

    let findings = findings(&studio, "voice");
    let rank = |it: &Value| ["error", "warning", "note"].iter().position(|s| it["severity"] == *s);
    assert!(findings.iter().map(|it| rank(it).unwrap()).is_sorted());
    let short = findings.iter().find(|it| it["kind"] == "short").unwrap();
    assert_eq!((&short["time"], &short["unit"]), (&2.74.into(), &"m A".into()));
}

#[test]
fn missing_units_are_ranked_by_need_and_come_with_a_word() {
    let findings = findings(&Studio::with_voice(), "voice");
    let place = |unit: &str| findings.iter().position(|it| it["unit"] == unit);
    assert!(place("n d").unwrap() < place("g z").unwrap() && place("m i").is_none());
    assert_says(
        findings[place("n d").unwrap()]["advice"].as_str().unwrap(),
        &["nd\", and label its \"nd\""],
    );
}

#[test]
fn a_voice_that_is_quiet_throughout_is_told_so_once() {
    let studio = Studio::with_voice();
    for unit in UNITS {
        spoil(&studio, unit, |take, index| 0.02 * take[index]);
    }
    let printed = studio.succeed(&["check", "voice"]).stdout;
    assert_eq!(printed.matches("reach only").count(), 1, "{printed}");
    assert!(!printed.contains("quieter"), "{printed}");
}

#[test]
#[ignore = "needs the reference data"]
fn a_japanese_voice_is_asked_for_morae() {
    let findings = findings(&Studio::new(), &shared("voices/dorodoro"));
    let missing: Vec<_> = findings.iter().filter(|it| it["kind"] == "missing").collect();
    assert!(missing.iter().any(|it| it["advice"] == "Record and label ぴゅ."));
    assert!(missing.len() < 100 && missing.iter().all(|it| it["unit"] != "s a"));
}

#[test]
fn a_label_on_silence_is_to_be_moved_and_not_sung_again() {
    let studio = Studio::with_voice();
    let line = spoil(&studio, "mA", |take, index| 0.002 * take[index]);
    assert_eq!(flaws(&studio), [("misplaced".into(), line)]);
    assert_says(
        &studio.succeed(&["check", "voice"]).stdout,
        &["lies on silence", "Move the label"],
    );
}

#[test]
fn the_bundled_voice_is_nearly_clean() {
    let quake = concat!(env!("CARGO_MANIFEST_DIR"), "/../../raw_recordings/quake");
    let mut warnings = findings(&Studio::new(), quake);
    warnings.retain(|it| it["severity"] != "note");
    assert!(warnings.len() <= 3, "{warnings:#?}");
}

#[test]
#[ignore = "needs the reference data"]
fn following_the_advice_to_move_a_label_clears_it() {
    let studio = Studio::new();
    let a3 = std::path::PathBuf::from(shared("voices/milk/A3"));
    for file in a3.read_dir().unwrap().map(Result::unwrap) {
        studio.write(
            &format!("v/{}", file.file_name().display()),
            std::fs::read(file.path()).unwrap(),
        );
    }
    let oto = ovpack_text::decode(&studio.read("v/oto.ini"), None).unwrap();
    let mut lines: Vec<_> = oto.lines().map(str::to_owned).collect();
    let mut shift = |moves: &[(usize, f64)]| {
        for &(line, milliseconds) in moves {
            let mut fields: Vec<_> = lines[line - 1].split(',').map(str::to_owned).collect();
            fields[1] = (fields[1].parse::<f64>().unwrap() + milliseconds).to_string();
            lines[line - 1] = fields.join(",");
        }
        studio.write("v/oto.ini", lines.join("\n"));
        let advised = findings(&studio, "v").into_iter().filter_map(|it| {
            let (size, side) =
                it["advice"].as_str()?.split_once("move the label ")?.1.split_once(" ms ")?;
            let sign = if side == "later." { 1.0 } else { -1.0 };
            Some((it["line"].as_u64()? as usize, sign * size.parse::<f64>().ok()?))
        });
        advised.collect::<Vec<_>>()
    };
    let planted: Vec<_> =
        (20..3_000).step_by(37).map(|line| (line, [120.0, -120.0][line % 2])).collect();
    let advised = shift(&planted);
    let remaining = shift(&advised);
    let uncleared =
        remaining.iter().filter(|it| advised.iter().any(|earlier| earlier.0 == it.0)).count();
    println!("{uncleared} of {} advices do not clear their finding", advised.len());
    assert!(advised.len() > 50 && 15 * uncleared <= advised.len());
}
