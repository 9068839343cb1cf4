//! The sound of a tuned score, against what was written.

use std::f64::consts::{PI, TAU};

use ovpack_song::{Options, Song};

use crate::support::{RATE, around, assert_near, decibels, pack, pitch};

/// Notes of a second each, from C3, with fields between semicolons.
fn ust(notes: &[&str]) -> String {
    let block = |(index, fields): (usize, &&str)| {
        format!("[#{index:04}]\nLength=480\nLyric=/A/\nNoteNum=48\n{}\n", fields.replace(';', "\n"))
    };
    let blocks: String = notes.iter().enumerate().map(block).collect();
    format!("[#SETTING]\nTempo=60\n{blocks}[#TRACKEND]\n")
}

/// One note of two seconds.
fn ustx(note: &str, curves: &str) -> String {
    let note = format!("{{position: 0, duration: 960, tone: 48, lyric: /A/, {note}}}");
    format!("ustx_version: '0.6'\nbpm: 60\nvoice_parts:\n- {{notes: [{note}], curves: [{curves}]}}")
}

fn sing(score: &str, change: impl FnOnce(&mut Options)) -> Vec<f32> {
    let mut options = Options::default();
    options.sample_rate = Some(RATE);
    change(&mut options);
    Song::parse(&pack(), score.as_bytes(), "song", &options).unwrap().render_all()
}

/// `written` gives semitones from C3 at a time. The singer's jitter stays on.
#[track_caller]
fn assert_follows(score: &str, written: impl Fn(f64) -> f64) {
    // Two periods are compared with the next two, so this much sound lies before their middle.
    const BEFORE: usize = 183;
    let sound = sing(score, |_| {});
    let error = |time: f64| {
        let start = (time * f64::from(RATE)) as usize - BEFORE;
        100.0 * (f64::from(pitch(&sound[start..start + 494]).unwrap()) - 48.0 - written(time)).abs()
    };
    let worst = (20..180).map(|step| error(f64::from(step) / 100.0)).fold(0.0, f64::max);
    println!("at most {worst:.1} cents off");
    assert!(worst < 10.0, "{worst} cents");
}

#[test]
fn pitch_points_of_both_modes() {
    let eased = |share: f64| (1.0 - (PI * share.clamp(0.0, 1.0)).cos()) / 2.0;
    let long = |fields| ust(&[&format!("Length=960;{fields}")]);
    assert_follows(&long("PBS=300,-20;PBW=400,500;PBY=30;PBM=s,"), |time| match time {
        ..0.7 => -2.0 + 5.0 * ((time - 0.3) / 0.4).max(0.0),
        _ => 3.0 - 3.0 * eased((time - 0.7) / 0.5),
    });
    let ramp: Vec<_> = (0..192).map(|step| step.to_string()).collect();
    assert_follows(&long(&format!("PBType=5;PitchBend={}", ramp.join(","))), |time| 0.96 * time);
    let points = "pitch: {snap_first: false, data: [{x: 500, y: 0, shape: io}, {x: 1000, y: 40}]}";
    assert_follows(&ustx(points, ""), |time| 4.0 * eased((time - 0.5) / 0.5));
}

#[test]
fn vibrato_the_pitch_curve_and_the_t_flag() {
    let vibrato = "vibrato: {length: 50, period: 200, depth: 50, in: 20, out: 0}";
    assert_follows(&ustx(vibrato, "{abbr: pitd, xs: [0, 960], ys: [0, -200]}"), |time| {
        let since = (time - 1.0).max(0.0);
        0.5 * (since / 0.2).min(1.0) * (TAU * since / 0.2).sin() - time
    });
    assert_follows(&ust(&["Length=960;Flags=t5;PBS=0;PBW=10"]), |_| 0.5);
}

#[test]
fn the_dynamics_curve_and_the_envelope_set_the_level() {
    let fall = |score: &str| {
        let sound = sing(score, |_| {});
        decibels(around(&sound, 0.4)) - decibels(around(&sound, 1.6))
    };
    let plain = fall(&ustx("", ""));
    assert_near(
        fall(&ustx("", "{abbr: dyn, xs: [400, 500, 960], ys: [0, -120, -120]}")) - plain,
        12.0,
        0.5,
    );
    assert_near(
        fall(&ust(&["Length=960;Envelope=0,500,35,100,100,50,0,%,0,500,50"])) - plain,
        6.0,
        0.7,
    );
}

#[test]
fn untuned_and_flat_ignore_it() {
    let tuned = ust(&["PBS=0,30;PBW=900;VBR=90,180,80;Flags=g10", "Envelope=0,400,35,0,50,50,0"]);
    let changes: [fn(&mut Options); 2] = [|it| it.untuned = true, |it| it.flat = true];
    for change in changes {
        assert!(sing(&tuned, change) == sing(&ust(&["", ""]), change));
    }
}
