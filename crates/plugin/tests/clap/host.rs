//! A small host.

use std::ffi::CString;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clack_extensions::latency::{HostLatency, HostLatencyImpl, PluginLatency};
use clack_extensions::log::{HostLog, HostLogImpl, LogSeverity};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::{HostState, HostStateImpl, PluginState};
use clack_host::events::event_types::*;
use clack_host::prelude::*;
use clack_plugin::entry::SinglePluginEntry;
use serde_json::{Value, json};

use crate::measure::{RATE, at};

pub(crate) const PACKS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data");
const LONGEST_BLOCK: u32 = 1 << 16;

pub(crate) fn pack() -> String {
    format!("{PACKS}/version1.ovpack")
}

/// A project with no expression to blur the pitch.
pub(crate) fn project(lyrics: &str) -> Value {
    let flat =
        json!({"vibrato_depth": 0, "drift": 0, "jitter": 0, "overshoot": 0, "preparation": 0});
    json!({"version": 1, "voice": pack(), "lyrics": lyrics, "parameters": flat})
}

pub(crate) fn with(mut project: Value, parameter: &str, value: f64) -> Value {
    project["parameters"][parameter] = value.into();
    project
}

#[derive(Clone, Copy)]
pub(crate) enum Input {
    Midi([u8; 3]),
    On(u16),
    Off(u16),
    ChokeAll,
    /// By its title.
    Set(&'static str, f64),
}

/// What the plug-in has told the host.
#[derive(Default)]
pub(crate) struct Heard {
    pub(crate) log: Mutex<Vec<String>>,
    pub(crate) restarts: AtomicUsize,
    pub(crate) latency_changes: AtomicUsize,
    pub(crate) dirtyings: AtomicUsize,
    callbacks: AtomicUsize,
}

pub(crate) struct Handlers;
pub(crate) struct MainThread<'a>(&'a Heard);

impl HostHandlers for Handlers {
    type Shared<'a> = Heard;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Heard) {
        builder.register::<HostLog>().register::<HostLatency>().register::<HostState>();
    }
}

impl SharedHandler<'_> for Heard {
    fn request_restart(&self) {
        self.restarts.fetch_add(1, Relaxed);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callbacks.fetch_add(1, Relaxed);
    }
}

impl HostLogImpl for Heard {
    fn log(&self, _: LogSeverity, message: &str) {
        self.log.lock().unwrap().push(message.into());
    }
}

impl<'a> MainThreadHandler<'a> for MainThread<'a> {}

impl HostLatencyImpl for MainThread<'_> {
    fn changed(&self) {
        self.0.latency_changes.fetch_add(1, Relaxed);
    }
}

impl HostStateImpl for MainThread<'_> {
    fn mark_dirty(&self) {
        self.0.dirtyings.fetch_add(1, Relaxed);
    }
}

pub(crate) struct Host {
    processor: Option<StartedPluginAudioProcessor<Handlers>>,
    pub(crate) instance: PluginInstance<Handlers>,
    /// The title and id of each.
    pub(crate) parameters: Vec<(String, ClapId)>,
    pub(crate) block_size: usize,
    /// The events that the plug-in has sent.
    pub(crate) replies: EventBuffer,
}

impl Host {
    /// It has loaded the project, and is processing.
    pub(crate) fn new(project: &Value) -> Self {
        Self::at_rate(project, RATE)
    }

    pub(crate) fn at_rate(project: &Value, rate: f64) -> Self {
        Self::named("tests", project, rate)
    }

    pub(crate) fn named(name: &str, project: &Value, rate: f64) -> Self {
        let entry = PluginEntry::load_from_clack::<SinglePluginEntry<ovpack_plugin::Ovpack>>(c"");
        Self::of(&entry.unwrap(), name, project, rate)
    }

    pub(crate) fn of(entry: &PluginEntry, name: &str, project: &Value, rate: f64) -> Self {
        let info = HostInfo::new(name, "", "", "").unwrap();
        let id = c"org.ovpack.singer";
        let instance =
            PluginInstance::new(|_| Heard::default(), |heard| MainThread(heard), entry, id, &info);
        let mut host = Self {
            processor: None,
            instance: instance.unwrap(),
            parameters: vec![],
            block_size: 256,
            replies: EventBuffer::new(),
        };
        let plugin = host.instance.plugin_handle();
        let parameters: PluginParams = plugin.get_extension().unwrap();
        for index in 0..parameters.count(&plugin) {
            let mut buffer = ParamInfoBuffer::new();
            let info = parameters.get_info(&plugin, index, &mut buffer).unwrap();
            host.parameters.push((String::from_utf8(info.name.into()).unwrap(), info.id));
        }
        host.load(project.to_string().as_bytes());
        host.restart(rate);
        host
    }

    pub(crate) fn restart(&mut self, sample_rate: f64) {
        self.deactivate();
        let configuration = PluginAudioConfiguration {
            sample_rate,
            min_frames_count: 1,
            max_frames_count: LONGEST_BLOCK,
        };
        let processor = self.instance.activate(|_, _| (), configuration).unwrap();
        self.processor = Some(processor.start_processing().unwrap());
    }

    fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }

    pub(crate) fn reset(&mut self) {
        without_allocating(|| self.processor.as_mut().unwrap().reset());
    }

    pub(crate) fn heard(&self) -> &Heard {
        self.instance.access_shared_handler(|heard| heard)
    }

    pub(crate) fn log(&self) -> String {
        self.heard().log.lock().unwrap().join("\n")
    }

    pub(crate) fn load(&mut self, mut bytes: &[u8]) {
        let plugin = self.instance.plugin_handle();
        plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut bytes).unwrap();
    }

    pub(crate) fn save(&mut self) -> Vec<u8> {
        let (plugin, mut bytes) = (self.instance.plugin_handle(), Vec::new());
        plugin.get_extension::<PluginState>().unwrap().save(&plugin, &mut bytes).unwrap();
        bytes
    }

    pub(crate) fn saved(&mut self) -> Value {
        serde_json::from_slice(&self.save()).unwrap()
    }

    pub(crate) fn latency(&mut self) -> usize {
        let plugin = self.instance.plugin_handle();
        plugin.get_extension::<PluginLatency>().unwrap().get(&plugin) as usize
    }

    pub(crate) fn id(&self, title: &str) -> ClapId {
        self.parameters.iter().find(|parameter| parameter.0 == title).expect(title).1
    }

    pub(crate) fn text(&mut self, id: ClapId, value: f64) -> String {
        let (plugin, mut buffer) = (self.instance.plugin_handle(), [0; 256]);
        let parameters: PluginParams = plugin.get_extension().unwrap();
        String::from_utf8(parameters.value_to_text(&plugin, id, value, &mut buffer).unwrap().into())
            .unwrap()
    }

    pub(crate) fn parse(&mut self, id: ClapId, text: &str) -> Option<f64> {
        let plugin = self.instance.plugin_handle();
        let parameters: PluginParams = plugin.get_extension().unwrap();
        parameters.text_to_value(&plugin, id, &CString::new(text).unwrap())
    }

    /// With the transport stopped. Times are in seconds.
    pub(crate) fn play(&mut self, inputs: &[(f64, Input)], seconds: f64) -> Vec<f32> {
        let inputs: Vec<_> = inputs.iter().map(|&(time, input)| (at(time), input)).collect();
        self.run(&inputs, at(seconds), |_| None)
    }

    /// Times are in samples. Every test fails if the plug-in allocates or frees as it processes.
    pub(crate) fn run(
        &mut self,
        inputs: &[(usize, Input)],
        length: usize,
        transport: impl Fn(usize) -> Option<TransportEvent>,
    ) -> Vec<f32> {
        let mut inputs = inputs.to_vec();
        inputs.sort_by_key(|input| input.0);
        let mut inputs = inputs.into_iter().peekable();
        let [mut left, mut right] = [f32::NAN; 2].map(|stale| vec![stale; length]);
        let mut ports = AudioPorts::with_capacity(2, 1);
        let blocks = left.chunks_mut(self.block_size).zip(right.chunks_mut(self.block_size));
        for (start, (left, right)) in (0..).step_by(self.block_size).zip(blocks) {
            let mut events = EventBuffer::new();
            while let Some((time, input)) = inputs.next_if(|input| input.0 < start + left.len()) {
                self.push(&mut events, (time - start) as u32, input);
            }
            let channels = AudioPortBufferType::f32_output_only([left, right]);
            let mut output = ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
            let (input, transport) = (InputAudioBuffers::empty(), transport(start));
            let mut sent = EventBuffer::with_capacity(events.len() as usize + 64);
            let (events, replies) = (&events.as_input(), &mut sent.as_output());
            let processor = self.processor.as_mut().unwrap();
            without_allocating(|| {
                processor
                    .process(&input, &mut output, events, replies, None, transport.as_ref())
                    .unwrap();
            });
            sent.iter().for_each(|event| self.replies.push(event));
            if self.heard().callbacks.swap(0, Relaxed) > 0 {
                self.instance.call_on_main_thread_callback();
            }
        }
        assert!(left == right, "the channels differ, or a sample is not a number");
        left
    }

    fn push(&self, events: &mut EventBuffer, time: u32, input: Input) {
        let (all, key) = (Pckn::match_all(), |key: u16| Pckn::new(0_u16, 0_u16, key, 7_u32));
        match input {
            Input::Midi(message) => events.push(&MidiEvent::new(time, 0, message)),
            Input::On(number) => events.push(&NoteOnEvent::new(time, key(number), 1.0)),
            Input::Off(number) => events.push(&NoteOffEvent::new(time, key(number), 0.0)),
            Input::ChokeAll => events.push(&NoteChokeEvent::new(time, all)),
            Input::Set(title, value) => {
                events.push(&ParamValueEvent::new(time, self.id(title), all, value));
            }
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}

fn without_allocating(action: impl FnOnce()) {
    let counts = allocation_counter::measure(action);
    assert_eq!((counts.count_total, counts.count_current), (0, 0), "it allocated or freed");
}
