//! Orders a voice's subbanks, and finds the pitch at which each was sung.

use std::cmp::Reverse;

use ovpack_format::{Subbank, hertz_to_note};
use ovpack_voicebank::Voicebank;

use crate::analysis::Analysis;
use crate::dsp::statistics::median;
use crate::input::pitch_range::PitchRange;

/// The pack's subbanks, the main one first. Renumbers the analyses to match, sorts them by
/// subbank, and lists the subbanks' colours.
pub(crate) fn describe(
    voicebank: &Voicebank,
    pitch_ranges: &[PitchRange],
    analyses: &mut [Analysis],
    colours: &mut Vec<String>,
) -> Vec<Subbank> {
    let mut sizes = vec![0_usize; voicebank.subbanks.len()];
    analyses.iter().for_each(|analysis| sizes[analysis.subbank] += 1);
    let rank =
        |index: usize| (!voicebank.subbanks[index].colour.is_empty(), Reverse(sizes[index]), index);
    analyses.sort_by_cached_key(|analysis| rank(analysis.subbank));

    let runs = analyses.chunk_by_mut(|a, b| a.subbank == b.subbank).enumerate();
    let describe = |(number, run): (usize, &mut [Analysis])| {
        let (source, pitch_range) =
            (&voicebank.subbanks[run[0].subbank], pitch_ranges[run[0].subbank]);
        run.iter_mut().for_each(|analysis| analysis.subbank = number);
        let frames = run.iter().flat_map(|analysis| &analysis.clip.frames);
        let pitches = frames.map(|frame| frame.pitch).filter(|&hertz| hertz > 0.0).collect();
        let mut notes = [0; 16];
        for note in source.notes.iter().filter(|&&note| note < 128) {
            notes[usize::from(note / 8)] |= 1 << (note % 8);
        }
        let colour =
            colours.iter().position(|known| *known == source.colour).unwrap_or_else(|| {
                colours.push(source.colour.clone());
                colours.len() - 1
            });
        let pitch = median(pitches).map_or(pitch_range.middle(), hertz_to_note);
        Subbank { notes, pitch, colour: colour as u32 }
    };
    runs.map(describe).collect()
}
