//! JavaScript's objects of options. A misspelt name or a value of the wrong kind is an error.

use std::ops::RangeInclusive;

use ovpack_song::{Control, Effect, EffectKind, EngineKind, Options, Settings};
use serde_json::Value;

use crate::Result;

/// The names that all who make sound take.
const SOUND: &[&str] =
    &["engine", "transpose", "colour", "controls", "effects", "seed", "flat", "sampleRate"];
pub(crate) const FOR_SINGERS: &[&[&str]] = &[SOUND, &["lookAhead"]];
#[cfg(feature = "reader")]
pub(crate) const FOR_SONGS: &[&[&str]] =
    &[&["lyrics", "part", "english", "encoding", "untuned"], SOUND];
#[cfg(feature = "reader")]
pub(crate) const FOR_LYRICS: &[&[&str]] = &[&["english"]];

/// The whole numbers that a double holds exactly.
const SEEDS: RangeInclusive<u64> = 0..=(1 << 53) - 1;

pub(crate) fn parse(given: &Value, known: &[&[&str]]) -> Result<Options> {
    let (mut options, known) = (Options::default(), known.concat());
    for (name, value) in
        given.as_object().ok_or_else(|| unexpected("options", given, "an object"))?
    {
        if !known.contains(&name.as_str()) {
            return Err(unknown("option", name, known).into());
        }
        set(&mut options, name, value)?;
    }
    Ok(options)
}

fn set(options: &mut Options, name: &str, value: &Value) -> Result<()> {
    let flag = || value.as_bool().ok_or_else(|| unexpected(name, value, "true or false"));
    let string = || text(name, value).map(|text| Some(text.to_owned()));
    match name {
        "engine" => options.engine = engine(value)?,
        "transpose" => options.transpose = number(name, value, -127.0..=127.0)?,
        "colour" => options.colour = string()?,
        "controls" => options.controls = controls(value)?,
        "effects" => options.effects = effects(value)?,
        "seed" => options.seed = whole_number(name, value, SEEDS)?,
        "flat" => options.flat = flag()?,
        "sampleRate" => {
            let (lowest, highest) = Settings::SAMPLE_RATES.into_inner();
            let rate = whole_number(name, value, lowest.into()..=highest.into())?;
            options.sample_rate = Some(rate as u32);
        }
        "lookAhead" => options.look_ahead = flag()?,
        "lyrics" => options.reading.lyrics = string()?,
        "part" => match value.as_str() {
            Some("all") => options.choir = true,
            Some(part) => options.reading.part_name = Some(part.into()),
            None => options.reading.part = Some(whole_number(name, value, 1..=65_535)? as usize),
        },
        "english" => options.english = flag()?,
        "encoding" => options.reading.encoding = string()?,
        "untuned" => options.untuned = flag()?,
        _ => return Err(format!("the option {name} is not read").into()),
    }
    Ok(())
}

pub(crate) fn engine(value: &Value) -> Result<EngineKind> {
    let (name, known) = (text("engine", value)?, EngineKind::ALL.iter().map(|it| it.name()));
    Ok(EngineKind::named(name).ok_or_else(|| unknown("engine", name, known))?)
}

fn controls(given: &Value) -> Result<Vec<(Control, f32)>> {
    let control = |(name, value): (&String, &Value)| {
        let known = Control::ALL.iter().map(|control| control.name());
        let control = Control::named(name).ok_or_else(|| unknown("control", name, known))?;
        Ok((control, number(name, value, control.range())?))
    };
    let values = given.as_object().ok_or_else(|| unexpected("controls", given, "an object"))?;
    values.iter().map(control).collect()
}

fn effects(given: &Value) -> Result<Vec<Effect>> {
    let effect = |effect: &Value| {
        let (name, amount) = match effect.as_array().map(Vec::as_slice) {
            Some([name, amount]) => (name, Some(amount)),
            _ => (effect, None),
        };
        let (name, known) = (text("an effect", name)?, EffectKind::ALL.iter().map(|it| it.name()));
        let kind = EffectKind::named(name).ok_or_else(|| unknown("effect", name, known))?;
        let Some(amount) = amount else { return Ok(kind.into()) };
        Ok(Effect::new(kind, number(name, amount, kind.range())?)?)
    };
    let effects = given.as_array().ok_or_else(|| unexpected("effects", given, "an array"))?;
    effects.iter().map(effect).collect()
}

pub(crate) fn text<'a>(name: &str, value: &'a Value) -> Result<&'a str> {
    Ok(value.as_str().ok_or_else(|| unexpected(name, value, "a string"))?)
}

fn number(name: &str, value: &Value, range: RangeInclusive<f32>) -> Result<f32> {
    let number = value.as_f64().map(|it| it as f32).filter(|it| range.contains(it));
    let expected = || format!("a number from {} to {}", range.start(), range.end());
    Ok(number.ok_or_else(|| unexpected(name, value, &expected()))?)
}

fn whole_number(name: &str, value: &Value, range: RangeInclusive<u64>) -> Result<u64> {
    let number = value.as_u64().filter(|it| range.contains(it));
    let expected = || format!("a whole number from {} to {}", range.start(), range.end());
    Ok(number.ok_or_else(|| unexpected(name, value, &expected()))?)
}

fn unexpected(name: &str, value: &Value, expected: &str) -> String {
    format!("{name} is {value}; expected {expected}")
}

fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known = Vec::from_iter(known).join(", ");
    format!("no {what} is named {}; expected one of {known}", Value::from(name))
}
