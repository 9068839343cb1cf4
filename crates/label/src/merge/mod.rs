//! Joins what was found to the labels that exist.

mod held;
mod numbering;
mod readings;

pub(crate) use held::keep_longest_vowels;
pub(crate) use numbering::number_repeats;
pub(crate) use readings::{Edit, Fate, merge};
