//! Where voices are looked for.

use std::env;
use std::path::{Path, PathBuf};

pub(crate) const PACK_EXTENSION: &str = "ovpack";

/// Those of `$OVPACK_VOICES`, and then the user's own.
pub(crate) fn voice_folders() -> Vec<PathBuf> {
    let listed = env::var_os("OVPACK_VOICES").unwrap_or_default();
    let listed = env::split_paths(&listed).filter_map(|folder| std::path::absolute(folder).ok());
    listed.chain(data_folder().map(|data| data.join("ovpack").join("voices"))).collect()
}

/// The packs of each folder in turn, by name.
pub(crate) fn installed_voices() -> Vec<PathBuf> {
    let paths = voice_folders().into_iter().flat_map(|folder| entries(&folder));
    paths.filter(|path| has_extension(path, PACK_EXTENSION) && path.is_file()).collect()
}

/// What is in a folder and not hidden, by name.
pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> = paths.filter(|path| !file_name(path).starts_with('.')).collect();
    paths.sort_by_cached_key(|path| file_name(path).to_lowercase());
    paths
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// It parts a path of any system, since projects travel.
pub(crate) fn file_name(path: &Path) -> String {
    path.to_string_lossy().rsplit(['/', '\\']).next().unwrap_or_default().into()
}

fn data_folder() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    if cfg!(windows) {
        named("APPDATA")
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Application Support"))
    } else {
        named("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")))
    }
}
