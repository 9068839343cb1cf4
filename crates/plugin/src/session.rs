//! The voice and the lyrics of one instance, and all the slow work on them.

use std::path::{Path, PathBuf};

use ovpack_song::{Lyrics, Options, Pack};

use crate::audio::{Format, MOST_MARKS, Material, Recording, Timeline, Voice};
use crate::folders;
use crate::handover::{self, Sender};
use crate::parameter::{Parameter, Values};
use crate::project::{self, Project};

#[derive(Default)]
pub(crate) struct Session {
    /// Kept whether or not there is a pack there.
    voice_path: Option<PathBuf>,
    pack: Option<Pack<'static>>,
    text: String,
    /// `None` without a pack, or if the text cannot be pronounced.
    lyrics: Option<Lyrics>,
    recording: Recording,
    /// Saved as it came, until the user accepts what was salvaged.
    damaged: Option<DamagedState>,
    voice_message: Option<Message>,
    lyrics_messages: Vec<Message>,
    /// While the plug-in is active.
    link: Option<Link>,
}

struct DamagedState {
    bytes: Vec<u8>,
    cause: String,
}

struct Link {
    format: Format,
    voice: Sender<Voice>,
    lyrics: Sender<Lyrics>,
    timeline: Sender<Timeline>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Message {
    /// Why nothing is sung.
    Error(String),
    Warning(String),
}

impl Session {
    pub(crate) fn voice_path(&self) -> Option<&Path> {
        self.voice_path.as_deref()
    }

    pub(crate) fn pack(&self) -> Option<&Pack<'static>> {
        self.pack.as_ref()
    }

    pub(crate) fn colours(&self) -> &[String] {
        self.pack.as_ref().map_or(&[], |pack| &pack.metadata().colours)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn lyrics(&self) -> Option<&Lyrics> {
        self.lyrics.as_ref()
    }

    pub(crate) fn is_damaged(&self) -> bool {
        self.damaged.is_some()
    }

    pub(crate) fn remembered_notes(&mut self) -> usize {
        self.recording.marks().len()
    }

    /// Whether the parameter says otherwise than the audio thread does.
    pub(crate) fn is_look_ahead_pending(&self, values: &Values) -> bool {
        self.link.as_ref().is_some_and(|link| link.format.looks_ahead != values.looks_ahead())
    }

    pub(crate) fn messages(&mut self, values: &Values) -> Vec<Message> {
        let damage = self.damaged.as_ref().map(|DamagedState { cause, .. }| {
            Message::Error(format!("the saved settings cannot be read: {cause}"))
        });
        let errors = damage.into_iter().chain(self.voice_message.clone());
        let mut messages: Vec<_> = errors.chain(self.lyrics_messages.iter().cloned()).collect();
        let mut warn = |text| messages.push(Message::Warning(text));
        if let Some(pack) = &self.pack {
            let engine = Parameter::Engine.text(values.get(Parameter::Engine), &[]);
            let engines = &pack.metadata().engines;
            if !engines.contains(&engine) {
                warn(format!(
                    "the voice was built without {engine}; it has {}",
                    engines.join(", ")
                ));
            }
            let colour = values.get(Parameter::Colour) as usize;
            if colour >= self.colours().len().max(1) {
                warn(format!("the voice has no colour {colour}, so it sings in its ordinary one"));
            }
        }
        if self.is_look_ahead_pending(values) {
            warn("the look-ahead will change when the host next restarts the plug-in".into());
        }
        if self.remembered_notes() >= MOST_MARKS {
            warn(format!("no more than {MOST_MARKS} notes are remembered"));
        }
        messages
    }

    /// Opens the project's voice, or with none the first that is installed, unless it is open.
    pub(crate) fn ensure_voice(&mut self) {
        if self.pack.is_none() {
            self.open_voice();
        }
    }

    pub(crate) fn choose_voice(&mut self, path: PathBuf) {
        (self.voice_path, self.damaged) = (Some(path), None);
        self.open_voice();
    }

    pub(crate) fn set_text(&mut self, text: String) {
        self.text = text;
        if self.is_damaged() { self.accept_salvage() } else { self.pronounce() }
    }

    pub(crate) fn accept_salvage(&mut self) {
        self.damaged = None;
        self.open_voice();
    }

    pub(crate) fn forget_notes(&mut self) {
        self.replace_recording(Recording::default());
    }

    pub(crate) fn save(&mut self, values: &Values) -> serde_json::Result<Vec<u8>> {
        if let Some(damaged) = &self.damaged {
            return Ok(damaged.bytes.clone());
        }
        serde_json::to_vec(&Project {
            version: project::VERSION,
            voice: self.voice_path().map(|path| path.to_string_lossy().into()),
            lyrics: self.text.clone(),
            parameters: Parameter::all().map(|it| (it.name().into(), values.get(it))).collect(),
            notes: self.recording.marks().to_vec(),
        })
    }

    /// All is ready on return, so that the very next block is sung with it.
    pub(crate) fn load(&mut self, bytes: Vec<u8>, values: &Values) {
        let project;
        (project, self.damaged) = match Project::parse(&bytes) {
            Ok(project) => (project, None),
            Err(cause) => (Project::salvage(&bytes), Some(DamagedState { bytes, cause })),
        };
        for parameter in Parameter::all() {
            let saved = project.parameters.get(parameter.name()).copied();
            values.set(parameter, saved.unwrap_or(parameter.default_value()));
        }
        (self.voice_path, self.text) = (project.voice.map(PathBuf::from), project.lyrics);
        self.replace_recording(Recording::new(project.notes));
        self.open_voice();
    }

    pub(crate) fn activate(&mut self, format: Format) -> Material {
        self.link = None;
        self.ensure_voice();
        let voice = handover::channel(self.voice_for(format));
        let lyrics = handover::channel(self.lyrics_to_sing());
        let timeline = handover::channel(self.recording.resume());
        self.link = Some(Link { format, voice: voice.0, lyrics: lyrics.0, timeline: timeline.0 });
        Material { voice: voice.1, lyrics: lyrics.1, timeline: timeline.1 }
    }

    /// Changes it while active, and gives the new format.
    pub(crate) fn apply_look_ahead(&mut self, values: &Values) -> Option<Format> {
        self.link.as_mut()?.format.looks_ahead = values.looks_ahead();
        self.send_voice();
        self.link.as_ref().map(|link| link.format)
    }

    pub(crate) fn deactivate(&mut self) {
        self.link = None;
    }

    /// Frees what the audio thread has finished with.
    pub(crate) fn free_retired(&mut self) {
        if let Some(link) = &mut self.link {
            link.voice.free_retired();
            link.lyrics.free_retired();
            link.timeline.free_retired();
        }
    }

    fn replace_recording(&mut self, recording: Recording) {
        self.recording = recording;
        if let Some(link) = &mut self.link {
            link.timeline.send(self.recording.resume());
        }
    }

    fn open_voice(&mut self) {
        (self.pack, self.voice_message) = (None, None);
        if !self.is_damaged() {
            match self.read_pack() {
                Ok(pack) => self.pack = Some(pack),
                Err(cause) => self.voice_message = Some(Message::Error(cause)),
            }
        }
        self.send_voice();
        self.pronounce();
    }

    fn send_voice(&mut self) {
        if let Some(mut link) = self.link.take() {
            link.voice.send(self.voice_for(link.format));
            self.link = Some(link);
        }
    }

    fn read_pack(&mut self) -> Result<Pack<'static>, String> {
        // The project keeps the voice that it was given, whatever is installed later.
        if self.voice_path.is_none() {
            self.voice_path = folders::installed_voices().into_iter().next();
        }
        let Some(mut path) = self.voice_path.clone() else {
            let folder = folders::voice_folders().into_iter().next().unwrap_or_default();
            return Err(format!("no voice: choose one, or put a pack in {}", folder.display()));
        };
        let is_namesake = |other: &PathBuf| folders::file_name(other) == folders::file_name(&path);
        if !path.exists()
            && let Some(namesake) = folders::installed_voices().into_iter().find(is_namesake)
        {
            let text = format!("{} is missing, so {} sings", path.display(), namesake.display());
            (self.voice_message, path) = (Some(Message::Warning(text)), namesake);
        }
        Pack::read(&path).and_then(|pack| pack.verify().map(|()| pack)).map_err(|error| match error
        {
            ovpack_runtime::Error::Io(..) => error.to_string(),
            _ => format!("{}: {error}", path.display()),
        })
    }

    fn voice_for(&mut self, format: Format) -> Voice {
        let Some(pack) = &self.pack else { return Voice::default() };
        Voice::new(pack, format).unwrap_or_else(|error| {
            self.voice_message = Some(Message::Error(error.to_string()));
            Voice::default()
        })
    }

    fn pronounce(&mut self) {
        (self.lyrics, self.lyrics_messages) = (None, Vec::new());
        match self.pack.as_ref().map(|pack| Lyrics::new(pack, &self.text, &Options::default())) {
            Some(Ok(lyrics)) => {
                let warnings = lyrics.warnings().iter().map(|it| Message::Warning(it.to_string()));
                self.lyrics_messages.extend(warnings);
                let is_empty = lyrics.syllables().is_empty();
                self.lyrics = Some(if is_empty { Lyrics::default() } else { lyrics });
            }
            Some(Err(error)) => self.lyrics_messages.push(Message::Error(error.to_string())),
            None => {}
        }
        let lyrics = self.lyrics_to_sing();
        if let Some(link) = &mut self.link {
            link.lyrics.send(lyrics);
        }
    }

    fn lyrics_to_sing(&self) -> Lyrics {
        self.lyrics.clone().unwrap_or_else(|| Lyrics::from_syllables(Vec::new()))
    }
}
