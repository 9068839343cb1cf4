//! `ovpack label`, on prompts that the bundled voice sings.

mod again;
mod files;
mod long;
mod real;
mod refusals;
mod singer;
