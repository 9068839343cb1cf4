//! What the controllers of a part's channel do to it. Any track may send them.

use super::file::File;
use super::part::Part;
use super::track::{Message, Note};
use crate::midi_channel::{ChannelChange, MidiChannel};
use crate::score::Setting;

const PITCH_WHEEL: u8 = 0xE0;

/// Each list is in order of its ticks.
#[derive(Default)]
pub(super) struct Controllers {
    pub settings: Vec<(u64, Setting)>,
    /// The pedal goes down and up in turn.
    pedal: Vec<u64>,
    notes_off: Vec<u64>,
    sound_off: Vec<u64>,
}

impl Controllers {
    pub(super) fn of(part: &Part, file: &File) -> Self {
        let mut messages = Vec::<&Message>::new();
        for (index, track) in file.tracks.iter().enumerate() {
            // Singing editors put every part on one channel, each with a wheel of its own.
            let is_other_part = index != part.track_index
                && track.notes.iter().any(|it| it.channel == part.channel);
            let own = track.messages.iter().filter(|it| it.bytes[0] & 0xF == part.channel);
            messages.extend(own.filter(|it| !is_other_part || it.bytes[0] & 0xF0 != PITCH_WHEEL));
        }
        messages.sort_by_key(|message| message.tick);
        let (mut channel, mut all) = (MidiChannel::default(), Self::default());
        for message in messages {
            for change in channel.receive(&message.bytes) {
                match change {
                    ChannelChange::Set(setting) => all.settings.push((message.tick, setting)),
                    ChannelChange::Sustain(_) => all.pedal.push(message.tick),
                    ChannelChange::NotesOff => all.notes_off.push(message.tick),
                    ChannelChange::SoundOff => all.sound_off.push(message.tick),
                    ChannelChange::Reset => {}
                }
            }
        }
        all
    }

    /// When a note's key is lifted; `None` if never.
    pub(super) fn release(&self, note: &Note) -> Option<u64> {
        let ends = [&self.notes_off, &self.sound_off].map(|ticks| first_after(ticks, note.start));
        ends.into_iter().chain([note.end]).flatten().min()
    }

    /// When a note stops that is released at a tick. A pedal that is never lifted does not hold it.
    pub(super) fn end(&self, note: &Note, release: u64) -> u64 {
        let moves = self.pedal.partition_point(|&tick| tick <= release);
        let lifted = self.pedal.get(moves).filter(|_| moves % 2 == 1).map_or(release, |&tick| tick);
        first_after(&self.sound_off, note.start).map_or(lifted, |silenced| silenced.min(lifted))
    }

    /// Whether the volume is 0 wherever a note sounds.
    pub(super) fn silence(&self, part: &Part) -> bool {
        let volumes = self.settings.iter().filter_map(|&(tick, setting)| match setting {
            Setting::Volume(gain) => Some((tick, gain)),
            _ => None,
        });
        let last = part.notes.last().map_or(0, |note| note.end.unwrap_or(note.start));
        let (before, during): (Vec<_>, Vec<_>) = volumes.partition(|it| it.0 <= part.onsets[0]);
        before.last().is_some_and(|it| it.1 == 0.0)
            && during.iter().all(|it| it.1 == 0.0 || it.0 >= last)
    }
}

fn first_after(ticks: &[u64], start: u64) -> Option<u64> {
    ticks.get(ticks.partition_point(|&tick| tick <= start)).copied()
}
