//! Several pitches and colours.

use ovpack_voicebank::Voicebank;

use crate::bank::{Bank, assert_problems, ramp};

/// The name, colour and notes of each take's subbank.
fn subbanks(voicebank: &Voicebank) -> Vec<(&str, &str, Vec<u8>)> {
    let subbanks = voicebank.takes.iter().map(|take| &voicebank.subbanks[take.subbank]);
    subbanks.map(|one| (one.name.as_str(), one.colour.as_str(), one.notes.clone())).collect()
}

#[test]
fn prefix_map_gives_notes_to_prefixes_and_suffixes() {
    let map = "C#4\t\t_low\r\nC4\t\t_low\r\nC5\t↑\t\r\n\"G4\"\t\"\"\t\"\"\r\n";
    let voicebank = Bank::aliases("か_low,↑か,か").with("prefix.map", map).clean();
    let expected = [("low", "", vec![60, 61]), ("↑", "", vec![72]), ("main", "", vec![67])];
    assert_eq!(subbanks(&voicebank), expected);
}

#[test]
fn character_yaml_replaces_prefix_map_and_names_colours() {
    let yaml = "subbanks:\n- {color: '', prefix: '', suffix: A3, tone_ranges: [C1-D1, A#2]}\n\
                - {color: Power, suffix: PA3, tone_ranges: [C-1-C#-1]}\n- {color: 2, suffix: N}";
    let bank = Bank::aliases("s tA3,s t2PA3,s tN").with("prefix.map", "C4\t\tA3");
    let expected =
        [("A3", "", vec![24, 25, 26, 46]), ("PA3", "Power", vec![0, 1]), ("N", "2", vec![])];
    assert_eq!(subbanks(&bank.with("character.yaml", yaml).clean()), expected);
}

#[test]
fn undeclared_pitches_and_colours_are_read_from_aliases() {
    let voicebank = Bank::aliases("a か_G3,a かF#4,a か強G3").open();
    let expected = [("G3", "", vec![]), ("F#4", "", vec![]), ("G3 強", "強", vec![])];
    assert_eq!(subbanks(&voicebank), expected);
    assert_problems(
        &voicebank,
        &["Notice oto.ini:3: \"強\" in \"a か強G3\" is taken for a colour"],
    );
}

#[test]
fn a_bank_of_one_colour_has_it_as_its_ordinary_voice() {
    assert_eq!(subbanks(&Bank::aliases("か弱").clean()), [("弱", "", vec![])]);
}

#[test]
fn folders_are_subbanks_and_a_prefix_may_name_one() {
    let bank = Bank::aliases("か").with("high/oto.ini", "a.wav=か").with("high/a.wav", ramp());
    assert_eq!(subbanks(&bank.clean()), [("high", "", vec![]), ("main", "", vec![])]);
    let voicebank = bank.with("prefix.map", "C5\tHigh\\\t\nC4\t\t").clean();
    assert_eq!(subbanks(&voicebank), [("High", "", vec![72]), ("main", "", vec![60])]);
}

#[test]
fn absent_subbanks_and_bad_notes_are_reported() {
    let bank = Bank::aliases("aaA3").with("prefix.map", "A3\t\tA3\nF#4\t\tF#4\nH4\t\tA3");
    let absent = "Notice prefix.map:2: the subbank \"F#4\" has no takes";
    assert_problems(&bank.open(), &[absent, "Fault prefix.map:3: expected note"]);
    let bank = bank.with("character.yaml", "subbanks:\n- suffix: A3\n  tone_ranges:\n  - C5-C4");
    assert_problems(&bank.open(), &["Fault character.yaml:4: the tone range \"C5-C4\""]);
}

#[test]
fn an_effect_before_a_colour_makes_no_new_colour() {
    let aliases = |colour| {
        ["s aa", "aa s", "- aa", "aa -", "s aw", "aw", "aa_aa", "awB", "aw_", "aw R"]
            .map(|it| format!("{it}{colour}"))
    };
    let voicebank = Bank::aliases(&["", "F", "W"].map(aliases).concat().join(",")).open();
    let colours: Vec<_> = voicebank.subbanks.iter().map(|it| it.colour.as_str()).collect();
    assert_eq!((colours, voicebank.takes.len()), (vec!["", "F", "W"], 18));
}

#[test]
fn a_pitch_may_come_first() {
    let voicebank = Bank::aliases("C4_か,G4a か").clean();
    assert_eq!(subbanks(&voicebank), [("C4", "", vec![]), ("G4", "", vec![])]);
}

#[test]
fn a_map_in_the_prefix_folder_declares_a_colour() {
    let bank = Bank::aliases("あ_L,あsoft_L").with("prefix.map", "C3\t\t_L");
    let voicebank = bank.with("prefix/soft.map", "C3\t\t_L").clean();
    assert_eq!(subbanks(&voicebank), [("L", "", vec![48]), ("soft_L", "soft", vec![48])]);
}

#[test]
fn colours_that_share_an_affix_both_sing_its_takes() {
    let yaml =
        "subbanks:\n- {suffix: _A}\n- {color: Soft, suffix: _B}\n- {color: Power, suffix: _B}";
    let voicebank = Bank::aliases("あ_A,あ_B").with("character.yaml", yaml).clean();
    assert_eq!(
        subbanks(&voicebank),
        [("A", "", vec![]), ("B", "Soft", vec![]), ("B", "Power", vec![])]
    );
}
