//! What `ovpack check` finds, as a list to work through.

use std::collections::HashMap;

use anyhow::Result;
use ovpack_check::{Assessment, Finding, Kind, Severity};
use serde::Serialize;

use super::notation::respell;
use super::preview::in_own_pool;
use super::workspace::Workspace;

#[derive(Serialize)]
pub(super) struct Item {
    finding: Finding,
    /// The id of the take that it is about.
    take: Option<String>,
}

/// Worst first, without the list's progress, which the page shows, and hundreds of rare units.
pub(super) fn list(workspace: &Workspace) -> Result<Vec<Item>> {
    let contents = workspace.contents();
    let (voicebank, preview) = (contents.voicebank()?, contents.preview(&workspace.source)?);
    let assess = || Assessment::new(workspace.path(), voicebank, &preview.voice, || {});
    let mut findings = in_own_pool(assess)?.findings;
    findings.retain(|it| {
        it.kind != Kind::Unrecorded && (it.kind, it.severity) != (Kind::Missing, Severity::Note)
    });
    let places = voicebank.takes.iter().map(|take| (&take.place.file, take.place.line));
    let ids: HashMap<_, _> = places.zip(&contents.ids).collect();
    let item = |mut finding: Finding| {
        finding.message = respell(&finding.message, voicebank);
        finding.advice = respell(&finding.advice, voicebank);
        Item { take: ids.get(&(&finding.file, finding.line)).map(|&id| id.clone()), finding }
    };
    Ok(findings.into_iter().map(item).collect())
}
