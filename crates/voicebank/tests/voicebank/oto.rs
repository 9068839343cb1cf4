//! The lines and aliases of `oto.ini`.

use crate::bank::{Bank, assert_problems, ramp, units};

/// Start, overlap, boundary, end of the fixed part and end, in whole milliseconds.
#[track_caller]
fn times(numbers: &str) -> [f64; 5] {
    let take = &Bank::utau(format!("a.wav=s aa{numbers}")).clean().takes[0];
    [Some(take.start), take.overlap, take.boundary, take.fixed_end, Some(take.end)]
        .map(|time| (time.unwrap() * 1000.0).round())
}

#[test]
fn times_count_from_the_offset_and_a_cutoff_from_either_end() {
    let expected = [100.0, 130.0, 180.0, 300.0, 600.0];
    assert_eq!(times(",100,200,400,80,30"), expected);
    assert_eq!(times(",100.0,200,-500,80,30"), expected);
    assert_eq!(times(" , 100 , 200 , -500 , 80 , 30 ,"), expected);
    assert_eq!(times(",100,2,200,0,-500,1,80,1,30,0"), expected);
}

#[test]
fn missing_and_negative_numbers_are_zero() {
    for numbers in ["", ",", ",,,,,", ",0,0", ",-5,-5,0,-5,-5"] {
        assert_eq!(times(numbers), [0.0, 0.0, 0.0, 0.0, 1000.0], "{numbers}");
    }
}

#[test]
fn the_overlap_may_pass_the_preutterance() {
    assert_eq!(times(",100,2000,0,20,50"), [100.0, 150.0, 120.0, 1000.0, 1000.0]);
}

#[test]
fn all_bad_lines_are_listed_and_the_rest_is_kept() {
    let oto = "#Charset:UTF-8\n;a.wav=off\na.wav=aa\nno sign\na.wav=iy,1,x\na.wav=iy,1,5,2,3,4,5\n\
               a.wav=s zz\nb.wav=iy\nb.wav=uw\na.wav=iy,1500\na.wav=iy,600,0,600\na.wav=S AA";
    let voicebank = Bank::utau(oto).open();
    assert_eq!(units(&voicebank), "A");
    assert_problems(
        &voicebank,
        &[
            "Notice oto.ini:4: \"no sign\" has no \"=\"",
            "Fault oto.ini:5: \"iy\": the consonant \"x\" is not a number",
            "Fault oto.ini:6: \"iy\": \"1,5,2,3,4,5\" is more than five numbers",
            "Fault oto.ini:7: alias \"s zz\": unknown phoneme \"zz\"; expected ARPAbet",
            "Fault oto.ini:8: \"b.wav\" is missing",
            "Fault oto.ini:10: \"iy\" starts at 1.5 s, past the end",
            "Fault oto.ini:11: \"iy\" ends at 0.4 s, before it starts",
            "Fault oto.ini:12: alias \"S AA\": unknown phoneme \"S\"",
        ],
    );
}

#[test]
fn an_empty_alias_is_the_stem() {
    let bank = Bank::empty()
        .with("oto.ini", "か.wav=,0\n_さ.wav=")
        .with("か.wav", ramp())
        .with("_さ.wav", ramp());
    assert_eq!(units(&bank.clean()), "k a, s a");
}

#[test]
fn arpasing_with_numbered_and_repeated_takes() {
    let voicebank =
        Bank::aliases("- fA3,f ayA3,ay erA3,er -A3,aaA3,s t6A3,s tA3,s tA3,q dx_A3").clean();
    assert_eq!(units(&voicebank), "_ f, f aI, aI @`, @` _, A, s t, s t, s t, ? 4");
    assert_eq!(voicebank.subbanks.len(), 1);
}

#[test]
fn effects_and_lone_consonants_get_a_notice_each() {
    let voicebank = Bank::aliases("s aa,aa R,_aa,aa_,aa B2,ay ・ey,dx,s t r").open();
    assert_eq!(units(&voicebank), "s A, s t r");
    assert_problems(
        &voicebank,
        &[
            "Notice oto.ini:2: aliases left out as effects (breaths out, vocal fry, attacks): 5",
            "Notice oto.ini:7: lone consonants",
        ],
    );
}

#[test]
fn an_empty_file_and_recordings_without_a_line_are_named() {
    Bank::utau("").assert_refused("oto.ini: the file has no lines");
    let bank = || Bank::aliases("あ").with("sample.wav", ramp());
    assert_problems(&bank().open(), &["Notice sample.wav: recordings left out"]);
    assert_problems(
        &bank().with("か.wav", ramp()).open(),
        &["Fault sample.wav: recordings left out, since no line of oto.ini names them: 2"],
    );
}

#[test]
fn utau_synths_name_is_read_where_there_is_no_oto_ini() {
    let bank = Bank::empty().with("a.wav", ramp()).with("oto_ini.txt", "#Charset:UTF-8\na.wav=が");
    assert_eq!(units(&bank.clean()), "g a");
    assert_eq!(units(&bank.with("oto.ini", "a.wav=か").clean()), "k a");
}

#[test]
fn an_underscore_before_the_pitch_marks_an_ending_unless_it_is_of_the_suffix() {
    let endings = || Bank::aliases("s aaA3,aa sA3,aaA3,aw_A3,ah_A3");
    for bank in [endings(), endings().with("prefix.map", "A3\t\tA3")] {
        let voicebank = bank.open();
        assert_eq!(units(&voicebank), "s A, A s, A");
        assert_problems(&voicebank, &["Notice oto.ini:4: aliases left out as effects"]);
    }
    let vowels = || Bank::aliases("s aa_A3,aw_A3,s aaC5,aa sC5,aaC5,- aaC5");
    for bank in [vowels(), vowels().with("prefix.map", "A3\t\t_A3")] {
        assert_eq!(units(&bank.clean()), "s A, aU, s A, A s, A, _ A");
    }
}

#[test]
fn japanese_cv_in_kana_or_romaji() {
    for aliases in
        ["か,- か,あ,* あ,ん,きゃ,し2", "カ,-ｶ,ア,* ア,ン,キャ,シ", "ka,- ka,a,* a,n,kya,shi"]
    {
        assert_eq!(units(&Bank::aliases(aliases).clean()), "k a, _ k a, a, a, N\\, k' a, S i");
    }
}

#[test]
fn japanese_vcv() {
    let voicebank = Bank::aliases("- あ,a か,n た,a ん,a n,a あ,o　か\u{3099},a -,i R").clean();
    assert_eq!(units(&voicebank), "_ a, a k a, N\\ t a, a N\\, a N\\, a a, o g a, a _, i _");
}

#[test]
fn japanese_cvvc() {
    let voicebank = Bank::aliases("か,a k,a ky,n s,a n,a ん,- s").clean();
    assert_eq!(units(&voicebank), "k a, a k, a k', N\\ s, a n, a N\\, _ s");
}
