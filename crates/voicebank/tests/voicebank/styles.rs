//! The styles of alias, and how one is chosen.

use crate::bank::{Bank, assert_problems, ramp, units};

fn declaring(phonemizer: &str, aliases: &str) -> Bank {
    let yaml = format!("default_phonemizer: OpenUtau.Plugin.Builtin.{phonemizer}Phonemizer");
    Bank::aliases(aliases).with("character.yaml", yaml)
}

#[test]
fn vccv_with_or_without_a_pitch() {
    let aliases =
        ["-bA", "b3", "_lA", "A b", "Ib-", "A3", "nts-", "-str", "br", "1nk", "b9l", "_8n", "@ dd"];
    let expected =
        "_ b eI, b @`, l eI, eI b, aI b _, eI @`, n t s _, _ s t r, b r, I N k, b O, aU, { 4";
    for pitch in ["", "A3", "_E3", "C#4", "PA3"] {
        let voicebank = Bank::aliases(&aliases.map(|it| format!("{it}{pitch}")).join(",")).clean();
        assert_eq!(
            (units(&voicebank).as_str(), voicebank.subbanks.len()),
            (expected, 1),
            "{pitch}"
        );
    }
}

#[test]
fn x_sampa_as_delta_and_vocaloid_write_it() {
    let voicebank = Bank::aliases("- w@,spu,u st,V bl-,V e,br3,{ N,i hO,tS@U,Q z,di:").clean();
    let expected = "_ w @, s p u, u s t, V b l _, V E, b r @`, { N, i h O, tS oU, A z, d i";
    assert_eq!(units(&voicebank), expected);
}

#[test]
fn c_plus_v_sings_from_its_lone_consonants() {
    assert_eq!(units(&Bank::aliases("- aa,aa,- s,s -,s,t").clean()), "_ A, A, _ s, s _, s _, t _");
}

#[test]
fn the_phonemizer_decides_what_the_aliases_leave_open() {
    assert_eq!(units(&Bank::aliases("bo,bu,bi").clean()), "b o, b M, b i");
    assert_eq!(units(&declaring("EnglishVCCV", "bo,bu,bi").clean()), "b u, b V, b I");
    assert_eq!(units(&declaring("EnXSampa", "bu,bi").clean()), "b u, b i");
    assert_eq!(units(&declaring("EnglishVCCV", "か,き,く").clean()), "k a, k i, k M");
}

#[test]
fn each_folder_has_its_own_style() {
    let bank = Bank::aliases("- s,s ah,ah n,n -").with("ja/a.wav", ramp());
    let voicebank = bank.with("ja/oto.ini", "a.wav=ka\na.wav=n\na.wav=shi").clean();
    assert_eq!(units(&voicebank), r"k a, N\, S i, _ s, s V, V n, n _");
}

#[test]
fn one_odd_alias_changes_no_style() {
    for odd in ["a h", "a k"] {
        let voicebank = Bank::aliases(&format!("a n,a ka,- a,{odd}")).clean();
        assert!(units(&voicebank).starts_with(r"a N\, a k a"), "{odd}");
    }
    assert!(units(&Bank::aliases("ka,ki,ku,shi,b@").open()).starts_with("k a, k i, k M, S i"));
}

#[test]
fn a_style_that_is_not_read_gets_one_error_with_its_name() {
    for (bank, language) in [
        (Bank::aliases("ma,ni,shi,chi,ri,zi,hao,mai,sun,gou"), "Mandarin"),
        (Bank::aliases("가,나"), "Korean"),
        (Bank::aliases("ga,geo,geu,kkeo,jjeu,a n,eo g"), "Korean"),
        (Bank::aliases("- R;a,a C,Ci,y x,f2,Y S,6 -"), "German"),
        (declaring("FrenchVCCV", "ba,bou,an b,bon"), "French"),
        (Bank::aliases(&["ба,бо,бу"; 8].join(",")), "a style that is not supported"),
    ] {
        let error = bank.open_at("").unwrap_err().to_string();
        assert!(error.contains(&format!("this looks like {language}")), "{error}");
        assert!(
            error.contains("ovpack reads English Arpasing") && !error.contains('\n'),
            "{error}"
        );
    }
    let mixed = Bank::aliases("か,き,く,け,こ").with("zh/a.wav", ramp());
    let voicebank = mixed.with("zh/oto.ini", "a.wav=hao\na.wav=zhang\na.wav=xiu").open();
    assert_problems(&voicebank, &["Fault oto.ini:1: 3 lines, such as \"hao\""]);
}

#[test]
fn what_is_lost_is_a_fault() {
    let voicebank = Bank::aliases("ka,ki,ku,kai").open();
    assert_problems(&voicebank, &["Fault oto.ini:4: aliases left out, since each holds more"]);
}

#[test]
fn foreign_morae_and_small_vowels() {
    let voicebank = Bank::aliases("la,lu,ra,くぁ,swe,いぃ,うぅ,かぁ,a ぐぇ").clean();
    assert_eq!(units(&voicebank), "l a, l M, 4 a, k w a, s w e, j i, w M, k a, a g w e");
}

#[test]
fn breaths_are_kept() {
    let voicebank = Bank::aliases("か,息,br1,息2,breath").clean();
    assert_eq!(voicebank.takes.iter().filter(|take| take.is_breath()).count(), 4);
}

#[test]
fn a_missing_unit_is_spelt_in_the_banks_style() {
    let unit = ovpack_format::Phoneme::parse_all("dZ OI").unwrap();
    assert_eq!(Bank::aliases("s aa").clean().alias(&unit).unwrap(), "jh oy");
    assert_eq!(Bank::aliases("bA,A b,b@").clean().alias(&unit).unwrap(), "jQ");
    assert_eq!(Bank::oddvoices("0\t1\tA").clean().alias(&unit), None);
}
