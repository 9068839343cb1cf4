//! The options that say how to sing.

use std::fmt::Write;

use clap::builder::TypedValueParser;
use ovpack_runtime::{Control, EngineKind, Settings};
use ovpack_song::Options;

use crate::suggest::{self, OneOf};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Style {
    /// How the sound is made
    #[arg(long, value_name = "NAME", default_value_t, value_parser = engine_parser())]
    engine: EngineKind,
    /// Semitones to add to every note
    #[arg(long, value_name = "N", default_value_t, allow_negative_numbers = true, value_parser = parse_transposition)]
    transpose: f32,
    /// Samples a second [default: the pack's or 44100, whichever is higher; live, the device's]
    #[arg(long, value_name = "HZ", value_parser = rate_parser())]
    rate: Option<u32>,
    /// Seeds all that is random: the same seed gives the same samples
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// No vibrato, drift, jitter, overshoot or preparation, and no tuning of a UST or USTX
    #[arg(long)]
    flat: bool,
    /// Ignore the score's tuning and expression marks, and leave those to the singer
    #[arg(long)]
    untuned: bool,
    /// Set a control (listed below), overriding the score
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_choice)]
    choices: Vec<Choice>,
}

/// One `--set`.
#[derive(Clone)]
enum Choice {
    Control(Control, f32),
    Colour(String),
}

impl Style {
    pub(super) fn apply(&self, options: &mut Options) {
        options.engine = self.engine;
        options.transpose = self.transpose;
        options.sample_rate = self.rate;
        options.seed = self.seed;
        options.flat = self.flat;
        options.untuned = self.untuned;
        for choice in &self.choices {
            match choice {
                Choice::Control(control, value) => options.controls.push((*control, *value)),
                Choice::Colour(name) => options.colour = Some(name.clone()),
            }
        }
    }
}

/// The table of controls, for the end of a command's help.
pub(crate) fn controls_help() -> String {
    let mut help = String::from("Controls (range, default):\n");
    for control in Control::ALL {
        let (lowest, highest) = control.range().into_inner();
        let values = format!("{lowest} to {highest}, {}", control.default_value());
        let _ = writeln!(help, "  {control:<18} {values:<18} {}", control.help());
    }
    help + &format!("  {:<37} One of the colours that `ovpack info` lists", "colour")
}

fn engine_parser() -> impl TypedValueParser<Value = EngineKind> {
    OneOf(EngineKind::ALL.iter().map(|engine| engine.name()).collect())
        .map(|name| EngineKind::named(name).unwrap_or_default())
}

fn rate_parser() -> impl TypedValueParser<Value = u32> {
    let (lowest, highest) = Settings::SAMPLE_RATES.into_inner();
    clap::value_parser!(u32).range(i64::from(lowest)..=i64::from(highest))
}

fn parse_transposition(text: &str) -> Result<f32, &'static str> {
    let semitones = text.parse().ok().filter(|semitones: &f32| semitones.abs() <= 127.0);
    semitones.ok_or("expected semitones from -127 to 127")
}

fn parse_choice(text: &str) -> Result<Choice, String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as legato=0.8")?;
    let (name, value) = (name.trim(), value.trim());
    if matches!(name, "colour" | "color") {
        return Ok(Choice::Colour(value.into()));
    }
    let control = Control::named(name).ok_or_else(|| {
        match suggest::nearest(name, Control::ALL.iter().map(|control| control.name())) {
            Some(near) => format!("no control is named {name:?}; did you mean {near}?"),
            None => format!("no control is named {name:?}; --help lists them"),
        }
    })?;
    let range = control.range();
    match ovpack_text::number::parse(value).map(|number| number as f32) {
        Some(number) if range.contains(&number) => Ok(Choice::Control(control, number)),
        _ => Err(format!("{control} takes a number from {} to {}", range.start(), range.end())),
    }
}
