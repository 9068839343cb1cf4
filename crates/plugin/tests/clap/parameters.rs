//! Their ids and texts, and what they do to the sound.

use std::collections::BTreeSet;

use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use ovpack_song::{Control, EngineKind};

use crate::host::Input::{Midi, Off, On, Set};
use crate::host::{Host, PACKS, project, with};
use crate::measure::{at, hisses, is_silent, note_at};

#[test]
fn every_control_is_a_parameter_and_the_ids_never_change() {
    let mut host = Host::new(&project(""));
    let saved = host.saved();
    assert!(Control::ALL.iter().all(|control| saved["parameters"][control.name()].is_number()));
    let ids: BTreeSet<_> = host.parameters.iter().map(|parameter| parameter.1.get()).collect();
    assert_eq!(ids.len(), Control::ALL.len() + 5);
    let ids = ["Engine", "Line", "Look-ahead", "Volume", "FM IXA"].map(|it| host.id(it).get());
    assert_eq!(ids, [1951665478, 1753897595, 2053526229, 1556965103, 66804153]);
}

#[test]
fn values_become_texts_and_texts_values() {
    let mut host = Host::new(&project(""));
    for index in 0..host.parameters.len() as u32 {
        let (plugin, mut buffer) = (host.instance.plugin_handle(), ParamInfoBuffer::new());
        let parameters: PluginParams = plugin.get_extension().unwrap();
        let info = parameters.get_info(&plugin, index, &mut buffer).unwrap();
        for value in [info.min_value, info.default_value, info.max_value] {
            let text = host.text(info.id, value);
            assert!((host.parse(info.id, &text).unwrap() - value).abs() < 1e-6, "{text}");
        }
        assert_eq!([host.parse(info.id, "loud"), host.parse(info.id, "NaN")], [None; 2]);
    }
    let [engine, rate] = ["Engine", "Vibrato rate"].map(|title| host.id(title));
    assert_eq!([host.text(engine, 2.9999), host.text(rate, 5.5)], ["lpc", "5.500 Hz"]);
    assert_eq!([host.parse(engine, " FM"), host.parse(rate, "6,5hz")], [Some(2.0), Some(6.5)]);
}

#[test]
fn a_control_acts_from_its_sample() {
    let sing = |volume| {
        let inputs = [(0, On(48)), (10_001, Set("Volume", volume))];
        Host::new(&project("/A/")).run(&inputs, 12_000, |_| None)
    };
    let first_change = sing(1.0).iter().zip(sing(0.0)).position(|(&loud, soft)| loud != soft);
    assert!(matches!(first_change, Some(10_001..=10_002)), "{first_change:?}");
}

#[test]
fn transpose_and_line_reach_a_note_of_the_same_sample() {
    let mut host = Host::new(&project("/mA/ /mA/\n/mi/\n/sA/ /mA/"));
    let sound =
        host.play(&[(0.0, On(48)), (0.0, Set("Transpose", 3.0)), (0.0, Set("Line", 3.0))], 0.6);
    assert!(hisses(&sound) && note_at(&sound, 0.4) == 51);
    assert!(!hisses(&host.play(&[(0.0, On(48))], 0.6)));
    assert!(hisses(
        &host.play(&[(0.0, Set("Line", 0.0)), (0.1, Set("Line", 3.0)), (0.2, On(48))], 0.6)
    ));
}

#[test]
fn the_engine_changes_at_the_next_key_and_leaves_no_note_hanging() {
    let mut sounds = Vec::new();
    for engine in 0..EngineKind::ALL.len() {
        let pedal = |value| Midi([0xB0, 64, value]);
        let inputs = [
            (0.0, On(48)),
            (0.1, Set("Engine", engine as f64)),
            (0.2, pedal(127)),
            (0.3, Off(48)),
            (0.5, On(52)),
            (0.6, Off(52)),
            (1.2, pedal(0)),
        ];
        let sound = Host::new(&project("/mA/")).play(&inputs, 1.8);
        assert!(note_at(&sound, 1.0) == 52 && is_silent(&sound[at(1.6)..]), "{engine}");
        assert!(!sounds.contains(&sound));
        assert!(sounds.iter().all(|other: &Vec<f32>| other[..at(0.5)] == sound[..at(0.5)]));
        sounds.push(sound);
    }
}

#[test]
fn an_engine_or_colour_that_the_voice_lacks_is_stood_in_for_and_named() {
    let mut project = with(with(project("/mA/"), "engine", 3.0), "colour", 9.0);
    project["voice"] = format!("{PACKS}/version2-compact.ovpack").into();
    let mut host = Host::new(&project);
    assert_eq!(note_at(&host.play(&[(0.0, On(48))], 0.6), 0.4), 48);
    assert!(host.log().contains("without lpc; it has psola") && host.log().contains("no colour 9"));
}

#[test]
fn dense_automation_holds_up_no_note_and_ends_on_its_last_value() {
    let mut inputs = vec![(at(0.9), On(48))];
    for time in (0..at(1.0)).step_by(4) {
        let share = time as f64 / at(1.0) as f64;
        inputs.push((time, Set("Pitch bend", 2.0 * share)));
        inputs.push((time, Set("FM index", share)));
        inputs.push((time, Midi([0xE0, 0, 64 + (share * 64.0) as u8])));
    }
    let sound =
        Host::new(&with(project("/sA/"), "look_ahead", 1.0)).run(&inputs, at(2.0), |_| None);
    assert!(hisses(&sound[..at(1.4)]) && !hisses(&sound[at(1.42)..]));
    assert_eq!(note_at(&sound, 1.55), 52);
}
