//! Chooses a file within the window, with the mouse alone. A system's dialog would block the host.

use std::path::{Path, PathBuf};

use egui::{Align, Layout, ScrollArea, TextEdit, Ui};

use crate::folders::{self, PACK_EXTENSION, file_name, has_extension};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Voice,
    Lyrics,
}

impl Kind {
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Voice => &[PACK_EXTENSION],
            Self::Lyrics => &["txt", "lrc"],
        }
    }
}

pub(super) enum Outcome {
    Chosen(PathBuf),
    Cancelled,
}

pub(super) struct Browser {
    pub(super) kind: Kind,
    pub(super) folder: PathBuf,
    /// The folder's path, or what the user has typed over it.
    address: String,
    /// Each with its label, folders first.
    entries: Vec<(String, PathBuf)>,
}

impl Browser {
    pub(super) fn new(kind: Kind, folder: Option<PathBuf>) -> Self {
        let folder = folder.filter(|folder| folder.is_dir()).or_else(std::env::home_dir);
        Self::at(kind, folder.unwrap_or_else(|| "/".into()))
    }

    fn at(kind: Kind, folder: PathBuf) -> Self {
        let (folders, mut files): (Vec<_>, _) =
            folders::entries(&folder).into_iter().partition(|path| path.is_dir());
        files.retain(|path| kind.extensions().iter().any(|it| has_extension(path, it)));
        let drives = ('A'..='Z').filter(|_| cfg!(windows) && folder.parent().is_none());
        let drives =
            drives.map(|letter| format!("{letter}:\\")).filter(|it| Path::new(it).is_dir());
        let entries = (drives.map(|drive| (drive.clone(), drive.into())))
            .chain(folders.into_iter().map(|path| (format!("🗀 {}", file_name(&path)), path)))
            .chain(files.into_iter().map(|path| (file_name(&path), path)))
            .collect();
        Self { kind, address: folder.display().to_string(), folder, entries }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.0.as_str()).chain([self.address.as_str()])
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Outcome> {
        let (mut target, mut outcome) = (None, None);
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                outcome = Some(Outcome::Cancelled);
            }
            if ui.button("Up").clicked() {
                target = self.folder.parent().map(PathBuf::from);
            }
            let address = ui.add(TextEdit::singleline(&mut self.address).desired_width(f32::MAX));
            if address.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
                // Windows copies a path with quotation marks.
                target = Some(self.folder.join(self.address.trim().trim_matches('"')));
            }
        });
        ui.separator();
        if self.entries.is_empty() {
            ui.label(format!("No folder or .{} file is here.", self.kind.extensions()[0]));
        }
        let list = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false);
        list.show(ui, |ui| {
            ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                for (label, path) in &self.entries {
                    if ui.selectable_label(false, label).clicked() {
                        target = Some(path.clone());
                    }
                }
            });
        });
        match target {
            Some(folder) if folder.is_dir() => *self = Self::at(self.kind, folder),
            Some(file) => outcome = Some(Outcome::Chosen(file)),
            None => {}
        }
        outcome
    }
}
