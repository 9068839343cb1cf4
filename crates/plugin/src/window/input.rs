//! Turns the system's events into egui's.

use std::time::Duration;

use baseview::{DropData, Event, MouseButton, MouseEvent, ScrollDelta, WindowEvent, WindowSize};
use egui::{DroppedFile, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, ViewportId};
use keyboard_types::{Key, KeyState, KeyboardEvent, Modifiers};

/// What has happened since the last frame.
#[derive(Default)]
pub(super) struct Input {
    raw: RawInput,
    pointer: Pos2,
}

impl Input {
    pub(super) fn take(&mut self, size: WindowSize, time: Duration) -> RawInput {
        let corner = egui::pos2(size.logical.width as f32, size.logical.height as f32);
        self.raw.screen_rect = Some(Rect::from_min_max(Pos2::ZERO, corner));
        self.raw.time = Some(time.as_secs_f64());
        let viewport = self.raw.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(size.scale_factor as f32);
        self.raw.take()
    }

    /// `paste` gives the text of the clipboard.
    pub(super) fn push(
        &mut self,
        event: Event,
        scale: f64,
        paste: impl FnOnce() -> Option<String>,
    ) {
        match event {
            Event::Mouse(event) => {
                let event = self.mouse(event, scale);
                self.raw.events.extend(event);
            }
            Event::Keyboard(event) => self.key(event, paste),
            Event::Window(WindowEvent::Focused) => self.raw.focused = true,
            Event::Window(WindowEvent::Unfocused) => self.raw.focused = false,
            _ => {}
        }
    }

    fn mouse(&mut self, event: MouseEvent, scale: f64) -> Option<egui::Event> {
        let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
        match event {
            MouseEvent::CursorMoved { position, .. } => {
                self.pointer = egui::pos2((position.x / scale) as f32, (position.y / scale) as f32);
                Some(egui::Event::PointerMoved(self.pointer))
            }
            MouseEvent::ButtonPressed { button: MouseButton::Left, modifiers }
            | MouseEvent::ButtonReleased { button: MouseButton::Left, modifiers } => {
                let (pos, button) = (self.pointer, PointerButton::Primary);
                let modifiers = self.hold(modifiers);
                Some(egui::Event::PointerButton { pos, button, pressed, modifiers })
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, egui::vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, egui::vec2(x, y)),
                };
                Some(egui::Event::MouseWheel { unit, delta, modifiers: self.hold(modifiers) })
            }
            MouseEvent::CursorLeft => Some(egui::Event::PointerGone),
            MouseEvent::DragDropped { data: DropData::Files(paths), .. } => {
                let file = |path| DroppedFile { path: Some(path), ..DroppedFile::default() };
                self.raw.dropped_files.extend(paths.into_iter().map(file));
                None
            }
            _ => None,
        }
    }

    fn key(&mut self, event: KeyboardEvent, paste: impl FnOnce() -> Option<String>) {
        let (modifiers, pressed) = (self.hold(event.modifiers), event.state == KeyState::Down);
        // Windows gives AltGr, which types, as Ctrl and Alt.
        let is_shortcut = modifiers.command && !modifiers.alt;
        let key = egui::Key::from_name(&event.key.to_string());
        let repeat = event.repeat;
        let stroke = |key| egui::Event::Key { key, physical_key: None, pressed, repeat, modifiers };
        self.raw.events.extend(key.map(stroke));
        self.raw.events.extend(match (key, event.key) {
            _ if !pressed => None,
            (Some(egui::Key::C), _) if is_shortcut => Some(egui::Event::Copy),
            (Some(egui::Key::X), _) if is_shortcut => Some(egui::Event::Cut),
            (Some(egui::Key::V), _) if is_shortcut => paste().map(egui::Event::Paste),
            (_, Key::Character(text)) if !is_shortcut => Some(egui::Event::Text(text)),
            _ => None,
        });
    }

    fn hold(&mut self, held: Modifiers) -> egui::Modifiers {
        let is_mac = cfg!(target_os = "macos");
        self.raw.modifiers = egui::Modifiers {
            alt: held.alt(),
            ctrl: held.ctrl(),
            shift: held.shift(),
            mac_cmd: is_mac && held.meta(),
            command: if is_mac { held.meta() } else { held.ctrl() },
        };
        self.raw.modifiers
    }
}
