//! A voicebank while it is read: the checks that every layout shares.

use std::collections::HashMap;

use ovpack_text::message::quoted;
use unicode_normalization::UnicodeNormalization;

use crate::audio::AudioFile;
use crate::files::{Entry, Files, Spool};
use crate::types::{Error, Place, Problem, Recording, Settings, Take, limits};
use crate::voicebank::Voicebank;

/// Editors round times, and resamplers shorten a file by a few samples.
const END_TOLERANCE_SECONDS: f64 = 0.02;
/// Keeping a file open spares a long recording one `open` a take, but systems allow few.
const FILES_KEPT_OPEN: usize = 8;

pub(crate) struct Builder<'a> {
    pub(crate) files: &'a Files,
    pub(crate) voicebank: Voicebank,
    /// The encoding that `character.yaml` gives for the other files.
    pub(crate) usual_encoding: Option<String>,
    /// By name; `None` for a file that cannot be read, so that it is reported once.
    recordings: HashMap<&'a str, Option<usize>>,
    /// Holds the recordings that had to be decoded whole.
    decoded: Spool,
    labelled_seconds: f64,
    unlisted_problems: usize,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(files: &'a Files) -> Self {
        let voicebank = Voicebank {
            name: files.folder_name().to_owned(),
            credit: String::new(),
            terms: String::new(),
            settings: Settings::default(),
            subbanks: Vec::new(),
            recordings: Vec::new(),
            takes: Vec::new(),
            problems: files.problems().iter().take(limits::PROBLEMS).cloned().collect(),
            files: Vec::new(),
            label_files: Vec::new(),
            audio_files: Vec::new(),
            setting_places: Vec::new(),
            automatic: HashMap::new(),
            style: None,
        };
        Self {
            files,
            voicebank,
            usual_encoding: None,
            recordings: HashMap::new(),
            decoded: Spool::default(),
            labelled_seconds: 0.0,
            unlisted_problems: 0,
        }
    }

    pub(crate) fn fault(&mut self, place: Place, message: impl Into<String>) {
        self.report(Problem::fault(place, message));
    }

    pub(crate) fn notice(&mut self, place: Place, message: impl Into<String>) {
        self.report(Problem::notice(place, message));
    }

    pub(crate) fn report(&mut self, problem: Problem) {
        if self.voicebank.problems.len() < limits::PROBLEMS {
            self.voicebank.problems.push(problem);
        } else {
            self.unlisted_problems += 1;
        }
    }

    /// The index of a recording, whose header is read when it is first named.
    pub(crate) fn recording(&mut self, entry: &'a Entry) -> Option<usize> {
        if let Some(&known) = self.recordings.get(entry.name.as_str()) {
            return known;
        }
        let place = self.files.place(entry);
        let source = self.files.source(entry).map_err(|error| error.to_string());
        let file = source.and_then(|source| {
            AudioFile::open(source, &mut self.decoded).map_err(|error| error.to_string())
        });
        let index = match file {
            Ok(file) => Some(self.add_recording(entry, file)),
            Err(error) => {
                self.fault(place, format!("{error}; its takes are left out"));
                None
            }
        };
        self.recordings.insert(&entry.name, index);
        index
    }

    fn add_recording(&mut self, entry: &Entry, mut file: AudioFile) -> usize {
        let (index, seconds) = (self.voicebank.recordings.len(), file.seconds());
        if file.is_cut_short() {
            let message = format!("the file ends at {seconds:.3} s, before its header says");
            self.notice(self.files.place(entry), message);
        }
        if file.is_lossy() && !self.voicebank.audio_files.iter().any(AudioFile::is_lossy) {
            let message = "lossy audio (MP3, Vorbis, AAC) blurs consonants; \
                           use the recordings as WAV or FLAC if you still have them";
            self.notice(self.files.place(entry), message);
        }
        if index >= FILES_KEPT_OPEN {
            file.close();
        }
        let name = entry.name.clone();
        self.voicebank.recordings.push(Recording {
            name,
            sample_rate: file.sample_rate(),
            seconds,
        });
        self.voicebank.audio_files.push(file);
        index
    }

    /// Keeps a take if it lies within its recording, and reports it if not.
    pub(crate) fn add_take(&mut self, mut take: Take) -> Result<(), Error> {
        let recording = &self.voicebank.recordings[take.recording];
        if let Err(cause) = fit(&mut take, recording) {
            self.fault(take.place, format!("{} {cause}", quoted(&take.label)));
            return Ok(());
        }
        self.labelled_seconds += take.end - take.start;
        if self.voicebank.takes.len() == limits::TAKES {
            return Err(Error::new(take.place, format!("more than {} takes", limits::TAKES)));
        }
        if self.labelled_seconds > limits::LABELLED_HOURS * 3600.0 {
            let message = format!("more than {} hours of takes", limits::LABELLED_HOURS);
            return Err(Error::new(take.place, message));
        }
        self.voicebank.takes.push(take);
        Ok(())
    }

    pub(crate) fn finish(self, outcome: Result<(), Error>) -> Result<Voicebank, Error> {
        let Self { files, mut voicebank, unlisted_problems, .. } = self;
        voicebank.files = files.used();
        voicebank.problems.sort_by(|a, b| a.place.cmp(&b.place));
        if unlisted_problems > 0 {
            let message = format!("{unlisted_problems} more problems are not listed");
            voicebank.problems.push(Problem::fault(files.root(), message));
        }
        voicebank.name = voicebank.name.nfc().collect();
        let texts = [
            ("name", &mut voicebank.name),
            ("credit", &mut voicebank.credit),
            ("terms", &mut voicebank.terms),
        ];
        for (what, text) in texts.into_iter().filter(|(_, text)| text.len() > limits::ABOUT_BYTES) {
            let cut = (0..=limits::ABOUT_BYTES).rfind(|&at| text.is_char_boundary(at));
            text.truncate(cut.unwrap_or(0));
            let message = format!("only the first {} bytes of the {what} are kept", text.len());
            voicebank.problems.push(Problem::fault(files.root(), message));
        }
        let error = match outcome {
            Ok(()) if !voicebank.takes.is_empty() => return Ok(voicebank),
            Ok(()) if voicebank.problems.len() == 1 => voicebank.problems.remove(0).into(),
            Ok(()) => Error::new(files.root(), "the voicebank has no usable take"),
            Err(error) => error,
        };
        Err(Error { problems: voicebank.problems, files: voicebank.files, ..error })
    }
}

/// Brings all times of a take within its recording, or says why it cannot be used.
fn fit(take: &mut Take, recording: &Recording) -> Result<(), String> {
    let Take { start, end, .. } = *take;
    let past_the_end = |verb, time| {
        let (name, seconds) = (quoted(&recording.name), recording.seconds);
        format!("{verb} at {} s, past the end of {name} ({} s)", rounded(time), rounded(seconds))
    };
    if start < -END_TOLERANCE_SECONDS {
        return Err(format!("starts at {} s, before the recording", rounded(start)));
    }
    if start >= recording.seconds {
        return Err(past_the_end("starts", start));
    }
    if end > recording.seconds + END_TOLERANCE_SECONDS {
        return Err(past_the_end("ends", end));
    }
    if end < start {
        let (name, seconds) = (quoted(&recording.name), rounded(recording.seconds));
        let (start, end) = (rounded(start), rounded(end));
        return Err(format!(
            "ends at {end} s, before it starts at {start} s; {name} lasts {seconds} s"
        ));
    }
    (take.start, take.end) = (start.max(0.0), end.min(recording.seconds));
    if !limits::TAKE_SECONDS.contains(&(take.end - take.start)) {
        let (shortest, longest) = limits::TAKE_SECONDS.into_inner();
        let (start, end) = (rounded(start), rounded(end));
        return Err(format!(
            "runs from {start} s to {end} s; a take lasts {shortest} to {longest} s"
        ));
    }
    for time in [&mut take.boundary, &mut take.overlap, &mut take.fixed_end].into_iter().flatten() {
        *time = time.clamp(take.start, take.end);
    }
    Ok(())
}

/// To the microsecond, as Audacity writes times.
fn rounded(seconds: f64) -> String {
    if seconds.abs() < 1e9 {
        ((seconds * 1e6).round() / 1e6).to_string()
    } else {
        format!("{seconds:e}")
    }
}
