//! The names of a voicebank's files: those with a meaning, and how any is spelt.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

pub(crate) const SETTINGS: &str = "voice.toml";
pub(crate) const LABELS: &str = "labels.txt";
pub(crate) const DATABASE: &str = "database.json";
/// The one recording of the OddVoices layout, best first.
pub const AUDIO: [&str; 10] = [
    "audio.wav",
    "audio.flac",
    "audio.aiff",
    "audio.aif",
    "audio.m4a",
    "audio.ogg",
    "audio.mp3",
    "audio.opus",
    "audio.wma",
    "audio.webm",
];
pub(crate) const GUIDE_TONE: &str = "guide-tone.wav";
pub(crate) const OTO: &str = "oto.ini";
/// UTAU-Synth's name for it.
pub(crate) const OTO_TEXT: &str = "oto_ini.txt";
pub(crate) const CHARACTER_TEXT: &str = "character.txt";
pub(crate) const CHARACTER_YAML: &str = "character.yaml";
pub(crate) const PREFIX_MAP: &str = "prefix.map";
/// Parts of the names of files that give terms of use, and of those that may.
const LICENCES: [&str; 8] =
    ["license", "licence", "terms", "copying", "eula", "規約", "规约", "协议"];
const READMES: [&str; 6] = ["readme", "read me", "read_me", "読んで", "お読み", "りーどみー"];

/// Of the audio that is read, best first.
const READ_EXTENSIONS: [&str; 11] =
    ["wav", "wave", "flac", "aiff", "aif", "aifc", "m4a", "ogg", "oga", "mp3", "aac"];
/// Of other audio, with the name of its format.
const OTHER_EXTENSIONS: [(&str, &str); 12] = [
    ("opus", "Opus"),
    ("wma", "WMA"),
    ("webm", "WebM"),
    ("weba", "WebM"),
    ("mka", "Matroska"),
    ("caf", "CAF"),
    ("amr", "AMR"),
    ("3gp", "3GP"),
    ("wv", "WavPack"),
    ("ape", "Monkey's Audio"),
    ("spx", "Speex"),
    ("w64", "Wave64"),
];
/// What to do about audio that is not read.
pub(crate) const CONVERT: &str = "convert it to WAV or FLAC, with Audacity or ffmpeg";

/// What the name of an audio file says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AudioName {
    /// WAV, FLAC, AIFF, MP3, Ogg or M4A.
    Read,
    /// Audio that must be converted first.
    NotRead {
        /// Such as "Opus".
        format: &'static str,
        /// What the user can do about it, as the end of a sentence.
        advice: &'static str,
    },
}

/// What kind of audio a file of this name is; `None` if it is not audio.
///
/// ```
/// # use ovpack_voicebank::{AudioName, audio_name};
/// assert_eq!(audio_name("take 1.MP3".as_ref()), Some(AudioName::Read));
/// assert!(matches!(audio_name("a.opus".as_ref()), Some(AudioName::NotRead { format: "Opus", .. })));
/// assert_eq!(audio_name("a_wav.frq".as_ref()), None);
/// ```
pub fn audio_name(path: &Path) -> Option<AudioName> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    if READ_EXTENSIONS.contains(&extension.as_str()) {
        return Some(AudioName::Read);
    }
    let &(_, format) = OTHER_EXTENSIONS.iter().find(|other| other.0 == extension)?;
    Some(AudioName::NotRead { format, advice: CONVERT })
}

/// Of all audio, best first.
pub(super) fn audio_extensions() -> impl Iterator<Item = &'static str> {
    READ_EXTENSIONS.into_iter().chain(OTHER_EXTENSIONS.map(|other| other.0))
}

/// Whether a voicebank would read a text file of this name: its settings, labels, maps or terms.
pub fn is_known_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let known = [SETTINGS, LABELS, DATABASE, OTO, OTO_TEXT, CHARACTER_TEXT, CHARACTER_YAML];
    known.contains(&name.as_str()) || name.ends_with(".map") || Terms::named(&name).is_some()
}

/// A file that may hold terms of use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Terms {
    Readme,
    Licence,
    /// A licence that is not plain text.
    Document,
}

impl Terms {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = split_name(name).1.to_lowercase();
        let is_any = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        match extension {
            "pdf" | "doc" | "docx" | "rtf" | "odt" | "html" | "htm" => {
                is_any(&LICENCES).then_some(Self::Document)
            }
            // As in `LICENSE-CC-BY-4.0`.
            "" | "txt" | "md" | "markdown" | "rst" | "0" if is_any(&LICENCES) => {
                Some(Self::Licence)
            }
            "" | "txt" | "md" | "markdown" | "rst" if is_any(&READMES) => Some(Self::Readme),
            _ => None,
        }
    }
}

/// The colour that a file `prefix/NAME.map` declares.
pub(crate) fn colour_of_map(name: &str) -> Option<&str> {
    let (folder, file) = split_name(name);
    let (colour, extension) = file.rsplit_once('.')?;
    (folder.eq_ignore_ascii_case("prefix") && extension.eq_ignore_ascii_case("map"))
        .then_some(colour)
}

pub(crate) fn without_extension(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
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
