//! Lists of devices, and choosing from one.

use anyhow::{Context, Result};

pub(super) fn numbered(names: &[String]) -> String {
    let lines: String =
        names.iter().zip(1..).map(|(name, number)| format!("\n  {number}  {name}")).collect();
    if lines.is_empty() { "\n  none".into() } else { lines }
}

/// The index of the device that a number, or a part of a name, stands for.
pub(super) fn choose(wanted: &str, names: &[String], kind: &str) -> Result<usize> {
    let by_number = wanted.parse().ok().filter(|number| (1..=names.len()).contains(number));
    let by_name =
        || names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase()));
    (by_number.map(|number| number - 1).or_else(by_name))
        .with_context(|| format!("no {kind} is named {wanted:?}. There are:{}", numbered(names)))
}
