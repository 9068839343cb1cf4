//! MIDI and karaoke files. A part is one channel of one track.
//!
//! The midly crate was passed over. By default it silently drops the rest of a track at the first
//! odd event, such as a short key signature or running status after a meta event, and with its
//! `strict` feature it refuses the file. Sequencers write both, and no note may be lost in silence.

mod controllers;
mod file;
mod lyrics;
mod melody;
mod part;
mod reader;
mod track;

use self::controllers::Controllers;
use self::file::File;
use self::lyrics::LyricTrack;
use self::part::{Part, parts_of};
use super::parts;
use crate::draft::{Draft, DraftNote, Lyric};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::score::Setting;

const DRUM_CHANNEL: u8 = 9;
/// Parts beyond these are sung only on request, as matching each to the lyrics takes time.
const MOST_COMPARED: usize = 256;

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Draft> {
    let file = File::parse(bytes)?;
    let (parts, lyric_tracks) = (parts_of(&file), LyricTrack::all(&file));
    let names: Vec<_> = parts.iter().map(|part| part.name(options)).collect();
    let most_onsets = parts.iter().map(|part| part.onsets.len()).max().unwrap_or(0);
    let merits = parts.iter().zip(&names).take(MOST_COMPARED).map(|(part, name)| {
        let agreement = LyricTrack::best(&lyric_tracks, part, &file).map_or(0.0, |best| best.1);
        (
            part.channel != DRUM_CHANNEL,
            agreement + melody::likeness(part, name, most_onsets),
            lyric_tracks.iter().any(|lyric_track| lyric_track.is_beside(part)),
        )
    });
    let mut draft = Draft::default();
    let part = &parts[parts::choose(&names, parts::first_best(merits), options, &mut draft)?];
    draft.part.is_silent = part.channel == DRUM_CHANNEL;

    let mut lyrics = vec![Lyric::Next; part.onsets.len()];
    if let Some((lyric_track, _)) = LyricTrack::best(&lyric_tracks, part, &file) {
        draft.text = lyric_track.lay(part, options, &mut lyrics)?;
        draft.is_encoding_guessed = lyric_track.is_encoding_guessed(options);
    }
    let damaged =
        (1..).zip(&file.tracks).filter_map(|(number, it)| Some((number, it.warning.as_ref()?)));
    draft.warnings.extend(damaged.map(|(number, it)| Error::new(format!("track {number}: {it}"))));

    let controllers = Controllers::of(part, &file);
    add_notes(part, lyrics, &file, &controllers, &mut draft)?;
    for &(tick, setting) in &controllers.settings {
        if !options.ignore_expression || !matches!(setting, Setting::Volume(_)) {
            draft.change(file.seconds(tick), setting);
        }
    }
    if !options.ignore_expression && controllers.silence(part) {
        draft.warn("the part's volume is 0, so it is silent; --untuned ignores the volume");
    }
    Ok(draft)
}

/// Takes a lyric for each onset. The part's loudest note is sung at full level.
fn add_notes(
    part: &Part,
    lyrics: Vec<Lyric>,
    file: &File,
    controllers: &Controllers,
    draft: &mut Draft,
) -> Result<()> {
    let loudest = part.notes.iter().map(|note| note.velocity).max().unwrap_or(1);
    let mut top_sounds_until = 0;
    for (chord, lyric) in part.notes.chunk_by(|a, b| a.start == b.start).zip(lyrics) {
        let overlaps = chord[0].start < top_sounds_until;
        let mut lyric = if overlaps && lyric == Lyric::Next { Lyric::Hold } else { lyric };
        for note in chord {
            let release = controllers.release(note);
            let end = controllers.end(note, release.unwrap_or(part.track.last_tick));
            let sung = DraftNote {
                velocity: f32::from(note.velocity) / f32::from(loudest),
                lyric: if lyric == Lyric::Hold {
                    Lyric::Hold
                } else {
                    std::mem::replace(&mut lyric, Lyric::Next)
                },
                ..DraftNote::new(file.seconds(note.start), file.seconds(end), note.key.into())
            };
            if release.is_none() {
                draft.warnings.push(sung.error("no note-off ends it"));
            }
            draft.add(sung)?;
        }
        top_sounds_until = chord
            .iter()
            .max_by_key(|note| note.key)
            .and_then(|note| controllers.release(note))
            .unwrap_or(0);
    }
    Ok(())
}
