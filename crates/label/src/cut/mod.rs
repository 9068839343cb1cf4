//! Cuts aligned phonemes into the units that a voice is made of.

mod held;
mod morae;
mod pairs;
mod points;
mod unit;

pub(crate) use held::held_vowels;
pub(crate) use morae::morae;
pub(crate) use pairs::pairs;
pub(crate) use unit::Unit;
