//! What an OpenUtau project draws and sets beside its notes.

use std::collections::BTreeMap;

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_text::message::quoted;

use super::project::{self, Note, Project, Track, VoicePart};
use crate::curve::Point;
use crate::formats::ust::TICKS_PER_BEAT;
use crate::formats::utau_lyric;
use crate::tempo::TempoMap;
use crate::tuning::{
    AliasLayout, PhonemeEdit, PitchPoint, Shape, TunedNote, Tuning, Vibrato, WordEdit, bounded,
};

/// The expressions whose default is 100, where that of the others is 0.
const PERCENTAGES: [&str; 4] = ["vel", "vol", "atk", "voic"];

/// Gathers the tuning of one track.
pub(super) struct TrackReader<'a> {
    pub tuning: Tuning,
    defaults: BTreeMap<&'a str, f64>,
    layout: AliasLayout,
    style: Option<Style>,
    tempo: &'a TempoMap,
}

pub(super) fn layout(track: &Track) -> AliasLayout {
    let name = track.phonemizer.as_deref().unwrap_or_default().to_lowercase();
    let is_any = |names: &[&str]| names.iter().any(|known| name.contains(known));
    if is_any(&["vccv", "sampa", "delta", "arpasingplus", "entoja"]) {
        AliasLayout::Syllable
    } else if is_any(&["arpa", "cpv", "diffsinger", "enunu"]) {
        AliasLayout::Phoneme
    } else {
        AliasLayout::Mora
    }
}

impl<'a> TrackReader<'a> {
    pub(super) fn new(project: &'a Project, track: &'a Track, tempo: &'a TempoMap) -> Self {
        let declared = project.expressions.iter().map(|(abbr, it)| (&**abbr, it.default_value));
        let own = track.track_expressions.iter().map(|it| (&*it.abbr, it.default_value));
        let defaults = PERCENTAGES.map(|abbr| (abbr, 100.0)).into_iter().chain(declared).chain(own);
        Self {
            tuning: Tuning::default(),
            defaults: defaults.collect(),
            layout: layout(track),
            style: track.style(),
            tempo,
        }
    }

    pub(super) fn read(&mut self, part: &VoicePart) {
        let tempo = self.tempo;
        let seconds = |ticks: f64| tempo.seconds((part.position + ticks) / TICKS_PER_BEAT);
        for note in &part.notes {
            self.note(note, [0.0, note.duration].map(|ticks| seconds(note.position.value + ticks)));
        }
        for word in part.notes.chunk_by(|before, note| note.extends(before)) {
            let (first, last) = (&word[0], &word[word.len() - 1]);
            let start = seconds(first.position.value);
            let edits = self.edits(first, |ticks| seconds(first.position.value + ticks) - start);
            if !edits.is_empty() {
                let end = seconds(last.position.value + last.duration);
                self.tuning.words.push(WordEdit { start, end, layout: self.layout, edits });
            }
        }
        part.curves.iter().for_each(|curve| self.curve(curve, seconds));
    }

    fn default_of(&self, abbr: &str) -> f64 {
        self.defaults.get(abbr).copied().unwrap_or(0.0)
    }

    fn note(&mut self, note: &Note, [start, end]: [f64; 2]) {
        let mut tuned = TunedNote::new(start, end, note.tone + note.tuning / 100.0);
        tuned.onset_speed = TunedNote::speed(self.default_of("vel"));
        tuned.formant_shift = TunedNote::octaves(self.default_of("gen"));
        if let Some(pitch) = &note.pitch {
            tuned.snaps_first = pitch.snap_first.unwrap_or(true);
            let mut x = f64::MIN;
            for (index, point) in pitch.data.iter().enumerate() {
                x = x.max(point.x);
                let y = if index == 0 && tuned.snaps_first { 0.0 } else { point.y };
                tuned.points.push(PitchPoint::new(x, y, shape(&point.shape)));
            }
        }
        tuned.vibrato = note.vibrato.as_ref().and_then(|it| {
            // What is left out is that of the standard preset.
            let (period, depth) = (it.period.unwrap_or(175.0), it.depth.unwrap_or(25.0));
            let [fade_in, fade_out] = [it.fade_in, it.fade_out].map(|fade| fade.unwrap_or(10.0));
            Vibrato::new([
                it.length,
                period,
                depth,
                fade_in,
                fade_out,
                it.shift,
                it.drift,
                it.vol_link,
            ])
        });
        self.tuning.notes.push(tuned);
    }

    /// `delay` gives the seconds for so many ticks from the note's start.
    fn edits(&mut self, note: &Note, delay: impl Fn(f64) -> f64) -> Vec<PhonemeEdit> {
        let mut edits = BTreeMap::<usize, PhonemeEdit>::new();
        for expression in &note.phoneme_expressions {
            let (index, value) = (expression.index.unwrap_or(0), expression.value);
            let default = self.default_of(&expression.abbr);
            if value == default {
                continue;
            }
            let ratio = (bounded(value, 0.0, 200.0) / 100.0) as f32;
            let edit = edits.entry(index).or_default();
            match &*expression.abbr {
                "vel" => edit.speed = Some(TunedNote::speed(value)),
                "vol" if !expression.is_velocity(self.layout) => edit.level = Some(ratio),
                "atk" => edit.attack = Some(ratio),
                "dec" => edit.decay = ratio.min(1.0),
                "gen" => {
                    edit.formant_shift = TunedNote::octaves(value) - TunedNote::octaves(default)
                }
                "vol" | "clr" => {}
                other => self.tuning.unfollowed.add(format!("expression {}", quoted(other))),
            }
        }
        for change in &note.phoneme_overrides {
            let edit = edits.entry(change.index).or_default();
            edit.delay = delay(bounded(change.offset.unwrap_or(0.0), -1e6, 1e6));
            edit.lead = bounded(change.preutter_delta.unwrap_or(0.0) / 1000.0, -1.0, 1.0) as f32;
            if let Some(scale) = change.preutter_scale {
                edit.speed = Some(edit.speed.unwrap_or(1.0) / bounded(scale, 0.5, 2.0) as f32);
            }
            if change.overlap_delta.is_some_and(|it| it != 0.0)
                || change.overlap_scale.is_some_and(|it| it != 1.0)
            {
                self.tuning.unfollowed.add("overlaps");
            }
            if let Some(alias) = change.phoneme.as_deref().filter(|alias| !alias.trim().is_empty())
            {
                edit.alias = utau_lyric::alias_phonemes(alias, self.layout, self.style);
                match &mut edit.alias {
                    Some(phonemes) => phonemes.retain(|&phoneme| phoneme != Phoneme::SILENCE),
                    None => self.tuning.unfollowed.add(format!("the alias {}", quoted(alias))),
                }
            }
        }
        edits.into_iter().map(|(index, edit)| PhonemeEdit { index, ..edit }).collect()
    }

    fn curve(&mut self, curve: &project::Curve, seconds: impl Fn(f64) -> f64) {
        if curve.ys.iter().all(|&y| y == self.default_of(&curve.abbr)) {
            return;
        }
        let (spans, convert): (_, fn(f64) -> f32) = match &*curve.abbr {
            "pitd" => {
                (&mut self.tuning.deviation, |y| (bounded(y, -1200.0, 1200.0) / 100.0) as f32)
            }
            "dyn" => (&mut self.tuning.dynamics, |y| (bounded(y, -240.0, 120.0) / 10.0) as f32),
            "genc" => (&mut self.tuning.formants, TunedNote::octaves),
            other => return self.tuning.unfollowed.add(format!("curve {}", quoted(other))),
        };
        let point = |(&x, &y): (&f64, &f64)| Point { time: seconds(x), value: convert(y) };
        let mut points: Vec<_> = curve.xs.iter().zip(&curve.ys).map(point).collect();
        points.retain(|point| point.time.is_finite());
        points.sort_by(|a, b| a.time.total_cmp(&b.time));
        spans.push(points);
        if curve.xs.len() != curve.ys.len() {
            let name = quoted(&curve.abbr);
            self.tuning
                .unfollowed
                .add(format!("the end of curve {name}, whose xs and ys differ in number"));
        }
    }
}

fn shape(name: &str) -> Shape {
    match name {
        "l" => Shape::Linear,
        "i" => Shape::EaseIn,
        "o" => Shape::EaseOut,
        "sp" => Shape::CatmullRom,
        _ => Shape::EaseInOut,
    }
}
