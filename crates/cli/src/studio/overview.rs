//! All that the page shows of a voice without analysing it, so that it opens at once.

use std::collections::{BTreeMap, HashSet};

use ovpack_analyzer::ENGINES;
use ovpack_check::{Coverage, Unit};
use ovpack_format::Phoneme;
use ovpack_label::edit::Editor;
use ovpack_text::kana;
use ovpack_voicebank::{self as voicebank, Voicebank};
use serde::Serialize;
use walkdir::WalkDir;

use super::contents::Contents;
use super::notation::{romaji, symbol, x_sampa};
use super::workspace::Workspace;
use crate::new;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Overview {
    revision: u64,
    name: String,
    path: String,
    is_zip: bool,
    /// Whether there is nothing here yet that belongs to a voice.
    is_new: bool,
    /// The lowest and highest on which a voice can be started.
    notes: [u8; 2],
    note: Option<f32>,
    engines: &'static [&'static str],
    prompts: Vec<Prompt>,
    /// Why there are no takes.
    problem: Option<String>,
    takes: Vec<Take>,
    left_out: Vec<LeftOut>,
    /// From X-SAMPA to the symbols of the voicebank's aliases.
    symbols: BTreeMap<&'static str, String>,
    units: usize,
    /// The share of sung English.
    coverage: Option<f64>,
}

#[derive(Serialize)]
struct Prompt {
    number: usize,
    text: String,
    phonemes: String,
    /// How to say it, if it is Japanese.
    romaji: Option<String>,
    syllables: usize,
    recorded: bool,
}

#[derive(Serialize)]
struct Take {
    id: String,
    label: String,
    phonemes: String,
    recording: String,
    /// The words of its prompt, if they are known.
    words: Option<String>,
}

#[derive(Serialize)]
struct LeftOut {
    file: String,
    line: usize,
    label: String,
}

pub(super) fn describe(workspace: &Workspace) -> Overview {
    let contents = workspace.contents();
    let overview = Overview {
        revision: contents.revision,
        name: contents.name.clone(),
        path: workspace.path().display().to_string(),
        is_zip: workspace.is_zip(),
        notes: [*new::NOTES.start(), *new::NOTES.end()],
        note: contents.note,
        engines: ENGINES,
        prompts: prompts(&contents),
        ..Overview::default()
    };
    let voicebank = match &contents.voicebank {
        Ok(voicebank) => voicebank,
        Err(cause) => {
            return Overview {
                is_new: is_new(workspace),
                problem: Some(cause.clone()),
                ..overview
            };
        }
    };
    let coverage = Coverage::new(voicebank.takes.iter().flat_map(units));
    Overview {
        takes: takes(&contents, voicebank),
        left_out: left_out(voicebank),
        symbols: Phoneme::all().map(|it| (it.name(), symbol(it, voicebank))).collect(),
        units: coverage.unit_count(),
        coverage: coverage.share(),
        ..overview
    }
}

fn is_new(workspace: &Workspace) -> bool {
    let mut files = WalkDir::new(workspace.path()).into_iter().flatten().map(|it| it.into_path());
    !workspace.is_zip()
        && !files.any(|path| ovpack_label::is_input(&path) || path.ends_with("voice.toml"))
}

fn prompts(contents: &Contents) -> Vec<Prompt> {
    let recorded =
        contents.voicebank.iter().flat_map(|it| ovpack_check::recorded(&contents.prompts, it));
    let mora_part = |it: Phoneme| romaji(it) + if it.is_vowel() { " " } else { "" };
    let prompt = |(prompt, recorded): (&ovpack_label::Prompt, bool)| Prompt {
        number: prompt.number,
        text: prompt.text.clone(),
        phonemes: x_sampa(prompt.phonemes()),
        romaji: (!prompt.text.is_ascii() && kana::morae(&prompt.text).is_some())
            .then(|| prompt.phonemes().map(mora_part).collect()),
        syllables: prompt.phonemes().filter(|phoneme| phoneme.is_vowel()).count(),
        recorded,
    };
    contents.prompts.iter().zip(recorded.chain(std::iter::repeat(false))).map(prompt).collect()
}

/// A line that serves several subbanks is listed once.
fn takes(contents: &Contents, voicebank: &Voicebank) -> Vec<Take> {
    let words = |take| {
        let number = voicebank.automatic(take)?.prompt?;
        Some(contents.prompts.iter().find(|prompt| prompt.number == number)?.text.clone())
    };
    let mut seen = HashSet::new();
    let takes = voicebank.takes.iter().zip(&contents.ids).filter(|&(_, id)| seen.insert(id));
    let takes = takes.map(|(take, id)| Take {
        id: id.clone(),
        label: take.label.clone(),
        phonemes: x_sampa(take.phonemes.iter().copied()),
        recording: voicebank.recordings[take.recording].name.clone(),
        words: words(take),
    });
    takes.collect()
}

fn left_out(voicebank: &Voicebank) -> Vec<LeftOut> {
    let mut all = Vec::new();
    for (place, path) in voicebank.label_files() {
        let lines = Editor::open(path).map(|editor| editor.lines_left_out()).unwrap_or_default();
        let describe = |(line, label)| LeftOut { file: place.file.clone(), line, label };
        all.extend(lines.into_iter().map(describe));
    }
    all
}

/// The units that a take's label names.
pub(super) fn units(take: &voicebank::Take) -> Vec<Unit> {
    match take.phonemes[..] {
        [held] => vec![[held, Phoneme::NONE]],
        _ => take.phonemes.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
    }
}
