//! Plays the CLAP through clack-host, and measures what it sings.

mod drift;
mod host;
mod measure;
mod parameters;
mod playing;
mod real_time;
mod state;
#[cfg(target_os = "linux")]
mod window;
