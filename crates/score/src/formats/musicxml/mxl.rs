//! Compressed MusicXML.

use flate2::bufread::DeflateDecoder;
use ovpack_text::message::quoted;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};

use crate::error::{Error, Result, Unplaced};
use crate::input;

const CONTAINER: &str = "META-INF/container.xml";

/// The score that the container names, or else the first in the archive.
pub(in crate::formats) fn unzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let unreadable = |error| Error::new(format!("not a readable .mxl archive: {error}"));
    let zip = ZipArchive::from_slice(bytes).map_err(unreadable)?;
    let mut members = Vec::new();
    for member in zip.entries() {
        let member = member.map_err(unreadable)?;
        members.push((String::from_utf8_lossy(member.file_path().as_bytes()), member));
    }
    let is_score = |name: &str| {
        !name.starts_with("META-INF") && [".xml", ".musicxml"].iter().any(|end| name.ends_with(end))
    };
    let first = members.iter().map(|member| &*member.0).find(|name| is_score(name));
    let unpack = |name: &str| {
        let member = members.iter().rfind(|member| member.0 == name);
        let bytes = member.map_or(Err("not found".into()), |member| extract(&zip, &member.1));
        bytes.map_err(|cause| Error::new(format!("{} in the archive: {cause}", quoted(name))))
    };
    let named = unpack(CONTAINER).ok().and_then(|container| root_file(&container));
    let name = named.as_deref().or(first);
    unpack(name.ok_or_else(|| Error::new("the archive holds no MusicXML score"))?)
}

fn extract(zip: &ZipSliceArchive<&[u8]>, member: &ZipFileHeaderRecord) -> Unplaced<Vec<u8>> {
    if member.flags().is_encrypted() {
        return Err("it needs a password".into());
    }
    let entry = zip.get_entry(member.wayfinder()).map_err(|error| error.to_string())?;
    let bytes = match member.compression_method() {
        CompressionMethod::STORE => input::read_limited(entry.verifying_reader(entry.data())),
        CompressionMethod::DEFLATE => {
            input::read_limited(entry.verifying_reader(DeflateDecoder::new(entry.data())))
        }
        method => return Err(format!("it is compressed by {method}; expected deflate")),
    };
    bytes.map_err(|error| error.to_string())
}

fn root_file(container: &[u8]) -> Option<String> {
    let text = input::decode(container, None, None).ok()?;
    let document = super::parse(&text).ok()?;
    document.descendants().find_map(|node| node.attribute("full-path")).map(String::from)
}
