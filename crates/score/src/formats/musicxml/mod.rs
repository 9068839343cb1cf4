//! MusicXML. A part is one voice; the main voice of each written part is numbered first.

mod expression;
mod form;
mod measure;
mod mxl;
mod perform;
mod strays;
mod tempo;
mod verses;

use std::collections::{BTreeMap, HashMap};

use ovpack_text::message::quoted;
use roxmltree::{Document, Node, ParsingOptions};

use self::measure::{Bar, Note, PartReader};
pub(super) use self::mxl::unzip;
use super::parts;
use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::input::Lines;
use crate::{Options, limits};

/// One voice of one part, in the order of the measures.
struct Voice {
    name: String,
    /// The index of its part, and its number there.
    place: (usize, u32),
    notes: Vec<Note>,
}

impl Voice {
    fn syllable_count(&self) -> usize {
        self.notes.iter().filter(|note| !note.verses.is_empty()).count()
    }
}

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    let document = parse(text)?;
    let mut draft = Draft::default();
    let lines = Lines::new(document.input_text());
    let (mut bars, mut voices) = read_parts(document.root_element(), &lines, &mut draft)?;
    let names: Vec<_> = voices.iter().map(|voice| voice.name.clone()).collect();
    let counts: Vec<_> = voices.iter().map(Voice::syllable_count).collect();
    // The tune is usually the top part that has words throughout.
    let most = counts.iter().copied().max().unwrap_or(0);
    let tune = parts::first_best(counts.iter().map(|&count| count * 2 > most));
    let chosen = parts::choose(&names, tune, options, &mut draft)?;
    let mut notes = std::mem::take(&mut voices[chosen].notes);
    if counts[chosen] == 0 && borrow_words(&mut notes, &voices[tune].notes) {
        draft.warn(format!("the part has no words, so those of {} are sung", quoted(&names[tune])));
    }
    let (part, voice) = voices[chosen].place;
    for bar in &mut bars {
        bar.marks.retain(|mark| !options.ignore_expression && mark.concerns(part, voice));
    }
    perform::perform(&notes, &bars, &mut draft)?;
    Ok(draft)
}

fn parse(text: &str) -> Result<Document<'_>> {
    // Entities let a small file expand without bound, and no score needs them.
    if text.contains("<!ENTITY") {
        return Err(Error::new("XML entity declarations are not read"));
    }
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: limits::EVENTS as u32,
        ..Default::default()
    };
    // XML allows nothing before its declaration, but editors leave blank lines there.
    let is_late = text.starts_with(char::is_whitespace) && text.trim_start().starts_with("<?xml");
    let text = if is_late { text.trim_start() } else { text };
    Document::parse_with_options(text, options).map_err(|error| {
        let line = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                text.lines().count()
            }
            _ => error.pos().row as usize,
        };
        Error::new(format!("not valid XML: {error}")).on_line(line)
    })
}

fn read_parts(root: Node, lines: &Lines, draft: &mut Draft) -> Result<(Vec<Bar>, Vec<Voice>)> {
    let titles: HashMap<_, _> = children(root, "part-list")
        .flat_map(|list| children(list, "score-part"))
        .filter_map(|part| Some((part.attribute("id")?, text_of(part, "part-name")?)))
        .collect();
    let (mut bars, mut main_voices, mut other_voices) = (Vec::new(), Vec::new(), Vec::new());
    for (part, (id, measures)) in measures_by_part(root)?.into_iter().enumerate() {
        bars.resize_with(bars.len().max(measures.len()), Bar::default);
        let mut reader = PartReader::new(lines, part);
        for (index, (measure, bar)) in measures.into_iter().zip(&mut bars).enumerate() {
            reader.read(measure, index, bar)?;
        }
        draft.warnings.append(&mut reader.warnings);
        let title = titles.get(id).copied().unwrap_or(id);
        let voice = |(number, notes)| Voice {
            name: format!("{title:.40}, voice {number}"),
            place: (part, number),
            notes,
        };
        let mut voices: Vec<_> = reader.voices.into_iter().map(voice).collect();
        if !voices.is_empty() {
            let mut main =
                voices.remove(parts::first_best(voices.iter().map(Voice::syllable_count)));
            voices.iter().for_each(|other| strays::adopt(&mut main.notes, &other.notes));
            main_voices.push(Voice { name: format!("{title:.40}"), ..main });
            other_voices.extend(voices);
        }
    }
    main_voices.extend(other_voices);
    Ok((bars, main_voices))
}

/// Each part's id, with the elements that hold its music measure by measure.
fn measures_by_part<'a, 'i>(root: Node<'a, 'i>) -> Result<Vec<(&'a str, Vec<Node<'a, 'i>>)>> {
    let id = |part: Node<'a, 'i>| part.attribute("id").unwrap_or_default();
    match root.tag_name().name() {
        "score-partwise" => Ok(children(root, "part")
            .map(|part| (id(part), children(part, "measure").collect()))
            .collect()),
        "score-timewise" => {
            let (mut parts, mut places) = (Vec::new(), BTreeMap::new());
            for part in children(root, "measure").flat_map(|measure| children(measure, "part")) {
                let place = *places.entry(id(part)).or_insert(parts.len());
                if place == parts.len() {
                    parts.push((id(part), Vec::new()));
                }
                parts[place].1.push(part);
            }
            Ok(parts)
        }
        other => Err(Error::new(format!("not MusicXML: the root element is {}", quoted(other)))),
    }
}

/// A hymn has its words under the tune alone. A part that moves with the tune shares them.
fn borrow_words(notes: &mut [Note], tune: &[Note]) -> bool {
    const LEAST_SHARE: f64 = 0.8;
    let place = |note: &Note| (note.bar, (note.start * 1e4).round() as i64);
    let onsets: BTreeMap<_, _> =
        notes.iter().enumerate().map(|(index, note)| (place(note), index)).collect();
    let worded: Vec<_> = tune.iter().filter(|note| !note.verses.is_empty()).collect();
    let shared = worded.iter().filter(|note| onsets.contains_key(&place(note))).count();
    if worded.is_empty() || (shared as f64) < LEAST_SHARE * worded.len() as f64 {
        return false;
    }
    for note in worded {
        let sounding = onsets.range(..=place(note)).next_back().map_or(0, |(_, &index)| index);
        notes[sounding].verses.extend(note.verses.iter().cloned());
    }
    true
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn child<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> Option<Node<'a, 'i>> {
    children(node, name).next()
}

fn text_of<'a>(node: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    child(node, name)?.text().map(str::trim).filter(|text| !text.is_empty())
}
