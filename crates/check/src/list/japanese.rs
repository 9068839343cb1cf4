//! Rows of the syllabary that between them hold the units of Japanese.

use std::collections::BTreeSet;

use ovpack_format::Phoneme;
use ovpack_text::kana;

use super::prompt::Prompt;

/// The vowels and ん held, the commoner rows, the vowels in pairs, and the rarer rows. Between
/// them, a row's prompts put its consonant after silence, after each vowel and after ん.
const PROMPTS: &str = "あ い う え お ん \
    かきくけこ こかんか たてぃとぅてと とたんた なにぬねの のなんな らりるれろ ろらんら \
    まみむめも もまんま いさすせそ そさんさ しゃししゅしぇしょ しょしんしゃ だでぃどぅでど どだんだ \
    がぎぐげご ごがんが いやゆいぇよ よやんや うわうぃうぇうぉ うぉわんわ うはひへほ ほひんほ \
    つつんつ なつみつ ねつもつ \
    あいあうあ あえあおあ いういえい いおいんい うえうおう えおえんえ あんあ おんお うんう \
    ばびぶべぼ ぼばんば ちゃちちゅちぇちょ ちょちゃんちゃ じゃじじゅじぇじょ じょじんじゃ \
    いざずぜぞ ぞざんざ ふぁふぃふふぇふぉ ふぉふんふ ぱぴぷぺぽ ぽぱんぱ \
    きゃきゅきょきゃ みきゃねきょんきゅ りゃりゅりょりゃ みりゃねりょんりゅ \
    ぎゃぎゅぎょぎゃ みぎゃねぎょんぎゅ ひゃひゅひょひゃ みひゃねひょんひゅ \
    にゃにゅにょにゃ きにゃけにょんにゅ びゃびゅびょびゃ みびゃねびょんびゅ \
    みゃみゅみょみゃ きみゃけみょんみゅ ぴゃぴゅぴょぴゃ みぴゃねぴょんぴゅ";

/// Each unit is in one prompt.
pub(super) fn prompts() -> Vec<Prompt> {
    let mut seen = BTreeSet::new();
    let prompt = |text: &str| {
        let phonemes = kana::morae(text).expect("the prompts are kana").concat();
        let sounds = [&[Phoneme::SILENCE], &phonemes[..], &[Phoneme::SILENCE]].concat();
        let mut units: Vec<_> = sounds.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        if let [held] = phonemes[..] {
            units.insert(1, [held, Phoneme::NONE]);
        }
        units.retain(|&unit| seen.insert(unit));
        Prompt { text: text.into(), phonemes, units, effort: 1.0 }
    };
    PROMPTS.split(' ').map(prompt).collect()
}
