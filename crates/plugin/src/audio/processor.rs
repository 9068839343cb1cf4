//! Takes the host's blocks, and gives each event to the performer on its sample.

use clack_extensions::params::PluginAudioProcessorParams;
use clack_plugin::events::Match;
use clack_plugin::events::event_types::{
    NoteEndEvent, ParamGestureBeginEvent, ParamGestureEndEvent, ParamValueEvent,
};
use clack_plugin::events::spaces::CoreEventSpace as Core;
use clack_plugin::prelude::*;

use super::Format;
use super::midi::{self, ALL_NOTES_OFF, ALL_SOUND_OFF, NOTE_OFF, NOTE_ON};
use super::performer::Performer;
use crate::Instance;
use crate::main_thread::MainThread;
use crate::parameter::{Parameter, Values};

/// The part of an instance that lives on the host's audio thread.
pub struct Processor<'a> {
    host: HostAudioProcessorHandle<'a>,
    values: &'a Values,
    performer: Performer<'a>,
    /// The parameter, as it was last seen.
    looks_ahead: bool,
    /// Ardour takes a plug-in's own latency off the position that it gives it.
    is_transport_late: bool,
}

impl<'a> PluginAudioProcessor<'a, Instance, MainThread<'a>> for Processor<'a> {
    fn activate(
        host: HostAudioProcessorHandle<'a>,
        main_thread: &MainThread<'a>,
        Instance(shared): &'a Instance,
        configuration: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let format = Format::new(configuration.sample_rate, shared.values.looks_ahead())
            .ok_or(PluginError::Message("the sample rate is not between 100 Hz and 10 MHz"))?;
        let is_transport_late = host.name().unwrap_or_default().to_bytes().starts_with(b"Ardour");
        let performer = Performer::new(shared, format, main_thread.activate(format));
        Ok(Self {
            host,
            values: &shared.values,
            performer,
            looks_ahead: format.looks_ahead,
            is_transport_late,
        })
    }

    fn process(
        &mut self,
        process: Process,
        mut audio: Audio,
        events: Events,
    ) -> Result<ProcessStatus, PluginError> {
        const NO_OUTPUT: PluginError = PluginError::Message("there is no 32-bit output");
        let mut port = audio.output_port(0).ok_or(NO_OUTPUT)?;
        let mut channels = port.channels().ok().and_then(|it| it.into_f32()).ok_or(NO_OUTPUT)?;
        let mut channels = channels.iter_mut();
        let out = channels.next().ok_or(NO_OUTPUT)?;

        report_edits(self.values, events.output);
        self.performer.begin_block();
        self.performer.follow(process.transport, self.is_transport_late);
        self.play(events.input, out);
        self.performer.end_block();
        report_note_ends(events.input, events.output);
        channels.for_each(|channel| channel.copy_from_slice(out));
        self.make_requests();
        // Asleep, it would not see the playhead pass where a note has been deleted.
        Ok(ProcessStatus::Continue)
    }

    fn deactivate(self, main_thread: &MainThread<'a>) {
        main_thread.shared.session().deactivate();
    }

    fn reset(&mut self) {
        self.performer.reset();
    }
}

impl Processor<'_> {
    fn play(&mut self, events: &InputEvents, out: &mut [f32]) {
        let from = |index| (index..events.len()).filter_map(|index| events.get(index));
        let (mut index, mut done) = (0, 0);
        while let Some(time) = from(index).next().map(|event| event.header().time()) {
            let until = (time as usize).clamp(done, out.len());
            self.performer.render(&mut out[done..until]);
            let together = || from(index).take_while(|event| event.header().time() == time);
            // VST3 has no order within a sample, and a note must find its line and pedal set.
            together().filter(|event| !is_key(event)).for_each(|event| self.take(event));
            self.take_keys(|| together().filter(|event| is_key(event)));
            (index, done) = (index + together().count() as u32, until);
        }
        self.performer.render(&mut out[done..]);
    }

    /// A key that is struck again comes up first, or its old note's end would cut off the new.
    fn take_keys<'e, Keys: Iterator<Item = &'e UnknownEvent>>(&mut self, keys: impl Fn() -> Keys) {
        let pressed = keys().fold(0, |pressed, event| pressed | key_bit(event, true));
        let struck_again = self.performer.held & pressed;
        for wants_early in [true, false] {
            let mut waiting = struck_again;
            for event in keys() {
                let early = waiting & key_bit(event, false);
                waiting ^= early;
                if (early != 0) == wants_early {
                    self.take(event);
                }
            }
        }
    }

    fn take(&mut self, event: &UnknownEvent) {
        if let Some(message) = as_midi(event) {
            self.performer.receive(message);
        } else if let Some(parameter) = set_parameter(self.values, event) {
            self.performer.notice(parameter);
        } else if let Some(Core::Transport(transport)) = event.as_core_event() {
            self.performer.follow(Some(transport), self.is_transport_late);
        }
    }

    fn make_requests(&mut self) {
        let looks_ahead = self.values.looks_ahead();
        let is_switched = std::mem::replace(&mut self.looks_ahead, looks_ahead) != looks_ahead;
        if std::mem::take(&mut self.performer.wants_callback) || is_switched {
            self.host.request_callback();
        }
    }
}

impl PluginAudioProcessorParams for Processor<'_> {
    fn flush(&mut self, input: &InputEvents, output: &mut OutputEvents) {
        flush(self.values, input, output);
        self.make_requests();
    }
}

/// Exchanges values with the host while no block is being processed.
pub(crate) fn flush(values: &Values, input: &InputEvents, output: &mut OutputEvents) {
    report_edits(values, output);
    for event in input {
        set_parameter(values, event);
    }
}

fn set_parameter(values: &Values, event: &UnknownEvent) -> Option<Parameter> {
    let Core::ParamValue(event) = event.as_core_event()? else { return None };
    let parameter = Parameter::with_id(event.param_id()?)?;
    values.set(parameter, event.value());
    Some(parameter)
}

/// Each edit in the window is a whole gesture. The host can still read one that it has no room for.
fn report_edits(values: &Values, output: &mut OutputEvents) {
    for parameter in values.take_edited() {
        let (id, value) = (parameter.id(), values.get(parameter));
        let _ = output.try_push(ParamGestureBeginEvent::new(0, id));
        let _ = output.try_push(ParamValueEvent::new(0, id, Pckn::match_all(), value));
        let _ = output.try_push(ParamGestureEndEvent::new(0, id));
    }
}

/// A host keeps each CLAP note until it is told of its end, and clap-wrapper's list would grow.
fn report_note_ends(input: &InputEvents, output: &mut OutputEvents) {
    for event in input {
        let note = match event.as_core_event() {
            Some(Core::NoteOff(note)) => note.pckn(),
            Some(Core::NoteChoke(note)) => note.pckn(),
            _ => continue,
        };
        let _ = output.try_push(NoteEndEvent::new(event.header().time(), note));
    }
}

fn is_key(event: &UnknownEvent) -> bool {
    as_midi(event).is_some_and(|[status, ..]| matches!(status & 0xF0, NOTE_ON | NOTE_OFF))
}

/// The bit of its key, if the event moves one that way.
fn key_bit(event: &UnknownEvent, is_down: bool) -> u128 {
    let Some([status, key, velocity]) = as_midi(event) else { return 0 };
    let goes_down = status & 0xF0 == NOTE_ON && velocity > 0;
    u128::from(goes_down == is_down).unbounded_shl(key.into())
}

fn as_midi(event: &UnknownEvent) -> Option<midi::Message> {
    let lift = |key: Match<u16>, all| match key {
        Match::Specific(key) => Some([NOTE_OFF, key.try_into().ok()?, 0]),
        Match::All => Some(all),
    };
    match event.as_core_event()? {
        Core::Midi(event) => Some(event.data()),
        Core::NoteOn(note) => {
            let velocity = ((note.velocity() * 127.0).round() as u8).clamp(1, 127);
            Some([NOTE_ON, note.key().into_specific()?.try_into().ok()?, velocity])
        }
        Core::NoteOff(note) => lift(note.key(), ALL_NOTES_OFF),
        Core::NoteChoke(note) => lift(note.key(), ALL_SOUND_OFF),
        _ => None,
    }
}
