//! The parameters: their ids, ranges and texts, and their present values.

use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};

use clack_plugin::prelude::ClapId;
use ovpack_song::{Control, EngineKind};
use ovpack_text::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Parameter {
    Engine,
    Colour,
    Transpose,
    LookAhead,
    Line,
    Control(Control),
}

use Parameter::{Colour, Engine, Line, LookAhead, Transpose};

pub(crate) const STEPPED: [Parameter; 5] = [Engine, Colour, Transpose, LookAhead, Line];
pub(crate) const COUNT: usize = STEPPED.len() + Control::ALL.len();

impl Parameter {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        STEPPED.into_iter().chain(Control::ALL.iter().copied().map(Self::Control))
    }

    pub(crate) fn with_id(id: ClapId) -> Option<Self> {
        Self::all().find(|parameter| parameter.id() == id)
    }

    /// Made from the name, so that automation outlives any change to the list. VST3 takes 31 bits.
    pub(crate) fn id(self) -> ClapId {
        ClapId::new(crc32fast::hash(self.name().as_bytes()) >> 1)
    }

    pub(crate) fn index(self) -> usize {
        match self {
            Self::Control(control) => STEPPED.len() + control as usize,
            _ => STEPPED.iter().take_while(|&&other| other != self).count(),
        }
    }

    /// As in a saved project.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Engine => "engine",
            Colour => "colour",
            Transpose => "transpose",
            LookAhead => "look_ahead",
            Line => "line",
            Self::Control(control) => control.name(),
        }
    }

    /// As a host shows it.
    pub(crate) fn title(self) -> String {
        let words = self.name().replace("look_", "look-").replace("fm_", "FM_").replace('_', " ");
        let words = words.replace("FM am", "FM AM").replace("FM ixa", "FM IXA");
        words[..1].to_uppercase() + &words[1..]
    }

    /// The engine that alone heeds it, if there is one.
    pub(crate) fn group(self) -> &'static str {
        let Self::Control(control) = self else { return "" };
        let mut engines = EngineKind::ALL.iter().filter(|&&engine| control.affects(engine));
        engines.next().filter(|_| engines.next().is_none()).map_or("", |engine| engine.name())
    }

    /// VST3 stores automation as a share of the range, so these must stay as they are.
    pub(crate) fn range(self) -> RangeInclusive<f64> {
        match self {
            Engine => 0.0..=(EngineKind::ALL.len() - 1) as f64,
            Colour => 0.0..=31.0,
            Transpose => -36.0..=36.0,
            LookAhead => 0.0..=1.0,
            Line => 0.0..=127.0,
            Self::Control(control) => {
                (*control.range().start()).into()..=(*control.range().end()).into()
            }
        }
    }

    pub(crate) fn default_value(self) -> f64 {
        if let Self::Control(control) = self { control.default_value().into() } else { 0.0 }
    }

    pub(crate) fn is_stepped(self) -> bool {
        !matches!(self, Self::Control(_))
    }

    /// The nearest value that it can take.
    fn nearest(self, value: f64) -> f64 {
        let value = value.max(*self.range().start()).min(*self.range().end());
        // Adding zero takes the sign off a negative zero.
        if self.is_stepped() { value.round() + 0.0 } else { value }
    }

    /// `colours` are the voice's.
    pub(crate) fn text(self, value: f64, colours: &[String]) -> String {
        let value = self.nearest(value);
        let step = value as usize;
        match (self, step) {
            (Engine, _) => EngineKind::ALL[step].name().into(),
            (Colour, 0) => "ordinary".into(),
            (Colour, _) => colours.get(step).cloned().unwrap_or_else(|| step.to_string()),
            (LookAhead, 0) => "off".into(),
            (LookAhead, _) => "on".into(),
            (Line, 0) => "carry on".into(),
            _ => {
                let decimals = if self.is_stepped() { 0 } else { 3 };
                format!("{value:.decimals$} {}", self.unit()).trim_end().into()
            }
        }
    }

    /// Reads what [`Self::text`] writes, or a bare number.
    pub(crate) fn parse(self, text: &str, colours: &[String]) -> Option<f64> {
        let text = text.trim().to_lowercase();
        let steps = (0..=*self.range().end() as u32).take_while(|_| self.is_stepped());
        let named = steps.map(f64::from).find(|&it| self.text(it, colours).to_lowercase() == text);
        let bare = text.strip_suffix(&self.unit().to_lowercase()).unwrap_or(&text);
        named.or_else(|| number::parse(bare)).map(|value| self.nearest(value))
    }

    fn unit(self) -> &'static str {
        use Control::*;
        match self {
            Transpose | Self::Control(PitchBend) => "st",
            Self::Control(VibratoDepth | Drift | Jitter) => "cents",
            Self::Control(SungSchwa | VibratoDelay) => "s",
            Self::Control(VibratoRate | ShakerPitchedCutoff | ShakerNoiseCutoff | ShakerRate) => {
                "Hz"
            }
            _ => "",
        }
    }
}

/// The value of every parameter, for any thread to read or set.
pub(crate) struct Values {
    bits: [AtomicU64; COUNT],
    is_edited: [AtomicBool; COUNT],
}

impl Default for Values {
    fn default() -> Self {
        let values = Self {
            bits: [const { AtomicU64::new(0) }; COUNT],
            is_edited: [const { AtomicBool::new(false) }; COUNT],
        };
        Parameter::all().for_each(|parameter| values.set(parameter, parameter.default_value()));
        values
    }
}

impl Values {
    pub(crate) fn get(&self, parameter: Parameter) -> f64 {
        f64::from_bits(self.bits[parameter.index()].load(Relaxed))
    }

    pub(crate) fn looks_ahead(&self) -> bool {
        self.get(LookAhead) > 0.0
    }

    /// What is not a number is ignored.
    pub(crate) fn set(&self, parameter: Parameter, value: f64) {
        if !value.is_nan() {
            self.bits[parameter.index()].store(parameter.nearest(value).to_bits(), Relaxed);
        }
    }

    /// Sets it from the window, of which the host has yet to be told.
    pub(crate) fn edit(&self, parameter: Parameter, value: f64) {
        self.set(parameter, value);
        self.is_edited[parameter.index()].store(true, Release);
    }

    pub(crate) fn take_edited(&self) -> impl Iterator<Item = Parameter> {
        Parameter::all().filter(|parameter| self.is_edited[parameter.index()].swap(false, Acquire))
    }
}
