//! OpenUtau projects. A part is one track.

mod project;
mod tuning;

use std::collections::BTreeSet;

use serde_saphyr::Spanned;

use self::project::{Project, Track, parse};
use self::tuning::TrackReader;
use super::ust::TICKS_PER_BEAT;
use super::{parts, utau_lyric};
use crate::draft::{Draft, DraftNote};
use crate::error::{Result, unexpected_text};
use crate::limits;
use crate::options::Options;
use crate::tempo::TempoMap;

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    let project = parse(text)?;
    let tempo = project.tempo_map()?;
    let sung_voice_parts =
        || project.voice_parts.iter().filter(|voice_part| !voice_part.notes.is_empty());
    let numbers = Vec::from_iter(
        sung_voice_parts().map(|voice_part| voice_part.track_no).collect::<BTreeSet<_>>(),
    );
    let untitled = Track::default();
    let track = |number: u32| project.tracks.get(number as usize).unwrap_or(&untitled);
    let name = |&number: &u32| {
        track(number).track_name.clone().unwrap_or(format!("track {}", u64::from(number) + 1))
    };
    let names: Vec<_> = numbers.iter().map(name).collect();
    let unmuted = parts::first_best(numbers.iter().map(|&number| !track(number).mute));
    let mut draft = Draft::default();
    let number = numbers[parts::choose(&names, unmuted, options, &mut draft)?];
    draft.part.is_silent = track(number).mute;

    let layout = tuning::layout(track(number));
    let voice_parts = || sung_voice_parts().filter(|voice_part| voice_part.track_no == number);
    let notes = || voice_parts().flat_map(|voice_part| &voice_part.notes);
    let loudest = notes().map(|note| note.volume(layout)).fold(1.0, f64::max);
    for voice_part in voice_parts() {
        // A note that carries on a word takes the expressions of its first.
        let words = voice_part.notes.chunk_by(|before, note| note.extends(before));
        for (first, note) in words.flat_map(|word| word.iter().map(move |note| (&word[0], note))) {
            let seconds = |ticks| {
                tempo.seconds((voice_part.position + note.position.value + ticks) / TICKS_PER_BEAT)
            };
            let colours = &track(number).voice_color_names;
            let colour = note
                .expression("clr")
                .or(first.expression("clr"))
                .and_then(|index| colours.get(index as usize)?.as_deref());
            let sung = DraftNote {
                velocity: (first.volume(layout) / loudest) as f32,
                colour: colour
                    .filter(|name| (1..=limits::WORD_LETTERS).contains(&name.len()))
                    .map(String::from),
                line: Some(line_of(&note.position)),
                ..DraftNote::new(
                    seconds(0.0),
                    seconds(note.duration),
                    note.tone + note.tuning / 100.0,
                )
            };
            utau_lyric::add(&mut draft, sung, &note.lyric)?;
        }
    }
    if !options.ignore_tuning {
        let mut reader = TrackReader::new(&project, track(number), &tempo);
        voice_parts().for_each(|voice_part| reader.read(voice_part));
        draft.tuning = reader.tuning;
    }
    Ok(draft)
}

fn line_of(number: &Spanned<f64>) -> usize {
    number.referenced.line() as usize
}

impl Project {
    fn tempo_map(&self) -> Result<TempoMap> {
        let old = self.bpm.iter().filter(|_| self.tempos.is_empty()).map(|bpm| (0.0, bpm));
        let checked = |(position, bpm): (f64, &Spanned<f64>)| {
            if bpm.value > 0.0 && bpm.value.is_finite() {
                return Ok((position / TICKS_PER_BEAT, bpm.value));
            }
            Err(unexpected_text("bpm", &bpm.value.to_string(), "a number above 0")
                .on_line(line_of(bpm)))
        };
        let tempos = old.chain(self.tempos.iter().map(|tempo| (tempo.position, &tempo.bpm)));
        tempos.map(checked).collect::<Result<_>>().map(TempoMap::new)
    }
}
