//! UTAU voicebanks, in each style of `ovpack_text::alias`.

mod affixes;
mod alias;
mod character;
mod left_out;
mod oto;
mod style;
mod subbanks;
mod takes;

pub(super) use takes::read;
