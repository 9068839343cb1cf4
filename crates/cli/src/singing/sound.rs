//! The options that say how the sound is made.

use std::fmt::Write;
use std::ops::RangeInclusive;

use clap::builder::TypedValueParser;
use ovpack_effects::{Effect, Kind};
use ovpack_runtime::{Control, EngineKind, Settings};
use ovpack_song::Options;

use crate::suggest::{self, OneOf};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Sound {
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
    /// Set a control (listed below), overriding the score
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_choice)]
    choices: Vec<Choice>,
    /// Add an effect (listed below), after any that come before it
    #[arg(long = "effect", value_name = "NAME[=AMOUNT]", value_parser = parse_effect)]
    effects: Vec<Effect>,
}

/// One `--set`.
#[derive(Clone)]
enum Choice {
    Control(Control, f32),
    Colour(String),
}

impl Sound {
    pub(crate) fn apply(&self, options: &mut Options) {
        options.engine = self.engine;
        options.transpose = self.transpose;
        options.sample_rate = self.rate;
        options.seed = self.seed;
        options.effects.clone_from(&self.effects);
        for choice in &self.choices {
            match choice {
                Choice::Control(control, value) => options.controls.push((*control, *value)),
                Choice::Colour(name) => options.colour = Some(name.clone()),
            }
        }
    }
}

/// The tables of some controls and of the effects, for the end of a command's help.
pub(crate) fn tables_help(is_listed: impl Fn(Control) -> bool) -> String {
    let row = |name: &str, range: RangeInclusive<f32>, default: f32, help: &str| {
        let values = format!("{} to {}, {default}", range.start(), range.end());
        format!("\n  {name:<18} {values:<18} {help}")
    };
    let mut help = String::from("Controls (range, default):");
    let controls = Control::ALL.iter().filter(|&&control| is_listed(control));
    help.extend(controls.map(|it| row(it.name(), it.range(), it.default_value(), it.help())));
    if Control::ALL.iter().copied().all(is_listed) {
        let _ = write!(help, "\n  {:<37} One of the colours that `ovpack info` lists", "colour");
    }
    help += "\n\nEffects (range and default of the amount):";
    help.extend(
        Kind::ALL.iter().map(|it| row(it.name(), it.range(), it.default_amount(), it.help())),
    );
    help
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
    let known = Control::ALL.iter().map(|control| control.name());
    let control = Control::named(name).ok_or_else(|| unknown("control", name, known))?;
    let range = control.range();
    match ovpack_text::number::parse(value).map(|number| number as f32) {
        Some(number) if range.contains(&number) => Ok(Choice::Control(control, number)),
        _ => Err(format!("{control} takes a number from {} to {}", range.start(), range.end())),
    }
}

fn parse_effect(text: &str) -> Result<Effect, String> {
    let (name, amount) = text.split_once('=').map_or((text, None), |(name, it)| (name, Some(it)));
    let known = Kind::ALL.iter().map(|kind| kind.name());
    let kind = Kind::named(name.trim()).ok_or_else(|| unknown("effect", name.trim(), known))?;
    let Some(amount) = amount else { return Ok(kind.into()) };
    let amount = ovpack_text::number::parse(amount.trim()).map_or(f32::NAN, |number| number as f32);
    Effect::new(kind, amount).map_err(|error| error.to_string())
}

fn unknown(what: &str, name: &str, known: impl Iterator<Item = &'static str>) -> String {
    match suggest::nearest(name, known) {
        Some(near) => format!("no {what} is named {name:?}; did you mean {near}?"),
        None => format!("no {what} is named {name:?}; --help lists them"),
    }
}
