//! How a song is sung.

use std::borrow::Cow;
use std::ffi::c_char;
use std::ops::RangeInclusive;

use ovpack_song::{Control, Effect, EffectKind, EngineKind, Error, Options, Settings};

use crate::boundary::{Failure, OvpackStatus, guard, named, required, text};

/// Up to here, a double holds every whole number.
const LARGEST_WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The options of `ovpack sing`. Wherever they are asked for, null means the defaults.
pub struct OvpackSongOptions(Options);

pub(super) fn or_default(options: Option<&OvpackSongOptions>) -> Cow<'_, Options> {
    options.map_or_else(Cow::default, |options| Cow::Borrowed(&options.0))
}

/// Makes the default options.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_options_new() -> Box<OvpackSongOptions> {
    Box::new(OvpackSongOptions(Options::default()))
}

/// Sets "engine", "colour", "encoding", "lyrics" to sing in place of a score's, or "part" by its
/// name, where "all" is a choir. "pronunciations" reads a file of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_options_set_text(
    options: Option<&mut OvpackSongOptions>,
    name: *const c_char,
    value: *const c_char,
) -> OvpackStatus {
    guard(|| {
        let options = &mut required(options, "options")?.0;
        // SAFETY: the header asks for strings that end in zero.
        let (name, value) = unsafe { (text(name, "name")?, text(value, "value")?) };
        match name {
            "engine" => {
                let unknown = || Failure::argument(format_args!("no engine is named {value:?}"));
                options.engine = EngineKind::named(value).ok_or_else(unknown)?;
            }
            "colour" => options.colour = Some(value.into()),
            "encoding" => options.reading.encoding = Some(value.into()),
            "lyrics" => options.reading.lyrics = Some(value.into()),
            "part" => choose_part(options, None, Some(value)),
            "pronunciations" => options.reading.lexicon.add_file(value).map_err(Error::Score)?,
            _ => return Err(Failure::argument(format_args!("no text option is named {name:?}"))),
        }
        Ok(())
    })
}

/// Sets "rate", "transpose", "seed", "part" by its number from 1, or any control. "english",
/// "flat" and "untuned" take 0 or 1. A value that is out of range is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_options_set_number(
    options: Option<&mut OvpackSongOptions>,
    name: *const c_char,
    value: f64,
) -> OvpackStatus {
    guard(|| {
        let options = &mut required(options, "options")?.0;
        // SAFETY: the header asks for a string that ends in zero.
        let number = Number { name: unsafe { text(name, "name") }?, value };
        match number.name {
            "rate" => {
                let (lowest, highest) = Settings::SAMPLE_RATES.into_inner();
                options.sample_rate = Some(number.whole(lowest.into()..=highest.into())? as u32);
            }
            "transpose" => options.transpose = number.within(-127.0..=127.0)?,
            "seed" => options.seed = number.whole(0.0..=LARGEST_WHOLE)?,
            "part" => choose_part(options, Some(number.whole(1.0..=65_535.0)? as usize), None),
            "english" => options.english = number.flag()?,
            "flat" => options.flat = number.flag()?,
            "untuned" => options.untuned = number.flag()?,
            name => {
                let unknown = || Failure::argument(format_args!("no number is named {name:?}"));
                let control = Control::named(name).ok_or_else(unknown)?;
                options.controls.push((control, number.within(control.range())?));
            }
        }
        Ok(())
    })
}

/// Adds an effect, such as "ring", after any that were added before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_options_add_effect(
    options: Option<&mut OvpackSongOptions>,
    effect: *const c_char,
    amount: f32,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let kind = unsafe { named(effect, "effect", EffectKind::named) }?;
        let effect = Effect::new(kind, amount).map_err(Failure::argument)?;
        required(options, "options")?.0.effects.push(effect);
        Ok(())
    })
}

/// Frees options. What was made with them is not affected.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_options_free(options: Option<Box<OvpackSongOptions>>) {
    drop(options);
}

/// The last choice wins, whichever way it was made.
fn choose_part(options: &mut Options, number: Option<usize>, name: Option<&str>) {
    options.choir = name.is_some_and(|name| name.eq_ignore_ascii_case("all"));
    options.reading.part = number;
    options.reading.part_name = name.filter(|_| !options.choir).map(String::from);
}

struct Number<'a> {
    name: &'a str,
    value: f64,
}

impl Number<'_> {
    fn within(&self, range: RangeInclusive<f32>) -> Result<f32, Failure> {
        let value = Some(self.value as f32).filter(|value| range.contains(value));
        value.ok_or_else(|| self.refusal("number", range))
    }

    fn whole(&self, range: RangeInclusive<f64>) -> Result<u64, Failure> {
        let is_taken = range.contains(&self.value) && self.value.fract() == 0.0;
        is_taken.then_some(self.value as u64).ok_or_else(|| self.refusal("whole number", range))
    }

    fn flag(&self) -> Result<bool, Failure> {
        Ok(self.whole(0.0..=1.0)? == 1)
    }

    fn refusal(&self, kind: &str, range: RangeInclusive<impl std::fmt::Display>) -> Failure {
        let (Self { name, value }, (lowest, highest)) = (self, range.into_inner());
        Failure::argument(format_args!(
            "{name} is {value}; expected a {kind} from {lowest} to {highest}"
        ))
    }
}
