//! Says what a UTAU bank holds that does not reach its pack: once for each cause.

use std::collections::HashSet;

use ovpack_text::alias::{Style, UnreadStyle};
use ovpack_text::garbling;
use ovpack_text::message::{counted, quoted};

use super::oto::OtoEntry;
use crate::files::{Entry, names};
use crate::layouts::builder::Builder;
use crate::types::Problem;

const EXAMPLES: usize = 4;

#[derive(Default)]
pub(super) struct LeftOut<'a> {
    pub(super) effects: Vec<&'a OtoEntry<'a>>,
    pub(super) lone_consonants: Vec<&'a OtoEntry<'a>>,
    pub(super) syllables: Vec<&'a OtoEntry<'a>>,
    pub(super) unread: Vec<(Option<&'static UnreadStyle>, &'a OtoEntry<'a>)>,
}

impl LeftOut<'_> {
    pub(super) fn report(&self, builder: &mut Builder) {
        let describe = |entries: &[&OtoEntry], what: &str| {
            let examples = examples(entries.iter().map(|entry| entry.line.label.as_str()));
            let message = format!("{what}: {}, such as {examples}", entries.len());
            Some((entries.first()?.place.clone(), message))
        };
        for (entries, what) in [
            (&self.effects, "aliases left out as effects (breaths out, vocal fry, attacks)"),
            (&self.lone_consonants, "lone consonants, which the pairs make needless"),
        ] {
            describe(entries, what).into_iter().for_each(|(place, it)| builder.notice(place, it));
        }
        let what = "aliases left out, since each holds more than one syllable";
        describe(&self.syllables, what)
            .into_iter()
            .for_each(|(place, it)| builder.fault(place, it));
    }

    /// Names the first style that is not read.
    pub(super) fn unread_style(&self) -> Option<Problem> {
        let (style, first) = self.unread.first()?;
        let examples = examples(self.unread.iter().map(|(_, entry)| entry.line.label.as_str()));
        let style = match style {
            Some(style) => format!("{}, which is not supported", style.language),
            None => format!("a style that is not supported{}", garbling::hint(&examples)),
        };
        let (count, known) = (counted(self.unread.len(), "line"), Style::LIST);
        let message =
            format!("{count}, such as {examples}: this looks like {style}; ovpack reads {known}");
        Some(Problem::fault(first.place.clone(), message))
    }
}

/// Tells of the recordings beside an `oto.ini` that no line names. UTAU sings each as the alias
/// that its name spells, so it is a fault if any name is a unit.
pub(super) fn report_unlabelled(
    builder: &mut Builder,
    named: &HashSet<&str>,
    is_unit: impl Fn(&Entry) -> bool,
) {
    let files = builder.files;
    let folders: HashSet<_> = files.otos().map(Entry::folder).collect();
    let named: HashSet<_> = named.iter().map(|name| names::without_extension(name)).collect();
    let is_unlabelled = |entry: &&Entry| {
        names::audio_name(entry.name.as_ref()).is_some()
            && folders.contains(entry.folder())
            && !named.contains(names::without_extension(&entry.name))
            && entry.name != names::GUIDE_TONE
            && !names::AUDIO.contains(&entry.name.as_str())
    };
    let unlabelled: Vec<_> = files.entries().filter(is_unlabelled).collect();
    let Some(first) = unlabelled.first() else { return };
    let message = format!(
        "recordings left out, since no line of oto.ini names them: {}, such as {}; \
         `ovpack label` labels those whose names spell their sounds",
        unlabelled.len(),
        examples(unlabelled.iter().map(|entry| entry.name.as_str())),
    );
    match unlabelled.iter().any(|entry| is_unit(entry)) {
        true => builder.fault(files.place(first), message),
        false => builder.notice(files.place(first), message),
    }
}

/// A few, from all through a list.
fn examples<'a>(all: impl ExactSizeIterator<Item = &'a str>) -> String {
    let step = all.len().div_ceil(EXAMPLES).max(1);
    all.step_by(step).map(quoted).collect::<Vec<_>>().join(", ")
}
