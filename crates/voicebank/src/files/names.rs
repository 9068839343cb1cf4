//! The names of a voicebank's files: those with a meaning, and how any is spelt.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

pub(crate) const SETTINGS: &str = "voice.toml";
pub(crate) const LABELS: &str = "labels.txt";
pub(crate) const DATABASE: &str = "database.json";
/// The one recording of the OddVoices layout, best first.
pub(crate) const AUDIO: [&str; 4] = ["audio.wav", "audio.flac", "audio.aiff", "audio.aif"];
pub(crate) const OTO: &str = "oto.ini";
pub(crate) const CHARACTER_TEXT: &str = "character.txt";
pub(crate) const CHARACTER_YAML: &str = "character.yaml";
pub(crate) const PREFIX_MAP: &str = "prefix.map";
pub(crate) const TERMS: [&str; 7] = [
    "readme.txt",
    "readme.md",
    "license",
    "license.txt",
    "licence.txt",
    "terms.txt",
    "利用規約.txt",
];

/// Whether a voicebank would read a text file of this name: its settings, labels, maps or terms.
pub fn is_known_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let known = [SETTINGS, LABELS, DATABASE, OTO, CHARACTER_TEXT, CHARACTER_YAML, PREFIX_MAP];
    known.iter().chain(&TERMS).any(|known| *known == name)
}

/// Joins a path as written to a folder. `None` if it is absolute or climbs out.
pub(super) fn join_name(folder: &str, written: &str) -> Option<String> {
    let has_drive =
        matches!(written.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if has_drive || written.starts_with(['/', '\\']) {
        return None;
    }
    let mut parts = Vec::new();
    // Japanese systems show the backslash as a yen sign, and some converters make it one.
    for part in folder.split('/').chain(written.split(['/', '\\', '¥'])) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    let name = parts.join("/");
    Some(if name.is_ascii() { name } else { name.nfc().collect() })
}

/// Whether a file or folder was left by a system or a tool.
pub(super) fn is_system_file(name: &str, is_folder: bool) -> bool {
    if is_folder { name.starts_with('.') || name == "__MACOSX" } else { name.starts_with("._") }
}

/// The folder, which is empty at the top, and the last part.
pub(super) fn split_name(name: &str) -> (&str, &str) {
    name.rsplit_once('/').unwrap_or(("", name))
}
