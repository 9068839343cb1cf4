//! The options that say how to sing.

use std::fmt::Write;

use anyhow::{Context, Result, anyhow};
use clap::builder::TypedValueParser;
use ovpack_runtime::{Conductor, Control, EngineKind, Error, Pack, Settings, Singer};

use crate::messages;
use crate::suggest::{self, OneOf};

/// What `--flat` sets to zero.
const EXPRESSION: [Control; 5] = [
    Control::VibratoDepth,
    Control::Drift,
    Control::Jitter,
    Control::Overshoot,
    Control::Preparation,
];
const USUAL_RATE: u32 = 44_100;

#[derive(Clone, Default, clap::Args)]
#[group(skip)]
pub(crate) struct Style {
    /// How the sound is made
    #[arg(long, value_name = "NAME", default_value_t, value_parser = engine_parser())]
    pub engine: EngineKind,
    /// Semitones to add to every note
    #[arg(long, value_name = "N", default_value_t, allow_negative_numbers = true, value_parser = parse_transposition)]
    pub transpose: f32,
    /// Samples a second [default: the pack's or 44100, whichever is higher; live, the device's]
    #[arg(long, value_name = "HZ", value_parser = rate_parser())]
    pub rate: Option<u32>,
    /// Seeds all that is random: the same seed gives the same samples
    #[arg(long, value_name = "N", default_value_t)]
    pub seed: u64,
    /// No vibrato, drift, jitter, overshoot or preparation
    #[arg(long)]
    pub flat: bool,
    /// Set a control (listed below), overriding the score
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_choice)]
    pub choices: Vec<Choice>,
}

/// One `--set`.
#[derive(Clone)]
pub(crate) enum Choice {
    Control(Control, f32),
    Colour(String),
}

impl Style {
    pub(crate) fn rate_for(&self, pack: &Pack) -> u32 {
        self.rate.unwrap_or(pack.sample_rate().max(USUAL_RATE))
    }

    pub(crate) fn singer<'a>(
        &self,
        pack: &Pack<'a>,
        sample_rate: u32,
    ) -> Result<(Singer<'a>, Conductor)> {
        self.warn_of_idle_controls();
        let settings = Settings::new(sample_rate).with_engine(self.engine).with_seed(self.seed);
        let other = EngineKind::ALL.iter().find(|engine| engine.is_in(pack));
        Singer::new(pack, &settings).map_err(|error| match (&error, other) {
            (Error::EngineLeftOut(_), Some(other)) => {
                anyhow!("{error}. Or sing with --engine {other}")
            }
            _ => error.into(),
        })
    }

    fn warn_of_idle_controls(&self) {
        for (control, _) in self.controls().filter(|(control, _)| !control.affects(self.engine)) {
            let engines = EngineKind::ALL.iter().filter(|&&engine| control.affects(engine));
            let names: Vec<_> = engines.map(|engine| engine.name()).collect();
            let (engine, names) = (self.engine, names.join(", "));
            messages::warn(format_args!(
                "{control} does nothing in {engine}; it is for --engine {names}"
            ));
        }
    }

    /// The controls to set, the one that wins last.
    pub(crate) fn controls(&self) -> impl Iterator<Item = (Control, f32)> {
        let flat = EXPRESSION.into_iter().filter(|_| self.flat).map(|control| (control, 0.0));
        flat.chain(self.choices.iter().filter_map(|choice| match *choice {
            Choice::Control(control, value) => Some((control, value)),
            Choice::Colour(_) => None,
        }))
    }

    /// The index of the colour that was chosen, if one was.
    pub(crate) fn colour(&self, pack: &Pack) -> Result<Option<u32>> {
        let chosen = self.choices.iter().rev().find_map(|choice| match choice {
            Choice::Colour(name) => Some(name),
            Choice::Control(..) => None,
        });
        let find = |name: &String| {
            let known: Vec<_> =
                pack.metadata().colours.iter().filter(|it| !it.is_empty()).collect();
            let known = if known.is_empty() {
                "only its ordinary one".into()
            } else {
                format!("{known:?}")
            };
            colour_named(pack, name)
                .with_context(|| format!("the voice has no colour {name:?}; it has {known}"))
        };
        chosen.map(find).transpose()
    }
}

pub(crate) fn colour_named(pack: &Pack, name: &str) -> Option<u32> {
    let mut colours = pack.metadata().colours.iter();
    colours.position(|colour| colour.eq_ignore_ascii_case(name)).map(|index| index as u32)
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
