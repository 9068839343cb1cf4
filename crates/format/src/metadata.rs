//! The text of a pack.

use crate::error::{Error, require};

/// The text of a pack, stored as pairs of key and value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The name of the voice.
    pub name: String,
    /// Who made it.
    pub credit: String,
    /// How it may be used.
    pub terms: String,
    /// The phase treatment of the waveform.
    pub phase: String,
    /// The engines that the pack was built for.
    pub engines: Vec<String>,
    /// The names of its colours. The first is the ordinary voice, and may be empty.
    pub colours: Vec<String>,
    /// Whether the waveform was coded more coarsely than by default.
    pub compact: bool,
}

impl Metadata {
    /// The largest encoding that a reader accepts.
    pub const MAX_BYTES: usize = 1 << 22;

    /// The bytes of the metadata section.
    pub fn encode(&self) -> Vec<u8> {
        let single = [
            ("name", &self.name),
            ("credit", &self.credit),
            ("terms", &self.terms),
            ("phase", &self.phase),
        ];
        let engines = self.engines.iter().map(|engine| ("engine", engine));
        let colours = self.colours.iter().map(|colour| ("colour", colour));
        let pairs = single.into_iter().chain(engines).chain(colours);
        let pairs = pairs.map(|(key, value)| (key, value.as_str()));
        let mut bytes = Vec::new();
        for (key, value) in pairs.chain(self.compact.then_some(("compact", "true"))) {
            for text in [key, value] {
                bytes.extend((text.len() as u32).to_le_bytes());
                bytes.extend(text.as_bytes());
            }
        }
        bytes
    }

    pub(crate) fn decode(mut bytes: &[u8]) -> Result<Self, Error> {
        require(bytes.len() <= Self::MAX_BYTES, || format!("{} bytes of metadata", bytes.len()))?;
        let mut metadata = Self::default();
        while !bytes.is_empty() {
            let (key, value) = take_text(&mut bytes)
                .zip(take_text(&mut bytes))
                .ok_or_else(|| Error::Malformed("the metadata is not text".into()))?;
            match key {
                "name" => metadata.name = value.into(),
                "credit" => metadata.credit = value.into(),
                "terms" => metadata.terms = value.into(),
                "phase" => metadata.phase = value.into(),
                "engine" => metadata.engines.push(value.into()),
                "colour" => metadata.colours.push(value.into()),
                "compact" => metadata.compact = value == "true",
                _ => {} // a key of a later version
            }
        }
        Ok(metadata)
    }
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (text, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    *bytes = rest;
    str::from_utf8(text).ok()
}
