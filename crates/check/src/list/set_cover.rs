//! Chooses few prompts that hold all the units: the greedy set cover (Chvátal, 1979).

use std::collections::BTreeMap;

use super::prompt::Prompt;
use crate::unit::Unit;

/// Time after time, the prompt whose new units have the most `merit`, with those units.
pub(super) fn cover(
    prompts: &[Prompt],
    merit: impl Fn(&Prompt, &[Unit]) -> f64,
) -> impl Iterator<Item = (&Prompt, Vec<Unit>)> {
    let mut open: Vec<_> = prompts.iter().map(|prompt| (prompt, prompt.units.clone())).collect();
    std::iter::from_fn(move || {
        open.retain(|(_, new)| !new.is_empty());
        let merits = open.iter().map(|entry| (merit(entry.0, &entry.1), entry));
        let best = merits.max_by(|a, b| a.0.total_cmp(&b.0))?.1.clone();
        open.iter_mut().for_each(|(_, new)| new.retain(|unit| !best.1.contains(unit)));
        Some(best)
    })
}

/// Drops early choices whose units all came again in later ones.
pub(super) fn without_redundant(mut prompts: Vec<Prompt>) -> Vec<Prompt> {
    let mut counts = BTreeMap::<Unit, usize>::new();
    for &unit in prompts.iter().flat_map(|prompt| &prompt.units) {
        *counts.entry(unit).or_default() += 1;
    }
    prompts.retain(|prompt| {
        let is_needed = prompt.units.iter().any(|unit| counts[unit] == 1);
        if !is_needed {
            prompt.units.iter().for_each(|&unit| *counts.entry(unit).or_default() -= 1);
        }
        is_needed
    });
    prompts
}
