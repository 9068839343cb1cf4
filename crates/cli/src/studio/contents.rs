//! A voice's files, as they were read at one time.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow};
use ovpack_label::Prompt;
use ovpack_voicebank::{Take, Voicebank};

use super::preview::Preview;
use crate::voice;

pub(super) struct Contents {
    /// Grows with each change to the files.
    pub revision: u64,
    pub name: String,
    /// The MIDI note on which the prompts are to be sung.
    pub note: Option<f32>,
    /// Those that can be recorded at the top of the voice.
    pub prompts: Vec<Prompt>,
    /// Or why it has no takes.
    pub voicebank: Result<Voicebank, String>,
    /// For each take, a name that lasts until its label changes. The page asks for takes by it, so
    /// it cannot edit one that has been changed elsewhere.
    pub ids: Vec<String>,
    preview: OnceLock<Result<Preview, String>>,
}

impl Contents {
    pub(super) fn read(source: &voice::Args, revision: u64) -> Self {
        let mut voicebank = source.read().map_err(|error| format!("{error:#}"));
        let folder_name = source.path.file_name().unwrap_or_default().to_string_lossy();
        let (name, settings) = match &voicebank {
            Ok(voicebank) => (voicebank.name.clone(), voicebank.settings.clone()),
            Err(_) => Voicebank::name_and_settings(&source.path)
                .unwrap_or_else(|| (folder_name.into(), Default::default())),
        };
        let mut prompts = match ovpack_label::prompts(&source.path) {
            Err(error) if source.path.is_dir() => {
                voicebank = voicebank.map_err(|_| error.to_string());
                Vec::new()
            }
            prompts => prompts.unwrap_or_default(),
        };
        prompts.retain(|prompt| prompt.file.as_deref().is_none_or(is_plain_name));
        let ids =
            voicebank.iter().flat_map(|it| it.takes.iter().map(|take| id(take, it))).collect();
        let (note, preview) = (settings.pitch, OnceLock::new());
        Self { revision, name, note, prompts, voicebank, ids, preview }
    }

    pub(super) fn voicebank(&self) -> Result<&Voicebank> {
        self.voicebank.as_ref().map_err(|cause| anyhow!("{cause}"))
    }

    pub(super) fn take(&self, id: &str) -> Result<(&Voicebank, &Take)> {
        let index = self.ids.iter().position(|known| known == id);
        let index = index.context("that take was changed elsewhere, and is left as it is now")?;
        self.voicebank().map(|voicebank| (voicebank, &voicebank.takes[index]))
    }

    /// The path of a label file, from the name that its places give it.
    pub(super) fn label_file(&self, name: &str) -> Result<&Path> {
        let found = self.voicebank()?.label_files().iter().find(|(place, _)| place.file == name);
        Ok(&found.context("that is not one of the voice's label files")?.1)
    }

    /// The whole voice, which is analysed when it is first asked for.
    pub(super) fn preview(&self, source: &voice::Args) -> Result<&Preview> {
        let voicebank = self.voicebank()?;
        let analyse = || Preview::whole(source, voicebank).map_err(|error| format!("{error:#}"));
        self.preview.get_or_init(analyse).as_ref().map_err(|cause| anyhow!("{cause}"))
    }
}

/// Whether a name stays in its folder, on any system.
pub(super) fn is_plain_name(name: &str) -> bool {
    !name.contains(['/', '\\', ':']) && !name.starts_with('.')
}

/// Its line's number plays no part, since an edit to another label may change that.
fn id(take: &Take, voicebank: &Voicebank) -> String {
    let times = [Some(take.start), take.boundary, Some(take.end)].map(|it| it.map(f64::to_bits));
    let recording = &voicebank.recordings[take.recording].name;
    let mut hasher = DefaultHasher::new();
    (&take.place.file, recording, &take.label, times).hash(&mut hasher);
    format!("{:x}", hasher.finish())
}
