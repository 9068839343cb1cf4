//! What the files of a voicebank mean, in each layout.

mod audacity;
mod automatic;
mod builder;
mod oddvoices;
mod open;
mod terms;
mod text;
mod utau;
mod voice_toml;
