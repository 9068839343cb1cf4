//! Compressed MusicXML.

use std::io::Cursor;

use ovpack_text::message::quoted;
use zip::ZipArchive;

use crate::error::{Error, Result};
use crate::input;

const CONTAINER: &str = "META-INF/container.xml";

/// The score that the container names, or else the first in the archive.
pub(in crate::formats) fn unzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut zip = ZipArchive::new(Cursor::new(bytes))
        .map_err(|error| Error::new(format!("not a readable .mxl archive: {error}")))?;
    let is_score = |name: &str| {
        !name.starts_with("META-INF") && [".xml", ".musicxml"].iter().any(|end| name.ends_with(end))
    };
    let first = zip.file_names().flatten().find(|name| is_score(name)).map(String::from);
    let mut unpack = |name: &str| {
        let in_member =
            |cause: String| Error::new(format!("{} in the archive: {cause}", quoted(name)));
        let member = zip.by_name(name).map_err(|error| in_member(error.to_string()))?;
        input::read_limited(member).map_err(|error| in_member(error.to_string()))
    };
    let name = unpack(CONTAINER).ok().and_then(|container| root_file(&container)).or(first);
    unpack(&name.ok_or_else(|| Error::new("the archive holds no MusicXML score"))?)
}

fn root_file(container: &[u8]) -> Option<String> {
    let text = input::decode(container, None, None).ok()?;
    let document = super::parse(&text).ok()?;
    document.descendants().find_map(|node| node.attribute("full-path")).map(String::from)
}
