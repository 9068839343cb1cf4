//! UTAU voicebanks: Arpasing, and Japanese CV, VCV and CVVC.

mod alias;
mod character;
mod oto;
mod subbanks;
mod takes;
mod underscores;

pub(super) use takes::read;
