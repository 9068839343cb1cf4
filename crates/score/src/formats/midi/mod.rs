//! MIDI and karaoke files. A part is one channel of one track.

mod file;
mod lyrics;
mod reader;
mod track;

use self::file::File;
use self::lyrics::Sheet;
use self::track::{Note, Track};
use super::parts;
use crate::draft::{Draft, DraftNote, Lyric};
use crate::error::Result;
use crate::{Options, Setting, input};

const DRUM_CHANNEL: u8 = 9;
/// Parts beyond these are sung only on request, as matching each to the lyrics takes time.
const MOST_COMPARED: usize = 256;

struct Part<'a> {
    track_index: usize,
    track: &'a Track<'a>,
    channel: u8,
    notes: Vec<Note>,
    /// The ticks at which notes start, each once.
    onsets: Vec<u64>,
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Draft> {
    let file = File::parse(bytes)?;
    let (parts, sheets) = (parts_of(&file), Sheet::all(&file));
    let merits = parts.iter().take(MOST_COMPARED).map(|part| {
        let agreement = Sheet::best(&sheets, part, &file).map(|(_, agreement)| agreement);
        (part.channel != DRUM_CHANNEL, agreement, sheets.iter().any(|sheet| sheet.is_beside(part)))
    });
    let names: Vec<_> = parts.iter().map(|part| part.name(options)).collect();
    let mut draft = Draft::default();
    let part = &parts[parts::choose(&names, parts::first_best(merits), options, &mut draft)?];

    let mut lyrics = vec![Lyric::Next; part.onsets.len()];
    if let Some((sheet, _)) = Sheet::best(&sheets, part, &file) {
        draft.text = sheet.lay(part, options, &mut lyrics)?;
    }
    add_notes(part, lyrics, &file, &mut draft)?;
    for bend in part.track.bends.iter().filter(|bend| bend.channel == part.channel) {
        draft.change(file.seconds(bend.tick), Setting::PitchBend(bend.semitones));
    }
    Ok(draft)
}

fn parts_of<'a>(file: &'a File) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for (track_index, track) in file.tracks.iter().enumerate() {
        let mut notes = track.notes.clone();
        notes.sort_by_key(|note| note.channel);
        for notes in notes.chunk_by(|a, b| a.channel == b.channel) {
            let mut onsets: Vec<_> = notes.iter().map(|note| note.start).collect();
            onsets.dedup();
            parts.push(Part {
                track_index,
                track,
                channel: notes[0].channel,
                notes: notes.to_vec(),
                onsets,
            });
        }
    }
    parts
}

impl Part<'_> {
    fn name(&self, options: &Options) -> String {
        let name =
            input::decode(self.track.name, options.encoding.as_deref(), None).unwrap_or_default();
        match name.trim() {
            "" => format!("track {}, channel {}", self.track_index + 1, self.channel + 1),
            name => name.into(),
        }
    }

    /// The index of the onset nearest to a tick.
    fn onset_near(&self, tick: u64) -> usize {
        let after = self.onsets.partition_point(|&onset| onset < tick).min(self.onsets.len() - 1);
        let before = after.saturating_sub(1);
        if self.onsets[before].abs_diff(tick) < self.onsets[after].abs_diff(tick) {
            before
        } else {
            after
        }
    }
}

/// Takes a lyric for each onset. The part's loudest note is sung at full level.
fn add_notes(part: &Part, lyrics: Vec<Lyric>, file: &File, draft: &mut Draft) -> Result<()> {
    let loudest = part.notes.iter().map(|note| note.velocity).max().unwrap_or(1);
    let mut top_sounds_until = 0;
    for (chord, lyric) in part.notes.chunk_by(|a, b| a.start == b.start).zip(lyrics) {
        let overlaps = chord[0].start < top_sounds_until;
        let mut lyric = if overlaps && lyric == Lyric::Next { Lyric::Hold } else { lyric };
        for note in chord {
            let end = note.end.unwrap_or(part.track.last_tick);
            let sung = DraftNote {
                velocity: f32::from(note.velocity) / f32::from(loudest),
                lyric: if lyric == Lyric::Hold {
                    Lyric::Hold
                } else {
                    std::mem::replace(&mut lyric, Lyric::Next)
                },
                ..DraftNote::new(file.seconds(note.start), file.seconds(end), note.key.into())
            };
            if note.end.is_none() {
                draft.warnings.push(sung.remark("no note-off ends it"));
            }
            draft.add(sung)?;
        }
        top_sounds_until =
            chord.iter().max_by_key(|note| note.key).and_then(|note| note.end).unwrap_or(0);
    }
    Ok(())
}
