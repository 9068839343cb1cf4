//! Milk with its aliases renamed into each English style.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use ovpack_analyzer::{Voice, inspect};
use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_voicebank::{Take, Voicebank};

use crate::support::{Studio, decibels, shared};

/// The pairs and held vowels of Milk's A3, which is copied to `v`.
fn milk(studio: &Studio) -> (Voicebank, Vec<Take>) {
    let milk = Voicebank::open(shared("voices/milk/A3").as_ref(), &Default::default()).unwrap();
    for recording in &milk.recordings {
        let audio = fs::read(shared(&format!("voices/milk/A3/{}", recording.name))).unwrap();
        studio.write(&format!("v/{}", recording.name), audio);
    }
    let takes = milk.takes.iter().filter(|it| Style::Vccv.spell(&it.phonemes).is_some());
    let takes = takes.cloned().collect();
    (milk, takes)
}

fn write_oto<'a>(
    studio: &Studio,
    milk: &Voicebank,
    lines: impl Iterator<Item = (&'a Take, String)>,
) {
    let mut oto = String::new();
    for (take, alias) in lines {
        let [start, lead, length] =
            [take.start, take.boundary.unwrap() - take.start, take.end - take.start]
                .map(|it| 1e3 * it);
        let file = &milk.recordings[take.recording].name;
        writeln!(oto, "{file}={alias}A3,{start:.3},0,-{length:.3},{lead:.3},0").unwrap();
    }
    studio.write("v/oto.ini", oto);
}

#[test]
#[ignore = "needs the reference data"]
fn milk_sings_the_same_in_each_style_and_sings_as_c_plus_v() {
    let studio = Studio::new();
    let (milk, takes) = milk(&studio);
    let sing = |style: Style, is_kept: fn(&Take) -> bool| {
        let lines = takes.iter().filter(|it| is_kept(it));
        write_oto(&studio, &milk, lines.map(|take| (take, style.spell(&take.phonemes).unwrap())));
        studio.succeed(&["build", "v", "-o", "v.ovpack", "--engines", "psola"]);
        let lyrics = "the judge enjoyed those purple grapes";
        studio.succeed(&["sing", "v.ovpack", "--lyrics", lyrics, "-o", "song.wav"]);
        studio.audio("song.wav").0
    };
    let arpasing = sing(Style::Arpasing, |_| true);
    for style in [Style::Vccv, Style::XSampa] {
        assert!(sing(style, |_| true) == arpasing, "{style:?}");
    }
    let singles =
        sing(Style::CPlusV, |it| it.phonemes.len() == 1 || it.phonemes.contains(&Phoneme::SILENCE));
    assert!((decibels(&singles) - decibels(&arpasing)).abs() < 2.0);
}

/// Runs of Milk's pairs become clusters such as `- spi` and `V bl-`, whose inner boundaries the
/// analyzer must find again.
#[test]
#[ignore = "needs the reference data"]
fn the_boundaries_within_clusters_are_found() {
    let studio = Studio::new();
    let (milk, mut pairs) = milk(&studio);
    pairs.retain(|take| take.phonemes.len() == 2);
    pairs
        .sort_by(|a, b| (a.recording, a.boundary).partial_cmp(&(b.recording, b.boundary)).unwrap());
    let goes_on = |a: &Take, b: &Take| {
        a.recording == b.recording && a.phonemes[1] == b.phonemes[0] && b.phonemes[0].is_consonant()
    };
    let (mut clusters, mut expected) = (Vec::new(), BTreeMap::new());
    for run in pairs.chunk_by(goes_on).filter(|run| run.len() > 1) {
        let phonemes: Vec<_> =
            [run[0].phonemes[0]].into_iter().chain(run.iter().map(|it| it.phonemes[1])).collect();
        let mut cluster = Take { phonemes, end: run[run.len() - 1].end, ..run[0].clone() };
        let Some(anchor) =
            cluster.anchor().filter(|_| run.len() > 2 || run[1].phonemes[1] == Phoneme::SILENCE)
        else {
            continue;
        };
        cluster.boundary = run[anchor - 1].boundary;
        // UTAU's boundary before a silence is the end of the note.
        let inner = run
            .iter()
            .filter(|it| it.boundary != cluster.boundary && it.phonemes[1] != Phoneme::SILENCE);
        expected
            .extend(inner.map(|it| ((clusters.len(), it.phonemes.clone()), it.boundary.unwrap())));
        clusters.push(cluster);
    }
    write_oto(
        &studio,
        &milk,
        clusters.iter().map(|it| (it, Style::XSampa.spell(&it.phonemes).unwrap())),
    );
    let voicebank = Voicebank::open(&studio.path("v"), &Default::default()).unwrap();
    assert_eq!(voicebank.takes.len(), clusters.len());
    let voice = Voice::analyse(&voicebank, &Default::default(), || ()).unwrap();
    let error = |take: inspect::TakeView| {
        Some((take.landmarks()[1] - expected.get(&(take.label(), take.unit().to_vec()))?).abs())
    };
    let errors: Vec<_> = inspect::takes(&voice, &voicebank).into_iter().filter_map(error).collect();
    let within =
        |seconds| errors.iter().filter(|&&it| it <= seconds).count() as f64 / errors.len() as f64;
    println!(
        "of {} boundaries, {:.3} are within 20 ms and {:.3} within 50",
        errors.len(),
        within(0.02),
        within(0.05)
    );
    assert!(errors.len() > 800 && within(0.02) > 0.77 && within(0.05) > 0.91);
}
