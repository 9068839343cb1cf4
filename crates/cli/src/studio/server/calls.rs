//! The calls that the page can make. `page/api.js` has their types.

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::studio::workspace::Workspace;
use crate::studio::{audition, export, findings, hear, mend, overview, record};

/// The answer as JSON; `None` if there is no call of that name.
pub(super) fn call(workspace: &Workspace, name: &str, body: &[u8]) -> Option<Result<Vec<u8>>> {
    Some(match name {
        "revision" => json(body, |IgnoredAny| Ok(workspace.contents().revision)),
        "voice" => json(body, |IgnoredAny| Ok(overview::describe(workspace))),
        "findings" => json(body, |IgnoredAny| findings::list(workspace)),
        "start" => json(body, |request| record::start(workspace, request)),
        "record" => json(body, |request| record::save(workspace, request)),
        "keep" => json(body, |request| record::keep(workspace, request)),
        "excerpt" => json(body, |request| mend::excerpt(workspace, request)),
        "edit" => json(body, |request| mend::edit(workspace, request)),
        "audition" => json(body, |request| audition::sing(workspace, request)),
        "sing" => json(body, |request| hear::sing(workspace, request)),
        "pack" => json(body, |IgnoredAny| export::write_pack(workspace)),
        _ => return None,
    })
}

fn json<Request: DeserializeOwned, Answer: Serialize>(
    body: &[u8],
    handle: impl FnOnce(Request) -> Result<Answer>,
) -> Result<Vec<u8>> {
    let request = serde_json::from_slice(body).context("the request cannot be read")?;
    Ok(serde_json::to_vec(&handle(request)?)?)
}
