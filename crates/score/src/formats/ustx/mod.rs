//! OpenUtau projects. A part is one track.

mod project;
mod tuning;

use std::collections::BTreeSet;

use ovpack_text::number;
use serde_saphyr::Spanned;

use self::project::{Project, Track, parse};
use self::tuning::TrackReader;
use super::parts;
use super::ust::TICKS_PER_BEAT;
use super::utau_lyric::LyricReader;
use crate::draft::{Draft, DraftNote};
use crate::error::{Result, unexpected_text};
use crate::lexicon::Link;
use crate::limits;
use crate::options::Options;
use crate::tempo::{DEFAULT_BPM, TempoMap};

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    let project = parse(text)?;
    let mut draft = Draft::default();
    let tempo = project.tempo_map(&mut draft);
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
    let number = numbers[parts::choose(&names, unmuted, options, &mut draft)?];
    draft.part.is_silent = track(number).mute;

    let layout = tuning::layout(track(number));
    let voice_parts = || sung_voice_parts().filter(|voice_part| voice_part.track_no == number);
    let notes = || voice_parts().flat_map(|voice_part| &voice_part.notes);
    let loudest = notes().map(|note| note.volume(layout)).fold(1.0, f64::max);
    // In OpenUtau a word goes on only through a plus sign.
    let lyrics = notes().map(|note| note.lyric.as_str());
    let mut lyrics = LyricReader::new(lyrics, track(number).style(), Link::Apart);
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
            lyrics.add(&mut draft, sung, &note.lyric)?;
        }
    }
    lyrics.finish(&mut draft);
    if !options.ignore_tuning {
        let mut reader = TrackReader::new(&project, track(number), &tempo);
        voice_parts().for_each(|voice_part| reader.read(voice_part));
        draft.tuning = reader.tuning;
    }
    Ok(draft)
}

fn line_of<T>(number: &Spanned<T>) -> usize {
    number.referenced.line() as usize
}

impl Project {
    fn tempo_map(&self, draft: &mut Draft) -> TempoMap {
        let old = self.bpm.iter().filter(|_| self.tempos.is_empty()).map(|bpm| (0.0, bpm));
        let checked = |(position, bpm): (f64, &Spanned<String>)| {
            let fault =
                || unexpected_text("bpm", &bpm.value, "a number above 0").on_line(line_of(bpm));
            let bpm = number::parse(&bpm.value).filter(|&bpm| bpm > 0.0).ok_or_else(fault);
            Some((position / TICKS_PER_BEAT, draft.or_warn(bpm.map(Some))?))
        };
        let tempos = old.chain(self.tempos.iter().map(|tempo| (tempo.position, &tempo.bpm)));
        let changes: Vec<_> = tempos.filter_map(checked).collect();
        if changes.is_empty() {
            draft.warn(format!("there is no usable tempo, so {DEFAULT_BPM} is taken"));
        }
        TempoMap::new(changes)
    }
}
