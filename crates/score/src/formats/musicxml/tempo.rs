//! Tempos that are only printed: metronome marks, and words.

use ovpack_text::number;
use roxmltree::Node;

use super::{children, text_of};

/// Note values from the breve, of eight beats, downwards.
const NOTE_VALUES: [&str; 7] = ["breve", "whole", "half", "quarter", "eighth", "16th", "32nd"];
/// As they are typed before an equals sign, in Unicode, in SMuFL or in a music font, with their beats.
const SYMBOLS: [(&str, f64); 9] = [
    ("\u{1D15E}", 2.0),
    ("\u{1D157}\u{1D165}", 2.0),
    ("\u{ECA3}", 2.0),
    ("half", 2.0),
    ("h", 2.0),
    ("♪", 0.5),
    ("\u{ECA7}", 0.5),
    ("eighth", 0.5),
    ("e", 0.5),
];
/// About the middle of each term's range, in beats a minute.
const TERMS: [(&str, f64); 12] = [
    ("grave", 40.0),
    ("largo", 50.0),
    ("lento", 55.0),
    ("larghetto", 63.0),
    ("adagio", 70.0),
    ("andante", 88.0),
    ("andantino", 94.0),
    ("moderato", 108.0),
    ("allegretto", 116.0),
    ("allegro", 132.0),
    ("vivace", 160.0),
    ("presto", 180.0),
];

/// That of a metronome mark, or of words such as "♩ = 60" and "60 bpm".
pub(super) fn printed(direction: Node) -> Option<f64> {
    let mark = direction.descendants().find(|node| node.has_tag_name("metronome"));
    mark.and_then(metronome).or_else(|| typed(&words(direction)))
}

/// A term such as "andante", with its usual tempo.
pub(super) fn term(direction: Node) -> Option<(&'static str, f64)> {
    let words = words(direction);
    let mut words = words.split(|symbol: char| !symbol.is_alphabetic());
    words.find_map(|word| TERMS.into_iter().find(|term| term.0 == word))
}

fn words(direction: Node) -> String {
    let words = direction.descendants().filter(|node| node.has_tag_name("words"));
    words.filter_map(|node| node.text()).collect::<Vec<_>>().join(" ").to_lowercase()
}

fn metronome(mark: Node) -> Option<f64> {
    let value = NOTE_VALUES.iter().position(|&value| Some(value) == text_of(mark, "beat-unit"))?;
    let dots = children(mark, "beat-unit-dot").count();
    let beats = 8.0 * 0.5_f64.powi(value as i32) * (2.0 - 0.5_f64.powi(dots as i32));
    // The mark may be "c. 72" or "72-80".
    let mut figures = text_of(mark, "per-minute")?.split([' ', '-', '–']).filter_map(number::parse);
    figures.next().map(|rate| rate * beats).filter(|&bpm| bpm > 0.0)
}

fn typed(words: &str) -> Option<f64> {
    let is_figure = |symbol: char| symbol.is_ascii_digit() || symbol == '.';
    let figures = |text: &str| -> Vec<f64> {
        text.split(|it| !is_figure(it))
            .filter_map(|it| number::parse(it.trim_matches('.')))
            .collect()
    };
    let (unit, rate) = match words.split_once('=') {
        Some((unit, rate)) => (unit.trim_end(), *figures(rate).first()?),
        None => ("", *figures(words.split_once("bpm")?.0).last()?),
    };
    let dotted = unit.strip_suffix('.').filter(|rest| !rest.ends_with('m')).map(str::trim_end);
    let symbol = dotted.unwrap_or(unit).rsplit([' ', '(']).next().unwrap_or_default();
    let beats = SYMBOLS.iter().find(|known| known.0 == symbol).map_or(1.0, |known| known.1);
    let bpm = rate * beats * if dotted.is_some() { 1.5 } else { 1.0 };
    // Other numbers follow an equals sign too, as in "A = 440" and "capo = 2".
    (20.0..=400.0).contains(&bpm).then_some(bpm)
}
