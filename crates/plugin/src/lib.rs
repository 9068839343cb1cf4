//! Sings with `.ovpack` voices in a DAW: a CLAP plug-in, which clap-wrapper exports as VST3 too.
//!
//! `cargo xtask plugin` builds it, and `docs/plugin.md` is its manual.

// The host calls `main_thread` and `audio`, and the user works in `window`. The first and the last
// edit the `session`, which does all that is slow and passes the results to `audio` by `handover`.

mod audio;
mod folders;
mod handover;
mod main_thread;
mod parameter;
mod project;
mod session;
mod shared;
mod window;

use std::sync::Arc;

use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::gui::PluginGui;
use clack_extensions::latency::PluginLatency;
use clack_extensions::note_ports::PluginNotePorts;
use clack_extensions::params::PluginParams;
use clack_extensions::state::PluginState;
use clack_plugin::plugin::features::{INSTRUMENT, STEREO, SYNTHESIZER};
use clack_plugin::prelude::*;

/// The plug-in, for a host that links it in place of loading it.
pub struct Ovpack;

/// What every thread of an instance can reach.
pub struct Instance(Arc<shared::Shared>);

impl PluginShared<'_> for Instance {}

impl Plugin for Ovpack {
    type AudioProcessor<'a> = audio::Processor<'a>;
    type Shared<'a> = Instance;
    type MainThread<'a> = main_thread::MainThread<'a>;

    fn declare_extensions(builder: &mut PluginExtensions<Self>, _: Option<&Instance>) {
        builder
            .register::<PluginAudioPorts>()
            .register::<PluginGui>()
            .register::<PluginLatency>()
            .register::<PluginNotePorts>()
            .register::<PluginParams>()
            .register::<PluginState>();
    }
}

impl DefaultPluginFactory for Ovpack {
    fn get_descriptor() -> PluginDescriptor {
        // Projects find the plug-in by this id, and the VST3's is made from it: never change it.
        PluginDescriptor::new("org.ovpack.singer", "ovpack")
            .with_vendor("ovpack")
            .with_version(env!("CARGO_PKG_VERSION"))
            .with_description("Sings lyrics with an .ovpack voice")
            .with_features([INSTRUMENT, SYNTHESIZER, STEREO])
    }

    fn new_shared(_: HostSharedHandle<'_>) -> Result<Instance, PluginError> {
        Ok(Instance(Arc::default()))
    }

    fn new_main_thread<'a>(
        host: HostMainThreadHandle<'a>,
        instance: &'a Instance,
    ) -> Result<Self::MainThread<'a>, PluginError> {
        Ok(main_thread::MainThread::new(host, &instance.0))
    }
}

/// The symbols that hosts look for.
#[allow(unsafe_code, missing_docs)]
pub mod entry {
    use clack_plugin::prelude::*;

    clack_export_entry!(SinglePluginEntry<super::Ovpack>);
    #[cfg(feature = "vst3")]
    clap_wrapper::export_vst3!();
}
