//! All that the user sees and does: the voice, the lyrics, the next syllable and the messages.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use arboard::Clipboard;
use clack_extensions::params::HostParams;
use clack_plugin::prelude::HostSharedHandle;
use egui::{
    Align, Button, CentralPanel, Color32, ComboBox, Frame, Label, Layout, RichText, ScrollArea,
    TextEdit, TextStyle, TopBottomPanel, Ui,
};
use ovpack_song::EngineKind;
use ovpack_text::message::counted;

use super::browser::{Browser, Kind, Outcome};
use super::font;
use crate::audio::Cursor;
use crate::folders::{self, PACK_EXTENSION, file_name, has_extension};
use crate::parameter::{Parameter, STEPPED};
use crate::session::{Message, Session};
use crate::shared::Shared;

/// More is surely a mistake, and would make typing slow.
const LONGEST_LYRICS: usize = 100_000;
const ERROR_COLOUR: Color32 = Color32::from_rgb(255, 140, 130);
const WARNING_COLOUR: Color32 = Color32::from_rgb(240, 200, 110);

pub(super) struct Editor {
    shared: Arc<Shared>,
    host: HostSharedHandle<'static>,
    host_parameters: Option<HostParams>,
    clipboard: Option<Clipboard>,
    installed: Vec<PathBuf>,
    browser: Option<Browser>,
    lyrics_folder: Option<PathBuf>,
    /// The lyrics that the last paste or file took the place of.
    replaced: Option<String>,
    /// Why the last paste or file was not taken.
    failure: Option<String>,
    /// `None` until one is needed.
    has_japanese_font: Option<bool>,
    shown: Snapshot,
    requests: Requests,
}

/// What to ask of the host at the end of the frame.
#[derive(Default)]
struct Requests {
    flush: bool,
    callback: bool,
    process: bool,
}

/// What other threads may change.
#[derive(Default, PartialEq)]
struct Snapshot {
    voice: Option<PathBuf>,
    text: String,
    cursor: Cursor,
    values: [f64; STEPPED.len()],
    notes: usize,
    messages: Vec<Message>,
}

impl Snapshot {
    fn new(shared: &Shared, session: &mut Session) -> Self {
        Self {
            voice: session.voice_path().map(PathBuf::from),
            text: session.text().into(),
            cursor: Cursor::from_bits(shared.cursor.load(Relaxed)),
            values: STEPPED.map(|parameter| shared.values.get(parameter)),
            notes: session.remembered_notes(),
            messages: session.messages(&shared.values),
        }
    }
}

impl Editor {
    pub(super) fn new(
        shared: Arc<Shared>,
        host: HostSharedHandle<'static>,
        host_parameters: Option<HostParams>,
    ) -> Self {
        Self {
            shared,
            host,
            host_parameters,
            clipboard: Clipboard::new().ok(),
            installed: folders::installed_voices(),
            browser: None,
            lyrics_folder: None,
            replaced: None,
            failure: None,
            has_japanese_font: None,
            shown: Snapshot::default(),
            requests: Requests::default(),
        }
    }

    pub(super) fn style(egui: &egui::Context) {
        egui.set_theme(egui::Theme::Dark);
        egui.options_mut(|options| options.zoom_with_keyboard = false);
        egui.style_mut(|style| {
            for text in [TextStyle::Body, TextStyle::Button] {
                style.text_styles.insert(text, egui::FontId::proportional(14.0));
            }
            style.spacing.item_spacing = egui::vec2(8.0, 8.0);
            style.spacing.button_padding = egui::vec2(8.0, 3.0);
            style.spacing.interact_size.y = 22.0;
            style.spacing.scroll = egui::style::ScrollStyle::solid();
            style.interaction.selectable_labels = false;
            style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(190);
            style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(225);
        });
    }

    pub(super) fn is_stale(&mut self) -> bool {
        Snapshot::new(&self.shared, &mut self.shared.session()) != self.shown
    }

    pub(super) fn copy(&mut self, text: String) {
        if let Some(Err(error)) = self.clipboard.as_mut().map(|clipboard| clipboard.set_text(text))
        {
            self.failure = Some(format!("cannot copy: {error}"));
        }
    }

    pub(super) fn clipboard_text(&mut self) -> Option<String> {
        let text = self.clipboard.as_mut().and_then(|clipboard| clipboard.get_text().ok());
        let text = text.map(|text| text.replace("\r\n", "\n").replace('\r', "\n"));
        self.checked("the clipboard", text.unwrap_or_default())
    }

    pub(super) fn show(&mut self, egui: &egui::Context) {
        self.show_session(egui, &mut self.shared.clone().session());
        // Only now that the session is unlocked, since a host may call back at once.
        let Requests { flush, callback, process } = std::mem::take(&mut self.requests);
        if let Some(parameters) = self.host_parameters.filter(|_| flush) {
            parameters.request_flush(&self.host);
        }
        if callback {
            self.host.request_callback();
        }
        if process {
            self.host.request_process();
        }
    }

    fn show_session(&mut self, egui: &egui::Context, session: &mut Session) {
        let dropped = egui.input(|input| input.raw.dropped_files.clone());
        for path in dropped.into_iter().filter_map(|file| file.path) {
            let is_pack = has_extension(&path, PACK_EXTENSION);
            self.open(if is_pack { Kind::Voice } else { Kind::Lyrics }, path, session);
        }
        self.shown = Snapshot::new(&self.shared, session);
        self.find_font(egui, session);

        let frame = Frame::central_panel(&egui.style()).inner_margin(12);
        if let Some(mut browser) = self.browser.take() {
            match CentralPanel::default().frame(frame).show(egui, |ui| browser.show(ui)).inner {
                Some(Outcome::Chosen(path)) => self.open(browser.kind, path, session),
                Some(Outcome::Cancelled) => {}
                None => self.browser = Some(browser),
            }
            return;
        }
        TopBottomPanel::top("voice").frame(frame).exact_height(98.0).show(egui, |ui| {
            self.show_voice(ui, session);
            ui.horizontal(|ui| self.show_parameters(ui, session));
        });
        TopBottomPanel::bottom("status").frame(frame).exact_height(116.0).show(egui, |ui| {
            ui.horizontal(|ui| self.show_next(ui, session));
            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| self.show_messages(ui, session));
        });
        CentralPanel::default().frame(frame).show(egui, |ui| self.show_lyrics(ui, session));
    }

    fn show_voice(&mut self, ui: &mut Ui, session: &mut Session) {
        let current = self.shown.voice.clone();
        ui.horizontal(|ui| {
            ui.label("Voice");
            let name = current.as_deref().map_or("none".into(), file_name);
            let list = ComboBox::from_id_salt("voice").width(408.0).truncate().selected_text(name);
            let list = ui.allocate_ui(egui::vec2(408.0, 22.0), |ui| {
                list.show_ui(ui, |ui| {
                    let other = current.iter().filter(|path| !self.installed.contains(path));
                    other.chain(&self.installed).fold(None, |chosen, path| {
                        let item =
                            ui.selectable_label(Some(path) == current.as_ref(), file_name(path));
                        let item = item.on_hover_text(path.display().to_string());
                        item.clicked().then(|| path.clone()).or(chosen)
                    })
                })
            });
            if list.inner.response.clicked() {
                self.installed = folders::installed_voices();
            }
            if let Some(path) = list.inner.inner.flatten() {
                self.open(Kind::Voice, path, session);
            }
            if ui.button("Browse…").clicked() {
                let folder = current.as_deref().and_then(Path::parent).map(PathBuf::from);
                self.browser = Some(Browser::new(Kind::Voice, folder));
            }
        });
        // It is cut to one line, and whole under the pointer.
        ui.add(Label::new(RichText::new(credit(session)).size(12.0)).truncate());
    }

    fn show_parameters(&mut self, ui: &mut Ui, session: &Session) {
        let engines = 0..EngineKind::ALL.len() as i32;
        self.show_list(ui, Parameter::Engine, engines, session);
        self.show_list(ui, Parameter::Colour, 0..session.colours().len().max(1) as i32, session);
        let (lowest, highest) = Parameter::Transpose.range().into_inner();
        self.show_list(ui, Parameter::Transpose, (lowest as i32..=highest as i32).rev(), session);
        let mut looks_ahead = self.shared.values.looks_ahead();
        let hint =
            "Vowels land on the beat, for half a second of latency. Turn it off to play live.";
        if ui.checkbox(&mut looks_ahead, Parameter::LookAhead.title()).on_hover_text(hint).changed()
        {
            self.edit(Parameter::LookAhead, looks_ahead.into());
        }
    }

    fn show_list(
        &mut self,
        ui: &mut Ui,
        parameter: Parameter,
        steps: impl Iterator<Item = i32>,
        session: &Session,
    ) {
        let value = self.shared.values.get(parameter);
        let text = |value| parameter.text(value, session.colours());
        ui.label(parameter.title());
        let list = ComboBox::from_id_salt(parameter.name()).width(60.0).truncate();
        ui.allocate_ui(egui::vec2(88.0, 22.0), |ui| {
            list.selected_text(text(value)).show_ui(ui, |ui| {
                let is_opening = ui.is_sizing_pass();
                for step in steps.map(f64::from) {
                    let item = ui.selectable_label(step == value, text(step));
                    if item.clicked() {
                        self.edit(parameter, step);
                    } else if is_opening && step == value {
                        item.scroll_to_me(Some(Align::Center));
                    }
                }
            })
        });
    }

    fn show_lyrics(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.horizontal(|ui| {
            ui.label("Lyrics");
            if ui.button("Paste").on_hover_text("Replace them with the clipboard").clicked()
                && let Some(text) = self.clipboard_text()
            {
                self.replace_lyrics(text, session);
            }
            if ui.button("Open…").on_hover_text("Replace them with a text file").clicked() {
                self.browser = Some(Browser::new(Kind::Lyrics, self.lyrics_folder.clone()));
            }
            let undo = ui.add_enabled(self.replaced.is_some(), Button::new("Undo"));
            if undo.on_hover_text("Swap them with those that were replaced").clicked()
                && let Some(text) = self.replaced.take()
            {
                self.replace_lyrics(text, session);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.label(session.lyrics().map_or(String::new(), |lyrics| {
                    let lines = counted(lyrics.line_starts().len(), "line");
                    format!("{lines}, {}", counted(lyrics.syllables().len(), "syllable"))
                }));
            });
        });
        let mut text = session.text().to_owned();
        let size = ui.available_size();
        ScrollArea::vertical().show(ui, |ui| {
            let field = TextEdit::multiline(&mut text).font(egui::FontId::proportional(16.0));
            ui.add_sized([ui.available_width(), size.y], field.hint_text("la"));
        });
        if text != session.text() {
            self.failure = None;
            session.set_text(text);
            self.mark_dirty();
        }
    }

    fn show_next(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let forget = Button::new(format!("Forget {}", counted(self.shown.notes, "note")));
            let hint = "The notes that have been played place the lyrics after a jump";
            if ui.add_enabled(self.shown.notes > 0, forget).on_hover_text(hint).clicked() {
                session.forget_notes();
                self.mark_dirty();
            }
            let hint = "Back to the first syllable, while the song is stopped";
            if ui.button("Rewind").on_hover_text(hint).clicked() {
                self.shared.wants_rewind.store(true, Relaxed);
                self.requests.process = true;
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.label("Next");
                let cursor =
                    self.shown.cursor.with_line(self.shared.values.get(Parameter::Line) as u8);
                let Some(lyrics) = session.lyrics() else { return };
                let Some(index) = cursor.syllable(lyrics) else { return };
                let line = lyrics.line_starts().partition_point(|&start| start <= index);
                ui.add(
                    Label::new(RichText::new(lyrics.word(index)).size(18.0).strong()).truncate(),
                );
                ui.add(
                    Label::new(format!("/{}/  line {line}", lyrics.syllables()[index])).truncate(),
                );
            });
        });
    }

    fn show_messages(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.y = 2.0;
        if session.is_damaged() && ui.button("Go on with what is shown").clicked() {
            session.accept_salvage();
            self.mark_dirty();
        }
        if let Some(failure) = &self.failure {
            ui.colored_label(ERROR_COLOUR, format!("Not done: {failure}"));
        }
        for message in &self.shown.messages {
            match message {
                Message::Error(text) => ui.colored_label(ERROR_COLOUR, format!("Silent: {text}")),
                Message::Warning(text) => ui.colored_label(WARNING_COLOUR, format!("Note: {text}")),
            };
        }
        if self.has_japanese_font == Some(false) {
            ui.colored_label(WARNING_COLOUR, "Note: kana are sung, but no font here can show them");
        }
    }

    fn find_font(&mut self, egui: &egui::Context, session: &Session) {
        if self.has_japanese_font.is_some() {
            return;
        }
        let paths = self.installed.iter().chain(&self.shown.voice).map(|path| file_name(path));
        let mut texts = paths.chain([credit(session)]).chain(session.colours().iter().cloned());
        if font::is_needed(session.text())
            || texts.any(|text| font::is_needed(&text))
            || self.browser.iter().flat_map(Browser::texts).any(font::is_needed)
        {
            self.has_japanese_font = Some(font::add_japanese(egui));
        }
    }

    fn open(&mut self, kind: Kind, path: PathBuf, session: &mut Session) {
        self.failure = None;
        if kind == Kind::Voice {
            session.choose_voice(path);
            return self.mark_dirty();
        }
        self.lyrics_folder = path.parent().map(PathBuf::from);
        let name = path.display().to_string();
        // Checked first, since opening a named pipe would wait for a writer.
        match path.is_file().then(|| ovpack_score::read_lyrics(&path, None)) {
            Some(Ok(text)) => {
                if let Some(text) = self.checked(&name, text) {
                    self.replace_lyrics(text, session);
                }
            }
            Some(Err(error)) => self.failure = Some(error.to_string()),
            None => self.failure = Some(format!("{name} is not a file")),
        }
    }

    /// The text, if it can be lyrics.
    fn checked(&mut self, source: &str, text: String) -> Option<String> {
        self.failure = if text.trim().is_empty() || text.contains('\0') {
            Some(format!("{source} has no text"))
        } else if text.chars().count() > LONGEST_LYRICS {
            Some(format!("{source} has more than {LONGEST_LYRICS} characters"))
        } else {
            None
        };
        self.failure.is_none().then_some(text)
    }

    fn replace_lyrics(&mut self, text: String, session: &mut Session) {
        // A second click on Paste must not cost the user's own words.
        if text != session.text() {
            self.replaced = Some(session.text().into());
            session.set_text(text);
            self.mark_dirty();
        }
    }

    fn edit(&mut self, parameter: Parameter, value: f64) {
        self.shared.values.edit(parameter, value);
        self.requests.flush = true;
    }

    fn mark_dirty(&mut self) {
        self.shared.is_dirty.store(true, Relaxed);
        self.requests.callback = true;
    }
}

/// The voice's name, maker and terms.
fn credit(session: &Session) -> String {
    let Some(about) = session.pack().map(|pack| pack.metadata()) else { return " ".into() };
    let parts = [&about.name, &about.credit, &about.terms].map(|part| part.trim());
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}
