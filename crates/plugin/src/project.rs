//! What the host saves with a project, as JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::audio::Mark;

/// Later releases may add fields and parameters under the same version.
pub(crate) const VERSION: u32 = 1;

/// What the user made comes first, so that it outlasts a file that is cut short.
#[derive(Debug, Default, Deserialize, Serialize)]
pub(crate) struct Project {
    pub(crate) version: u32,
    pub(crate) voice: Option<String>,
    pub(crate) lyrics: String,
    #[serde(default)]
    pub(crate) parameters: BTreeMap<String, f64>,
    #[serde(default)]
    pub(crate) notes: Vec<Mark>,
}

impl Project {
    /// Fails with the cause.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, String> {
        match serde_json::from_slice::<Self>(bytes) {
            Ok(project) if project.version == VERSION => Ok(project),
            Ok(Self { version, .. }) => Err(format!("version {version} needs a later ovpack")),
            Err(error) => Err(error.to_string()),
        }
    }

    /// The voice and the lyrics of what could not be parsed, as far as they can be made out.
    pub(crate) fn salvage(bytes: &[u8]) -> Self {
        let text = String::from_utf8_lossy(bytes).replace(char::is_control, " ");
        // A string that was cut short is closed.
        let text = text.trim_end_matches('\\').to_owned() + "\"";
        let field = |name: &str| {
            let (_, rest) = text.split_once(&format!("\"{name}\":"))?;
            serde_json::Deserializer::from_str(rest).into_iter::<String>().next()?.ok()
        };
        Self {
            voice: field("voice"),
            lyrics: field("lyrics").unwrap_or_default(),
            ..Self::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lyrics_are_salvaged_wherever_the_state_is_cut() {
        let lyrics = "say \"lyrics\":\nさ\\";
        let voice = Some("C:\\a.ovpack".to_owned());
        let project = Project { voice: voice.clone(), lyrics: lyrics.into(), ..Project::default() };
        let bytes = serde_json::to_vec(&project).unwrap();
        let start = bytes.windows(3).position(|bytes| bytes == b"say").unwrap();
        let mut longest = 0;
        for length in start..bytes.len() {
            let salvaged = Project::salvage(&bytes[..length]);
            let kept = salvaged.lyrics.trim_end_matches(char::REPLACEMENT_CHARACTER);
            assert_eq!(salvaged.voice, voice);
            assert!(lyrics.starts_with(kept) && kept.len() >= longest, "{kept:?} at {length}");
            longest = kept.len();
        }
        assert_eq!(longest, lyrics.len());
    }
}
