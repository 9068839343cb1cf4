//! Opens and analyses a voicebank, for each command that takes one.

use std::env;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;
use ovpack_analyzer::{Options, Voice};
use ovpack_voicebank::Voicebank;
use walkdir::{DirEntry, WalkDir};

use crate::output::{self, Kind};
use crate::{files, label, messages};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    /// A folder of recordings, or a folder or zip in the OddVoices or UTAU layout
    #[arg(value_name = "VOICE")]
    pub path: PathBuf,
    /// The encoding of its text and file names, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Analyse every take afresh, and keep nothing
    #[arg(long)]
    no_cache: bool,
    /// Threads to analyse on [default: one a core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Args {
    /// With no options.
    pub(crate) fn of(path: &Path) -> Self {
        Self { path: path.into(), encoding: None, no_cache: false, jobs: None }
    }

    /// Labels it first, if it has no labels or its automatic ones are out of date.
    pub(crate) fn open(&self) -> Result<Voicebank> {
        files::require_existing(&self.path)?;
        // Fails only if the pool exists already, as it does when watching.
        let threads = self.jobs.map_or(0, usize::from);
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .use_current_thread()
            .build_global();
        let unlabelled = label::if_needed(&self.path, self.encoding.as_deref())?;
        let mut voicebank =
            self.read().inspect_err(|_| unlabelled.iter().for_each(messages::warn))?;
        voicebank.problems.splice(..0, unlabelled);
        Ok(voicebank)
    }

    /// Reads the voicebank as it is, and writes nothing.
    pub(crate) fn read(&self) -> Result<Voicebank> {
        let mut options = ovpack_voicebank::Options::default();
        options.encoding.clone_from(&self.encoding);
        Ok(Voicebank::open(&self.path, &options)?)
    }

    /// Analyses with a progress bar, through the voice's cache.
    pub(crate) fn analyse(&self, voicebank: &Voicebank, mut options: Options) -> Result<Voice> {
        options.cache = self.cache().filter(|_| !self.no_cache);
        let bar = messages::progress_bar("Analysing", voicebank.takes.len() as u64);
        let outcome = rayon::scope(|_| Voice::analyse(voicebank, &options, || bar.inc(1)));
        drop(bar);
        Ok(outcome.inspect_err(|error| {
            messages::grouped(&error.problems).iter().for_each(messages::warn)
        })?)
    }

    /// Where the voice may have a song of its own, for the demo.
    pub(crate) fn demo(&self) -> PathBuf {
        self.path.join("demo.json")
    }

    /// Fails if `output` is a file that the voice is built from.
    pub(crate) fn refuse_to_replace(&self, output: &Path, voicebank: &Voicebank) -> Result<()> {
        if !output.is_file() || output::is_ours(output, Kind::Demo) {
            return Ok(());
        }
        let within = WalkDir::new(&self.path).follow_links(true).into_iter().flatten();
        let raw = within.map(DirEntry::into_path).filter(|path| ovpack_label::is_input(path));
        let read = voicebank.files().iter().cloned().chain([self.demo()]);
        output::refuse_to_replace(output, read.chain(raw))
    }

    /// Outside the voice's folder, which may be read-only or shared with others.
    fn cache(&self) -> Option<PathBuf> {
        let mut hasher = DefaultHasher::new();
        self.path.canonicalize().ok()?.hash(&mut hasher);
        Some(cache_folder()?.join(format!("{:016x}.ovcache", hasher.finish())))
    }
}

fn cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    variable("OVPACK_CACHE_DIR").or_else(|| {
        let caches = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        Some(caches.or_else(|| Some(env::home_dir()?.join(in_home)))?.join("ovpack"))
    })
}
