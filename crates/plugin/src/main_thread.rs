//! What the host asks on its main thread: ports, parameters, latency and state.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, CString};
use std::fmt::Write as _;
use std::io::{Read, Write as _};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use clack_extensions::audio_ports::{
    AudioPortFlags, AudioPortInfo, AudioPortInfoWriter, AudioPortType, PluginAudioPortsImpl,
};
use clack_extensions::latency::{HostLatency, PluginLatencyImpl};
use clack_extensions::log::{HostLog, LogSeverity};
use clack_extensions::note_ports::{
    NoteDialect, NoteDialects, NotePortInfo, NotePortInfoWriter, PluginNotePortsImpl,
};
use clack_extensions::params::{
    HostParams, ParamDisplayWriter, ParamInfo, ParamInfoFlags, ParamInfoWriter, ParamRescanFlags,
    PluginMainThreadParams,
};
use clack_extensions::state::{HostState, PluginStateImpl};
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};
use ovpack_text::message::printable;

use crate::Instance;
use crate::audio::{self, Format, Material};
use crate::parameter::{self, Parameter};
use crate::session::Message;
use crate::shared::Shared;
use crate::window::Window;

/// The part of an instance that lives on the host's main thread.
pub struct MainThread<'a> {
    pub(crate) host: HostMainThreadHandle<'a>,
    pub(crate) shared: &'a Arc<Shared>,
    pub(crate) window: RefCell<Option<Window>>,
    latency: Cell<u32>,
    logged: RefCell<Vec<Message>>,
}

impl<'a> MainThread<'a> {
    pub(crate) fn new(host: HostMainThreadHandle<'a>, shared: &'a Arc<Shared>) -> Self {
        let (window, latency, logged) = Default::default();
        Self { host, shared, window, latency, logged }
    }

    pub(crate) fn activate(&self, format: Format) -> Material {
        let material = self.shared.session().activate(format);
        self.set_latency(format.latency());
        self.log_messages();
        material
    }

    pub(crate) fn log(&self, severity: LogSeverity, text: &str) {
        let log = self.host.get_extension::<HostLog>();
        if let (Some(log), Ok(text)) = (log, CString::new(printable(text))) {
            log.log(&self.host, severity, &text);
        }
    }

    /// For those who never open the window.
    fn log_messages(&self) {
        let messages = self.shared.session().messages(&self.shared.values);
        let logged = self.logged.replace(messages.clone());
        for message in messages.iter().filter(|message| !logged.contains(message)) {
            match message {
                Message::Error(text) => self.log(LogSeverity::Error, text),
                Message::Warning(text) => self.log(LogSeverity::Warning, text),
            }
        }
    }

    fn set_latency(&self, samples: u32) {
        if self.latency.replace(samples) != samples
            && let Some(latency) = self.host.get_extension::<HostLatency>()
        {
            latency.changed(&self.host);
        }
    }

    fn rescan(&self, flags: ParamRescanFlags) {
        if let Some(parameters) = self.host.get_extension::<HostParams>() {
            parameters.rescan(&self.host, flags);
        }
    }

    /// CLAP changes its latency only at a restart. A VST3 host need give none, as Ardour does not.
    fn follow_look_ahead(&self) {
        if !self.shared.session().is_look_ahead_pending(&self.shared.values) {
            return;
        }
        if self.host.name().unwrap_or_default().to_bytes().ends_with(b"(CLAP-as-VST3)") {
            let format = self.shared.session().apply_look_ahead(&self.shared.values);
            format.inspect(|format| self.set_latency(format.latency()));
        } else {
            self.host.request_restart();
        }
    }
}

impl<'a> PluginMainThread<'a, Instance> for MainThread<'a> {
    fn on_main_thread(&self) {
        self.shared.session().free_retired();
        self.follow_look_ahead();
        if self.shared.is_dirty.swap(false, Relaxed) {
            // Another voice has other names for its colours.
            self.rescan(ParamRescanFlags::TEXT);
            if let Some(state) = self.host.get_extension::<HostState>() {
                state.mark_dirty(&self.host);
            }
        }
    }
}

impl PluginStateImpl for MainThread<'_> {
    fn save(&self, output: &mut OutputStream) -> Result<(), PluginError> {
        let bytes = self.shared.session().save(&self.shared.values)?;
        Ok(output.write_all(&bytes)?)
    }

    fn load(&self, input: &mut InputStream) -> Result<(), PluginError> {
        let mut bytes = Vec::new();
        if input.read_to_end(&mut bytes)? == 0 {
            return Err(PluginError::Message("the saved settings are empty"));
        }
        self.shared.session().load(bytes, &self.shared.values);
        self.rescan(ParamRescanFlags::VALUES | ParamRescanFlags::TEXT);
        self.follow_look_ahead();
        self.log_messages();
        // Damaged settings are no failure, at which a host might drop the plug-in and them with it.
        Ok(())
    }
}

impl PluginMainThreadParams for MainThread<'_> {
    fn count(&self) -> u32 {
        parameter::COUNT as u32
    }

    fn get_info(&self, index: u32, info: &mut ParamInfoWriter) {
        let Some(parameter) = Parameter::all().nth(index as usize) else { return };
        let mut flags = ParamInfoFlags::empty();
        // A change of latency stops the audio.
        flags.set(ParamInfoFlags::IS_AUTOMATABLE, parameter != Parameter::LookAhead);
        flags.set(ParamInfoFlags::IS_STEPPED, parameter.is_stepped());
        flags.set(ParamInfoFlags::IS_ENUM, parameter == Parameter::Engine);
        info.set(&ParamInfo {
            id: parameter.id(),
            flags,
            cookie: Default::default(),
            name: parameter.title().as_bytes(),
            module: parameter.group().as_bytes(),
            min_value: *parameter.range().start(),
            max_value: *parameter.range().end(),
            default_value: parameter.default_value(),
        });
    }

    fn get_value(&self, id: ClapId) -> Option<f64> {
        Some(self.shared.values.get(Parameter::with_id(id)?))
    }

    fn value_to_text(
        &self,
        id: ClapId,
        value: f64,
        out: &mut ParamDisplayWriter,
    ) -> std::fmt::Result {
        let parameter = Parameter::with_id(id).ok_or(std::fmt::Error)?;
        out.write_str(&parameter.text(value, self.shared.session().colours()))
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        Parameter::with_id(id)?.parse(text.to_str().ok()?, self.shared.session().colours())
    }

    fn flush(&self, input: &InputEvents, output: &mut OutputEvents) {
        audio::flush(&self.shared.values, input, output);
    }
}

impl PluginLatencyImpl for MainThread<'_> {
    fn get(&self) -> u32 {
        self.latency.get()
    }
}

impl PluginAudioPortsImpl for MainThread<'_> {
    fn count(&self, is_input: bool) -> u32 {
        (!is_input).into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter) {
        if index == 0 && !is_input {
            // The voice is mono, but many hosts take only stereo instruments.
            writer.set(&AudioPortInfo {
                id: ClapId::new(0),
                name: b"Voice",
                channel_count: 2,
                flags: AudioPortFlags::IS_MAIN,
                port_type: Some(AudioPortType::STEREO),
                in_place_pair: None,
            });
        }
    }
}

impl PluginNotePortsImpl for MainThread<'_> {
    fn count(&self, is_input: bool) -> u32 {
        is_input.into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut NotePortInfoWriter) {
        if index == 0 && is_input {
            writer.set(&NotePortInfo {
                id: ClapId::new(0),
                name: b"Notes",
                supported_dialects: NoteDialects::CLAP | NoteDialects::MIDI,
                preferred_dialect: Some(NoteDialect::Midi),
            });
        }
    }
}
