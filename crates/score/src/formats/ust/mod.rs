//! UTAU sequence text.

use ovpack_text::message::quoted;
use ovpack_text::number;

use super::{parts, utau_lyric};
use crate::draft::{Draft, DraftNote};
use crate::error::{Error, Result, unexpected_text};
use crate::limits;
use crate::options::Options;
use crate::tempo::{DEFAULT_BPM, TempoMap};

pub(super) const TICKS_PER_BEAT: f64 = 480.0;
pub(super) const CURVES_UNREAD: &str =
    "pitch curves and vibrato are not read; the singer makes its own";
/// UTAU is known to save a header tempo above this, or of 0, in error.
const FASTEST_BPM: f64 = 1000.0;
const FULL_INTENSITY: f64 = 100.0;

/// `[#NAME]` and the `key=value` lines below it.
struct Block<'a> {
    name: &'a str,
    line: usize,
    fields: Vec<Field<'a>>,
}

struct Field<'a> {
    key: &'a str,
    value: &'a str,
    line: usize,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    parts::require_only(options)?;
    let mut draft = Draft::default();
    let (notes, others): (Vec<_>, Vec<_>) =
        blocks(text, &mut draft)?.into_iter().partition(Block::is_note);
    if !others.iter().any(|block| block.name.eq_ignore_ascii_case("TRACKEND")) {
        draft.warn("there is no [#TRACKEND], so the file may be cut short");
    }
    let spans = spans(&notes)?;
    let tempo = tempo_map(&others, &notes, &spans, &mut draft)?;
    let intensity =
        |block: &Block| Ok(block.number("Intensity")?.unwrap_or(FULL_INTENSITY).max(0.0));
    let intensities = notes.iter().map(intensity).collect::<Result<Vec<_>>>()?;
    let loudest = intensities.iter().copied().fold(FULL_INTENSITY, f64::max);
    for ((block, (start, end)), intensity) in notes.iter().zip(spans).zip(intensities) {
        // A rest needs no pitch; a sung note without one is refused below.
        let pitch = block.number("NoteNum")?;
        let note = DraftNote {
            velocity: (intensity / loudest) as f32,
            line: Some(block.line),
            ..DraftNote::new(tempo.seconds(start), tempo.seconds(end), pitch.unwrap_or_default())
        };
        let count = draft.notes.len();
        utau_lyric::add(&mut draft, note, block.field("Lyric").map_or("", |field| field.value))?;
        if draft.notes.len() > count && pitch.is_none() {
            return Err(block.lacks("NoteNum"));
        }
    }
    let draws = |field: &Field| field.value.contains(|digit| ('1'..='9').contains(&digit));
    if notes.iter().any(|block| {
        ["PBY", "VBR", "PitchBend", "Piches"].iter().any(|key| block.field(key).is_some_and(draws))
    }) {
        draft.warn(CURVES_UNREAD);
    }
    Ok(draft)
}

fn blocks<'a>(text: &'a str, draft: &mut Draft) -> Result<Vec<Block<'a>>> {
    let mut blocks = Vec::<Block>::new();
    for (line, text) in (1..).zip(text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty())
    {
        if let Some(name) = text.strip_prefix("[#") {
            blocks.push(Block {
                name: name.trim_end_matches(']').trim(),
                line,
                fields: Vec::new(),
            });
            limits::check_count(blocks.len(), "notes and rests")?;
        } else if let (Some(block), Some((key, value))) = (blocks.last_mut(), text.split_once('='))
        {
            block.fields.push(Field { key: key.trim(), value: value.trim(), line });
        } else if blocks.last().is_some_and(Block::is_note) {
            let message = format!("{} is not key=value and is left out", quoted(text));
            draft.warnings.push(Error::new(message).on_line(line));
            limits::check_count(draft.warnings.len(), "stray lines")?;
        }
    }
    Ok(blocks)
}

/// The beats at which each note starts and ends.
fn spans(notes: &[Block]) -> Result<Vec<(f64, f64)>> {
    let (mut start, mut end) = (0.0, 0.0);
    let mut spans = Vec::new();
    for block in notes {
        // Version 2.0 counts from the start of the note before.
        (start, end) = match (block.ticks("Delta")?, block.ticks("Duration")?) {
            (Some(delta), Some(duration)) => (start + delta, start + delta + duration),
            _ => (end, end + block.ticks("Length")?.ok_or_else(|| block.lacks("Length"))?),
        };
        spans.push((start / TICKS_PER_BEAT, end / TICKS_PER_BEAT));
    }
    Ok(spans)
}

fn tempo_map(
    others: &[Block],
    notes: &[Block],
    spans: &[(f64, f64)],
    draft: &mut Draft,
) -> Result<TempoMap> {
    let is_valid = |bpm: &f64| *bpm > 0.0 && *bpm <= FASTEST_BPM;
    let mut changes = Vec::new();
    for (block, span) in notes.iter().zip(spans) {
        if let Some(bpm) = block.checked("Tempo", is_valid, "beats a minute, up to 1000")? {
            changes.push((span.0, bpm));
        }
    }
    let header = others.iter().find(|block| block.name.eq_ignore_ascii_case("SETTING"));
    let header_bpm = header.map(|block| block.number("Tempo")).transpose()?.flatten();
    match header_bpm.filter(is_valid).or(changes.first().map(|change| change.1)) {
        Some(bpm) => changes.insert(0, (0.0, bpm)),
        None => draft.warn(format!("there is no usable Tempo, so {DEFAULT_BPM} is taken")),
    }
    Ok(TempoMap::new(changes))
}

impl Block<'_> {
    fn is_note(&self) -> bool {
        self.name.bytes().all(|byte| byte.is_ascii_digit()) || self.name == "INSERT"
    }

    /// An empty value is as good as none.
    fn field(&self, key: &str) -> Option<&Field<'_>> {
        self.fields
            .iter()
            .rfind(|field| field.key.eq_ignore_ascii_case(key) && !field.value.is_empty())
    }

    fn checked(
        &self,
        key: &str,
        is_valid: impl Fn(&f64) -> bool,
        expected: &str,
    ) -> Result<Option<f64>> {
        let parse = |field: &Field| {
            let fault = || unexpected_text(key, field.value, expected).on_line(field.line);
            number::parse(field.value).filter(&is_valid).ok_or_else(fault)
        };
        self.field(key).map(parse).transpose()
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        self.checked(key, |_| true, "a number")
    }

    fn ticks(&self, key: &str) -> Result<Option<f64>> {
        self.checked(
            key,
            |&ticks| ticks >= 0.0 && ticks.fract() == 0.0,
            "a whole number of ticks, 480 a beat",
        )
    }

    fn lacks(&self, key: &str) -> Error {
        Error::new(format!("the note has no {key}")).on_line(self.line)
    }
}
